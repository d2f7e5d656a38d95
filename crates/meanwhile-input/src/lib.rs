//! Pointer and keyboard for Meanwhile's programs, and a harness that tests them with no window.
//!
//! A program awaits [`press`], [`key`] and their like, which refer to whatever surrounds it: the
//! window, or a [region](InRegion::in_region) of a picture. A host turns what its platform reports
//! into [`Event`]s and gives them to a [`Router`]. The [`Harness`] is such a host.
//!
//! ```
//! use meanwhile_core::repeat;
//! use meanwhile_input::{Button::Left, Harness, press};
//! use meanwhile_picture::{Circle, Picture, colors};
//!
//! let dot = repeat(|| press(Left)).map(|at| Picture::fill(Circle::new(at, 9.0), colors::RED));
//!
//! let mut harness = Harness::new(dot);
//! harness.click(Left, (40.0, 30.0));
//! assert_eq!(harness.color_at((40.0, 30.0)), colors::RED);
//! ```
//!
//! # Ties, freezing and dropping
//!
//! Each event of the host is an instant of its own, so waits for different events never tie, and
//! all waits for the same one do. A frozen signal of events misses them. A frozen signal of state,
//! such as [`pointer()`] or [`held_keys`], catches up when it is resumed. Dropping either affects
//! nothing else.
//!
//! # Panics
//!
//! The waits and signals of this crate panic when they are run outside a window, a `Harness` or a
//! `Router`. They can be made anywhere.

mod accessibility;
mod clipboard;
mod closing;
mod cursor;
mod drag;
mod event;
mod harness;
mod key;
mod key_position;
mod keyboard;
mod modifiers;
mod open_window;
mod pane;
mod physical_keys;
mod pointer;
mod program;
mod recording;
mod region;
mod router;
mod shortcuts;
mod surroundings;
mod text_input;
mod time_travel;
mod window;

pub use accesskit;

pub use accessibility::{accessibility_action, set_accessibility_tree};
pub use clipboard::{Clipboard, PasteNumber, SlowClipboard, copy, paste};
pub use closing::{close_request, close_requests};
pub use cursor::Cursor;
pub use drag::{Drag, drag, drag_from, drags};
pub use event::{Button, Event, KeyDetails};
pub use harness::Harness;
pub use key::Key;
pub use key_position::KeyPosition;
pub use keyboard::{
    KeyPress, held_keys, key, key_press, key_presses, key_release, modifiers, shortcut, typed,
};
pub use modifiers::Modifiers;
pub use open_window::{WindowId, open_window};
pub use pane::in_pane;
pub use physical_keys::{held_key_positions, key_at, key_release_at};
pub use pointer::{Wheel, click, clicks, hovered, pointer, press, presses, release, wheel};
pub use program::Program;
pub use recording::{CutOff, Recorder, Recording, RecordingError};
pub use region::{InRegion, Region};
pub use router::{Router, WindowState};
pub use shortcuts::Shortcuts;
pub use text_input::{Preedit, TextInput, preedit, set_text_input};
pub use time_travel::time_travel;
pub use window::{scale_factor, window_focused, window_size};
