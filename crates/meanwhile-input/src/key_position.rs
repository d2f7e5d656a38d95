//! Physical keys.

use crate::Key;

/// Takes each position's name, its usage in the USB HID tables, and its key in the US layout.
macro_rules! positions {
    ($($name:ident $usage:literal $key:ident $(($detail:literal))?,)*) => {
        /// Where a key is on the keyboard, whatever the layout makes of it.
        ///
        /// Use it where the place matters more than the label, as in a game. The names are those of
        /// the web's `KeyboardEvent.code`, after the US layout: `KeyW` is above `KeyS` on every
        /// keyboard, though a French one has a Z on it.
        ///
        /// ```
        /// # use meanwhile_core::wait_for;
        /// # use meanwhile_input::{Harness, KeyPosition, key_press};
        /// let mut harness = Harness::new(wait_for(async { key_press().await.position }));
        /// assert_eq!(harness.key('w').result(), Some(&KeyPosition::KeyW));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[doc(alias("PhysicalKey", "KeyCode", "Scancode"))]
        #[non_exhaustive]
        pub enum KeyPosition {
            $(#[doc = concat!("The code `", stringify!($name), "`.")] $name,)*
            /// A key that has no name here.
            Other,
        }

        const POSITIONS: &[(KeyPosition, u16, Key)] =
            &[$((KeyPosition::$name, $usage, Key::$key $(($detail))?),)*];

        pub(crate) const NAMES: &[(&str, KeyPosition)] =
            &[$((stringify!($name), KeyPosition::$name),)* ("Other", KeyPosition::Other)];
    };
}

positions! {
    KeyA 4 Character('a'), KeyB 5 Character('b'), KeyC 6 Character('c'), KeyD 7 Character('d'),
    KeyE 8 Character('e'), KeyF 9 Character('f'), KeyG 10 Character('g'), KeyH 11 Character('h'),
    KeyI 12 Character('i'), KeyJ 13 Character('j'), KeyK 14 Character('k'), KeyL 15 Character('l'),
    KeyM 16 Character('m'), KeyN 17 Character('n'), KeyO 18 Character('o'), KeyP 19 Character('p'),
    KeyQ 20 Character('q'), KeyR 21 Character('r'), KeyS 22 Character('s'), KeyT 23 Character('t'),
    KeyU 24 Character('u'), KeyV 25 Character('v'), KeyW 26 Character('w'), KeyX 27 Character('x'),
    KeyY 28 Character('y'), KeyZ 29 Character('z'), Digit1 30 Character('1'),
    Digit2 31 Character('2'), Digit3 32 Character('3'), Digit4 33 Character('4'),
    Digit5 34 Character('5'), Digit6 35 Character('6'), Digit7 36 Character('7'),
    Digit8 37 Character('8'), Digit9 38 Character('9'), Digit0 39 Character('0'), Enter 40 Enter,
    Escape 41 Escape, Backspace 42 Backspace, Tab 43 Tab, Space 44 Space, Minus 45 Character('-'),
    Equal 46 Character('='), BracketLeft 47 Character('['), BracketRight 48 Character(']'),
    Backslash 49 Character('\\'), Semicolon 51 Character(';'), Quote 52 Character('\''),
    Backquote 53 Character('`'), Comma 54 Character(','), Period 55 Character('.'),
    Slash 56 Character('/'), CapsLock 57 Other, F1 58 Function(1), F2 59 Function(2),
    F3 60 Function(3), F4 61 Function(4), F5 62 Function(5), F6 63 Function(6), F7 64 Function(7),
    F8 65 Function(8), F9 66 Function(9), F10 67 Function(10), F11 68 Function(11),
    F12 69 Function(12), PrintScreen 70 Other, ScrollLock 71 Other, Pause 72 Other,
    Insert 73 Insert, Home 74 Home, PageUp 75 PageUp, Delete 76 Delete, End 77 End,
    PageDown 78 PageDown, ArrowRight 79 ArrowRight, ArrowLeft 80 ArrowLeft, ArrowDown 81 ArrowDown,
    ArrowUp 82 ArrowUp, NumLock 83 Other, NumpadDivide 84 Character('/'),
    NumpadMultiply 85 Character('*'), NumpadSubtract 86 Character('-'), NumpadAdd 87 Character('+'),
    NumpadEnter 88 Enter, Numpad1 89 Character('1'), Numpad2 90 Character('2'),
    Numpad3 91 Character('3'), Numpad4 92 Character('4'), Numpad5 93 Character('5'),
    Numpad6 94 Character('6'), Numpad7 95 Character('7'), Numpad8 96 Character('8'),
    Numpad9 97 Character('9'), Numpad0 98 Character('0'), NumpadDecimal 99 Character('.'),
    IntlBackslash 100 Other, ContextMenu 101 ContextMenu, IntlRo 135 Other, IntlYen 137 Other,
    ControlLeft 224 Control, ShiftLeft 225 Shift, AltLeft 226 Alt, MetaLeft 227 Meta,
    ControlRight 228 Control, ShiftRight 229 Shift, AltRight 230 Alt, MetaRight 231 Meta,
}

impl KeyPosition {
    #[doc(hidden)]
    pub fn from_usb_usage(usage: u16) -> Self {
        POSITIONS.iter().find(|row| row.1 == usage).map_or(Self::Other, |row| row.0)
    }

    #[doc(hidden)]
    pub fn key_in_us_layout(self) -> Key {
        POSITIONS.iter().find(|row| row.0 == self).map_or(Key::Other, |row| row.2)
    }

    /// Of two places, the first is the one on the left, or off the keypad.
    #[doc(hidden)]
    pub fn in_us_layout(key: Key) -> Self {
        let row = POSITIONS.iter().find(|row| row.2 == key && key != Key::Other);
        row.map_or(Self::Other, |row| row.0)
    }
}
