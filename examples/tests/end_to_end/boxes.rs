use std::process::Command;

use meanwhile::prelude::*;

use crate::display::Desktop;
use crate::process::{eventually, example};

#[path = "../../boxes/program.rs"]
mod program;
pub(crate) use program::{PALETTE, boxes};

on_each_host!(a_whole_life_on_the_cpu, a_whole_life_on_the_gpu);

fn a_whole_life_on_the_cpu(host: &str) {
    whole_life(
        example("boxes").env("MEANWHILE_HOST", host).env("MEANWHILE_RENDERER", "cpu"),
        "Boxes",
    );
}

fn a_whole_life_on_the_gpu(host: &str) {
    whole_life(
        example("boxes").env("MEANWHILE_HOST", host).env("MEANWHILE_RENDERER", "gpu"),
        "Boxes",
    );
}

#[test]
fn a_whole_life_in_a_custom_host() {
    whole_life(&mut example("custom_host"), "Custom host");
}

fn whole_life(command: &mut Command, title: &'static str) {
    let (middle, white) = ((200, 200), colors::WHITE);
    let mut desktop = Desktop::open(command, title);
    wait_for_help(&mut desktop);
    assert_eq!(desktop.size(), (800, 600));

    desktop.xdotool("mousemove 300 300 mousedown 1 mousemove 100 100");
    desktop.wait_for(middle, PALETTE[0]);
    assert_exactly_the_box(&desktop, PALETTE[0]);

    desktop.xdotool("mouseup 1");
    desktop.wait_for((303, 200), PALETTE[0]);
    desktop.wait_for((96, 200), PALETTE[0]);

    desktop.xdotool("click 2");
    desktop.wait_for(middle, PALETTE[1]);
    desktop.xdotool("key space");
    desktop.wait_for(middle, PALETTE[2]);

    desktop.xdotool("mousemove 200 200 click 3");
    desktop.program.falls_asleep();
    assert_exactly_the_box(&desktop, PALETTE[2]);

    // A busy machine can hold the program up between the two clicks for longer than it allows.
    eventually("a double-click to delete the box", || {
        desktop.xdotool("click --repeat 2 --delay 20 3");
        desktop.shows(middle, white).then_some(())
    });
    desktop.close();
}

/// A window can be white before the program has drawn in it, but it cannot have text.
pub(crate) fn wait_for_help(desktop: &mut Desktop) {
    eventually("a line of help on white", || {
        desktop.program.assert_running();
        let is_white = |x| desktop.shows((x, 25), colors::WHITE);
        (is_white(799) && !(20..200).all(is_white)).then_some(())
    });
}

#[track_caller]
fn assert_exactly_the_box(desktop: &Desktop, color: Color) {
    assert!([(100, 100), (299, 299)].into_iter().all(|at| desktop.shows(at, color)));
    let around = [(99, 100), (100, 99), (300, 299), (299, 300)];
    assert!(around.into_iter().all(|at| desktop.shows(at, colors::WHITE)));
}

#[test]
fn a_double_click_deletes_only_the_box_on_top() {
    let (overlap, mut harness) = ((250.0, 250.0), Harness::new(boxes()));
    harness.drag(Left, (100.0, 100.0), (300.0, 300.0)).click(Right, overlap);
    harness.drag(Left, (400.0, 200.0), (200.0, 400.0)).click(Middle, overlap).click(Right, overlap);
    assert_eq!(harness.advance(Duration::from_secs(1)).color_at(overlap), PALETTE[1]);
    assert_eq!(harness.click(Right, overlap).click(Right, overlap).color_at(overlap), PALETTE[0]);
    assert_eq!(harness.color_at((350.0, 350.0)), colors::WHITE);
}

#[test]
fn a_double_click_must_take_less_than_200_milliseconds() {
    let (inside, mut harness) = ((150.0, 150.0), Harness::new(boxes()));
    harness.drag(Left, (100.0, 100.0), (200.0, 200.0)).click(Right, inside);
    harness.click(Right, inside).advance(Duration::from_millis(200)).click(Right, inside);
    assert_eq!(harness.color_at(inside), PALETTE[0]);
    harness.advance(Duration::from_millis(199)).click(Right, inside);
    assert_eq!(harness.color_at(inside), colors::WHITE);
}

#[test]
fn a_new_box_can_start_while_the_last_one_wiggles() {
    let mut harness = Harness::new(boxes());
    harness.drag(Left, (100.0, 100.0), (200.0, 200.0)).key(Key::Space).drag(
        Left,
        (300.0, 100.0),
        (400.0, 200.0),
    );
    assert_eq!([150.0, 350.0].map(|x| harness.color_at((x, 150.0))), [PALETTE[1], PALETTE[0]]);
    assert!(harness.requests().wants_frame());
    assert!(!harness.click(Right, (0.0, 0.0)).click(Left, (9.0, 9.0)).requests().wants_frame());
}

#[test]
fn the_program_runs_unchanged_in_a_scaled_pane() {
    let pane = boxes().in_region(Rect::new(0.0, 0.0, 800.0, 600.0));
    let mut harness = Harness::new(pane.map(|picture| picture.scale(0.5).translate((400.0, 0.0))));
    harness.drag(Left, (100.0, 100.0), (200.0, 200.0)).drag(Left, (500.0, 100.0), (600.0, 200.0));
    assert_eq!([150.0, 550.0].map(|x| harness.color_at((x, 150.0))), [colors::WHITE, PALETTE[0]]);
    (0..3).for_each(|_| _ = harness.click(Right, (550.0, 150.0)));
    assert_eq!(harness.color_at((550.0, 150.0)), colors::WHITE);
}
