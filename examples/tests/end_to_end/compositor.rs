//! A program on X11 or on a Wayland compositor, with other applications beside it.
//!
//! The compositors run in a window of Xvfb, which gives them a keyboard with real key codes. They
//! have no X server for their clients, which are not told of Xvfb.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use tempfile::TempDir;

use crate::display::Desktop;
use crate::process::{Process, eventually};

const NOBODY: u32 = 65534;

/// A new window covers the one before.
const SWAY_CONFIG: &str = "xwayland disable\nworkspace_layout tabbed\nswaybg_command -\n";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Server {
    X11,
    /// It has the protocol for clipboard managers, and refuses a copy that no input led to.
    Sway,
    /// It has no such protocol.
    Weston,
}

pub(crate) struct Session {
    /// Its `program` is the one under test.
    pub(crate) desktop: Desktop,
    /// With the folder of its socket.
    compositor: Option<(Process, TempDir)>,
}

impl Session {
    pub(crate) fn open(server: Server, program: &mut Command) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (mut compositor, title) = match server {
            Server::X11 => {
                return Self { desktop: Desktop::open(program, "Probe"), compositor: None };
            }
            Server::Sway => (sway(&folder), "wlroots - X11-1"),
            Server::Weston => (weston(), "Weston Compositor - screen0"),
        };
        compositor.env("XDG_RUNTIME_DIR", folder.path()).env_remove("WAYLAND_DISPLAY");
        let mut desktop = Desktop::open(&mut compositor, title);
        if server == Server::Sway {
            // A software GPU takes time for each pixel.
            desktop.resize(240, 160);
        }
        eventually("the socket", || folder.path().join("wayland-1").exists().then_some(()));
        let program = Process::start(on_wayland(program, &folder));
        let compositor = std::mem::replace(&mut desktop.program, program);
        Self { desktop, compositor: Some((compositor, folder)) }
    }

    pub(crate) fn is_wayland(&self) -> bool {
        self.compositor.is_some()
    }

    /// Another application.
    pub(crate) fn command(&self, name: &str) -> Command {
        let mut command = self.desktop.command(name);
        if let Some((_, folder)) = &self.compositor {
            on_wayland(&mut command, folder);
        }
        command
    }
}

fn on_wayland<'a>(command: &'a mut Command, folder: &TempDir) -> &'a mut Command {
    command.env("XDG_RUNTIME_DIR", folder.path()).env("WAYLAND_DISPLAY", "wayland-1");
    command.env("SDL_VIDEODRIVER", "wayland").env_remove("DISPLAY")
}

fn sway(folder: &TempDir) -> Command {
    let (mut sway, config) = (Command::new("sway"), folder.path().join("config"));
    fs::write(&config, SWAY_CONFIG).unwrap();
    sway.arg("--config").arg(&config).env("WLR_BACKENDS", "x11").env("WLR_RENDERER", "pixman");
    sway.env("HOME", folder.path()).env_remove("SWAYSOCK");
    // sway is not to be run as root.
    if fs::metadata(&config).unwrap().uid() == 0 {
        for path in [folder.path(), &config] {
            chown(path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        sway.uid(NOBODY).gid(NOBODY);
    }
    sway
}

fn weston() -> Command {
    let options = "--backend=x11-backend.so --shell=kiosk-shell.so --use-pixman --no-config \
                   --idle-time=0 --socket=wayland-1 --width=240 --height=160";
    let mut weston = Command::new("weston");
    weston.args(options.split(' '));
    weston
}
