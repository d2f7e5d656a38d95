//! Windows beside the first.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::{IntoSig, race};
use meanwhile_picture::{Picture, RegionId, Size};

use crate::router::WindowState;
use crate::surroundings::surrounding;
use crate::window::Window;

/// Tells one of a program's windows from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WindowId(pub(crate) Option<RegionId>);

impl WindowId {
    /// The window that the program was started in.
    pub const MAIN: Self = Self(None);
}

/// Windows that the router has yet to learn of.
#[derive(Clone, Default)]
pub(crate) struct Newcomers(pub(crate) Rc<RefCell<Vec<WindowState>>>);

/// Shows `program` in a window of its own, with its own pointer and keyboard, until it ends.
///
/// Gives its result, or `None` if the user closed the window and nothing in it awaited
/// [`close_request`](crate::close_request). On a tie the result wins. All windows close with the
/// main one.
///
/// ```
/// use meanwhile_core::wait_for;
/// use meanwhile_input::{Harness, open_window, typed};
///
/// let mut harness = Harness::new(wait_for(open_window("Sure?", (200.0, 80.0), wait_for(typed()))));
/// harness.type_text("n").switch_to("Sure?").type_text("y");
/// assert_eq!(harness.result(), Some(&Some("y".to_owned())));
/// ```
///
/// # Cancel safety
///
/// Dropping it closes the window and drops `program`, without a
/// [`close_request`](crate::close_request). Freezing it closes the window too, but keeps the state
/// of `program`, and the window opens again when it is resumed.
pub async fn open_window<S: IntoSig<Form = Picture>>(
    title: impl Into<String>,
    size: impl Into<Size>,
    program: S,
) -> Option<S::Output> {
    let (Newcomers(newcomers), Window { scale_factor, .. }) = (surrounding(), surrounding());
    let id = WindowId(Some(RegionId::new()));
    let state = WindowState::new(id, title.into(), size.into(), scale_factor.get());
    let (outlet, closed) = (state.window.outlet.clone(), state.closed.next());
    let shown = state.surround(program.into_sig()).for_each(move |picture| {
        outlet.picture.set(Some(picture));
    });
    let _lease = state.lease();
    newcomers.borrow_mut().push(state);
    race(shown, closed).await.left()
}
