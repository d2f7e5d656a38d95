//! The state that a control is drawn in.

use std::fmt;

use crate::Theme;
use crate::look::Look;

/// How a [`Control`](super::Control) is to be drawn.
#[derive(Clone)]
#[non_exhaustive]
pub struct ControlState {
    /// Whether the pointer is on it.
    pub is_hovered: bool,
    /// Whether the left button went down on it, and is still down.
    pub is_pressed: bool,
    /// Whether keys go to it.
    pub is_focused: bool,
    /// Whether it has the focus and should show that, as the user is working by keyboard.
    pub shows_focus: bool,
    /// Whether it takes input.
    pub is_enabled: bool,
    pub(crate) look: Look,
}

impl ControlState {
    /// The theme around the control.
    pub fn theme(&self) -> &Theme {
        self.look.theme()
    }
}

impl fmt::Debug for ControlState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ControlState")
            .field("is_hovered", &self.is_hovered)
            .field("is_pressed", &self.is_pressed)
            .field("is_focused", &self.is_focused)
            .field("is_enabled", &self.is_enabled)
            .finish_non_exhaustive()
    }
}
