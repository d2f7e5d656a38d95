//! The window, as a program sees it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use accesskit::ActionRequest;
use meanwhile_core::{Sig, Source, Var};
use meanwhile_picture::{Picture, Size};

use crate::accessibility::Describe;
use crate::closing::Closing;
use crate::keyboard::Keyboard;
use crate::surroundings::{signal_of, surrounding};
use crate::{Event, TextInput};

#[derive(Clone)]
pub(crate) struct Window {
    pub(crate) size: Var<Size>,
    pub(crate) scale_factor: Var<f64>,
    pub(crate) focused: Var<bool>,
    pub(crate) closing: Closing,
    pub(crate) actions: Source<ActionRequest>,
    pub(crate) outlet: Rc<Outlet>,
    /// An event that was taken on behalf of something else, and is to be routed once more.
    pub(crate) handed_back: Rc<Cell<Option<Event>>>,
}

/// What a program leaves for its window's host. No program reads it.
#[derive(Default)]
pub(crate) struct Outlet {
    /// The main window's pictures are the program's emissions instead.
    pub(crate) picture: Cell<Option<Picture>>,
    pub(crate) text_input: Cell<Option<TextInput>>,
    pub(crate) describe: RefCell<Option<Describe>>,
}

/// The window's size in logical pixels, now and at each change. It never ends.
///
/// ```
/// use meanwhile_input::{Harness, window_size};
/// use meanwhile_picture::{Picture, colors};
///
/// let mut harness = Harness::new(window_size().map(|size| Picture::fill(size.to_rect(), colors::TAN)));
/// assert_eq!(harness.resize((300.0, 200.0)).picture().bounds().width(), 300.0);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn window_size() -> Sig<Size> {
    signal_of(|Window { size, .. }| size.signal())
}

/// Physical pixels to one logical pixel, now and at each change. It never ends.
///
/// Pictures and input are scaled for you. This is for aligning things with the pixel grid.
///
/// ```
/// # use meanwhile_input::{Harness, scale_factor};
/// # use meanwhile_picture::{Picture, Rect, colors};
/// let hairline = |scale: f64| Picture::fill(Rect::new(0.0, 0.0, 90.0, 1.0 / scale), colors::BLACK);
/// let mut harness = Harness::new(scale_factor().map(hairline));
/// assert_eq!(harness.rescale(2.0).picture().bounds().height(), 0.5);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn scale_factor() -> Sig<f64> {
    signal_of(|Window { scale_factor, .. }| scale_factor.signal())
}

/// Whether the window has the keyboard, now and at each change. It never ends.
///
/// In a [pane](crate::in_pane), that must have the focus too.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Event, Harness, close_request, window_focused};
/// let mut harness = Harness::new(wait_for(window_focused().at(close_request())));
/// assert_eq!(harness.feed(Event::Focus(false)).close().result(), Some(&Some(false)));
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn window_focused() -> Sig<bool> {
    signal_of(|Window { focused, .. }| surrounding::<Keyboard>().gated(focused.signal()))
}
