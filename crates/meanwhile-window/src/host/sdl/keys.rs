//! From SDL's key events to strokes.
//!
//! SDL gives a key's meaning only with no modifier. The rest is read from the text that follows it.

use meanwhile_input::{Key, KeyPosition, Modifiers};
use sdl2::keyboard::{Keycode, Mod, Scancode};

use crate::host::keys::{AltGr, Gives, Platform, Stroke, us_shifted};

pub(super) fn stroke(
    code: Option<Keycode>,
    scancode: Option<Scancode>,
    held: Mod,
    text: Option<&str>,
) -> Stroke<'_> {
    // SDL's scancodes are USB's.
    let position = scancode.map_or(KeyPosition::Other, |it| KeyPosition::from_usb_usage(it as u16));
    let key = code.map_or(Key::Other, |code| key(code, held.contains(Mod::NUMMOD)));
    let modifiers = modifiers(held - Mod::RALTMOD);
    let alt_gr = match held {
        _ if held.contains(Mod::MODEMOD) => AltGr::Down,
        _ if held.contains(Mod::RALTMOD) => AltGr::Perhaps,
        _ => AltGr::Up,
    };
    // Windows has no text for Alt, and SDL has none for most keys with Control or Command.
    let would_type = (modifiers - Modifiers::SHIFT).is_empty()
        && (alt_gr == AltGr::Up || Platform::CURRENT != Platform::Windows);
    let gives = match text.and_then(|text| text.chars().next()) {
        Some(character) => Gives::Character(character),
        // With Shift, the digits of the keypad have no text.
        None if would_type && is_for_typing(position, key) && !is_keypad(position) => Gives::Dead,
        None if modifiers.contains(Modifiers::SHIFT) && alt_gr == AltGr::Up => {
            guess_shifted(position, key).map_or(Gives::Nothing, Gives::Character)
        }
        None => Gives::Nothing,
    };
    Stroke { position, key, gives, text, modifiers, alt_gr }
}

/// Whether text that follows a press of it can be its own.
pub(super) fn is_for_typing(position: KeyPosition, key: Key) -> bool {
    match key {
        Key::Character(_) | Key::Space => true,
        Key::Other => {
            matches!(position.key_in_us_layout(), Key::Character(_)) && !is_keypad(position)
        }
        _ => false,
    }
}

fn is_keypad(position: KeyPosition) -> bool {
    let key = position.key_in_us_layout();
    key != Key::Other && position != KeyPosition::in_us_layout(key)
}

/// Layouts that have `=` where the US one does have `+` above it. Other keys vary more.
fn guess_shifted(position: KeyPosition, key: Key) -> Option<char> {
    use Scancode::{Apostrophe, Backslash, Equals, Grave, LeftBracket, Minus, Semicolon, Slash};
    let is_as_in_us = |scancode: Scancode| {
        let us_key = KeyPosition::from_usb_usage(scancode as u16).key_in_us_layout();
        Keycode::from_scancode(scancode).is_some_and(|code| self::key(code, false) == us_key)
    };
    let symbols = [Apostrophe, Backslash, Equals, Grave, LeftBracket, Minus, Semicolon, Slash];
    let is_known = position == KeyPosition::Equal || symbols.into_iter().all(is_as_in_us);
    us_shifted(key).filter(|_| is_known && position == KeyPosition::in_us_layout(key))
}

pub(super) fn modifiers(held: Mod) -> Modifiers {
    let keys = [
        (Modifiers::SHIFT, held.intersects(Mod::LSHIFTMOD | Mod::RSHIFTMOD)),
        (Modifiers::CONTROL, held.intersects(Mod::LCTRLMOD | Mod::RCTRLMOD)),
        (Modifiers::ALT, held.intersects(Mod::LALTMOD | Mod::RALTMOD)),
        (Modifiers::META, held.intersects(Mod::LGUIMOD | Mod::RGUIMOD)),
    ];
    keys.into_iter().filter_map(|(key, is_held)| is_held.then_some(key)).collect()
}

fn key(code: Keycode, has_num_lock: bool) -> Key {
    let keypad =
        |character, unlocked| if has_num_lock { Key::Character(character) } else { unlocked };
    let function = code.into_i32() - Keycode::F1.into_i32();
    match code {
        Keycode::RETURN | Keycode::KP_ENTER => Key::Enter,
        Keycode::BACKSPACE => Key::Backspace,
        Keycode::DELETE => Key::Delete,
        Keycode::INSERT => Key::Insert,
        Keycode::ESCAPE => Key::Escape,
        Keycode::LEFT => Key::ArrowLeft,
        Keycode::RIGHT => Key::ArrowRight,
        Keycode::UP => Key::ArrowUp,
        Keycode::DOWN => Key::ArrowDown,
        Keycode::HOME => Key::Home,
        Keycode::END => Key::End,
        Keycode::PAGEUP => Key::PageUp,
        Keycode::PAGEDOWN => Key::PageDown,
        Keycode::LSHIFT | Keycode::RSHIFT => Key::Shift,
        Keycode::LCTRL | Keycode::RCTRL => Key::Control,
        Keycode::LALT | Keycode::RALT => Key::Alt,
        Keycode::LGUI | Keycode::RGUI => Key::Meta,
        Keycode::APPLICATION => Key::ContextMenu,
        Keycode::KP_PLUS => Key::Character('+'),
        Keycode::KP_MINUS => Key::Character('-'),
        Keycode::KP_MULTIPLY => Key::Character('*'),
        Keycode::KP_DIVIDE => Key::Character('/'),
        Keycode::KP_PERIOD => keypad('.', Key::Delete),
        Keycode::KP_0 => keypad('0', Key::Insert),
        Keycode::KP_1 => keypad('1', Key::End),
        Keycode::KP_2 => keypad('2', Key::ArrowDown),
        Keycode::KP_3 => keypad('3', Key::PageDown),
        Keycode::KP_4 => keypad('4', Key::ArrowLeft),
        Keycode::KP_5 => keypad('5', Key::Other),
        Keycode::KP_6 => keypad('6', Key::ArrowRight),
        Keycode::KP_7 => keypad('7', Key::Home),
        Keycode::KP_8 => keypad('8', Key::ArrowUp),
        Keycode::KP_9 => keypad('9', Key::PageUp),
        _ if (0..12).contains(&function) => Key::Function(function as u8 + 1),
        // The code of a key that types is its character. All others lie beyond Unicode.
        _ => char::from_u32(code.into_i32() as u32).map_or(Key::Other, Key::from),
    }
}
