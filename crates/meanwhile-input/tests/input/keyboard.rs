use std::collections::HashSet;

use meanwhile_core::{merge_all, repeat};
use meanwhile_input::*;

use crate::log::Log;

#[test]
fn repeats_are_key_presses_but_do_not_end_a_wait_for_the_key() {
    let log = Log::new();
    let all = key_presses().map(|press| if press.is_repeat { "repeat" } else { "press" });
    let mut harness = Harness::new(log.of(all.merge(repeat(|| key('a')).map(|()| "key"))));
    harness.key_down('a').key_down('a').key_up('a').key('a');
    assert_eq!(log.take(), ["press", "key", "repeat", "press", "key"]);
}

#[test]
fn a_shortcut_needs_exactly_its_modifiers() {
    let log = Log::new();
    let mut harness = Harness::new(log.of(repeat(|| shortcut(Modifiers::CONTROL, 's'))));
    harness.key('s').shortcut(Modifiers::CONTROL | Modifiers::SHIFT, 's');
    assert_eq!(log.take().len(), 0);
    harness.shortcut(Modifiers::CONTROL, 's');
    assert_eq!(log.take().len(), 1);
}

#[test]
fn a_key_goes_up_as_what_it_went_down_as() {
    let (held, released) = (Log::new(), Log::new());
    let program = held.of(held_keys()).merge(released.of(repeat(|| key_release('y'))));
    Harness::new(program)
        .feed(Event::KeyDown { key: 'y'.into(), scancode: 21 })
        .feed(Event::KeyDown { key: 'z'.into(), scancode: 21 })
        .feed(Event::KeyUp { scancode: 21 })
        .feed(Event::KeyUp { scancode: 21 });
    assert_eq!(held.take(), [vec![], vec![Key::Character('y')], vec![]]);
    assert_eq!(released.take().len(), 1);
}

#[test]
fn typing_gives_text_and_keys_in_order() {
    let log = Log::new();
    let enter = repeat(|| key(Key::Enter)).map(|()| "⏎".to_owned());
    Harness::new(log.of(repeat(typed).merge(enter))).type_text("Né 1\n");
    assert_eq!(log.take().concat(), "Né 1⏎");
}

#[test]
fn a_physical_key_is_pressed_held_and_released_by_its_position() {
    use KeyPosition::{KeyW, KeyZ};

    let (waits, held) = (Log::new(), Log::new());
    let ended = [
        repeat(|| key_at(KeyW)).map(|()| "down at W"),
        repeat(|| key_release_at(KeyW)).map(|()| "up at W"),
        repeat(|| key_at(KeyZ)).map(|()| "down at Z"),
        repeat(|| key('z')).map(|()| "z"),
    ];
    let french_z = Event::KeyDetails(KeyDetails::new(KeyW, [(Modifiers::empty(), 'z'.into())]));
    let mut harness = Harness::new(waits.of(merge_all(ended)).merge(held.of(held_key_positions())));
    harness.feed(french_z.clone()).key_down('z').feed(french_z).key_down('z');
    harness.feed(Event::Focus(false));
    assert_eq!(waits.take(), ["down at W", "z", "up at W"]);
    assert_eq!(held.take(), [vec![], vec![KeyW], vec![]]);
}

#[test]
fn presses_of_one_key_at_two_positions_are_equal() {
    let log = Log::new();
    let keypad = KeyDetails::new(KeyPosition::NumpadEnter, [(Modifiers::empty(), Key::Enter)]);
    let mut harness = Harness::new(log.of(key_presses()));
    harness.feed(Event::KeyDetails(keypad)).key(Key::Enter).key(Key::Enter);
    let presses = log.take();
    assert_eq!([presses[0].position, presses[1].position], [keypad.position, KeyPosition::Enter]);
    assert_eq!(HashSet::<KeyPress>::from_iter(presses).len(), 1);
}

/// As when a recording is cut off after them, and the user takes over.
#[test]
fn details_whose_key_never_came_go_with_the_focus() {
    let log = Log::new();
    let paste = KeyDetails::new(KeyPosition::KeyV, [(Modifiers::CONTROL, 'v'.into())]);
    let mut harness = Harness::new(log.of(key_presses().map(|press| press.position)));
    harness.feed(Event::KeyDetails(paste)).feed(Event::Focus(false)).feed(Event::Focus(true));
    harness.key('a');
    assert_eq!(log.take(), [KeyPosition::KeyA]);
}
