use std::fs;

use meanwhile::picture::colors::{BLUE, LIME, RED};

use crate::compositor::Server;
use crate::display::Desktop;
use crate::process::probe;

on_each_host!(
    slow:
    windows_outlive_their_device_on_x11,
    windows_outlive_their_device_on_wayland,
);

fn windows_outlive_their_device_on_x11(host: &str) {
    windows_outlive_their_device(host, Server::X11);
}

fn windows_outlive_their_device_on_wayland(host: &str) {
    windows_outlive_their_device(host, Server::Sway);
}

/// After the first loss there is a new device. Before the second, the driver is taken away.
fn windows_outlive_their_device(host: &str, server: Server) {
    let folder = tempfile::tempdir().unwrap();
    let driver = folder.path().join("driver.json");
    let manifest = r#"{"file_format_version": "1.0.0",
                       "ICD": {"library_path": "libvulkan_lvp.so", "api_version": "1.3.0"}}"#;
    fs::write(&driver, manifest).unwrap();
    let mut program = probe("losing", host);
    program.env("MEANWHILE_RENDERER", "gpu").env("VK_ICD_FILENAMES", &driver);
    let mut desktop = Desktop::open_on(server, program.env_remove("VK_DRIVER_FILES"));
    desktop.wait_for((150, 80), RED);
    desktop.xdotool("key space");
    if server == Server::X11 {
        desktop.switch_to("Second");
    }
    desktop.program.expect(&["second has the focus"]);

    // On X11 the second window lies over a corner of the first, and on sway over all of it.
    for color in [LIME, BLUE] {
        desktop.xdotool("key d");
        desktop.wait_for((40, 40), color);
        desktop.wait_for((150, 80), color);
        fs::write(&driver, "").unwrap();
    }
    desktop.xdotool("key q");
    let warnings = desktop.program.warnings();
    let (first, second) = warnings.rsplit_once("a device is lost").unwrap();
    let on_cpu = [first, second].map(|it| it.matches("is drawn on the CPU from now on").count());
    match server {
        // A covered window need not be drawn, or not before the driver has gone.
        Server::Sway => assert!(on_cpu[0] <= 1 && on_cpu[1] >= 1, "{warnings}"),
        _ => assert_eq!(on_cpu, [0, 2], "{warnings}"),
    }
    assert!(!warnings.contains("panicked"), "{warnings}");
}
