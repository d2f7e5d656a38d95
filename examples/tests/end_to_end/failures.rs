use meanwhile::picture::colors::{BLUE, RED, WHITE};

use crate::display::Desktop;
use crate::process::{Process, probe};

on_each_host!(
    no_display_is_an_error,
    a_window_that_grows_too_large_is_an_error,
    a_program_that_never_waits_is_an_error,
    a_demanded_gpu_that_is_missing_is_an_error,
    a_panic_drops_the_program_and_another_can_run,
);

fn no_display_is_an_error(host: &str) {
    Process::start(&mut probe("echo", host)).fails_with(&["there is no display", "set DISPLAY"]);
}

fn a_window_that_grows_too_large_is_an_error(host: &str) {
    let mut desktop = Desktop::open(&mut probe("echo", host), "Probe");
    desktop.wait_for((0, 0), RED);
    desktop.resize(20_000, 10);
    desktop.program.fails_with(&["20000×10 pixels is too large", "lower the size"]);
}

fn a_program_that_never_waits_is_an_error(host: &str) {
    let mut desktop = Desktop::start(&mut probe("runaway", host), "Probe");
    desktop.program.fails_with(&["probe/main.rs", "100 times without waiting"]);
}

fn a_demanded_gpu_that_is_missing_is_an_error(host: &str) {
    let mut command = probe("echo", host);
    command.env("MEANWHILE_RENDERER", "gpu").env("WGPU_BACKEND", "metal");
    let mut desktop = Desktop::start(&mut command, "Probe");
    desktop.program.fails_with(&["no usable GPU adapter", "MEANWHILE_RENDERER=cpu"]);
}

fn a_panic_drops_the_program_and_another_can_run(host: &str) {
    let mut desktop = Desktop::start(&mut probe("panic", host), "Probe");
    let lines = [(); 4].map(|()| desktop.program.line());
    let drops = ["dropped culprit", "dropped bystander", "dropped outer"];
    assert_eq!(lines[..3], drops);
    assert_eq!(lines[3], r#"caught Some("on purpose")"#);
    desktop.program.expect(&["running again"]);
    desktop.find_window();
    desktop.wait_for((299, 149), BLUE);
    desktop.close();

    Desktop::open_on_wayland(&mut probe("panic", host)).wait_for((300, 250), BLUE);
}

#[test]
fn an_unknown_host_or_renderer_is_answered_with_the_known_ones() {
    Process::start(&mut probe("echo", "glut")).fails_with(&["\"glut\"", "winit or sdl"]);
    Process::start(probe("echo", "winit").env("MEANWHILE_RENDERER", "metal"))
        .fails_with(&["\"metal\"", "auto, gpu or cpu"]);
}

#[test]
fn a_lost_surface_is_an_error() {
    for renderer in ["cpu", "gpu"] {
        let mut command = probe("animate", "winit");
        let mut desktop = Desktop::open(command.env("MEANWHILE_RENDERER", renderer), "Probe");
        desktop.wait_for((0, 0), WHITE);
        desktop.destroy();
        desktop.program.fails_with(&["surface is lost", "open the window again"]);
    }
}
