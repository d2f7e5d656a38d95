//! Wayland compositors in a window of Xvfb, which gives them a keyboard with real key codes. A
//! headless one would have no input, and SDL 2.26 crashes on that.
//!
//! They have no X server for their clients, which are not told of Xvfb.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

/// The first name that sway tries.
pub(crate) const SOCKET: &str = "wayland-1";

const NOBODY: u32 = 65534;

/// A new window covers the one before.
const SWAY_CONFIG: &str = "xwayland disable\nworkspace_layout tabbed\nswaybg_command -\n";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Server {
    X11,
    /// It is built on wlroots, and refuses a copy that no input led to.
    Sway,
    /// It has no protocol for clipboard managers.
    Weston,
}

/// The command, and the title of its window. The socket will be in `folder`.
pub(crate) fn sway(folder: &Path) -> (Command, &'static str) {
    let (mut sway, config) = (Command::new("sway"), folder.join("config"));
    fs::write(&config, SWAY_CONFIG).unwrap();
    sway.arg("--config").arg(&config).env("WLR_BACKENDS", "x11").env("WLR_RENDERER", "pixman");
    sway.env("HOME", folder).env("XDG_RUNTIME_DIR", folder);
    sway.env_remove("SWAYSOCK").env_remove("WAYLAND_DISPLAY");
    // sway is not to be run as root.
    if fs::metadata(&config).unwrap().uid() == 0 {
        for path in [folder, &config] {
            chown(path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        sway.uid(NOBODY).gid(NOBODY);
    }
    (sway, "wlroots - X11-1")
}

/// Likewise. A program fills all of its 800×600.
pub(crate) fn weston(folder: &Path) -> (Command, &'static str) {
    let options = "--backend=x11-backend.so --shell=kiosk-shell.so --use-pixman --no-config \
                   --idle-time=0 --width=800 --height=600";
    let mut weston = Command::new("weston");
    weston.args(options.split(' ')).arg(format!("--socket={SOCKET}"));
    weston.env("XDG_RUNTIME_DIR", folder);
    (weston, "Weston Compositor - screen0")
}

pub(crate) fn connect<'a>(client: &'a mut Command, folder: &Path) -> &'a mut Command {
    client.env("XDG_RUNTIME_DIR", folder).env("WAYLAND_DISPLAY", SOCKET);
    client.env("SDL_VIDEODRIVER", "wayland").env_remove("DISPLAY")
}
