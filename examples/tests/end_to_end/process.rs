//! Starting programs, and waiting for what they do.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{env, fs};

/// Enough for a software GPU to compile its shaders on a busy machine.
pub(crate) const PATIENCE: Duration = Duration::from_secs(180);

/// Waits until `look` finds something.
#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

/// An example, with no display and none of the caller's settings.
pub(crate) fn example(name: &str) -> Command {
    let path = Path::new(env!("CARGO_BIN_EXE_probe")).with_file_name("examples").join(name);
    assert!(path.exists(), "the examples are not built: run `cargo test` without `--test`");
    isolated(Command::new(path))
}

/// Likewise for one of the programs in `tests/probe`.
pub(crate) fn probe(name: &str, host: &str) -> Command {
    let mut command = isolated(Command::new(env!("CARGO_BIN_EXE_probe")));
    command.arg(name).env("MEANWHILE_HOST", host).env("MEANWHILE_RENDERER", "cpu");
    command
}

fn isolated(mut command: Command) -> Command {
    let prefixes =
        ["MEANWHILE_", "WAYLAND_", "SDL_", "AT_SPI_", "WGPU_", "DISPLAY", "XDG_RUNTIME_DIR"];
    for (name, _) in env::vars_os() {
        if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    // With no address at all, a program would look for the user's own session bus.
    command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    command.env("WINIT_X11_SCALE_FACTOR", "1");
    command
}

/// A running program, which is killed when this is dropped.
pub(crate) struct Process {
    child: Child,
    lines: Receiver<String>,
    errors: Option<JoinHandle<String>>,
}

impl Process {
    pub(crate) fn start(command: &mut Command) -> Self {
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.unwrap_or_else(|cause| {
            panic!("cannot start {command:?} ({cause}): `cargo xtask test` installs what is needed")
        });
        let (output, errors) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        let (sender, lines) = mpsc::channel();
        let mut output = BufReader::new(output).lines().map_while(Result::ok);
        thread::spawn(move || output.try_for_each(|line| sender.send(line)));
        let errors = BufReader::new(errors).lines().map_while(Result::ok);
        let errors = thread::spawn(|| errors.inspect(|line| eprintln!("{line}")).collect());
        Self { child, lines, errors: Some(errors) }
    }

    #[track_caller]
    pub(crate) fn line(&self) -> String {
        self.lines.recv_timeout(PATIENCE).expect("the program should print another line")
    }

    /// Passes over other lines until each of these has come, in order.
    #[track_caller]
    pub(crate) fn expect(&self, lines: &[&str]) {
        for wanted in lines {
            while self.line() != *wanted {}
        }
    }

    /// The number in the next line that starts with `label`.
    #[track_caller]
    pub(crate) fn number(&self, label: &str) -> f64 {
        loop {
            if let Some(number) = self.line().strip_prefix(label) {
                return number.trim().parse().unwrap();
            }
        }
    }

    /// Takes the lines that have come and not been read.
    pub(crate) fn unread(&self) -> Vec<String> {
        self.lines.try_iter().collect()
    }

    #[track_caller]
    pub(crate) fn assert_running(&mut self) {
        assert_eq!(self.child.try_wait().unwrap(), None, "the program has exited");
    }

    #[track_caller]
    pub(crate) fn succeeds(&mut self) {
        assert!(self.exit().success());
    }

    /// Waits for it to succeed, and gives what it wrote to standard error.
    #[track_caller]
    pub(crate) fn warnings(&mut self) -> String {
        self.succeeds();
        self.errors.take().unwrap().join().unwrap()
    }

    /// Waits for `main` to return an error, which must have all these words.
    #[track_caller]
    pub(crate) fn fails_with(&mut self, words: &[&str]) {
        assert_eq!(self.exit().code(), Some(1));
        let errors = self.errors.take().unwrap().join().unwrap();
        assert!(words.iter().all(|word| errors.contains(word)), "{errors}");
    }

    /// Waits for two seconds in which none of its threads runs at all.
    #[track_caller]
    pub(crate) fn falls_asleep(&mut self) {
        let mut last = (self.activity(), Instant::now());
        eventually("the program to have no wake-ups", || {
            self.assert_running();
            let activity = self.activity();
            if activity != last.0 {
                last = (activity, Instant::now());
            }
            (last.1.elapsed() > Duration::from_secs(2)).then_some(())
        });
    }

    /// Each thread's context switches, and the times in its `stat`, which show one that spins.
    fn activity(&self) -> Vec<String> {
        let mut activity = Vec::new();
        for task in fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap().flatten() {
            let read = |name| fs::read_to_string(task.path().join(name)).unwrap_or_default();
            activity
                .extend(read("status").lines().filter(|it| it.contains("ctxt")).map(Into::into));
            let stat = read("stat");
            let fields = stat.rsplit(") ").next().unwrap().split(' ');
            activity.extend(fields.skip(11).take(2).map(String::from));
        }
        assert!(!activity.is_empty());
        activity
    }

    #[track_caller]
    fn exit(&mut self) -> ExitStatus {
        eventually("the program to exit", || self.child.try_wait().unwrap())
    }
}

impl Drop for Process {
    /// Asks first, so that a display server can remove its socket.
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.child.id())]).status();
            let start = Instant::now();
            while matches!(self.child.try_wait(), Ok(None)) && start.elapsed().as_secs() < 5 {
                thread::sleep(Duration::from_millis(10));
            }
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
