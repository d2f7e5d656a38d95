//! Late hosts, on a clock that moves only when a test or a program's work moves it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use meanwhile_core::{Sig, Source, all, both, frame, now, repeat, sleep, timeout, wait_for};
use meanwhile_input::{Harness, Recorder, typed};
use meanwhile_picture::Picture;

use super::*;

const NANOSECOND: Duration = Duration::from_nanos(1);

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// The real time, and what a program has seen at which of its own times.
#[derive(Clone, Default)]
struct World {
    clock: Rc<Cell<Duration>>,
    seen: Rc<RefCell<Vec<(&'static str, Duration)>>>,
}

impl World {
    fn spend(&self, time: Duration) {
        self.clock.set(self.clock.get() + time);
    }

    fn note(&self, what: &'static str) {
        self.seen.borrow_mut().push((what, now()));
    }

    fn times_of(&self, what: &str) -> Vec<Duration> {
        self.seen.borrow().iter().filter(|seen| seen.0 == what).map(|seen| seen.1).collect()
    }

    /// Notes text, frames and a tick every 10 ms, each of which takes `work`.
    fn ticker(&self, work: Duration) -> Sig<Picture> {
        let world = self.clone();
        let events = [
            repeat(typed).map(|_| "text"),
            repeat(frame).map(|_| "frame"),
            repeat(|| sleep(ms(10))).map(move |()| world.spend(work)).map(|()| "tick"),
        ];
        let noting = events.map(|events| {
            let world = self.clone();
            events.for_each(move |what| world.note(what))
        });
        wait_for(all(noting)).map_result(drop)
    }

    /// Does `first`, and then gives the user 100 ms to type.
    fn question(&self, first: impl Future + 'static) -> Sig<Picture> {
        let world = self.clone();
        wait_for(async move {
            first.await;
            let answer = timeout(ms(100), typed()).await;
            world.note(if answer.is_some() { "answered" } else { "timed out" });
        })
    }

    fn host(&self, program: Sig<Picture>) -> Host {
        let clock = self.clock.clone();
        let scheduler = Scheduler::new(move || clock.get(), Budget::default());
        Host { world: self.clone(), scheduler, router: Router::new(program, (9.0, 9.0), 1.0) }
    }
}

struct Host {
    world: World,
    scheduler: Scheduler,
    router: Router,
}

impl Host {
    fn feed(&mut self, event: Event) {
        self.scheduler.feed(&mut self.router, WindowId::MAIN, event).unwrap();
    }

    fn type_text(&mut self) {
        self.feed(Event::Text("y".into()));
    }

    fn finish_reading(&mut self) {
        self.scheduler.input_was_read(self.world.clock.get());
    }

    fn run_due(&mut self) {
        self.scheduler.run_due(&mut self.router).unwrap();
    }

    /// One round of a host's loop, in which text is waiting and drawing takes `drawing`.
    fn round(&mut self, drawing: Duration) {
        self.type_text();
        self.finish_reading();
        self.scheduler.frame(&mut self.router).unwrap();
        self.world.spend(drawing);
        self.run_due();
    }
}

#[test]
fn input_has_the_real_time_while_no_deadline_is_overdue() {
    let world = World::default();
    let mut host = world.host(world.question(async {}));
    world.spend(ms(40));
    host.type_text();
    assert_eq!(world.seen.take(), [("answered", ms(40))]);
}

#[test]
fn a_deadline_that_passed_during_a_slow_draw_waits_for_the_input_to_be_read() {
    for has_input in [true, false] {
        let world = World::default();
        let mut host = world.host(world.question(async {}));
        host.finish_reading();
        host.run_due();
        world.spend(ms(500));
        host.scheduler.frame(&mut host.router).unwrap();
        host.run_due();
        assert_eq!(world.seen.take(), []);

        if has_input {
            host.type_text();
        }
        host.finish_reading();
        host.run_due();
        let end =
            if has_input { ("answered", ms(100) - NANOSECOND) } else { ("timed out", ms(100)) };
        assert_eq!(world.seen.take(), [end]);
    }
}

#[test]
fn input_comes_before_a_timer_that_a_slow_instant_left_to_be_started() {
    let (world, done) = (World::default(), Source::new());
    let (slow, sent) = (world.clone(), done.next());
    let work = async move {
        slow.spend(ms(500));
        done.send(());
    };
    let mut host = world.host(world.question(both(sent, work)));
    host.run_due();
    host.type_text();
    assert_eq!(world.seen.take(), [("answered", ms(100) - NANOSECOND)]);
}

#[test]
fn a_ticker_that_cannot_keep_up_neither_drifts_nor_holds_up_the_window() {
    let world = World::default();
    let mut host = world.host(world.ticker(ms(15)));
    for _ in 0..200 {
        let began = world.clock.get();
        host.round(ms(5));
        assert!(world.clock.get() - began < ms(100));
    }
    assert_eq!((world.times_of("text").len(), world.times_of("frame").len()), (200, 200));
    let ticks = world.times_of("tick");
    assert!(ticks.len() > 200 && (1..).zip(&ticks).all(|(count, &time)| time == ms(10) * count));

    host.feed(Event::Close);
    assert!(host.router.is_done() && world.times_of("tick") == ticks);
}

#[test]
fn a_ticker_that_can_keep_up_does_so_between_slow_draws() {
    let world = World::default();
    let mut host = world.host(world.ticker(ms(4)));
    for _ in 0..200 {
        host.round(ms(100));
        assert!(world.clock.get() - host.router.now() < ms(300));
    }
}

#[test]
fn a_flood_of_input_does_not_starve_timers() {
    let world = World::default();
    let mut host = world.host(world.ticker(Duration::ZERO));
    for _ in 0..MOST_EVENTS_AHEAD {
        world.spend(ms(1));
        host.type_text();
    }
    assert_eq!(world.times_of("tick"), []);
    host.type_text();
    assert_eq!(world.times_of("tick").len(), 102);
}

#[test]
fn what_a_late_host_recorded_replays_the_same_and_in_slices() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("late.jsonl");
    let (world, recorder) = (World::default(), Recorder::create(&path).unwrap());
    let mut host = world.host(world.ticker(ms(15)));
    host.router = host.router.with_recorder(&recorder);
    for _ in 0..30 {
        host.round(ms(5));
    }
    for _ in 0..30 {
        host.finish_reading();
        host.run_due();
    }
    recorder.finish().unwrap();
    let live = world.seen.take();

    Harness::replay(world.ticker(ms(15)), &path).unwrap();
    assert_eq!(world.seen.take(), live);

    let mut recording = Recording::open(&path).unwrap();
    let mut host = world.host(world.ticker(ms(15)));
    while recording.next_time().is_some() {
        let began = world.clock.get();
        host.finish_reading();
        host.scheduler.play_due(&mut host.router, &mut recording).unwrap();
        assert!(world.clock.get() - began < ms(300));
    }
    assert_eq!(world.seen.take(), live);
}
