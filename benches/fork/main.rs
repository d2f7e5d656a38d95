//! What logging costs a forkable, and what forking it costs.

#[path = "../../examples/boxes/program.rs"]
mod boxes;

use std::process::ExitCode;

use meanwhile::input::Harness;
use meanwhile::prelude::*;
use meanwhile::{Driver, Forkable, Interpreter};
use meanwhile_benches::{Contender, Counting, Figure, Report, Usage};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const FRAMES: u32 = 200_000;

/// The boxes program with ten fixed boxes.
fn drawing(program: Sig<Picture>) -> Harness {
    let mut harness = Harness::new(program);
    for at in (0..10).map(|n| 100.0 + 50.0 * f64::from(n)) {
        harness.drag(Left, (at, 100.0), (at + 40.0, 140.0)).click(Right, (5.0, 5.0));
    }
    harness
}

/// Another box wiggles for about an hour.
fn animate(program: Sig<Picture>) -> Harness {
    let mut harness = drawing(program);
    harness
        .drag(Left, (100.0, 300.0), (900.0, 400.0))
        .advance(Duration::from_secs(FRAMES.into()) / 60);
    harness
}

fn forking(report: &mut Report) {
    let original = Forkable::new(boxes::boxes);
    let harness = animate(original.signal());
    assert!(original.moments().len() > FRAMES as usize);
    let wiggled_to = harness.picture().bounds();

    let running = Contender::new("running", || {
        assert_eq!(animate(boxes::boxes()).picture().bounds(), wiggled_to);
    });
    let forking = Contender::new("forking", || {
        assert_eq!(original.fork().unwrap().form().unwrap().bounds(), wiggled_to);
    });
    let [running, forking] = report.time("an hour", [running, forking]);
    report.at_most("boxes, 200,000 frames", &forking, 1.5, &running);
}

fn log_size(report: &mut Report) {
    let animation = Forkable::new(elapsed);
    let mut driver = Driver::new(animation.signal().filter(|_| false));
    let before = Usage::now().live_bytes;
    driver.play(Duration::from_secs(FRAMES.into()) / 60);
    let bytes = (Usage::now().live_bytes - before) as f64 / f64::from(FRAMES);
    assert_eq!(animation.moments().len(), FRAMES as usize + 2);
    report.within("memory for each frame", &Figure::counted("log", bytes, "bytes"), 16.0);
}

/// The events of a round. Each round has a new program, so that no log reaches its limit.
const BATCH: usize = 10_000;

/// A program, and its handle if it is a forkable.
type Program<A> = (Sig<A>, Option<Forkable<A>>);

/// The handle is kept, since a forkable with none logs nothing.
fn logged<A: Clone>(make: impl Fn() -> Sig<A> + 'static) -> Program<A> {
    let forkable = Forkable::new(make);
    (forkable.signal(), Some(forkable))
}

fn dragging(report: &mut Report) {
    let contender = |who, program: fn() -> Program<Picture>| {
        let start = move || {
            let (signal, handle) = program();
            (drawing(signal), handle)
        };
        let drag = Contender::with_setup(who, start, |(harness, handle)| {
            harness.move_to((100.0, 300.0)).press(Left);
            (1..=BATCH).for_each(|n| _ = harness.move_to((200.0, 300.0 + n as f64)));
            assert_eq!(harness.picture().bounds().y1, 300.0 + BATCH as f64);
            assert!(handle.as_ref().is_none_or(|forkable| forkable.log_size() > 12 * BATCH));
        });
        drag.per(BATCH)
    };
    let plain = contender("plain", || (boxes::boxes(), None));
    let forkable = contender("forkable", || logged(boxes::boxes));
    let [plain, forkable] = report.time("dragging", [plain, forkable]);
    report.at_most("boxes, a move of the pointer in a drag", &forkable, 1.25, &plain);

    let allocations = |who, (signal, _handle): Program<Picture>| {
        let mut harness = drawing(signal);
        harness.move_to((100.0, 300.0)).press(Left);
        let before = Usage::now().allocations;
        (1..=BATCH).for_each(|n| _ = harness.move_to((200.0, 300.0 + n as f64)));
        let each = (Usage::now().allocations - before) as f64 / BATCH as f64;
        Figure::counted(who, each, "allocations")
    };
    let counts = [
        allocations("plain", (boxes::boxes(), None)),
        allocations("forkable", logged(boxes::boxes)),
    ];
    report.note("boxes, a move of the pointer in a drag", &counts);
}

/// A forkable that runs on this thread for as long as the result is kept.
fn neighbour() -> impl Sized {
    let forkable = Forkable::new(elapsed);
    (Driver::new(&forkable), forkable)
}

/// The least that a program can do with an event, and so the worst case for logging.
fn counting(report: &mut Report) {
    let click = Source::new();
    let clicks = click.clone();
    let count = move || clicks.occurrences().scan(0, |n, ()| n + 1);
    let play = |interpreter: &mut Interpreter<usize>, events| {
        for _ in 0..events {
            interpreter.feed(Duration::ZERO, |instant| instant.fire(&click, ())).unwrap();
            interpreter.next_emission();
        }
        interpreter.next_emission()
    };
    let plain = || (count(), None);
    let (shared, forkable) = (|| (count().share().signal(), None), || logged(count.clone()));
    let contender = |who, program, has_neighbour: bool| {
        let program: &dyn Fn() -> Program<usize> = program;
        let start = move || {
            let neighbour = has_neighbour.then(neighbour);
            let (signal, handle) = program();
            (Interpreter::new(signal), handle, neighbour)
        };
        let play = &play;
        Contender::with_setup(who, start, move |(it, ..)| assert_eq!(play(it, BATCH), Some(BATCH)))
            .per(BATCH)
    };
    let contenders = [
        contender("plain", &plain, false),
        contender("beside a forkable", &plain, true),
        contender("shared, with no log", &shared, false),
        contender("forkable", &forkable, false),
    ];
    let [plain, beside, shared, forkable] = report.time("counting", contenders);

    let _neighbour = neighbour();
    let mut interpreter = Interpreter::new(count());
    play(&mut interpreter, 10);
    let before = Usage::now().allocations;
    play(&mut interpreter, BATCH);
    let allocations =
        Figure::counted("plain", (Usage::now().allocations - before) as f64, "allocations");

    report.at_most("a bare counter, a click", &forkable, 2.0, &plain);
    report.compare("a bare counter, a click", &shared, &plain);
    report.at_most("a counter that is not forkable", &beside, 1.05, &plain);
    report.within("a counter that is not forkable, 10,000 clicks", &allocations, 0.0);
}

fn main() -> ExitCode {
    let mut report = Report::new("fork");
    counting(&mut report);
    dragging(&mut report);
    forking(&mut report);
    log_size(&mut report);
    report.finish()
}
