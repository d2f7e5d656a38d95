//! Real key codes, in real keyboard layouts.

use crate::display::Desktop;
use crate::process::{Process, probe};

on_each_host!(
    the_editing_shortcuts_work_in_any_script,
    symbols_and_digits_are_shortcuts_wherever_they_lie,
    a_shortcut_never_types,
    alt_gr_types_and_opens_no_menu,
    dead_keys_compose_and_can_be_taken_back,
    a_game_finds_its_keys_by_position,
);

/// X's codes for the keys, by their labels in the US layout.
const CODES: [(&str, u8); 26] = [
    ("1", 10),
    ("2", 11),
    ("-", 20),
    ("=", 21),
    ("backspace", 22),
    ("q", 24),
    ("w", 25),
    ("e", 26),
    ("[", 34),
    ("]", 35),
    ("ctrl", 37),
    ("a", 38),
    ("s", 39),
    ("f", 41),
    ("shift", 50),
    ("z", 52),
    ("x", 53),
    ("c", 54),
    ("v", 55),
    ("b", 56),
    (",", 59),
    ("alt", 64),
    ("caps_lock", 66),
    ("num_lock", 77),
    ("keypad_5", 84),
    ("right_alt", 108),
];

struct Keyboard(Desktop);

impl Keyboard {
    fn new(host: &str) -> Self {
        let desktop = Desktop::open(probe("keys", host).env("LC_ALL", "C.UTF-8"), "Probe");
        desktop.program.expect(&["focused true"]);
        let keyboard = Self(desktop);
        // The server resets the layout at the first key from a new device.
        keyboard.press("");
        keyboard
    }

    /// Also empties the field.
    fn switch_to(&self, layout: &str) -> &Self {
        Process::start(self.0.command("setxkbmap").args(layout.split(' '))).succeeds();
        self.0.xdotool("key End shift+Home Delete");
        self.press("");
        self
    }

    /// Presses chords such as `ctrl+a`, and gives what the program then printed.
    fn press(&self, chords: &str) -> Vec<String> {
        let mut commands = String::new();
        for chord in chords.split_whitespace() {
            let code = |label| CODES.iter().find(|(known, _)| *known == label).unwrap().1;
            let codes = chord.split('+').map(code);
            commands.extend(codes.clone().map(|code| format!("keydown {code} ")));
            commands.extend(codes.rev().map(|code| format!("keyup {code} ")));
        }
        self.0.xdotool(&(commands + "key F5"));
        let lines = std::iter::repeat_with(|| self.0.program.line());
        // With some hosts, the system shows a dead key as a preedit.
        lines
            .take_while(|line| line != "mark")
            .filter(|line| !line.starts_with("preedit"))
            .collect()
    }
}

fn the_editing_shortcuts_work_in_any_script(host: &str) {
    let keyboard = Keyboard::new(host);
    let layouts = [("us", 'f'), ("ru", 'а'), ("gr", 'φ'), ("il", 'כ'), ("ara", 'ب'), ("th", 'ด')];
    for (layout, letter) in layouts {
        let (one, two) = (format!("first {letter}"), format!("first {letter}{letter}"));
        let lines = keyboard.switch_to(layout).press("f ctrl+a ctrl+c ctrl+v ctrl+v");
        assert_eq!(lines, [&*one, &two], "{layout}");
        assert_eq!(keyboard.press("ctrl+z ctrl+shift+z ctrl+s"), [&one, &two, "save"], "{layout}");
        assert_eq!(keyboard.press("ctrl+w"), ["ctrl w", "at W"], "{layout}");
    }
}

fn symbols_and_digits_are_shortcuts_wherever_they_lie(host: &str) {
    let keyboard = Keyboard::new(host);
    for (layout, plus) in [("us", "shift+="), ("ru", "shift+="), ("de", "]"), ("ch", "shift+1")] {
        assert_eq!(
            keyboard.switch_to(layout).press(&format!("ctrl+{plus}")),
            ["ctrl +"],
            "{layout}"
        );
    }
    assert_eq!(keyboard.switch_to("fr").press("ctrl+1 ctrl+shift+1"), ["ctrl 1", "ctrl 1"]);
    assert_eq!(keyboard.switch_to("us").press("ctrl+= ctrl+shift+1"), [""; 0]);
}

fn a_shortcut_never_types(host: &str) {
    let keyboard = Keyboard::new(host);
    for layout in ["us", "ru"] {
        let lines = keyboard.switch_to(layout).press("ctrl+1 ctrl+2 ctrl+- alt+x right_alt+x");
        assert_eq!(lines, ["ctrl 1", "alt x", "alt x"], "{layout}");
    }
    // Each of these keys gives two characters.
    assert_eq!(keyboard.switch_to("ara").press("ctrl+b alt+shift+b b"), ["first لا"]);
    assert_eq!(keyboard.switch_to("kh").press("ctrl+, ctrl+shift+a ,"), ["first ុំ"]);
}

fn alt_gr_types_and_opens_no_menu(host: &str) {
    let keyboard = Keyboard::new(host);
    assert_eq!(keyboard.switch_to("hu").press("right_alt+f a"), ["first [", "first [a"]);
    assert_eq!(keyboard.switch_to("de").press("right_alt+q"), ["first @"]);
    assert_eq!(keyboard.switch_to("pl").press("right_alt+shift+x"), ["first Ź"]);
    // An open menu takes the keyboard from the field.
    assert_eq!(keyboard.press("alt+f a"), [""; 0]);
}

fn dead_keys_compose_and_can_be_taken_back(host: &str) {
    let keyboard = Keyboard::new(host);
    assert_eq!(keyboard.switch_to("fr").press("[ e"), ["first ê"]);
    assert_eq!(keyboard.press("[ backspace e"), ["first êe"]);
    assert_eq!(keyboard.press("backspace"), ["first ê"]);
    assert_eq!(keyboard.switch_to("hu").press("right_alt+2 c"), ["first č"]);
    let lines = keyboard.switch_to("us").press("a num_lock shift+keypad_5 num_lock backspace");
    assert_eq!(lines, ["first a", "first "]);
    // Colemak has Backspace on Caps Lock.
    let lines = keyboard.switch_to("us colemak").press("a right_alt+f caps_lock caps_lock");
    assert_eq!(lines, ["first a", "first "]);
}

fn a_game_finds_its_keys_by_position(host: &str) {
    let keyboard = Keyboard::new(host);
    for (layout, text) in [("fr", "first z"), ("ru", "first ц"), ("us dvorak", "first ,")] {
        assert_eq!(keyboard.switch_to(layout).press("w"), ["at W", text], "{layout}");
    }
}
