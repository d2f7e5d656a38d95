use std::process::Command;

use meanwhile::picture::colors::RED;
use meanwhile::widgets::Theme;

use crate::display::Desktop;
use crate::process::{Process, eventually, probe};
use crate::session::Session;

on_each_host!(text_is_typed_copied_and_pasted, a_second_window_opens_answers_and_closes);

fn form(command: &mut Command) -> Desktop {
    let mut desktop = Desktop::open(command, "Probe");
    desktop.program.expect(&["focused true"]);
    desktop.wait_for((100, 0), Theme::LIGHT.accent);
    desktop
}

fn text_is_typed_copied_and_pasted(host: &str) {
    let mut desktop = form(&mut probe("form", host));
    desktop.xdotool("key T e a ctrl+a ctrl+c Tab ctrl+v ctrl+v");
    desktop.program.expect(&["from Tea", "to Tea", "to TeaTea"]);
    let pasted =
        desktop.command("xclip").args(["-selection", "clipboard", "-out"]).output().unwrap();
    assert_eq!(pasted.stdout, b"Tea");

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "Café").unwrap();
    let _owner = Process::start(
        desktop.command("xclip").args(["-quiet", "-selection", "clipboard"]).arg(file.path()),
    );
    eventually("xclip to own the clipboard", || {
        let held =
            desktop.command("xclip").args(["-selection", "clipboard", "-out"]).output().unwrap();
        (held.stdout == "Café".as_bytes()).then_some(())
    });
    desktop.xdotool("key shift+Tab ctrl+v");
    desktop.program.expect(&["from Café"]);
    desktop.close();
}

fn a_second_window_opens_answers_and_closes(host: &str) {
    let mut desktop = form(&mut probe("form", host));
    for is_answered in [true, false] {
        desktop.xdotool("mousemove 20 80 click 1");
        desktop.switch_to("Second");
        desktop.wait_for((290, 190), RED);
        match is_answered {
            true => desktop.xdotool("key y"),
            false => desktop.ask_to_close(),
        }
        desktop.program.expect(&[if is_answered { r#"answer Some("y")"# } else { "answer None" }]);
        eventually("the second window to go", || (!desktop.shows((290, 190), RED)).then_some(()));
        desktop.switch_to("Probe");
    }
    desktop.close();
}

/// A D-Bus, by its address.
struct Bus(String);

/// An object on a bus: its owner and its path.
type Object = (String, String);

impl Bus {
    /// The strings and paths in a method's reply.
    fn call(&self, (owner, path): &Object, call: &str) -> Vec<String> {
        let mut send = Command::new("dbus-send");
        send.args([
            "--print-reply",
            &format!("--bus={}", self.0),
            &format!("--dest={owner}"),
            path,
        ]);
        let reply =
            send.args(call.split(' ')).output().expect("`cargo xtask test` installs dbus-send");
        String::from_utf8_lossy(&reply.stdout)
            .split('"')
            .skip(1)
            .step_by(2)
            .map(String::from)
            .collect()
    }

    /// Searches the tree under an object, as a screen reader would.
    fn find(&self, object: Object, name: &str) -> Option<Object> {
        let get_name =
            "org.freedesktop.DBus.Properties.Get string:org.a11y.atspi.Accessible string:Name";
        if self.call(&object, get_name) == [name] {
            return Some(object);
        }
        let children = self.call(&object, "org.a11y.atspi.Accessible.GetChildren");
        children
            .chunks_exact(2)
            .find_map(|child| self.find((child[0].clone(), child[1].clone()), name))
    }
}

#[test]
fn a_screen_reader_reads_the_tree_and_presses_a_button() {
    let own = Session::start();
    let launcher = ("org.a11y.Bus".into(), "/org/a11y/bus".into());
    let session = Bus(own.address.clone());
    for switch in ["IsEnabled", "ScreenReaderEnabled"] {
        session.call(&launcher, &format!("org.freedesktop.DBus.Properties.Set string:org.a11y.Status string:{switch} variant:boolean:true"));
    }
    let bus = Bus(session
        .call(&launcher, "org.a11y.Bus.GetAddress")
        .pop()
        .expect("at-spi2-core has no bus"));

    let desktop = form(probe("form", "winit").env("DBUS_SESSION_BUS_ADDRESS", &session.0));
    let root: Object = ("org.a11y.atspi.Registry".into(), "/org/a11y/atspi/accessible/root".into());
    let find = |name: &str| eventually(name, || bus.find(root.clone(), name));
    desktop.xdotool("key h i");
    let (field, read) = (find("From"), "org.a11y.atspi.Text.GetText int32:0 int32:-1");
    eventually("the field's text", || (bus.call(&field, read) == ["hi"]).then_some(()));
    find("Pressed 0");
    bus.call(&find("More"), "org.a11y.atspi.Action.DoAction int32:0");
    find("Pressed 1");
}
