use std::fs;
use std::path::Path;
use std::process::Command;

use meanwhile::prelude::*;

use crate::boxes::{PALETTE, wait_for_help};
use crate::display::Desktop;
use crate::headless::{next_frame, open_png};
use crate::process::{Process, eventually, example, probe};

on_each_host!(a_recording_replays_to_the_same_pixels, a_replay_in_a_window_hands_over_to_the_user);

const DRAG: &str = r#"{"meanwhile": 1, "size": [840, 500]}
{"time": 0.1, "event": "press", "button": "left", "at": [100, 100]}
{"time": 0.2, "event": "release", "button": "left", "at": [300, 300]}
{"time": 0.3, "event": "key_down", "key": "space"}
"#;

fn boxes(host: &str) -> Command {
    let mut command = example("boxes");
    command.env("MEANWHILE_HOST", host).env("MEANWHILE_RENDERER", "cpu");
    command
}

fn replay_with_no_display(recording: &Path) -> Process {
    let picture = recording.with_extension("png");
    let mut command = boxes("winit");
    Process::start(command.env("MEANWHILE_REPLAY", recording).env("MEANWHILE_SCREENSHOT", picture))
}

fn picture_of(recording: &Path) -> Vec<[u8; 3]> {
    next_frame(&mut open_png(&recording.with_extension("png")))
}

/// It ends paused in mid-wiggle, where the picture depends on the exact time of a frame.
fn a_recording_replays_to_the_same_pixels(host: &str) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("session.jsonl");
    let mut desktop = Desktop::open(boxes(host).env("MEANWHILE_RECORD", &file), "Boxes");
    wait_for_help(&mut desktop);
    desktop.resize(820, 560);
    desktop.xdotool("mousemove 100 100 mousedown 1 mousemove 300 300 mouseup 1 key space click 3");
    desktop.xdotool("mousemove 400 100 mousedown 1 mousemove 600 300 mouseup 1 click 2 click 2");
    desktop.wait_for((500, 200), PALETTE[2]);
    desktop.wait_for((396, 200), PALETTE[2]);
    desktop.xdotool("key F12 key Left key Left");
    desktop.program.falls_asleep();
    assert!(desktop.shows((200, 200), PALETTE[1]) && !desktop.shows((5, 555), colors::WHITE));
    let shown = desktop.pixels();
    desktop.close();

    assert_eq!(replay_with_no_display(&file).warnings(), "");
    assert!(picture_of(&file) == shown);
}

fn a_replay_in_a_window_hands_over_to_the_user(host: &str) {
    let folder = tempfile::tempdir().unwrap();
    let (file, longer) = (folder.path().join("drag.jsonl"), folder.path().join("longer.jsonl"));
    fs::write(&file, DRAG).unwrap();
    let mut command = boxes(host);
    command.env("MEANWHILE_REPLAY", &file).env("MEANWHILE_RECORD", &longer);
    let mut desktop = Desktop::open(&mut command, "Boxes");
    desktop.wait_for((200, 200), PALETTE[1]);
    assert_eq!(desktop.size(), (840, 500));
    desktop.wait_for((96, 200), PALETTE[1]);
    desktop.xdotool("mousemove 200 200 click 2 click 3");
    desktop.wait_for((200, 200), PALETTE[2]);
    desktop.program.falls_asleep();
    let shown = desktop.pixels();
    desktop.ask_to_close();
    assert!(desktop.program.warnings().contains("F12"));

    replay_with_no_display(&longer).succeeds();
    assert!(picture_of(&longer) == shown);
}

#[test]
fn a_killed_program_leaves_a_recording_that_plays_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("killed.jsonl");
    let mut desktop = Desktop::open(boxes("winit").env("MEANWHILE_RECORD", &file), "Boxes");
    wait_for_help(&mut desktop);
    desktop.xdotool("mousemove 100 100 mousedown 1 mousemove 300 300");
    desktop.wait_for((200, 200), PALETTE[0]);
    let shown = desktop.pixels();
    drop(desktop);

    assert!(
        replay_with_no_display(&file).warnings().contains("killed.jsonl is cut off after line")
    );
    assert!(picture_of(&file) == shown);
}

#[test]
fn a_bad_line_is_an_error_with_and_without_a_window() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("bad.jsonl");
    fs::write(&file, format!("{DRAG}oops\n")).unwrap();
    replay_with_no_display(&file).fails_with(&["bad.jsonl, line 5", "not JSON"]);
    assert!(!file.with_extension("png").exists());
    let mut desktop = Desktop::start(boxes("winit").env("MEANWHILE_REPLAY", &file), "Boxes");
    desktop.program.fails_with(&["bad.jsonl, line 5"]);
}

#[test]
fn recording_replaces_no_file_and_makes_none_without_a_window() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("precious.jsonl");
    let mut animate = probe("animate", "winit");
    Process::start(animate.env("MEANWHILE_RECORD", &file)).fails_with(&["there is no display"]);
    assert!(!file.exists());

    fs::write(&file, DRAG).unwrap();
    Desktop::start(&mut animate, "Probe").program.fails_with(&["precious.jsonl exists"]);
    assert_eq!(fs::read_to_string(&file).unwrap(), DRAG);
}

#[test]
fn without_dev_tools_nothing_is_recorded_replayed_or_paused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("spied.jsonl");
    let mut echo = probe("echo", "winit");
    echo.env("MEANWHILE_RECORD", &file).env("MEANWHILE_REPLAY", folder.path().join("missing"));
    let mut desktop = Desktop::open(&mut echo, "Probe");
    desktop.wait_for((50, 50), colors::RED);
    desktop.xdotool("key F12 mousemove 50 50 click 2");
    eventually("the program to go on", || desktop.shows((50, 50), colors::WHITE).then_some(()));
    desktop.close();
    assert!(!file.exists());
}
