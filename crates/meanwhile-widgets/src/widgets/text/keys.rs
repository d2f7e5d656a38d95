//! What keys mean in a text field.

use meanwhile_input::{Key, KeyPress, Modifiers};

use super::position::Way::{Left, Right};
use super::selection::{Motion, Step};

pub(super) enum Command {
    Move(Motion),
    /// Moves up or down by a line, as often as lines fit in the field.
    Page(Motion),
    Delete {
        is_backward: bool,
        is_word: bool,
    },
    /// Goes to a byte, from the anchor or else from another.
    Jump(Option<usize>, usize),
    Enter,
    Copy,
    Cut,
    Paste,
    Undo,
    Redo,
    /// The key's text comes by itself. Taking the key keeps it from being a shortcut too.
    Type,
}

const WORD: Modifiers = if cfg!(target_os = "macos") { Modifiers::ALT } else { Modifiers::CONTROL };

/// What a key does, if anything.
pub(super) fn command(press: KeyPress, has_lines: bool) -> Option<Command> {
    press.shortcuts.iter().find_map(|(modifiers, key)| bound_to(modifiers, key, has_lines))
}

fn bound_to(modifiers: Modifiers, key: Key, has_lines: bool) -> Option<Command> {
    let (shift, others) = (modifiers.contains(Modifiers::SHIFT), modifiers - Modifiers::SHIFT);
    let (is_plain, is_word, is_command) =
        (others.is_empty(), others == WORD, others == Modifiers::COMMAND);
    let motion = |step| Motion { step, selects: shift };
    let jump = |to| Command::Jump((!shift).then_some(to), to);
    Some(match key {
        Key::ArrowLeft if is_plain => Command::Move(motion(Step::Grapheme(Left))),
        Key::ArrowRight if is_plain => Command::Move(motion(Step::Grapheme(Right))),
        Key::ArrowLeft if is_word => Command::Move(motion(Step::Word(Left))),
        Key::ArrowRight if is_word => Command::Move(motion(Step::Word(Right))),
        Key::Home if is_plain && !has_lines => jump(0),
        Key::End if is_plain && !has_lines => jump(usize::MAX),
        Key::Home if is_plain => Command::Move(motion(Step::LineStart)),
        Key::End if is_plain => Command::Move(motion(Step::LineEnd)),
        Key::Home if is_command => jump(0),
        Key::End if is_command => jump(usize::MAX),
        Key::ArrowUp if is_plain && has_lines => Command::Move(motion(Step::Up)),
        Key::ArrowDown if is_plain && has_lines => Command::Move(motion(Step::Down)),
        Key::PageUp if is_plain && has_lines => Command::Page(motion(Step::Up)),
        Key::PageDown if is_plain && has_lines => Command::Page(motion(Step::Down)),
        Key::Delete if is_plain && shift => Command::Cut,
        Key::Insert if is_plain && shift => Command::Paste,
        Key::Insert if is_command => Command::Copy,
        Key::Backspace | Key::Delete if is_plain || is_word => {
            Command::Delete { is_backward: key == Key::Backspace, is_word }
        }
        Key::Enter if is_plain => Command::Enter,
        Key::Character(_) | Key::Space if is_plain => Command::Type,
        Key::Character(letter) if is_command => match (letter, shift) {
            ('a', false) => Command::Jump(Some(0), usize::MAX),
            ('c', false) => Command::Copy,
            ('x', false) => Command::Cut,
            ('v', _) => Command::Paste,
            ('z', false) => Command::Undo,
            ('z', true) | ('y', false) => Command::Redo,
            _ => return None,
        },
        _ => return None,
    })
}
