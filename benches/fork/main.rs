//! What logging costs a forkable, and what forking it costs.

#[path = "../../examples/boxes/program.rs"]
mod boxes;

use std::process::ExitCode;
use std::time::Instant;

use meanwhile::input::Harness;
use meanwhile::prelude::*;
use meanwhile::{Driver, Forkable, Interpreter};
use meanwhile_benches::{Counting, Figure, Report, Usage};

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

    let running = report.time("an hour", "running", |bencher| {
        bencher.iter(|| assert_eq!(animate(boxes::boxes()).picture().bounds(), wiggled_to));
    });
    let forking = report.time("an hour", "forking", |bencher| {
        bencher.iter(|| assert_eq!(original.fork().unwrap().form().unwrap().bounds(), wiggled_to));
    });
    report.at_most("boxes, 200,000 frames", &forking, 1.5, &running);
}

fn log_size(report: &mut Report) {
    let animation = Forkable::new(elapsed);
    let mut driver = Driver::new(animation.signal().filter(|_| false));
    let before = Usage::now().live_bytes;
    driver.play(Duration::from_secs(FRAMES.into()) / 60);
    let bytes = Figure::counted("log", (Usage::now().live_bytes - before) as f64, "bytes");
    assert_eq!(animation.moments().len(), FRAMES as usize + 2);
    report.within("memory for each frame", &bytes.per(FRAMES as usize), 16.0);
}

const BATCH: usize = 10_000;

/// Times batches of events, each on a new program so that no log reaches its limit.
fn events<P>(
    report: &mut Report,
    name: (&str, &str),
    start: impl Fn() -> P,
    play: impl Fn(&mut P),
) -> Figure {
    let figure = report.time(name.0, name.1, |bencher| {
        bencher.iter_custom(|batches| {
            let batch = |_| {
                let (mut program, begun) = (start(), Instant::now());
                play(&mut program);
                begun.elapsed()
            };
            (0..batches).map(batch).sum()
        });
    });
    figure.per(BATCH)
}

/// The handle is kept, since a forkable with none logs nothing.
fn logged<A: Clone>(make: impl Fn() -> Sig<A> + 'static) -> (Sig<A>, Option<Forkable<A>>) {
    let forkable = Forkable::new(make);
    (forkable.signal(), Some(forkable))
}

fn dragging(report: &mut Report) {
    let mut measure = |who, program: &dyn Fn() -> (Sig<Picture>, Option<Forkable<Picture>>)| {
        let start = || {
            let (signal, handle) = program();
            (drawing(signal), handle)
        };
        events(report, ("dragging", who), start, |(harness, handle)| {
            harness.move_to((100.0, 300.0)).press(Left);
            (1..=BATCH).for_each(|n| _ = harness.move_to((200.0, 300.0 + n as f64)));
            assert_eq!(harness.picture().bounds().y1, 300.0 + BATCH as f64);
            assert!(handle.as_ref().is_none_or(|forkable| forkable.log_size() > 12 * BATCH));
        })
    };
    let plain = measure("plain", &|| (boxes::boxes(), None));
    let forkable = measure("forkable", &|| logged(boxes::boxes));
    report.at_most("boxes, a move of the pointer in a drag", &forkable, 1.25, &plain);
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
    let mut measure = |who, program: &dyn Fn() -> (Sig<usize>, Option<Forkable<usize>>)| {
        let start = || {
            let (signal, handle) = program();
            (Interpreter::new(signal), handle)
        };
        events(report, ("counting", who), start, |(it, _)| assert_eq!(play(it, BATCH), Some(BATCH)))
    };
    let plain = measure("plain", &|| (count(), None));
    let neighbour = Forkable::new(elapsed);
    let _running = Driver::new(&neighbour);
    let beside = measure("beside a forkable", &|| (count(), None));

    let mut interpreter = Interpreter::new(count());
    play(&mut interpreter, 10);
    let before = Usage::now().allocations;
    play(&mut interpreter, BATCH);
    let allocations =
        Figure::counted("plain", (Usage::now().allocations - before) as f64, "allocations");
    drop(interpreter);

    let forkable = measure("forkable", &|| logged(count.clone()));
    report.at_most("a bare counter, a click", &forkable, 1.25, &plain);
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
