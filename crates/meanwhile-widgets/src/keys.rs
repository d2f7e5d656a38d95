//! Sets of keys that several widgets take, and the names of keys.

use meanwhile_input::{Key, KeyPress, Modifiers};

/// The key, if no modifier is held and it does more than take back a dead key.
pub(crate) fn bare(press: KeyPress) -> Option<Key> {
    (press.modifiers.is_empty() && !press.shortcuts.is_empty()).then_some(press.key)
}

/// Whether it is a bare arrow, Home or End.
pub(crate) fn steps(press: KeyPress) -> bool {
    use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, End, Home};
    matches!(bare(press), Some(ArrowLeft | ArrowRight | ArrowUp | ArrowDown | Home | End))
}

/// Whether it [`steps`], or is a bare Page Up or Page Down.
pub(crate) fn slides(press: KeyPress) -> bool {
    steps(press) || matches!(bare(press), Some(Key::PageUp | Key::PageDown))
}

/// A shortcut as a menu shows it.
pub(crate) fn shortcut_text((modifiers, key): (Modifiers, Key)) -> String {
    let meta = if cfg!(target_os = "macos") { "Cmd+" } else { "Meta+" };
    let names = [
        (Modifiers::CONTROL, "Ctrl+"),
        (Modifiers::ALT, "Alt+"),
        (Modifiers::SHIFT, "Shift+"),
        (Modifiers::META, meta),
    ];
    let held: String =
        names.iter().filter(|(it, _)| modifiers.contains(*it)).map(|(_, name)| *name).collect();
    match key {
        Key::Character(character) => format!("{held}{}", character.to_uppercase()),
        Key::Function(number) => format!("{held}F{number}"),
        key => format!("{held}{}", format!("{key:?}").trim_start_matches("Arrow")),
    }
}
