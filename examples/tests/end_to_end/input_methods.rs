//! Japanese, through the real fcitx5 and IBus with Anthy. `cargo xtask desktop` runs these.

use std::ops::Range;
use std::{fs, mem};

use meanwhile::widgets::Theme;

use crate::display::Desktop;
use crate::process::{Process, eventually, probe};
use crate::session::Session;

macro_rules! with_each_pair {
    ($($name:ident: $host:literal, $method:ident;)*) => {
        $(#[test]
        #[ignore = "it needs an input method: run `cargo xtask desktop`"]
        fn $name() {
            writes_japanese(&Writer::new($host, Method::$method));
        })*
    };
}

with_each_pair! {
    winit_with_fcitx: "winit", Fcitx;
    winit_with_ibus: "winit", IBus;
}

#[cfg(feature = "sdl")]
with_each_pair! {
    sdl_with_fcitx: "sdl", Fcitx;
    sdl_with_ibus: "sdl", IBus;
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Fcitx,
    IBus,
}

const FCITX_SETTINGS: [(&str, &str); 3] = [
    (
        "profile",
        "[Groups/0]\nName=Default\nDefault Layout=us\nDefaultIM=anthy\n[Groups/0/Items/0]\n\
         Name=keyboard-us\n[Groups/0/Items/1]\nName=anthy\n[GroupOrder]\n0=Default\n",
    ),
    ("config", "[Behavior]\nActiveByDefault=True\nShowInputMethodInformation=False\n"),
    // By default it shows X11's programs no preedit, and draws that itself.
    ("conf/xim.conf", "UseOnTheSpot=True\n"),
];

const IBUS_SETTINGS: &str = "[desktop/ibus/general]\npreload-engines=['anthy']\n";

struct Writer {
    desktop: Desktop,
    _daemon: Process,
    _session: Session,
}

impl Writer {
    fn new(host: &str, method: Method) -> Self {
        let session = Session::start();
        let (mut daemon, name) = match method {
            Method::Fcitx => {
                let folder = session.home().join(".config/fcitx5");
                fs::create_dir_all(folder.join("conf")).unwrap();
                for (file, text) in FCITX_SETTINGS {
                    fs::write(folder.join(file), text).unwrap();
                }
                (session.command("fcitx5"), "@im=fcitx")
            }
            Method::IBus => {
                let folder = session.home().join(".config/glib-2.0/settings");
                fs::create_dir_all(&folder).unwrap();
                fs::write(folder.join("keyfile"), IBUS_SETTINGS).unwrap();
                let mut daemon = session.command("ibus-daemon");
                daemon.env("GSETTINGS_BACKEND", "keyfile");
                daemon.args([
                    "--xim",
                    "--config=/usr/libexec/ibus-memconf",
                    "--emoji-extension=disable",
                ]);
                (daemon, "@im=ibus")
            }
        };
        let mut desktop = Desktop::start(&mut daemon, "Probe");
        eventually("the input method", || desktop.has_input_method().then_some(()));
        if method == Method::IBus {
            eventually("Anthy", || {
                let mut ibus = session.command("ibus");
                let engine = ibus.arg("engine").env("DISPLAY", desktop.display()).output();
                (engine.unwrap().stdout == b"anthy\n").then_some(())
            });
        }
        let mut program = probe("keys", host);
        session.join(&mut program).env("XMODIFIERS", name).env("DISPLAY", desktop.display());
        let daemon = mem::replace(&mut desktop.program, Process::start(&mut program));
        desktop.find_window();
        desktop.program.expect(&["focused true"]);
        // The field has then asked for the input method.
        desktop.wait_for((200, 34), Theme::LIGHT.accent);
        let writer = Self { desktop, _daemon: daemon, _session: session };
        if method == Method::IBus {
            eventually("Anthy to write kana", || writer.turn_to_kana());
        }
        writer
    }

    /// IBus starts in Latin, and lets keys pass until it has given the program an engine.
    fn turn_to_kana(&self) -> Option<()> {
        self.desktop.xdotool("key ctrl+j a");
        let answer = eventually("an answer to the key", || {
            // Anthy can take longer to load than SDL is polled for.
            self.desktop.xdotool("mousemove 390 110 mousemove 390 111");
            let mut lines = self.desktop.program.unread().into_iter();
            lines.find(|line| line == "first a" || line == "preedit あ")
        });
        if answer == "first a" {
            self.commit("key BackSpace", "first ");
            return None;
        }
        self.compose("key Escape", "");
        Some(())
    }

    /// No field may change before the preedit comes.
    #[track_caller]
    fn compose(&self, commands: &str, preedit: &str) {
        self.desktop.xdotool(commands);
        self.await_line(&format!("preedit {preedit}"));
    }

    /// The next change of a field must be this one.
    #[track_caller]
    fn await_line(&self, wanted: &str) {
        loop {
            let line = self.desktop.program.line();
            eprintln!("{line}");
            if line == wanted {
                return;
            }
            assert!(
                !line.starts_with("first") && !line.starts_with("second"),
                "{line}, not {wanted}"
            );
        }
    }

    #[track_caller]
    fn commit(&self, commands: &str, line: &str) {
        self.desktop.xdotool(commands);
        self.await_line(line);
    }

    /// Converts "nihongo", opens the list of candidates, finds that under the text, and cancels.
    fn shows_candidates(&self, across: Range<i16>) {
        self.compose("type nihongo", "にほんご");
        self.compose("key space", "日本語");
        eventually(&format!("candidates under the first field, from {across:?}"), || {
            // XIM hears of the caret at a pause, and IBus moves its list only when that changes.
            self.desktop.xdotool("sleep 0.3 key space sleep 0.3");
            let mut corners = self.desktop.popups().into_iter();
            corners.find(|(x, y)| across.contains(x) && (56..80).contains(y))
        });
        self.compose("key Escape Escape", "");
    }
}

fn writes_japanese(writer: &Writer) {
    writer.shows_candidates(0..80);
    writer.compose("type aiueokakikukekosasisuseso", "あいうえおかきくけこさしすせそ");
    // Once in the same field, and once in another.
    writer.commit("mousemove 380 50 click 1", "first あいうえおかきくけこさしすせそ");
    writer.shows_candidates(190..300);
    writer.compose("type ta", "た");
    writer.commit("mousemove 300 85 click 1", "first あいうえおかきくけこさしすせそた");

    writer.compose("type nihongo", "にほんご");
    writer.compose("key space", "日本語");
    writer.commit("key Return", "second 日本語");

    writer.compose("type no", "の");
    writer.desktop.focus(false);
    writer.await_line("second 日本語の");
    writer.desktop.focus(true);
    writer.await_line("focused true");
    writer.compose("type hon", "ほn");
    writer.commit("key n Return", "second 日本語のほん");
    writer.commit("key BackSpace", "second 日本語のほ");
    writer.commit("key F5", "mark");
}
