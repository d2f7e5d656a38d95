use meanwhile_input::KeyPosition::{self, *};
use meanwhile_input::{Key, Modifiers};

use super::Platform::{Linux, MacOs, Windows};
use super::rules::{Past, decide};
use super::{AltGr, Gives, Platform, Stroke};

const MODIFIERS: [(&str, Modifiers); 4] = [
    ("ctrl+", Modifiers::CONTROL),
    ("alt+", Modifiers::ALT),
    ("cmd+", Modifiers::META),
    ("shift+", Modifiers::SHIFT),
];

/// `held` names modifiers, `altgr+`, or `right+` for a right Alt of unknown kind. `gives` is empty for
/// nothing, and `dead` for a dead key.
fn stroke(
    held: &str,
    position: KeyPosition,
    key: impl Into<Key>,
    gives: &'static str,
) -> Stroke<'static> {
    let named = MODIFIERS.into_iter().filter(|(name, _)| held.contains(name));
    let alt_gr = [("altgr+", AltGr::Down), ("right+", AltGr::Perhaps)];
    Stroke {
        position,
        key: key.into(),
        gives: match gives {
            "dead" => Gives::Dead,
            _ => gives.chars().next().map_or(Gives::Nothing, Gives::Character),
        },
        text: Some(gives).filter(|&it| it != "dead"),
        modifiers: named.map(|(_, modifier)| modifier).collect(),
        alt_gr: alt_gr.into_iter().find(|it| held.contains(it.0)).map_or(AltGr::Up, |it| it.1),
    }
}

/// The shortcuts of the last stroke, and then its text in quotes.
fn meaning<const N: usize>(platform: Platform, strokes: [Stroke<'_>; N]) -> String {
    let before = strokes[..N - 1].iter();
    let past = before.fold(Past::default(), |past, &it| decide(platform, it, past).past);
    let meaning = decide(platform, strokes[N - 1], past);
    let shortcuts = meaning.shortcuts.iter().map(|(held, key)| {
        let names = MODIFIERS.iter().filter(|it| held.contains(it.1)).map(|it| it.0);
        match key {
            Key::Character(character) => format!("{}{character}", String::from_iter(names)),
            _ => format!("{}{key:?}", String::from_iter(names)),
        }
    });
    Vec::from_iter(shortcuts.chain(meaning.text.map(|text| format!("'{text}'")))).join(" ")
}

#[track_caller]
fn assert_everywhere(stroke: Stroke<'_>, expected: &str) {
    for platform in [Linux, MacOs, Windows] {
        assert_eq!(meaning(platform, [stroke]), expected, "on {platform:?}");
    }
}

#[test]
fn a_plain_key_types_and_a_command_does_not() {
    assert_everywhere(stroke("", KeyA, 'a', "a"), "a 'a'");
    assert_everywhere(stroke("shift+", KeyA, 'a', "A"), "shift+a 'A'");
    assert_everywhere(stroke("ctrl+", Digit1, '1', "1"), "ctrl+1");
    assert_everywhere(stroke("cmd+", KeyS, 's', "s"), "cmd+s");
    assert_everywhere(stroke("ctrl+", Space, ' ', " "), "ctrl+Space");
    assert_everywhere(stroke("alt+", ArrowLeft, Key::ArrowLeft, ""), "alt+ArrowLeft");
    assert_everywhere(Stroke { text: Some("\r"), ..stroke("", Enter, '\n', "") }, "Enter");
}

#[test]
fn other_scripts_also_count_as_the_us_keys_at_their_positions() {
    assert_everywhere(stroke("ctrl+", KeyV, 'м', "м"), "ctrl+м ctrl+v");
    assert_everywhere(stroke("cmd+shift+", KeyZ, 'я', "Я"), "cmd+shift+я cmd+shift+z");
    assert_everywhere(stroke("ctrl+", BracketLeft, 'х', "х"), "ctrl+х ctrl+[");
    assert_everywhere(stroke("ctrl+", KeyY, 'ั', "ั"), "ctrl+ั ctrl+y");
    // Hebrew, which has Latin capitals on Shift.
    assert_everywhere(stroke("ctrl+shift+", KeyZ, 'ז', "Z"), "ctrl+shift+ז ctrl+shift+z");
    assert_everywhere(stroke("ctrl+", KeyW, '\'', "'"), "ctrl+' ctrl+w");
}

#[test]
fn latin_layouts_keep_their_own_keys() {
    assert_everywhere(stroke("ctrl+", KeyY, 'z', "z"), "ctrl+z");
    assert_everywhere(stroke("ctrl+", BracketLeft, 'ü', "ü"), "ctrl+ü");
    assert_everywhere(stroke("ctrl+", KeyQ, '\'', "'"), "ctrl+'");
    let (dvorak_o, greek_s) = (stroke("", KeyS, 'o', "o"), stroke("", KeyS, 'σ', "σ"));
    let semicolon = stroke("ctrl+", KeyQ, ';', ";");
    assert_eq!(meaning(Linux, [dvorak_o, semicolon]), "ctrl+;");
    assert_eq!(meaning(Linux, [dvorak_o, greek_s, semicolon]), "ctrl+; ctrl+q");
}

#[test]
fn a_symbol_that_needs_shift_counts_with_it_and_without() {
    assert_everywhere(stroke("ctrl+shift+", Equal, '=', "+"), "ctrl+shift+= ctrl+shift++ ctrl++");
    assert_everywhere(stroke("shift+", Slash, '/', "?"), "shift+/ shift+? ? '?'");
    assert_everywhere(stroke("ctrl+shift+", NumpadAdd, '+', "+"), "ctrl+shift++");
    assert_everywhere(stroke("shift+", Space, ' ', "\u{a0}"), "shift+Space '\u{a0}'");
}

#[test]
fn a_french_number_row_gives_digits_with_shift_or_without() {
    assert_everywhere(stroke("ctrl+", Digit1, '&', "&"), "ctrl+& ctrl+1");
    assert_everywhere(stroke("ctrl+shift+", Digit1, '&', "1"), "ctrl+shift+& ctrl+shift+1 ctrl+1");
    assert_everywhere(stroke("ctrl+", Digit6, '-', "-"), "ctrl+-");
}

#[test]
fn alt_is_a_command_but_option_types() {
    assert_eq!(meaning(Linux, [stroke("alt+", KeyX, 'x', "x")]), "alt+x");
    assert_eq!(meaning(Windows, [stroke("alt+", KeyX, 'x', "x")]), "alt+x");
    assert_eq!(meaning(MacOs, [stroke("alt+", KeyF, 'f', "ƒ")]), "ƒ 'ƒ'");
    assert_eq!(meaning(MacOs, [stroke("right+", Digit5, '5', "[")]), "[ '['");
    assert_eq!(meaning(MacOs, [stroke("alt+", KeyE, 'e', "dead")]), "");
    assert_eq!(meaning(MacOs, [stroke("cmd+alt+", KeyF, 'f', "f")]), "alt+cmd+f");
}

#[test]
fn alt_gr_types_and_is_not_the_key_beneath() {
    for platform in [Linux, Windows] {
        for held in ["altgr+", "right+"] {
            assert_eq!(meaning(platform, [stroke(held, KeyF, 'f', "[")]), "[ '['");
            assert_eq!(meaning(platform, [stroke(held, Digit2, '2', "dead")]), "");
        }
        assert_eq!(meaning(platform, [stroke("ctrl+altgr+", KeyF, 'f', "[")]), "ctrl+[");
        assert_eq!(meaning(platform, [stroke("altgr+shift+", KeyA, 'a', "Ą")]), "shift+ą 'Ą'");
    }
}

#[test]
fn control_and_alt_type_only_on_windows_and_only_what_alt_gr_would() {
    assert_eq!(meaning(Windows, [stroke("ctrl+alt+", KeyQ, 'q', "@")]), "@ '@'");
    assert_eq!(meaning(Windows, [stroke("ctrl+alt+", KeyW, 'w', "")]), "ctrl+alt+w");
    assert_eq!(meaning(Linux, [stroke("ctrl+alt+", KeyQ, 'q', "q")]), "ctrl+alt+q");
}

#[test]
fn a_right_alt_is_alt_until_it_has_typed() {
    assert_eq!(meaning(Linux, [stroke("right+", KeyF, 'f', "f")]), "alt+f");
    let shifted = stroke("right+shift+", Digit1, '1', "!");
    assert_eq!(meaning(Linux, [shifted]), "alt+shift+1 alt+shift+! alt+!");
    let (polish_e, space) = (stroke("right+", KeyE, 'e', "ę"), stroke("right+", Space, ' ', " "));
    assert_eq!(meaning(Linux, [polish_e, space]), "Space ' '");
}

#[test]
fn backspace_after_a_dead_key_only_takes_that_back() {
    let dead = stroke("", BracketLeft, Key::Other, "dead");
    let (back, shift) =
        (stroke("", Backspace, Key::Backspace, ""), stroke("shift+", ShiftLeft, Key::Shift, ""));
    for platform in [Linux, MacOs, Windows] {
        assert_eq!(meaning(platform, [dead, back]), "");
        assert_eq!(meaning(platform, [dead, shift, back]), "");
        assert_eq!(meaning(platform, [dead, back, back]), "Backspace");
        assert_eq!(meaning(platform, [dead, stroke("", KeyE, 'e', "ê"), back]), "Backspace");
        let colemak = Stroke { position: CapsLock, ..back };
        assert_eq!(meaning(platform, [dead, colemak, colemak]), "Backspace");
        assert_eq!(meaning(platform, [dead, stroke("", CapsLock, Key::Other, ""), back]), "");
    }
}
