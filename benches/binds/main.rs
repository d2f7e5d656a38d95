//! The cost of a bind does not depend on bracketing or length, nor that of an event on what else waits.

use std::process::ExitCode;
use std::time::Duration;

use meanwhile_benches::{Contender, Figure, Report};
use meanwhile_core::{Driver, Interpreter, React, Sig, Source, dyn_list, first, never};

type Link = fn(&Source<()>, u32) -> React<u32>;

/// `((start >>= link) >>= link) >>= ...`
fn left_nested(tick: &Source<()>, links: u32, link: Link) -> React<u32> {
    (0..links).fold(React::done(0), |chain, _| {
        let tick = tick.clone();
        chain.and_then(move |n| link(&tick, n))
    })
}

/// `start >>= (link >=> (link >=> ...))`, built in full before it runs, as the left one is.
fn right_nested(tick: &Source<()>, links: u32, link: Link) -> React<u32> {
    (0..links).rev().fold(React::done(links), |rest, n| {
        link(tick, n).and_then(move |linked| {
            assert_eq!(linked, n + 1);
            rest
        })
    })
}

/// Each bind is added to what `first` has just handed back, while all the earlier ones still wait.
fn alternating(tick: &Source<()>, links: u32, link: Link) -> React<u32> {
    let tick = tick.clone();
    React::new(async move {
        let mut chain = link(&tick, 0);
        for _ in 1..links {
            let tick = tick.clone();
            chain = first(chain, React::done(())).await.0.and_then(move |n| link(&tick, n));
        }
        first(chain, never::<()>()).await.0.await
    })
}

fn wait_and_count(tick: &Source<()>, n: u32) -> React<u32> {
    let next = tick.next();
    React::new(async move {
        next.await;
        n + 1
    })
}

/// Builds a chain and runs it to its end, one event for each link.
fn binds(shape: &str, build: fn(&Source<()>, u32, Link) -> React<u32>) -> [Contender<'static>; 2] {
    [("10,000", 10_000), ("1,000,000", 1_000_000)].map(|(size, links)| {
        let round = move || {
            let tick = Source::new();
            let mut driver = Driver::react(build(&tick, links, wait_and_count));
            (0..links).for_each(|_| _ = driver.fire(&tick, ()));
            assert_eq!(driver.result(), Some(&links));
        };
        Contender::new(&format!("{shape} {size}"), round).per(links as usize)
    })
}

/// One item of a list gets an event, and the host takes the new list.
fn events(size: &str, items: usize) -> Contender<'static> {
    let sources: Vec<Source<usize>> = (0..items).map(|_| Source::new()).collect();
    let signals: Vec<_> =
        sources.iter().map(|source| source.occurrences().scan(0, |_, n| n)).collect();
    let mut interpreter = Interpreter::new(dyn_list(Sig::new(async |out| {
        for signal in signals {
            out.emit(signal).await;
        }
    })));
    interpreter.advance(Duration::ZERO).unwrap();
    assert_eq!(interpreter.next_emission().map(|list| list.len()), Some(items));
    let mut at = 0;
    Contender::new(&format!("{size} items"), move || {
        at = (at + 61_803) % items;
        interpreter.feed(Duration::ZERO, |instant| instant.fire(&sources[at], at)).unwrap();
        assert_eq!(interpreter.next_emission().map(|list| list.changes().len()), Some(1));
    })
}

fn main() -> ExitCode {
    let mut report = Report::new("binds");
    // First, while the heap is not yet scattered by millions of binds.
    let [few, many] = report.time("events", [events("10", 10), events("100,000", 100_000)]);
    report.at_most("an event, by how many wait", &many, 10.0, &few);
    let shapes = [
        binds("left-nested", left_nested),
        binds("right-nested", right_nested),
        binds("with first", alternating),
    ];
    let figures = report.time_all("binds", shapes.into_iter().flatten().collect());
    let (shapes, _) = figures.as_chunks::<2>();
    for (left, right) in shapes[0].iter().zip(&shapes[1]) {
        let pair = [left, right];
        report.at_most("a bind, by bracketing", &Figure::most(pair), 2.0, &Figure::least(pair));
    }
    for sizes in shapes {
        report.at_most("a bind, by length", &Figure::most(sizes), 3.0, &Figure::least(sizes));
    }
    report.finish()
}
