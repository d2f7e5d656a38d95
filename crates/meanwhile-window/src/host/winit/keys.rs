//! From winit's key events to strokes.

use meanwhile_input::{Key, KeyPosition, Modifiers};
use winit::event::KeyEvent;
use winit::keyboard::{self, KeyCode, KeyLocation, ModifiersState, NamedKey, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

use crate::host::keys::{AltGr, Gives, Stroke};

pub(super) fn stroke(event: &KeyEvent, modifiers: Modifiers, alt_gr: AltGr) -> Stroke<'_> {
    let gives = match &event.logical_key {
        keyboard::Key::Character(text) => {
            text.chars().next().map_or(Gives::Nothing, Gives::Character)
        }
        keyboard::Key::Named(NamedKey::Space) => Gives::Character(' '),
        keyboard::Key::Dead(_) => Gives::Dead,
        keyboard::Key::Named(_) | keyboard::Key::Unidentified(_) => Gives::Nothing,
    };
    let (position, text) = (position(event.physical_key), event.text.as_deref());
    Stroke { position, key: key(event), gives, text, modifiers, alt_gr }
}

fn position(key: PhysicalKey) -> KeyPosition {
    let PhysicalKey::Code(code) = key else { return KeyPosition::Other };
    macro_rules! of_the_same_name {
        ($($name:ident)*) => {
            match code {
                $(KeyCode::$name => KeyPosition::$name,)*
                KeyCode::SuperLeft => KeyPosition::MetaLeft,
                KeyCode::SuperRight => KeyPosition::MetaRight,
                _ => KeyPosition::Other,
            }
        };
    }
    of_the_same_name! {
        KeyA KeyB KeyC KeyD KeyE KeyF KeyG KeyH KeyI KeyJ KeyK KeyL KeyM KeyN KeyO KeyP KeyQ KeyR
        KeyS KeyT KeyU KeyV KeyW KeyX KeyY KeyZ Digit1 Digit2 Digit3 Digit4 Digit5 Digit6 Digit7
        Digit8 Digit9 Digit0 Enter Escape Backspace Tab Space Minus Equal BracketLeft BracketRight
        Backslash Semicolon Quote Backquote Comma Period Slash CapsLock F1 F2 F3 F4 F5 F6 F7 F8 F9
        F10 F11 F12 PrintScreen ScrollLock Pause Insert Home PageUp Delete End PageDown ArrowRight
        ArrowLeft ArrowDown ArrowUp NumLock NumpadDivide NumpadMultiply NumpadSubtract NumpadAdd
        NumpadEnter Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9 Numpad0
        NumpadDecimal IntlBackslash ContextMenu IntlRo IntlYen ControlLeft ShiftLeft AltLeft
        ControlRight ShiftRight AltRight
    }
}

pub(super) fn modifiers(state: ModifiersState) -> Modifiers {
    let keys = [
        (Modifiers::SHIFT, state.shift_key()),
        (Modifiers::CONTROL, state.control_key()),
        (Modifiers::ALT, state.alt_key()),
        (Modifiers::META, state.super_key()),
    ];
    keys.into_iter().filter_map(|(key, is_held)| is_held.then_some(key)).collect()
}

fn key(event: &KeyEvent) -> Key {
    // Num Lock counts as a modifier, and the keypad has digits only with it.
    let is_keypad = event.location == KeyLocation::Numpad;
    match if is_keypad { event.logical_key.clone() } else { event.key_without_modifiers() } {
        keyboard::Key::Character(text) => text.chars().next().map_or(Key::Other, Key::from),
        keyboard::Key::Named(name) => named(name),
        keyboard::Key::Dead(_) | keyboard::Key::Unidentified(_) => Key::Other,
    }
}

fn named(name: NamedKey) -> Key {
    use NamedKey::{F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12};
    match name {
        NamedKey::Space => Key::Space,
        NamedKey::Enter => Key::Enter,
        NamedKey::Tab => Key::Tab,
        NamedKey::Backspace => Key::Backspace,
        NamedKey::Delete => Key::Delete,
        NamedKey::Insert => Key::Insert,
        NamedKey::Escape => Key::Escape,
        NamedKey::ArrowLeft => Key::ArrowLeft,
        NamedKey::ArrowRight => Key::ArrowRight,
        NamedKey::ArrowUp => Key::ArrowUp,
        NamedKey::ArrowDown => Key::ArrowDown,
        NamedKey::Home => Key::Home,
        NamedKey::End => Key::End,
        NamedKey::PageUp => Key::PageUp,
        NamedKey::PageDown => Key::PageDown,
        NamedKey::Shift => Key::Shift,
        NamedKey::Control => Key::Control,
        NamedKey::Alt => Key::Alt,
        NamedKey::ContextMenu => Key::ContextMenu,
        NamedKey::Super | NamedKey::Meta => Key::Meta,
        _ => (1..)
            .zip([F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12])
            .find(|&(_, function)| function == name)
            .map_or(Key::Other, |(number, _)| Key::Function(number)),
    }
}
