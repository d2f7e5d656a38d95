use std::cell::Cell;

use meanwhile::input::time_travel;
use meanwhile::prelude::*;

use crate::boxes::{PALETTE, boxes};

#[path = "../../tabs/program.rs"]
mod program;
use program::tabs;

const MIDDLE: (f64, f64) = (200.0, 200.0);
const SECOND: Duration = Duration::from_secs(1);

/// One tab, with a box that wiggles while its colour is chosen.
fn with_a_box(program: Sig<Picture>) -> Harness {
    let mut harness = Harness::new(program);
    harness.drag(Left, (100.0, 100.0), (300.0, 300.0)).advance(SECOND / 10);
    harness
}

fn command(harness: &mut Harness, key: impl Into<Key>) -> &mut Harness {
    harness.shortcut(Modifiers::COMMAND, key).advance(SECOND)
}

fn gesture(harness: &mut Harness, x: f64, y: f64) -> &mut Harness {
    harness.move_to((500.0, 300.0)).press(Right).move_to((500.0 + x, 300.0 + y));
    harness.release(Right).advance(SECOND)
}

#[test]
fn a_duplicate_goes_its_own_way_by_keyboard() {
    for program in [tabs(boxes), time_travel(|| tabs(boxes))] {
        let harness = &mut with_a_box(program);
        assert_eq!(command(harness, 'd').click(Middle, MIDDLE).color_at(MIDDLE), PALETTE[1]);
        assert_eq!(command(harness, Key::ArrowLeft).color_at(MIDDLE), PALETTE[0]);
        assert_eq!(command(harness, Key::ArrowRight).color_at(MIDDLE), PALETTE[1]);
        assert_eq!(command(harness, 'w').color_at(MIDDLE), PALETTE[0]);
        assert!(command(harness, 'w').is_done());
    }
}

#[test]
fn gestures_do_the_same_and_are_not_taken_for_clicks() {
    let harness = &mut with_a_box(tabs(boxes));
    assert_eq!(gesture(harness, 0.0, -100.0).click(Middle, MIDDLE).color_at(MIDDLE), PALETTE[1]);
    assert_eq!(gesture(harness, -100.0, 10.0).color_at(MIDDLE), PALETTE[0]);
    assert_eq!(gesture(harness, 100.0, 10.0).click(Middle, MIDDLE).color_at(MIDDLE), PALETTE[2]);
    assert_eq!(gesture(harness, 0.0, 100.0).color_at(MIDDLE), PALETTE[0]);
    assert!(!gesture(harness, 5.0, 5.0).requests().wants_frame(), "a click fixes the box");
    assert!(gesture(harness, 0.0, 100.0).is_done());
}

#[test]
fn a_duplicate_has_regions_of_its_own() {
    let harness = &mut with_a_box(tabs(boxes));
    command(harness.click(Right, MIDDLE), 'd').click(Right, MIDDLE).click(Right, MIDDLE);
    assert_eq!(harness.color_at(MIDDLE), colors::WHITE);
    assert_eq!(command(harness, Key::ArrowLeft).color_at(MIDDLE), PALETTE[0]);
}

#[test]
fn a_tab_slides_in_as_the_other_slides_out() {
    let harness = &mut with_a_box(tabs(boxes));
    harness.click(Right, MIDDLE).shortcut(Modifiers::COMMAND, 'd');
    let mut left_edges = Vec::new();
    for _ in 0..5 {
        let row = harness.advance(SECOND / 20).screenshot();
        let is_box = |x| row.get(x, 200) != Some([255; 4]);
        left_edges.push((1..800).rfind(|&x| is_box(x) && !is_box(x - 1)).unwrap());
    }
    assert!(left_edges[0] > 400 && left_edges.is_sorted_by(|a, b| a > b), "{left_edges:?}");
    assert_eq!(left_edges[4], 100);
}

#[test]
fn a_hidden_tab_asks_for_nothing_and_stands_still() {
    let harness = &mut with_a_box(tabs(boxes));
    let left_off = harness.screenshot();
    command(harness, 'd').click(Right, MIDDLE).advance(SECOND);
    assert!(!harness.requests().wants_frame() && harness.requests().deadline().is_none());
    harness.advance(60 * SECOND).shortcut(Modifiers::COMMAND, 'w');
    assert!(harness.requests().wants_frame());

    let mut never_hidden = with_a_box(tabs(boxes));
    assert!(harness.advance(SECOND).screenshot() == never_hidden.advance(SECOND).screenshot());
    assert!(harness.screenshot() != left_off);
}

#[test]
fn hidden_tabs_cost_nothing() {
    thread_local!(static FRAMES: Cell<u32> = const { Cell::new(0) });
    let counting = || elapsed().map(|_| FRAMES.set(FRAMES.get() + 1)).map(|()| Picture::empty());
    let harness = &mut Harness::new(tabs(counting));
    let cost = |harness: &mut Harness| {
        FRAMES.set(0);
        (harness.advance(SECOND).requests().to_string(), FRAMES.get())
    };
    command(harness, 'd');
    let with_two_tabs = cost(harness);
    (0..10).for_each(|_| _ = command(harness, 'd'));
    assert_eq!(cost(harness), with_two_tabs);
    assert_eq!(with_two_tabs.1, 60);
}

#[test]
fn edits_are_undone_and_redone() {
    let harness = &mut with_a_box(tabs(boxes));
    assert_eq!(harness.click(Middle, MIDDLE).color_at(MIDDLE), PALETTE[1]);
    assert_eq!(command(harness, 'z').color_at(MIDDLE), PALETTE[0]);
    assert_eq!(command(harness, 'z').color_at(MIDDLE), colors::WHITE);
    assert_eq!(command(harness, 'y').color_at(MIDDLE), PALETTE[0]);
    assert_eq!(command(harness, 'y').color_at(MIDDLE), PALETTE[1]);
}

#[test]
fn tabs_can_be_rewound_with_the_forks_in_them() {
    let harness = &mut with_a_box(time_travel(|| tabs(boxes)));
    gesture(harness, 0.0, -100.0).click(Middle, MIDDLE).advance(SECOND / 2);
    harness.key(Key::Function(12));
    (0..40).for_each(|_| _ = harness.key(Key::ArrowLeft));
    assert_eq!(harness.key(Key::Enter).color_at(MIDDLE), PALETTE[0]);
    assert!(!command(harness, 'w').is_done() && command(harness, 'w').is_done());
}
