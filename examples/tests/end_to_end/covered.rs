use meanwhile::picture::colors::{BLUE, RED};

use crate::compositor::{Server, Session};
use crate::process::probe;

on_each_host!(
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
    let mut session = Session::open(Server::Sway, program.env("MEANWHILE_RENDERER", renderer));
    session.desktop.wait_for((50, 80), RED);
    session.desktop.xdotool("key space");
    session.desktop.wait_for((50, 80), BLUE);
    session.desktop.program.unread();
    session.desktop.program.expect(&["frame"; 20]);
}
