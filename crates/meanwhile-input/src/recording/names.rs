//! What recordings call buttons, keys and modifiers. Names are added, and never changed.

use serde_json::{Value, json};

use super::fields::{Kind, whole};
use crate::shortcuts::MOST_SHORTCUTS;
use crate::{Button, Key, KeyPosition, Modifiers, Shortcuts, key_position};

const BUTTONS: [(&str, Button); 5] = [
    ("left", Button::Left),
    ("middle", Button::Middle),
    ("right", Button::Right),
    ("back", Button::Back),
    ("forward", Button::Forward),
];

const KEYS: [(&str, Key); 21] = [
    ("space", Key::Space),
    ("enter", Key::Enter),
    ("tab", Key::Tab),
    ("backspace", Key::Backspace),
    ("delete", Key::Delete),
    ("insert", Key::Insert),
    ("escape", Key::Escape),
    ("left", Key::ArrowLeft),
    ("right", Key::ArrowRight),
    ("up", Key::ArrowUp),
    ("down", Key::ArrowDown),
    ("home", Key::Home),
    ("end", Key::End),
    ("page_up", Key::PageUp),
    ("page_down", Key::PageDown),
    ("shift", Key::Shift),
    ("control", Key::Control),
    ("alt", Key::Alt),
    ("meta", Key::Meta),
    ("context_menu", Key::ContextMenu),
    ("other", Key::Other),
];

const MODIFIERS: [(&str, Modifiers); 4] = [
    ("shift", Modifiers::SHIFT),
    ("control", Modifiers::CONTROL),
    ("alt", Modifiers::ALT),
    ("meta", Modifiers::META),
];

pub(super) const BUTTON: Kind<Button> =
    Kind(r#""left", "middle", "right", "back", "forward" or a number"#, |value| {
        named(&BUTTONS, value).or_else(|| whole(value).map(Button::Other))
    });

pub(super) const KEY: Kind<Key> =
    Kind(r#"one character, or a name such as "enter", "page_up" or "f1""#, |value| {
        let name = value.as_str()?;
        let function = || name.strip_prefix(['f', 'F'])?.parse().ok().map(Key::Function);
        named(&KEYS, value).or_else(function).or_else(|| name.parse::<char>().ok().map(Key::from))
    });

pub(super) const HELD: Kind<Modifiers> =
    Kind(r#"a list of "shift", "control", "alt" and "meta""#, |value| {
        value.as_array()?.iter().map(|name| named(&MODIFIERS, name)).collect()
    });

pub(super) const POSITION: Kind<KeyPosition> =
    Kind(r#"a code such as "KeyW", "Digit1" or "Other""#, |value| {
        named(key_position::NAMES, value)
    });

pub(super) const SHORTCUTS: Kind<Shortcuts> =
    Kind(r#"a list of up to 4 such as [["control"], "v"]"#, |value| {
        let shortcut = |value: &Value| match &value.as_array()?[..] {
            [held, key] => HELD.1(held).zip(KEY.1(key)),
            _ => None,
        };
        value.as_array().filter(|all| all.len() <= MOST_SHORTCUTS)?.iter().map(shortcut).collect()
    });

pub(super) fn button(button: Button) -> Value {
    match button {
        Button::Other(number) => number.into(),
        _ => name_in(&BUTTONS, button),
    }
}

pub(super) fn key(key: Key) -> Value {
    match key {
        Key::Character(character) => character.to_string().into(),
        Key::Function(number) => format!("f{number}").into(),
        _ => name_in(&KEYS, key),
    }
}

pub(super) fn held(modifiers: Modifiers) -> Value {
    MODIFIERS.iter().filter(|&&(_, it)| modifiers.contains(it)).map(|&(name, _)| name).collect()
}

pub(super) fn shortcuts(shortcuts: Shortcuts) -> Value {
    shortcuts.iter().map(|(modifiers, it)| json!([held(modifiers), key(it)])).collect()
}

/// The scancode of a key that is written with none: its own, and far from those of keyboards.
pub(super) fn scancode(key: Key) -> u32 {
    match key {
        Key::Character(character) => 0xF000_0000 + u32::from(character),
        Key::Function(number) => 0xF100_0000 + u32::from(number),
        _ => 0xF200_0000 + KEYS.iter().take_while(|&&(_, known)| known != key).count() as u32,
    }
}

pub(super) fn named<T: Copy>(table: &[(&str, T)], value: &Value) -> Option<T> {
    let name = value.as_str()?;
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, it)| it)
}

/// `null` for what the table lacks, which the recorder then refuses to write.
pub(super) fn name_in<T: PartialEq>(table: &[(&str, T)], item: T) -> Value {
    table.iter().find(|(_, known)| *known == item).map(|&(name, _)| name).into()
}
