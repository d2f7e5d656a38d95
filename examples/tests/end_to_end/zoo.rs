use meanwhile::input::time_travel;
use meanwhile::prelude::*;

#[path = "../../zoo/program.rs"]
mod program;
use program::{paint, zoo};

const CAGES: [(&str, f64); 3] = [("restarted", 20.0), ("resumed", 215.0), ("caught up", 410.0)];

fn click(harness: &mut Harness, times: usize) {
    (0..times).for_each(|_| _ = harness.click(Left, (300.0, 40.0)));
}

fn toggle_all(harness: &mut Harness) {
    CAGES.into_iter().for_each(|(_, left)| _ = harness.click(Right, (left + 50.0, 100.0)));
}

#[track_caller]
fn assert_shows(harness: &mut Harness, counts: [i64; 3]) {
    let cages = CAGES.into_iter().zip(counts).map(|((name, left), count)| {
        paint(name, Rect::new(left, 60.0, left + 170.0, 300.0), count)
    });
    let wanted = Harness::new(always(Picture::stack(cages))).screenshot();
    let below_the_help = 800 * 50..;
    let shown = harness.screenshot();
    let is_same =
        shown.premultiplied()[below_the_help.clone()] == wanted.premultiplied()[below_the_help];
    assert!(is_same, "the counters do not show {counts:?}");
}

#[test]
fn the_counters_restart_resume_and_catch_up() {
    let mut harness = Harness::new(zoo());
    click(&mut harness, 5);
    assert_shows(&mut harness, [5, 5, 5]);
    toggle_all(&mut harness);
    click(&mut harness, 5);
    assert_shows(&mut harness, [-1, -1, -1]);
    toggle_all(&mut harness);
    assert_shows(&mut harness, [0, 5, 10]);
    click(&mut harness, 1);
    assert_shows(&mut harness, [1, 6, 11]);
}

#[test]
fn each_counter_has_its_own_switch() {
    let mut harness = Harness::new(zoo());
    click(harness.click(Right, (300.0, 100.0)), 2);
    assert_shows(&mut harness, [2, -1, 2]);
}

#[test]
fn more_clicks_than_are_kept_are_still_counted() {
    let mut harness = Harness::new(zoo());
    toggle_all(&mut harness);
    click(&mut harness, 1100);
    toggle_all(&mut harness);
    assert_shows(&mut harness, [0, 0, 1100]);
}

#[test]
fn a_rewound_zoo_has_the_clicks_that_were_kept_until_then() {
    let mut harness = Harness::new(time_travel(zoo));
    toggle_all(&mut harness);
    click(&mut harness, 5);
    harness.key(Key::Function(12)).key(Key::ArrowLeft).key(Key::ArrowLeft).key(Key::Enter);
    toggle_all(&mut harness);
    assert_shows(&mut harness, [0, 0, 3]);
}
