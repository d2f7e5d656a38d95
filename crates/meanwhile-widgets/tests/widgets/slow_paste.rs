use std::io::Cursor;
use std::task::Poll;

use meanwhile_core::Var;
use meanwhile_input::{Event, Modifiers, PasteNumber, Preedit, Recording, Router, SlowClipboard};
use meanwhile_widgets::{TextField, Widget, gui};

struct Silent;

impl SlowClipboard for Silent {
    fn begin_read(&mut self, _: PasteNumber) -> Poll<Option<String>> {
        Poll::Pending
    }

    fn write(&mut self, _: String) {}
}

#[test]
fn a_field_takes_typing_and_further_pastes_while_it_waits_for_one() {
    let text = Var::new(String::new());
    let field = gui(TextField::new().bind(&text).autofocus());
    let mut router = Router::new(field, (200.0, 50.0), 1.0).with_slow_clipboard(Silent);
    let now = router.now();
    router.feed(now, Event::Focus(true)).unwrap();
    for (typed, count) in [("a", 1), ("b", 2)] {
        router.feed(now, Event::Modifiers(Modifiers::COMMAND)).unwrap();
        router.feed(now, Event::KeyDown { key: 'v'.into(), scancode: 1 }).unwrap();
        assert_eq!(router.pastes_under_way().len(), count, "a host must see it at once");
        let rest = [Event::KeyUp { scancode: 1 }, Event::Modifiers(Modifiers::empty())];
        for event in rest.into_iter().chain([Event::Text(typed.into())]) {
            router.feed(now, event).unwrap();
        }
    }
    assert_eq!(text.get(), "ab");
    for pasted in ["1", "2"] {
        router.end_paste(now, router.pastes_under_way()[0], Some(pasted.into())).unwrap();
    }
    assert_eq!(text.get(), "ab12");
}

#[test]
fn in_a_recording_of_version_1_a_paste_comes_before_text_of_the_same_time() {
    let held = if Modifiers::COMMAND == Modifiers::META { "meta" } else { "control" };
    let file = r#"{"meanwhile": 1}
                  {"time": 1, "event": "modifiers", "held": ["HELD"]}
                  {"time": 1, "event": "key_down", "key": "v"}
                  {"time": 1, "event": "paste", "text": "tea"}
                  {"time": 1, "event": "modifiers", "held": []}
                  {"time": 1, "event": "text", "text": "pot"}"#;
    let mut recording = Recording::new("old", Cursor::new(file.replace("HELD", held))).unwrap();
    let text = Var::new(String::new());
    let mut router = recording.router(gui(TextField::new().bind(&text).autofocus()));
    while let Some(time) = recording.next_time() {
        recording.step(&mut router, time).unwrap();
    }
    assert_eq!(text.get(), "teapot");
}

/// A field that has the focus, and waits for a paste.
fn pasting(field: impl Widget) -> Router<impl Sized> {
    let router = Router::new(gui(field), (200.0, 50.0), 1.0);
    let mut router = router.with_slow_clipboard(Silent);
    let events = [
        Event::Focus(true),
        Event::Modifiers(Modifiers::COMMAND),
        Event::KeyDown { key: 'v'.into(), scancode: 1 },
        Event::Modifiers(Modifiers::empty()),
    ];
    for event in events {
        router.feed(router.now(), event).unwrap();
    }
    router
}

#[test]
fn a_late_paste_keeps_what_is_being_composed() {
    let text = Var::new(String::new());
    let mut router = pasting(TextField::new().bind(&text).autofocus());
    router.feed(router.now(), Event::Preedit(Preedit::new("かな", None))).unwrap();
    router.end_paste(router.now(), router.pastes_under_way()[0], Some("tea".into())).unwrap();
    assert_eq!(text.get(), "かなtea");
}

#[test]
fn a_late_paste_leaves_a_field_that_has_been_disabled() {
    let (text, is_enabled) = (Var::new(String::new()), Var::new(true));
    let mut router = pasting(TextField::new().bind(&text).autofocus().enabled(&is_enabled));
    is_enabled.set(false);
    router.end_paste(router.now(), router.pastes_under_way()[0], Some("tea".into())).unwrap();
    assert_eq!(text.get(), "");
}
