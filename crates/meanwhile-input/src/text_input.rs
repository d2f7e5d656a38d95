//! Input methods, which compose text from several keys.

use std::ops::Range;

use meanwhile_picture::{Rect, RegionId};

use crate::keyboard::Keyboard;
use crate::surroundings::surrounding;
use crate::window::Window;

/// Text that an input method is composing, to be shown at the caret in place of the last.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Preedit {
    /// It is empty when composing has ended. What was accepted then comes as
    /// [`typed`](crate::typed) text.
    pub text: String,
    /// The bytes of `text` that are selected, or `None` if no caret should show.
    pub selection: Option<Range<usize>>,
}

impl Preedit {
    /// This text, with these of its bytes selected.
    pub fn new(text: impl Into<String>, selection: Option<Range<usize>>) -> Self {
        Self { text: text.into(), selection }
    }
}

/// A place where text is being entered.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextInput {
    /// Tells one field from another, so that a composition does not carry over. A field that ends a
    /// composition itself, as at a click, takes a new one. At a change, hosts reset the input method.
    pub field: RegionId,
    /// In the window's logical pixels. Candidates are shown next to it.
    pub caret: Rect,
}

impl TextInput {
    /// This field, with its caret here.
    pub fn new(field: RegionId, caret: Rect) -> Self {
        Self { field, caret }
    }
}

/// Turns the window's input method on for a place, or off. It starts off.
///
/// It stays as it is set, also if the caller is frozen or dropped.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, Region, TextInput, set_text_input, typed};
/// # use meanwhile_picture::{Rect};
/// let field = TextInput::new(Region::new().id(), Rect::new(20.0, 10.0, 21.0, 26.0));
/// let harness = Harness::new(wait_for(async move {
///     set_text_input(Some(field));
///     typed().await
/// }));
/// assert_eq!(harness.window().text_input(), Some(field));
/// ```
pub fn set_text_input(input: Option<TextInput>) {
    let Window { outlet, .. } = surrounding();
    outlet.text_input.set(input);
}

/// Waits for the text that is being composed to change.
///
/// It ties with every other wait for the same change.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Event, Harness, Preedit, preedit};
/// let mut harness = Harness::new(wait_for(preedit()));
/// harness.feed(Event::Preedit(Preedit::new("か", None)));
/// assert_eq!(harness.result().unwrap().text, "か");
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A change that comes while it is frozen, or between one wait
/// and the next, is missed. Each change carries the whole text, so the next one makes up for it.
pub async fn preedit() -> Preedit {
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.preedits, |_| true).await
}
