//! Our allocations and our memory.

use std::time::Duration;

use meanwhile_benches::{Figure, Report, Usage};
use meanwhile_core::*;

use crate::graph::Shape;
use crate::ours::{ASYNC, COMBINATORS, emit_each, sources, start};
use crate::rounds::Library;
use crate::workload::{Ending, MANY, Rival, Workload};

const EVENTS: u64 = 1_000;

pub(crate) fn measure(report: &mut Report) {
    if report.wants("footprint", "") {
        allocations(report);
        bytes_for_each_item(report);
    }
}

fn allocations(report: &mut Report) {
    use Workload::*;
    let workloads = [
        OneOf(10),
        OneOf(MANY),
        Fan,
        Chain,
        Diamond,
        Cached(Shape::Single),
        Cached(Shape::Cellx),
        Nested(Rival::Source),
        ListItem,
    ];
    for library @ (who, _) in [COMBINATORS, ASYNC] {
        let counts = workloads.map(|workload| allocations_of(library, workload));
        let figure = Figure::counted(who, counts.iter().sum::<u64>() as f64, "allocations");
        report.within("1,000 events of each steady workload", &figure, 0.0);
    }
    let allocating =
        [Phases(Ending::Until), Phases(Ending::First), Cached(Shape::WideDiamond), KeptList];
    for workload in allocating {
        let each = allocations_of(COMBINATORS, workload) as f64 / EVENTS as f64;
        report.note(workload.name(), [&Figure::counted(COMBINATORS.0, each, "allocations")]);
    }
}

/// Those of [`EVENTS`] rounds, once it has warmed up.
fn allocations_of((_, build): Library, workload: Workload) -> u64 {
    let mut play = build(workload).expect("we express every workload");
    play(1..101);
    let before = Usage::now().allocations;
    play(101..101 + EVENTS);
    Usage::now().allocations - before
}

/// The target is for what the runtime adds to an item. The row after it leaves nothing out: it also
/// has the item's source, and the state of its `async fn`.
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
        let at_first = Usage::now().live_bytes;
        let sources = sources(MANY);
        let before = Usage::now().live_bytes;
        let mut interpreter = start(dyn_list(emit_each(sources.clone()).map(item)).for_each(drop));
        for n in 0..2 {
            interpreter.feed(Duration::ZERO, |instant| instant.fire(&sources[0], n)).unwrap();
        }
        assert_eq!(interpreter.requests().sources().len(), MANY);
        let after = Usage::now().live_bytes;
        let each = |bytes: i64| Figure::counted(who, bytes as f64 / MANY as f64, "bytes");
        let added = each(after - before - (own_state * MANY) as i64);
        report.within(
            "memory for each waiting list item, less its source and state",
            &added,
            400.0,
        );
        report.note("memory for each waiting list item, in all", [&each(after - at_first)]);
    }
}
