//! Clipboards that answer when a test says so, on a clock that moves only when a test moves it.

use std::cell::RefCell;

use meanwhile_core::hosting::Budget;
use meanwhile_core::{Sig, dyn_list, frame, now, repeat, wait_for};
use meanwhile_input::{Harness, Recorder, SlowClipboard, paste, typed};
use meanwhile_picture::Picture;

use super::*;

const NANOSECOND: Duration = Duration::from_nanos(1);

type Seen = Rc<RefCell<Vec<(String, Duration)>>>;

/// Notes frames and text, and pastes at each "v".
fn witness(seen: &Seen) -> Sig<Picture> {
    let seen = seen.clone();
    let inputs = repeat(typed).merge(repeat(frame).map(|_| "frame".into()));
    let reactions = inputs.map(move |input: String| {
        let seen = seen.clone();
        wait_for::<(), _>(async move {
            let what = if input == "v" { format!("{:?}", paste().await) } else { input };
            seen.borrow_mut().push((what, now()));
        })
    });
    dyn_list(reactions).map(|_| Picture::empty())
}

struct Owner(Answers, Rc<RefCell<Vec<Answer>>>);

impl SlowClipboard for Owner {
    fn begin_read(&mut self, paste: PasteNumber) -> Poll<Option<String>> {
        self.0.ask(paste, |answer| self.1.borrow_mut().push(answer))
    }

    fn write(&mut self, _: String) {}
}

struct Host {
    clock: Rc<Cell<Duration>>,
    asked: Rc<RefCell<Vec<Answer>>>,
    seen: Seen,
    pastes: Pastes,
    scheduler: Scheduler,
    router: Router,
}

impl Host {
    fn new() -> Self {
        let (clock, asked, seen) =
            (Rc::<Cell<Duration>>::default(), Rc::default(), Seen::default());
        let router = Router::new(witness(&seen), (9.0, 9.0), 1.0);
        let pastes = Pastes::new();
        let owner = Owner(pastes.answers(Waker::noop().clone()), Rc::clone(&asked));
        let router = router.with_slow_clipboard(owner);
        let time = clock.clone();
        let scheduler = Scheduler::new(move || time.get(), Budget::default());
        Self { clock, asked, seen, pastes, scheduler, router }
    }

    fn type_text(&mut self, text: &str) -> &mut Self {
        for event in text.chars().map(|it| Event::Text(it.into())) {
            self.pastes.feed(&mut self.scheduler, &mut self.router, WindowId::MAIN, event).unwrap();
        }
        self
    }

    fn pass(&mut self, time: Duration) -> &mut Self {
        self.clock.set(self.clock.get() + time);
        self.pastes.run_due(&mut self.scheduler, &mut self.router).unwrap();
        self
    }

    fn frame(&mut self) -> &mut Self {
        self.scheduler.frame(&mut self.router).unwrap();
        self
    }

    fn answer(&mut self, index: usize, text: &str) -> &mut Self {
        self.asked.borrow()[index].clone().give(Some(text.into()));
        self.pass(Duration::ZERO)
    }

    fn seen(&self) -> String {
        Vec::from_iter(self.seen.borrow().iter().map(|(what, _)| &**what)).join(" ")
    }
}

#[test]
fn quick_pastes_keep_their_order_with_what_is_typed_and_frames_go_on() {
    let mut host = Host::new();
    host.type_text("avxvy").pass(HOLD - NANOSECOND).frame().answer(0, "one");
    host.pass(HOLD - NANOSECOND).answer(1, "two");
    assert_eq!(host.seen(), r#"a frame Some("one") x Some("two") y"#);
    assert_eq!(host.pastes.deadline(), None);
}

#[test]
fn input_goes_on_beside_a_paste_that_is_never_answered() {
    let mut host = Host::new();
    assert_eq!(host.type_text("vx").pastes.deadline(), Some(HOLD));
    assert_eq!(host.pass(HOLD).type_text("y").seen(), "x y");
    assert_eq!(host.pastes.deadline(), Some(LONGEST_PASTE));
    assert_eq!(host.pass(LONGEST_PASTE - HOLD - NANOSECOND).seen(), "x y");
    assert_eq!(host.pass(NANOSECOND).answer(0, "too late").seen(), "x y None");
    assert_eq!(host.pastes.deadline(), None);
}

#[test]
fn a_paste_that_stalls_holds_up_no_later_one() {
    let mut host = Host::new();
    host.type_text("v").pass(HOLD).type_text("vx").answer(1, "new").answer(0, "old");
    assert_eq!(host.seen(), r#"Some("new") x Some("old")"#);
}

#[test]
fn no_number_of_pastes_holds_input_for_more_than_a_second() {
    let mut host = Host::new();
    host.type_text(&"v".repeat(50)).type_text("x");
    while host.seen().is_empty() {
        let deadline = host.pastes.deadline().unwrap();
        host.pass(deadline - host.clock.get());
    }
    assert_eq!(host.seen.take(), [("x".into(), LONGEST_HOLD)]);
}

#[test]
fn quick_slow_and_lost_pastes_replay_as_they_ran() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pastes.jsonl");
    let (mut host, recorder) = (Host::new(), Recorder::create(&path).unwrap());
    host.router = host.router.with_recorder(&recorder);
    host.type_text("va").answer(0, "at once").type_text("vb").pass(HOLD).type_text("vc").frame();
    host.pass(HOLD).type_text("vd").answer(3, "quick").answer(2, "slow").pass(LONGEST_PASTE);
    host.type_text("v");
    recorder.finish().unwrap();
    assert_eq!(host.seen(), r#"Some("at once") a b frame c Some("quick") d Some("slow") None"#);

    let replayed = Seen::default();
    Harness::replay(witness(&replayed), &path).unwrap();
    assert_eq!(replayed, host.seen);
}

#[test]
fn during_a_replay_the_real_clipboard_answers_before_anything_else_occurs() {
    let mut host = Host::new();
    let paste = host.type_text("v").router.pastes_under_way()[0];
    let answers = host.pastes.answers(Waker::noop().clone());
    let read = || answers.ask(paste, |answer| answer.give_from_thread(|_| Some("tea".into())));
    host.pastes.set_replaying(true);
    assert_eq!(read(), Poll::Ready(Some("tea".into())));
    host.pastes.set_replaying(false);
    assert_eq!(read(), Poll::Pending);
}
