//! The meaning of a stroke, as a pure function.

use meanwhile_input::{Key, KeyPosition, Modifiers, Shortcuts};

use super::{AltGr, Gives, Platform, Stroke};

const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
const CONTROL_ALT: Modifiers = Modifiers::CONTROL.union(ALT);

/// What earlier strokes have shown, since no host can be asked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Past {
    /// The last key was a dead one.
    pub(super) awaits_base: bool,
    /// The right Alt that is down has turned out to be AltGr.
    pub(super) right_alt_has_typed: bool,
    /// The layout has Latin letters where the US one does not, as Dvorak does.
    pub(super) moves_letters: bool,
}

pub(super) struct Meaning<'a> {
    pub(super) shortcuts: Shortcuts,
    pub(super) text: Option<&'a str>,
    /// For the next stroke.
    pub(super) past: Past,
}

pub(super) fn decide(platform: Platform, stroke: Stroke<'_>, past: Past) -> Meaning<'_> {
    let (modifiers, is_third_level) = unspent_modifiers(platform, stroke, past);
    let is_command = !(modifiers - SHIFT).is_empty();
    let is_printable = |text: &&str| !text.is_empty() && !text.contains(char::is_control);
    let shortcuts = match stroke.gives {
        // The system has dropped the accent, which is all that the key was for.
        _ if past.awaits_base && matches!(stroke.key, Key::Backspace | Key::Escape) => Vec::new(),
        Gives::Dead if is_third_level => Vec::new(),
        Gives::Character(character) if is_third_level && is_other_than_key(stroke) => {
            with_and_without_shift(modifiers, character)
        }
        _ => {
            let symbols = shifted_symbol(stroke).map(|it| with_and_without_shift(modifiers, it));
            let us_key = us_stand_in(stroke, past).map(|key| (modifiers, key));
            let own = [(modifiers, stroke.key)];
            own.into_iter().chain(symbols.unwrap_or_default()).chain(us_key).collect()
        }
    };
    let past = Past {
        awaits_base: match stroke.gives {
            Gives::Dead => !is_command,
            _ => past.awaits_base && is_modifier(stroke),
        },
        right_alt_has_typed: past.right_alt_has_typed
            || stroke.alt_gr == AltGr::Perhaps && is_third_level,
        moves_letters: match stroke.key {
            Key::Character(letter) if letter.is_ascii_alphabetic() => {
                past.moves_letters || stroke.key != stroke.position.key_in_us_layout()
            }
            Key::Character(letter) if is_of_another_script(letter) => false,
            _ => past.moves_letters,
        },
    };
    let text = stroke.text.filter(|_| !is_command).filter(is_printable);
    Meaning { shortcuts: shortcuts.into_iter().collect(), text, past }
}

/// The modifiers that did not go into reaching a key's third level, and whether any did.
fn unspent_modifiers(platform: Platform, stroke: Stroke<'_>, past: Past) -> (Modifiers, bool) {
    let held = match stroke.alt_gr {
        AltGr::Up => stroke.modifiers,
        AltGr::Down => return (stroke.modifiers, true),
        AltGr::Perhaps => stroke.modifiers | ALT,
    };
    let has_other = stroke.gives == Gives::Dead || is_other_than_key(stroke);
    let types = stroke.gives != Gives::Nothing;
    match platform {
        // Either Option key types.
        Platform::MacOs if held - SHIFT == ALT && types => (held - ALT, true),
        Platform::MacOs => (held, false),
        _ if stroke.alt_gr == AltGr::Perhaps
            && (has_other && !is_shifted_as_in_us(stroke) || past.right_alt_has_typed && types) =>
        {
            (stroke.modifiers, true)
        }
        // Windows takes the two for AltGr, where the layout has something for it.
        Platform::Windows if held - SHIFT == CONTROL_ALT && has_other => (held - CONTROL_ALT, true),
        _ => (held, false),
    }
}

/// Whether it gives more than its key in either case.
fn is_other_than_key(stroke: Stroke<'_>) -> bool {
    matches!(stroke.gives, Gives::Character(character) if Key::from(character) != stroke.key)
}

/// What Shift makes of a key, unless that is a letter: a Hebrew layout has Latin capitals there, and
/// Ctrl+Shift+Z must not be Ctrl+Z.
fn shifted_symbol(stroke: Stroke<'_>) -> Option<char> {
    let Gives::Character(character) = stroke.gives else { return None };
    // SDL calls the keys of a French number row by their digits, which need Shift.
    let is_new = is_other_than_key(stroke) || us_digit(stroke.position).is_some();
    let is_named = !matches!(stroke.key, Key::Character(_) | Key::Other);
    Some(character).filter(|it| is_new && !is_named && !it.is_alphabetic())
}

/// Whoever writes Ctrl++ cannot know whether `+` needs Shift.
fn with_and_without_shift(modifiers: Modifiers, character: char) -> Vec<(Modifiers, Key)> {
    let without = if character.is_alphabetic() { modifiers } else { modifiers - SHIFT };
    vec![(modifiers, character.into()), (without, character.into())]
}

/// The key of the US layout that also counts, where programs would not think of the layout's own.
fn us_stand_in(stroke: Stroke<'_>, past: Past) -> Option<Key> {
    let Key::Character(own) = stroke.key else { return None };
    let stands_in = match (stroke.position, own) {
        _ if is_of_another_script(own) => true,
        // Hebrew and Greek have punctuation on these letters, but so do some kinds of Dvorak.
        (KeyPosition::KeyQ, '/' | ';') | (KeyPosition::KeyW, '\'') => !past.moves_letters,
        // French and Czech digits need Shift. These two are shortcuts in their own right.
        (position, _) if us_digit(position).is_some() => {
            !own.is_ascii_digit() && !matches!(own, '+' | '-')
        }
        _ => false,
    };
    Some(stroke.position.key_in_us_layout()).filter(|&key| stands_in && key != Key::Other)
}

fn is_of_another_script(character: char) -> bool {
    // These hold the Latin letters, their accents, and the symbols that all scripts share.
    !matches!(character, '\0'..='\u{36F}' | '\u{1E00}'..='\u{1EFF}' | '\u{2000}'..='\u{2BFF}')
}

fn us_digit(position: KeyPosition) -> Option<char> {
    let is_off_keypad = |digit| KeyPosition::in_us_layout(Key::Character(digit)) == position;
    ('0'..='9').find(|&digit| is_off_keypad(digit))
}

fn is_modifier(stroke: Stroke<'_>) -> bool {
    match stroke.key {
        Key::Shift | Key::Control | Key::Alt | Key::Meta => true,
        // The position alone is not enough: Colemak has Backspace on Caps Lock.
        Key::Other => matches!(stroke.position, KeyPosition::AltRight | KeyPosition::CapsLock),
        _ => false,
    }
}

/// Whether one Arabic or Khmer key gives these two characters. X11 has its input method spell them
/// out, whichever modifiers are held.
pub(in crate::host) fn is_ligature(text: &str) -> bool {
    ["لا", "لأ", "لإ", "لآ", "ុះ", "ុំ", "េះ", "ោះ", "ាំ"].contains(&text)
}

/// Whether text that an input method commits, in place of a stroke, comes from a shortcut. Other
/// text may have been committed by one, as Ctrl+M does in Japanese.
pub(in crate::host) fn is_from_shortcut(platform: Platform, text: &str, held: Modifiers) -> bool {
    platform == Platform::Linux && !(held - SHIFT).is_empty() && is_ligature(text)
}

fn is_shifted_as_in_us(stroke: Stroke<'_>) -> bool {
    stroke.modifiers.contains(SHIFT)
        && us_shifted(stroke.key).is_some_and(|it| stroke.gives == Gives::Character(it))
}

/// The symbol above this one in the US layout.
pub(in crate::host) fn us_shifted(key: Key) -> Option<char> {
    let pairs = r"`1234567890-=[]\;',./".chars().zip(r#"~!@#$%^&*()_+{}|:"<>?"#.chars());
    pairs.into_iter().find(|&(plain, _)| key == Key::Character(plain)).map(|(_, shifted)| shifted)
}
