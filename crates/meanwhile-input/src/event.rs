//! What a host reports.

use accesskit::ActionRequest;
use meanwhile_picture::{Point, Size, Vec2};

use crate::{Key, KeyPosition, Modifiers, Preedit, Shortcuts};

/// A button of the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Button {
    /// The primary button.
    Left,
    /// The middle button, often the wheel.
    Middle,
    /// The secondary button.
    Right,
    /// The side button that goes back.
    Back,
    /// The side button that goes forward.
    Forward,
    /// Any other, by the host's number for it.
    Other(u16),
}

/// Something that happened to a window, in terms that all hosts share.
///
/// Positions and sizes are logical pixels, from the window's top left corner.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The pointer is now here. During a drag that can be outside the window.
    PointerMove(Point),
    /// The pointer left the window.
    PointerLeave,
    /// A button went down, with the pointer here.
    Press(Button, Point),
    /// A button went up, with the pointer here. It is ignored unless the button is down.
    Release(Button, Point),
    /// The wheel turned, or fingers moved on a touchpad.
    Wheel {
        /// See [`Wheel::delta`](crate::Wheel::delta).
        delta: Vec2,
        /// Where the pointer is.
        position: Point,
    },
    /// A key went down. If it is down already, this is a repeat.
    KeyDown {
        /// What the key means in the current layout.
        key: Key,
        /// Any number that tells this physical key from the others.
        scancode: u32,
    },
    /// More about the next [`KeyDown`](Self::KeyDown), where the [usual](KeyDetails::usual) would be
    /// wrong. It is no instant of its own.
    KeyDetails(KeyDetails),
    /// A key went up. It keeps the meaning that it went down with, even if the layout has changed.
    KeyUp {
        /// The number that it went down with.
        scancode: u32,
    },
    /// These modifiers are now in effect.
    Modifiers(Modifiers),
    /// Text was typed.
    Text(String),
    /// The text that an input method is composing changed.
    Preedit(Preedit),
    /// Assistive technology asks something of a node in the accessibility tree.
    Accessibility(ActionRequest),
    /// The window gained or lost the keyboard. Losing it releases all buttons, keys and modifiers.
    Focus(bool),
    /// The window's size or scale factor changed.
    Resize {
        /// The size, which may be zero.
        size: Size,
        /// Physical pixels to one logical pixel.
        scale_factor: f64,
    },
    /// The user asked to close the window. See [`close_request`](crate::close_request).
    Close,
}

/// What a host knows of a press that its key and modifiers do not say.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::*;
/// // The key of V, in a Russian layout.
/// let shortcuts = ['м', 'v'].map(|key| (Modifiers::CONTROL, key.into()));
/// let details = KeyDetails::new(KeyPosition::KeyV, shortcuts);
///
/// let mut harness = Harness::new(wait_for(shortcut(Modifiers::CONTROL, 'v')));
/// assert!(harness.feed(Event::KeyDetails(details)).shortcut(Modifiers::CONTROL, 'м').is_done());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct KeyDetails {
    /// Which physical key it is.
    pub position: KeyPosition,
    /// What it counts as.
    pub shortcuts: Shortcuts,
}

impl KeyDetails {
    /// A press at this position that counts as these shortcuts, of which four are kept.
    pub fn new(
        position: KeyPosition,
        shortcuts: impl IntoIterator<Item = (Modifiers, Key)>,
    ) -> Self {
        Self { position, shortcuts: shortcuts.into_iter().collect() }
    }

    /// Those of a press that comes with none: it is where a US keyboard has its key, and counts as
    /// that key with the modifiers in effect.
    pub fn usual(modifiers: Modifiers, key: Key) -> Self {
        Self::new(KeyPosition::in_us_layout(key), [(modifiers, key)])
    }
}
