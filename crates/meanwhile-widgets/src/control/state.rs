//! The state that a control is drawn in.

use std::fmt;

use meanwhile_core::{Sig, combine};
use meanwhile_input::Button::Left;
use meanwhile_input::{hovered, press, release};

use crate::look::{Look, look};
use crate::{Control, Theme};

/// How a [`Control`] is to be drawn.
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

impl Control {
    /// It never ends.
    pub(super) fn states(&self) -> Sig<ControlState> {
        let control = self.clone();
        let pressed: Sig<bool> = Sig::new(async |out| {
            loop {
                out.emit(false).await;
                press(Left).await;
                out.emit(true).await;
                release(Left).await;
            }
        });
        let touch = hovered().zip(pressed).provide(self.region());
        combine((touch, look(), self.focus_var())).map(
            move |((is_hovered, is_pressed), look, is_focused)| ControlState {
                is_hovered: is_hovered && look.is_enabled,
                is_pressed: is_pressed && look.is_enabled,
                is_focused,
                shows_focus: is_focused && control.shows_focus(),
                is_enabled: look.is_enabled,
                look,
            },
        )
    }
}

impl fmt::Debug for ControlState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ControlState")
            .field("is_hovered", &self.is_hovered)
            .field("is_pressed", &self.is_pressed)
            .field("is_focused", &self.is_focused)
            .field("shows_focus", &self.shows_focus)
            .field("is_enabled", &self.is_enabled)
            .finish_non_exhaustive()
    }
}
