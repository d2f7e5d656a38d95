//! What the GUI passes to a control.

use meanwhile_input::accesskit::{Action, ActionData};
use meanwhile_input::{Key, KeyPress, Modifiers, Preedit};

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
    /// One of its shortcuts, by its place among them.
    Shortcut(usize),
    /// A press of the right button, for the innermost widget with a context menu.
    RightClick,
    /// A request from assistive technology.
    Action {
        /// What is asked.
        action: Action,
        /// The [part](crate::View::part) of which it is asked, if any.
        part: Option<usize>,
        /// What goes with it, such as a new value.
        data: Option<ActionData>,
    },
}

/// The key, if no modifier is held.
pub(crate) fn bare(press: KeyPress) -> Option<Key> {
    (press.modifiers == Modifiers::empty()).then_some(press.key)
}
