//! Our allocations, our memory, and whether either or our speed drifts in a long run.

use std::time::Duration;

use meanwhile_benches::{Figure, Report, Usage};
use meanwhile_core::*;

use crate::ours::{ASYNC, COMBINATORS, emit_each, sources, start};
use crate::workload::{MANY, Workload, watch, watched};

pub(crate) fn measure(report: &mut Report) {
    if report.wants("footprint", "") {
        allocations(report);
        bytes_for_each_item(report);
    }
    if report.wants("a long run", "") {
        long_run(report);
    }
}

fn allocations(report: &mut Report) {
    use Workload::*;
    let workloads = [OneOf(10), OneOf(MANY), Fan, Chain, Diamond, Cellx, ListItem];
    for (who, build) in [COMBINATORS, ASYNC] {
        let counts = workloads.map(|workload| {
            let mut play = build(workload).expect("we express every workload");
            play(1..101);
            let before = Usage::now().allocations;
            play(101..1_101);
            Usage::now().allocations - before
        });
        let figure = Figure::counted(who, counts.iter().sum::<u64>() as f64, "allocations");
        report.within("1,000 events of each steady workload", &figure, 0.0);
    }
}

/// The user's own state is each item's source, and its `async fn` if it has one.
fn bytes_for_each_item(report: &mut Report) {
    async fn follow(out: &Emitter<u64>, source: Source<u64>) {
        let mut n = 0;
        loop {
            out.emit(n).await;
            n = source.next().await;
        }
    }

    let size = Sig::new(async |out| size_of_val(&follow(out, Source::new())));
    let own_state = Driver::new(size).take_result().expect("it ends at once");
    let as_combinator = |source: Source<u64>| source.occurrences().scan(0, |_, n| n);
    let as_loop = |source| Sig::new(async |out| follow(out, source).await);
    for (who, item, own_state) in
        [("combinators", as_combinator as fn(_) -> Sig<u64>, 0), ("async", as_loop, own_state)]
    {
        let sources = sources(MANY);
        // A source makes part of itself on first use.
        sources.iter().for_each(|source| _ = source.id());
        let before = Usage::now().live_bytes;
        let mut interpreter = start(dyn_list(emit_each(sources.clone()).map(item)).for_each(drop));
        for n in 0..2 {
            interpreter.feed(Duration::ZERO, |instant| instant.fire(&sources[0], n)).unwrap();
        }
        assert_eq!(interpreter.requests().sources().len(), MANY);
        let bytes = (Usage::now().live_bytes - before) as f64 - (own_state * MANY) as f64;
        report.within(
            "memory for each waiting list item",
            &Figure::counted(who, bytes, "bytes").per(MANY),
            400.0,
        );
    }
}

/// A hundred items, of which each event ends one and starts another.
fn churning(tick: &Source<u64>) -> React<()> {
    let slots = sources(100);
    let item = move |n: u64| {
        let slot = slots[n as usize % slots.len()].clone();
        slot.send(n);
        Sig::new(async move |out| {
            slot.next().await;
            let (rest, _) = out.run(always(n).until(slot.next())).await;
            watch(rest.into_form().unwrap_or_default());
        })
    };
    dyn_list(tick.occurrences().map(item)).for_each(drop)
}

fn long_run(report: &mut Report) {
    let before = Usage::now().live_bytes;
    let (tick, mut events) = (Source::new(), 0);
    let mut interpreter = start(churning(&tick));
    let mut play_until = |end: u64| {
        let ended = watched();
        (events..end).for_each(|n| {
            interpreter.feed(Duration::ZERO, |instant| instant.fire(&tick, n)).unwrap()
        });
        assert_eq!(watched() - ended, end - events.max(100));
        events = end;
    };
    // Criterion would run millions of events of its own, and so age the young program.
    let mut sample = |who: &str, age: u64| {
        play_until(age);
        let bytes = Figure::counted(who, (Usage::now().live_bytes - before) as f64, "bytes");
        let mut times: Vec<_> = (1..=21)
            .map(|batch| {
                let start = std::time::Instant::now();
                play_until(age + batch * 1_000);
                start.elapsed().as_nanos() as f64 / 1e3
            })
            .collect();
        times.sort_by(f64::total_cmp);
        (Figure::counted(who, times[times.len() / 2], "ns"), bytes)
    };
    let young = sample("after 100,000", 100_000);
    let old = sample("after 10 million", 10_000_000);
    report.at_most("a long run: time for each event", &old.0, 1.1, &young.0);
    report.at_most("a long run: live memory", &old.1, 1.1, &young.1);
}
