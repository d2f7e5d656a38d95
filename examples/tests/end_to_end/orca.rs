//! What the real Orca says of the `widgets` example. `cargo xtask desktop` runs this.
//!
//! It is one test, because Orca does not start while its user has another running.

use std::time::Duration;
use std::{fs, mem, thread};

use meanwhile::widgets::Theme;

use crate::display::Desktop;
use crate::process::{Process, eventually, example};
use crate::session::Session;

/// Orca logs what it would say, and needs no voice for that.
const SETTINGS: &str = "import orca.debug, orca.settings
orca.debug.debugFile.reconfigure(line_buffering=True)
orca.settings.speechFactoryModules = []
orca.settings.speechServerFactory = None
orca.settings.enableKeyEcho = False
";

/// What xdotool does, and what Orca must then say, with quotes if that is all of it. Orca goes by the
/// last key that it saw, so Control stays down until it has spoken.
const TOUR: &[(&str, &str)] = &[
    ("key Tab", "Controls page tab"),
    ("key Tab", "Save push button"),
    ("key Tab", "Cancel push button"),
    ("key Tab", "Small"),
    ("key Right", "Medium"),
    ("key Tab", "Milk check box checked"),
    ("key space", "not checked"),
    ("key Tab", "Sugar check box not checked"),
    ("key Tab", "Coffee"),
    ("key Down", "Green tea"),
    ("key Tab", "Name entry Your full name"),
    ("key Tab", "Password password text"),
    ("key Tab", "Email entry ada.example.org"),
    ("key Left", "'g'"),
    ("key Tab", "Level horizontal slider 60"),
    ("key Right", "61"),
    ("key Tab", "In tens horizontal slider 61"),
    ("key Tab", "Notes entry It mixes directions: שלום עולם"),
    ("key Up", "This editor wraps its lines"),
    ("key Home", "'T'"),
    ("key Right", "'h'"),
    ("keydown ctrl key Right", "'This'"),
    ("key Right", "'editor'"),
    ("key Right", "'wraps'"),
    ("key BackSpace", "'wraps'"),
    ("keyup ctrl key BackSpace", "' '"),
    ("key BackSpace", "'r'"),
    ("key Down", "It mixes directions"),
    ("key Up", "This edito its lines"),
    ("key Tab", "Enable all of these check box checked"),
    ("key Tab", "Dark check box not checked"),
    ("key Tab", "Zoom horizontal slider"),
    ("key Tab", "Controls page tab"),
    ("key Right", "Data page tab"),
    ("key Tab", "Divisors tree"),
    ("key Down", "360"),
    ("key Tab", "vertical splitter"),
    ("key Tab", "Rows"),
    ("key Down", "Row 1"),
    ("key Tab", "horizontal splitter"),
    ("key Tab", "1 1 1 1"),
    ("key Down", "2 4 10 2"),
    ("key alt+f", "File menu"),
    ("key Down", "Notes in a window"),
    ("key Right", "Dark theme check menu item"),
    ("key Escape", "2 4 10 2"),
    ("key F2", "A new title dialog"),
];

#[test]
#[ignore = "it needs Orca: run `cargo xtask desktop`"]
fn orca_reads_the_controls_and_follows_editing() {
    let session = Session::start();
    let folder = session.home().join(".local/share/orca");
    let for_old_versions = include_str!("../../../docs/orca-customizations.py");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("orca-customizations.py"), [SETTINGS, for_old_versions].concat())
        .unwrap();
    let mut orca = session.command("orca");
    orca.args(["--disable", "braille", "--debug-file", "/dev/stdout"]);
    let mut desktop = Desktop::start(&mut orca, "Widgets");
    hear(&desktop.program, "Screen reader on");

    let mut widgets = example("widgets");
    session.join(&mut widgets).env("DISPLAY", desktop.display()).env("MEANWHILE_RENDERER", "cpu");
    let orca = mem::replace(&mut desktop.program, Process::start(&mut widgets));
    desktop.find_window();
    desktop.wait_for((4, 300), Theme::LIGHT.background);
    // Orca announces a window that gets the focus after it has joined the bus.
    eventually("Orca to announce the window", || {
        desktop.focus(false);
        thread::sleep(Duration::from_millis(200));
        desktop.focus(true);
        thread::sleep(Duration::from_secs(2));
        orca.unread().iter().any(|line| line.contains("OUTPUT: 'Widgets frame")).then_some(())
    });
    for (keys, words) in TOUR {
        // It would take the rest of the last key's events for this one's.
        eventually("Orca to be idle", || {
            thread::sleep(Duration::from_millis(400));
            orca.unread().is_empty().then_some(())
        });
        desktop.xdotool(keys);
        hear(&orca, words);
    }
}

#[track_caller]
fn hear(orca: &Process, words: &str) {
    eprintln!("awaiting {words:?}");
    loop {
        if let Some((_, said)) = orca.line().split_once("SPEECH OUTPUT: ") {
            eprintln!("    heard {said}");
            if said.contains(words) {
                return;
            }
        }
    }
}
