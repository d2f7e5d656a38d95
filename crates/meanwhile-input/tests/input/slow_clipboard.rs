use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{Sig, first, wait_for};
use meanwhile_input::{Event, PasteNumber, Recording, Router, SlowClipboard, paste, typed};
use meanwhile_picture::Picture;

const NOW: Duration = Duration::ZERO;

#[derive(Clone, Default)]
struct Owner(Rc<RefCell<Vec<PasteNumber>>>);

impl SlowClipboard for Owner {
    fn begin_read(&mut self, paste: PasteNumber) {
        self.0.borrow_mut().push(paste);
    }

    fn write(&mut self, _: String) {}
}

/// A paste that is frozen at one text, and resumed at the next.
fn interrupted() -> Sig<Picture, Option<String>> {
    wait_for(async {
        let (frozen, _) = first(paste(), typed()).await;
        typed().await;
        frozen.await
    })
}

#[test]
fn a_paste_that_was_frozen_when_its_answer_came_asks_again() {
    let owner = Owner::default();
    let mut router = Router::new(interrupted(), (9.0, 9.0), 1.0).with_slow_clipboard(owner.clone());
    for answer in ["missed", "fresh"] {
        router.feed(NOW, Event::Text("x".into())).unwrap();
        let paste = owner.0.borrow_mut().pop().unwrap();
        router.end_paste(NOW, paste, Some(answer.into())).unwrap();
    }
    assert_eq!(router.result(), Some(&Some("fresh".into())));
}

#[test]
fn the_lines_of_a_paste_that_waited_are_played() {
    let file = r#"{"meanwhile": 2}
                  {"time": 0, "event": "paste", "waits": true}
                  {"time": 1, "event": "paste", "ends": 7, "text": "for no paste"}
                  {"time": 2, "event": "paste", "ends": 0, "text": "tea"}"#;
    let mut recording = Recording::new("slow", file.as_bytes()).unwrap();
    let mut router = recording.router(wait_for(paste()));
    while let Some(time) = recording.next_time() {
        recording.step(&mut router, time).unwrap();
    }
    assert_eq!((router.result(), router.now().as_secs()), (Some(&Some("tea".into())), 2));
}
