//! What is a shortcut and what is text, for every host.
//!
//! A host describes each key that goes down as a [`Stroke`], and [`rules::decide`] does the rest.

mod rules;
#[cfg(test)]
mod tests;

use meanwhile_input::{Event, Key, KeyDetails, KeyPosition, Modifiers};

pub(super) use self::rules::is_from_shortcut;
use self::rules::{Past, decide};
#[cfg(feature = "sdl")]
pub(super) use self::rules::{is_ligature, us_shifted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Platform {
    /// Or any other that uses xkb.
    Linux,
    MacOs,
    Windows,
}

impl Platform {
    pub(super) const CURRENT: Self = if cfg!(target_os = "macos") {
        Self::MacOs
    } else if cfg!(windows) {
        Self::Windows
    } else {
        Self::Linux
    };
}

/// A key going down.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stroke<'a> {
    pub(super) position: KeyPosition,
    /// What the layout has there with no modifier.
    pub(super) key: Key,
    /// What it has there with the Shift, AltGr or Option that is held.
    pub(super) gives: Gives,
    /// What the system would type, which it often offers for shortcuts too.
    pub(super) text: Option<&'a str>,
    /// Without a right Alt that is, or may be, AltGr.
    pub(super) modifiers: Modifiers,
    pub(super) alt_gr: AltGr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gives {
    Character(char),
    /// An accent for the next key.
    Dead,
    /// Or the host cannot tell.
    Nothing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum AltGr {
    #[default]
    Up,
    Down,
    /// The right Alt is down, and the host does not say which of the two the layout makes it.
    Perhaps,
}

/// One window's keys.
#[derive(Debug, Default)]
pub(super) struct Keys(Past);

impl Keys {
    /// `held` is what the program was last told of the modifiers.
    pub(super) fn press(
        &mut self,
        stroke: Stroke<'_>,
        scancode: u32,
        held: Modifiers,
    ) -> Vec<Event> {
        let meaning = decide(Platform::CURRENT, stroke, self.0);
        self.0 = meaning.past;
        let details = KeyDetails::new(stroke.position, meaning.shortcuts.iter());
        let is_usual = details == KeyDetails::usual(held, stroke.key);
        let events = [
            (!is_usual).then_some(Event::KeyDetails(details)),
            Some(Event::KeyDown { key: stroke.key, scancode }),
            meaning.text.map(|text| Event::Text(text.into())),
        ];
        events.into_iter().flatten().collect()
    }

    /// An input method has taken over, or the focus has gone.
    pub(super) fn interrupt(&mut self) {
        self.0.awaits_base = false;
    }

    #[cfg(feature = "sdl")]
    pub(super) fn release_right_alt(&mut self) {
        self.0.right_alt_has_typed = false;
    }
}
