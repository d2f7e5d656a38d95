use std::fs;
use std::process::Command;

use crate::compositor::Server;
use crate::display::Desktop;
use crate::process::{Process, eventually, probe};

on_each_host!(
    text_goes_both_ways_on_x11;
    slow:
    text_goes_both_ways_on_sway,
    text_goes_both_ways_on_weston,
    a_refused_copy_leaves_later_pastes_fresh,
    a_silent_owner_blocks_nothing_on_x11,
    a_silent_owner_blocks_nothing_on_wayland,
    a_long_text_arrives_and_a_huge_one_does_not,
    a_quick_paste_comes_before_the_next_key,
);

fn open(server: Server, program: &mut Command) -> Desktop {
    let desktop = Desktop::open_on(server, program);
    desktop.program.expect(&["focused true"]);
    desktop
}

/// What another application pastes. It would wait for ever on an owner that is stopped.
fn pasted(desktop: &Desktop) -> Vec<u8> {
    let paste = if desktop.is_wayland() {
        "wl-paste --no-newline"
    } else {
        "xclip -selection clipboard -out"
    };
    desktop.command("timeout").arg("10").args(paste.split(' ')).output().unwrap().stdout
}

/// Another application, which has copied something.
struct Owner {
    id: String,
    _process: Process,
}

impl Owner {
    fn new(desktop: &Desktop, text: &str) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, text).unwrap();
        let copy = match desktop.is_wayland() {
            true => "wl-copy --foreground --type text/plain",
            false => "xclip -quiet -selection clipboard",
        };
        let script = format!("echo $$; exec {copy} <\"$0\"");
        let process = Process::start(desktop.command("sh").args(["-c", &script]).arg(file.path()));
        eventually("the other copy", || (pasted(desktop) == text.as_bytes()).then_some(()));
        Self { id: process.line(), _process: process }
    }

    fn signal(&self, name: &str) {
        Process::start(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.id)]))
            .succeeds();
    }
}

/// Presses a key, and gives the next line that starts with `label`.
fn press(desktop: &Desktop, keys: &str, label: &str) -> String {
    desktop.xdotool(&format!("key {keys}"));
    loop {
        if let Some(rest) = desktop.program.line().strip_prefix(label) {
            return rest.into();
        }
    }
}

fn text_goes_both_ways_on_x11(host: &str) {
    text_goes_both_ways(host, Server::X11);
}

fn text_goes_both_ways_on_sway(host: &str) {
    text_goes_both_ways(host, Server::Sway);
}

fn text_goes_both_ways_on_weston(host: &str) {
    text_goes_both_ways(host, Server::Weston);
}

fn text_goes_both_ways(host: &str, server: Server) {
    let mut desktop = open(server, &mut probe("pasting", host));
    assert_eq!(press(&desktop, "F1", "pasted "), "None");
    assert_eq!(press(&desktop, "F2", "again "), r#"Some("second")"#);
    desktop.xdotool("key t e a ctrl+a ctrl+x");
    desktop.program.expect(&["field tea", "field "]);
    assert_eq!(press(&desktop, "F1", "pasted "), r#"Some("tea")"#);
    assert_eq!(pasted(&desktop), b"tea");

    let _owner = Owner::new(&desktop, "Café");
    // weston serves only SDL's own data device. The paste must not give the old text instead.
    let is_refused = server == Server::Weston && host == "sdl";
    let expected = if is_refused { "pasted None" } else { r#"pasted Some("Café")"# };
    // On weston the other application takes the focus for a moment, and with it any key.
    eventually("the focus to come back", || {
        desktop.xdotool("key F1");
        desktop.program.unread().iter().any(|line| line == expected).then_some(())
    });
    if !is_refused {
        assert_eq!(press(&desktop, "ctrl+v", "field "), "Café");
    }
    desktop.program.falls_asleep();
}

fn a_refused_copy_leaves_later_pastes_fresh(host: &str) {
    let desktop = open(Server::Sway, &mut probe("pasting", host));
    desktop.xdotool("mousemove 100 120");
    let _before = Owner::new(&desktop, "before");
    desktop.xdotool("click 5");
    desktop.program.expect(&["copied"]);
    assert_eq!(pasted(&desktop), b"before", "sway should have refused the copy");
    let _after = Owner::new(&desktop, "after");
    assert_eq!(press(&desktop, "F1", "pasted "), r#"Some("after")"#);
    assert_eq!(press(&desktop, "F2", "again "), r#"Some("second")"#);
}

fn a_silent_owner_blocks_nothing_on_x11(host: &str) {
    a_silent_owner_blocks_nothing(host, Server::X11);
}

fn a_silent_owner_blocks_nothing_on_wayland(host: &str) {
    a_silent_owner_blocks_nothing(host, Server::Sway);
}

fn a_silent_owner_blocks_nothing(host: &str, server: Server) {
    let folder = tempfile::tempdir().unwrap();
    let recording = folder.path().join("pastes.jsonl");
    let desktop = open(server, probe("pasting", host).env("MEANWHILE_RECORD", &recording));
    let owner = Owner::new(&desktop, "late");

    // The owner answers only once the keys after the paste have been seen.
    owner.signal("STOP");
    desktop.xdotool("key ctrl+v a b");
    desktop.program.expect(&["field a", "field ab"]);
    owner.signal("CONT");
    desktop.program.expect(&["field ablate"]);

    owner.signal("STOP");
    desktop.xdotool("key F1 c");
    desktop.program.expect(&["field ablatec"]);
    assert!(desktop.program.number("took") >= 4.0);
    assert!(desktop.program.number("frames") > 1.0);
    assert_eq!(desktop.program.line(), "pasted None");

    let _next = Owner::new(&desktop, "fresh");
    assert_eq!(press(&desktop, "F1", "pasted "), r#"Some("fresh")"#);
    owner.signal("KILL");

    let mut replay = probe("pasting", host);
    replay.env("MEANWHILE_REPLAY", &recording);
    let mut replay =
        Process::start(replay.env("MEANWHILE_SCREENSHOT", folder.path().join("end.png")));
    let ends =
        ["field ab", "field ablate", "field ablatec", "pasted None", r#"pasted Some("fresh")"#];
    replay.expect(&ends);
    replay.succeeds();
}

fn a_long_text_arrives_and_a_huge_one_does_not(host: &str) {
    for server in [Server::X11, Server::Sway] {
        let desktop = open(server, &mut probe("pasting", host));
        for (bytes, seen) in [(3 << 20, "3145728 bytes"), ((16 << 20) + 1, "None")] {
            let _owner = Owner::new(&desktop, &"x".repeat(bytes));
            assert_eq!(press(&desktop, "F1", "pasted "), seen);
        }
    }
}

/// A busy machine can make any one paste slow, so this tries until one is quick.
fn a_quick_paste_comes_before_the_next_key(host: &str) {
    for server in [Server::X11, Server::Sway] {
        let desktop = open(server, &mut probe("pasting", host));
        let owner = Owner::new(&desktop, "tea");
        eventually("a paste to come first", || {
            owner.signal("STOP");
            desktop.xdotool("key ctrl+v x");
            owner.signal("CONT");
            let texts = [(); 2].map(|()| desktop.program.line());
            desktop.xdotool("key ctrl+a BackSpace");
            desktop.program.expect(&["field "]);
            (texts == ["field tea", "field teax"]).then_some(())
        });
    }
}
