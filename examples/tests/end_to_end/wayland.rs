use meanwhile::picture::colors::WHITE;

use crate::boxes::{PALETTE, wait_for_help};
use crate::display::Desktop;
use crate::process::example;

on_each_host!(boxes_works_on_the_cpu, boxes_works_on_the_gpu);

fn boxes_works_on_the_cpu(host: &str) {
    boxes_works(host, "cpu");
}

fn boxes_works_on_the_gpu(host: &str) {
    boxes_works(host, "gpu");
}

/// weston draws the cursor into its picture, so this looks only where the pointer is not.
fn boxes_works(host: &str, renderer: &str) {
    let settings = [("MEANWHILE_HOST", host), ("MEANWHILE_RENDERER", renderer)];
    let mut desktop = Desktop::open_on_wayland(example("boxes").envs(settings));
    wait_for_help(&mut desktop);
    // weston follows the pointer by its movements, and learns where it is only as it enters.
    desktop.xdotool("mousemove 900 700 mousemove 500 400");

    desktop.xdotool("mousemove 100 100 mousedown 1 mousemove 300 300 mouseup 1 mousemove 600 400");
    desktop.wait_for((303, 200), PALETTE[0]);
    desktop.wait_for((96, 200), PALETTE[0]);
    desktop.xdotool("key space click 3");
    desktop.wait_for((200, 200), PALETTE[1]);
    desktop.program.falls_asleep();
    assert!([(99, 200), (300, 200)].into_iter().all(|at| desktop.shows(at, WHITE)));
}
