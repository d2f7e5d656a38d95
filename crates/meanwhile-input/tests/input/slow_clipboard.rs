use std::cell::RefCell;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use meanwhile_core::{Sig, first, wait_for};
use meanwhile_input::*;
use meanwhile_picture::Picture;

use crate::recording::{Notes, witness};

const NOW: Duration = Duration::ZERO;

#[derive(Clone, Default)]
struct Owner(Rc<RefCell<Vec<PasteNumber>>>);

impl SlowClipboard for Owner {
    fn begin_read(&mut self, paste: PasteNumber) -> Poll<Option<String>> {
        self.0.borrow_mut().push(paste);
        Poll::Pending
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
                  {"time": 0, "event": "paste_begin"}
                  {"time": 1, "event": "paste_end", "number": 7, "text": "for no paste"}
                  {"time": 2, "event": "paste_end", "number": 0, "text": "tea"}"#;
    let mut recording = Recording::new("slow", file.as_bytes()).unwrap();
    let mut router = recording.router(wait_for(paste()));
    while let Some(time) = recording.next_time() {
        recording.step(&mut router, time).unwrap();
    }
    assert_eq!((router.result(), router.now().as_secs()), (Some(&Some("tea".into())), 2));
}

#[test]
fn going_back_in_time_gives_a_slow_paste_its_text_again_without_the_clipboard() {
    let (owner, notes) = (Owner::default(), Notes::default());
    let noted = notes.clone();
    let mut router = Router::new(time_travel(move || witness(&noted)), (800.0, 600.0), 1.0)
        .with_slow_clipboard(owner.clone());
    router.feed(NOW, Event::KeyDown { key: 'v'.into(), scancode: 1 }).unwrap();
    let paste = owner.0.borrow_mut().pop().unwrap();
    router.end_paste(Duration::from_secs(1), paste, Some("tea".into())).unwrap();
    let pasted = r#"1s pasted Some("tea")"#.to_owned();
    assert!(notes.take().contains(&pasted));

    // Pausing runs the program again from its start.
    Harness::from(router).key(Key::Function(12)).advance(Duration::from_secs(1));
    assert!(notes.take().contains(&pasted));
    assert!(owner.0.borrow().is_empty());
}
