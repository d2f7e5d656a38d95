use meanwhile::picture::colors::{BLUE, RED};

use crate::compositor::Server;
use crate::display::Desktop;
use crate::process::probe;

on_each_host!(
    slow:
    a_covered_main_window_stops_no_other_on_the_cpu,
    a_covered_main_window_stops_no_other_on_the_gpu,
);

fn a_covered_main_window_stops_no_other_on_the_cpu(host: &str) {
    a_covered_main_window_stops_no_other(host, "cpu");
}

fn a_covered_main_window_stops_no_other_on_the_gpu(host: &str) {
    a_covered_main_window_stops_no_other(host, "gpu");
}

/// sway gives no frame callbacks to a tab that is not shown, and says nothing else of it.
fn a_covered_main_window_stops_no_other(host: &str, renderer: &str) {
    let mut program = probe("covered", host);
    let mut desktop = Desktop::open_on(Server::Sway, program.env("MEANWHILE_RENDERER", renderer));
    desktop.wait_for((50, 80), RED);
    desktop.xdotool("key space");
    desktop.wait_for((50, 80), BLUE);
    desktop.program.unread();
    desktop.program.expect(&["frame"; 20]);
}
