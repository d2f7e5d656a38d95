use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::headless::{next_frame, open_png};
use crate::process::{Process, eventually, example, probe};

on_each_host!(it_shows_and_animates_on_the_cpu, it_shows_and_animates_on_the_gpu);

fn it_shows_and_animates_on_the_cpu(host: &str) {
    shows_and_animates(host, "cpu");
}

fn it_shows_and_animates_on_the_gpu(host: &str) {
    shows_and_animates(host, "gpu");
}

fn shows_and_animates(host: &str, renderer: &str) {
    let weston = Weston::start();
    let settings = [("MEANWHILE_HOST", host), ("MEANWHILE_RENDERER", renderer)];
    let mut boxes = weston.run(example("boxes").envs(settings));
    eventually("the white window of boxes", || {
        boxes.assert_running();
        (weston.count([255; 3]) > 800 * 400).then_some(())
    });
    drop(boxes);

    let animation = weston.run(probe("animate", host).envs(settings));
    (0..10).for_each(|_| _ = animation.number("frame"));
    eventually("the moving dot", || {
        (1000..1400).contains(&weston.count([255, 0, 0])).then_some(())
    });
}

struct Weston {
    _server: Process,
    folder: TempDir,
}

impl Weston {
    fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        // `--debug` allows screenshots.
        let options = "--backend=headless-backend.so --use-pixman --debug --no-config \
                       --idle-time=0 --socket=test --width=1280 --height=900";
        let mut command = Command::new("weston");
        let mut server =
            Process::start(command.args(options.split(' ')).env("XDG_RUNTIME_DIR", folder.path()));
        eventually("weston's socket", || {
            server.assert_running();
            folder.path().join("test").exists().then_some(())
        });
        Self { _server: server, folder }
    }

    fn run(&self, command: &mut Command) -> Process {
        command.env("XDG_RUNTIME_DIR", self.folder.path()).env("WAYLAND_DISPLAY", "test");
        Process::start(command.env("SDL_VIDEODRIVER", "wayland"))
    }

    /// How many pixels of the screen have this colour.
    fn count(&self, color: [u8; 3]) -> usize {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("weston-screenshooter");
        self.run(command.current_dir(&folder).env("XDG_PICTURES_DIR", folder.path())).succeeds();
        let file = fs::read_dir(&folder).unwrap().next().unwrap().unwrap().path();
        next_frame(&mut open_png(&file)).into_iter().filter(|&pixel| pixel == color).count()
    }
}
