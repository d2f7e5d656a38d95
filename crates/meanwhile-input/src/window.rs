//! The window, as a program sees it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use accesskit::ActionRequest;
use meanwhile_core::{Sig, Source, Var};
use meanwhile_picture::{Picture, Size};

use crate::TextInput;
use crate::accessibility::Describe;
use crate::surroundings::{signal_of, surrounding};

#[derive(Clone)]
pub(crate) struct Window {
    pub(crate) size: Var<Size>,
    pub(crate) scale_factor: Var<f64>,
    pub(crate) focused: Var<bool>,
    pub(crate) close_requests: Source<()>,
    pub(crate) actions: Source<ActionRequest>,
    pub(crate) outlet: Rc<Outlet>,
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
/// # Examples
///
/// ```
/// use meanwhile_input::{Harness, window_size};
/// use meanwhile_picture::{Picture, colors};
///
/// let mut harness = Harness::new(window_size().map(|size| Picture::fill(size.to_rect(), colors::TAN)));
/// assert_eq!(harness.resize((300.0, 200.0)).picture().bounds().width(), 300.0);
/// ```
pub fn window_size() -> Sig<Size> {
    signal_of(|Window { size, .. }| size.signal())
}

/// Physical pixels to one logical pixel, now and at each change. It never ends.
///
/// Pictures and input are scaled for you. This is for aligning things with the pixel grid.
pub fn scale_factor() -> Sig<f64> {
    signal_of(|Window { scale_factor, .. }| scale_factor.signal())
}

/// Whether the window has the keyboard, now and at each change. It never ends.
pub fn window_focused() -> Sig<bool> {
    signal_of(|Window { focused, .. }| focused.signal())
}

/// Waits for the user to ask to close the window.
///
/// A request that something awaits leaves the window open, and the program closes it by ending.
/// One that nothing awaits drops the program.
pub async fn close_request() {
    let Window { close_requests, .. } = surrounding();
    close_requests.next().await;
}
