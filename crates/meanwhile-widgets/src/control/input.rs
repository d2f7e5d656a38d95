//! What the GUI passes to a control.

use meanwhile_input::accesskit::{Action, ActionData};
use meanwhile_input::{KeyPress, Preedit};

/// What reaches a [`Control`](super::Control), apart from the pointer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ControlInput {
    /// A key that its view [takes](crate::View::takes_keys).
    Key(KeyPress),
    /// Text that was typed while it had the focus.
    Text(String),
    /// Text that is being composed while it has the focus.
    Preedit(Preedit),
    /// One of its view's [shortcuts](crate::View::takes_shortcuts), by its place among them.
    Shortcut(usize),
    /// A press of the right button, if its view is the innermost there that
    /// [takes one](crate::View::takes_right_clicks).
    RightClick,
    /// A request from assistive technology.
    #[non_exhaustive]
    Action {
        /// What is asked.
        action: Action,
        /// The [part](crate::View::part) of which it is asked, if any.
        part: Option<usize>,
        /// What goes with it, such as a new value.
        data: Option<ActionData>,
    },
}
