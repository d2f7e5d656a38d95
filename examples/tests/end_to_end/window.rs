use meanwhile::picture::colors::{BLUE, RED, WHITE};

use crate::display::Desktop;
use crate::process::{eventually, probe};

on_each_host!(
    every_kind_of_input_arrives,
    quick_clicks_all_count,
    losing_the_focus_ends_drags_and_clears_keys,
    input_and_closing_work_after_shrinking,
    nothing_runs_while_hidden,
    what_was_covered_is_drawn_again,
    frames_are_paced_to_the_display,
    timers_are_exact_and_not_early,
    a_backlog_of_timers_holds_up_neither_input_nor_closing,
    a_distant_deadline_causes_no_wake_ups,
    a_program_can_put_off_closing,
    the_window_is_gone_when_run_returns,
    the_cpu_draws_when_there_is_no_gpu,
);

fn echo(host: &str) -> Desktop {
    let mut desktop = Desktop::open(&mut probe("echo", host), "Probe");
    desktop.program.expect(&["focused true"]);
    desktop.wait_for((199, 99), RED);
    desktop
}

fn every_kind_of_input_arrives(host: &str) {
    let mut desktop = echo(host);
    desktop.xdotool("mousemove 20 30 mousedown 1 mousemove 40 50 mouseup 1 click 5");
    desktop.program.expect(&["press (20, 30)", "release (40, 50)", "wheel (0, 40)"]);
    desktop.xdotool("key ctrl+s Return F5 Left shift+a 7");
    let mut lines = Vec::new();
    while lines.last().is_none_or(|line| line != "typed 7") {
        lines.push(desktop.program.line());
    }
    for wanted in ["save", "held [Enter]", "held [Function(5)]", "held [ArrowLeft]"] {
        assert!(lines.iter().any(|line| line == wanted), "{wanted} is not in {lines:?}");
    }
    assert!(lines.contains(&"held [Shift, Character('a')]".into()), "{lines:?}");
    lines.retain(|line| line.starts_with("typed"));
    // On a busy machine a key can be down for long enough to repeat.
    lines.dedup();
    assert_eq!(lines, ["typed A", "typed 7"]);

    desktop.xdotool("click 2");
    desktop.wait_for((199, 99), WHITE);
}

fn quick_clicks_all_count(host: &str) {
    let desktop = echo(host);
    desktop.xdotool("mousemove 5 5 click --repeat 50 --delay 1 1");
    desktop.program.expect(&["press (5, 5)", "release (5, 5)"].repeat(50));
}

fn losing_the_focus_ends_drags_and_clears_keys(host: &str) {
    let desktop = echo(host);
    // One at a time: SDL reads the keyboard as the pointer enters, and can put a later key first.
    desktop.xdotool("mousemove 5 5 mousedown 1");
    desktop.program.expect(&["press (5, 5)"]);
    desktop.xdotool("keydown Shift_L");
    desktop.program.expect(&["shift true"]);
    desktop.focus(false);
    let mut awaited = vec!["focused false", "shift false", "release (5, 5)", "held []"];
    while !awaited.is_empty() {
        let line = desktop.program.line();
        awaited.retain(|&awaited| awaited != line);
    }
}

/// X has no window smaller than one pixel. The harness's tests go down to none.
fn input_and_closing_work_after_shrinking(host: &str) {
    let mut desktop = echo(host);
    desktop.resize(1, 1);
    desktop.program.expect(&["size 1x1"]);
    desktop.resize(400, 300);
    desktop.wait_for((399, 299), RED);
    desktop.xdotool("mousemove 350 250 click 1");
    desktop.program.expect(&["size 400x300", "press (350, 250)"]);
    desktop.close();
}

fn nothing_runs_while_hidden(host: &str) {
    let mut desktop = Desktop::open(&mut probe("animate", host), "Probe");
    desktop.wait_for((0, 0), WHITE);
    desktop.while_hidden(|program| {
        program.falls_asleep();
        program.unread();
    });
    assert!(desktop.program.number("frame") > 2.0);
}

fn what_was_covered_is_drawn_again(host: &str) {
    let mut desktop = echo(host);
    desktop.while_hidden(|_| {});
    desktop.wait_for((199, 99), RED);
}

fn frames_are_paced_to_the_display(host: &str) {
    let desktop = Desktop::open(&mut probe("animate", host), "Probe");
    let times: Vec<_> = (0..90).map(|_| desktop.program.number("frame")).collect();
    // The first few can be the window system's own requests.
    let rate = 59.0 / (times[89] - times[30]);
    assert!(rate < 64.0, "{rate} frames a second");
}

fn timers_are_exact_and_not_early(host: &str) {
    let mut desktop = Desktop::open(&mut probe("timers", host), "Probe");
    desktop.xdotool("mousemove 5 5 click 1");
    assert_eq!(desktop.program.line(), "slept 500ms");
    assert!(desktop.program.number("late by") >= 0.0);
    desktop.program.succeeds();
}

fn a_backlog_of_timers_holds_up_neither_input_nor_closing(host: &str) {
    let mut desktop = Desktop::open(&mut probe("backlog", host), "Probe");
    desktop.wait_for((0, 0), RED);
    desktop.xdotool("sleep 1 mousemove 5 5 click 1");
    desktop.wait_for((0, 0), BLUE);
    desktop.close();
}

fn a_distant_deadline_causes_no_wake_ups(host: &str) {
    let mut desktop = Desktop::open(&mut probe("alarm", host), "Probe");
    desktop.wait_for((0, 0), RED);
    desktop.program.falls_asleep();
    desktop.close();
}

fn the_window_is_gone_when_run_returns(host: &str) {
    let on_x11 = Desktop::open(&mut probe("linger", host), "Probe");
    for mut desktop in [on_x11, Desktop::open_on_wayland(&mut probe("linger", host))] {
        desktop.wait_for((20, 20), RED);
        eventually("the window to go", || {
            desktop.xdotool("key space");
            (!desktop.shows((20, 20), RED)).then_some(())
        });
        desktop.program.assert_running();
    }
}

fn a_program_can_put_off_closing(host: &str) {
    let mut desktop = Desktop::open(&mut probe("ask", host), "Probe");
    desktop.ask_to_close();
    desktop.program.expect(&["asked"]);
    desktop.xdotool("mousemove 5 5 click 1");
    desktop.program.expect(&["confirmed"]);
    desktop.program.succeeds();
}

fn the_cpu_draws_when_there_is_no_gpu(host: &str) {
    let mut command = probe("echo", host);
    command.env("MEANWHILE_RENDERER", "auto").env("WGPU_BACKEND", "metal");
    Desktop::open(&mut command, "Probe").wait_for((199, 99), RED);
}

#[test]
fn a_scale_factor_applies_to_pictures_and_input() {
    let mut command = probe("echo", "winit");
    let mut desktop = Desktop::open(command.env("WINIT_X11_SCALE_FACTOR", "1.5"), "Probe");
    desktop.wait_for((299, 149), RED);
    desktop.xdotool("mousemove 150 30 click 1");
    desktop.program.expect(&["size 200x100", "press (100, 20)"]);
}
