//! A desktop session of a test's own: a D-Bus and a home folder.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::process::Process;

pub(crate) struct Session {
    pub(crate) address: String,
    _daemon: Process,
    home: TempDir,
}

impl Session {
    pub(crate) fn start() -> Self {
        let home = tempfile::tempdir().unwrap();
        let mut daemon = Command::new("dbus-daemon");
        at_home(daemon.env_clear(), home.path()).args(["--session", "--nofork", "--print-address"]);
        let daemon =
            Process::start(daemon.arg(format!("--address=unix:dir={}", home.path().display())));
        Self { address: daemon.line(), _daemon: daemon, home }
    }

    pub(crate) fn home(&self) -> &Path {
        self.home.path()
    }

    /// One of the system's programs, which sees nothing of the user's own session.
    pub(crate) fn command(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        self.join(command.env_clear());
        command
    }

    pub(crate) fn join<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        at_home(command, self.home()).env("DBUS_SESSION_BUS_ADDRESS", &self.address)
    }
}

fn at_home<'a>(command: &'a mut Command, home: &Path) -> &'a mut Command {
    command.env("HOME", home).env("XDG_RUNTIME_DIR", home).env_remove("XDG_CONFIG_HOME");
    // Some start Python by its bare name, and need the system's.
    command.envs([
        ("PATH", "/usr/bin:/bin"),
        ("LC_ALL", "C.UTF-8"),
        ("GSETTINGS_BACKEND", "memory"),
    ])
}
