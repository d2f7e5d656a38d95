//! The runtime beside other reactive libraries.

mod callbacks;
mod footprint;
mod leptos;
mod ours;
mod signals;
mod sycamore;
mod tasks;
mod workload;

use std::process::ExitCode;

use meanwhile_benches::{Counting, Figure, Report};

use workload::{MANY, Workload};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn main() -> ExitCode {
    // Some peers recurse through all of the cellx graph.
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap()
}

fn run() -> ExitCode {
    use Workload::*;
    let mut report = Report::new("core");
    for workload in [OneOf(10), OneOf(MANY), Fan, Chain, Diamond, Cellx, Churn, Timers, ListItem] {
        compare(&mut report, workload);
    }
    footprint::measure(&mut report);
    report.finish()
}

fn compare(report: &mut Report, workload: Workload) {
    let mut measure = |contender| workload.measure(report, contender);
    let [combinators, looping] = [ours::COMBINATORS, ours::ASYNC]
        .map(|ours| measure(ours).unwrap_or_else(|| Figure::skipped(ours.0)));
    let (carboxyl, tokio) = (measure(callbacks::CARBOXYL), measure(tasks::TOKIO));
    let peers =
        [signals::FUTURES_SIGNALS, sycamore::SYCAMORE, leptos::REACTIVE_GRAPH, callbacks::SODIUM];
    let peers = peers.map(measure);

    let name = workload.name();
    if peers.iter().any(Option::is_some) {
        report.at_most(&name, &combinators, 0.8, &Figure::least(peers.iter().flatten()));
    }
    if let Some(carboxyl) = &carboxyl {
        report.at_most(&name, &combinators, 1.0, carboxyl);
    }
    if matches!(workload, Workload::OneOf(_) | Workload::Fan) {
        report.at_most(
            &name,
            &looping,
            1.0,
            &Figure::least([&peers[0], &tokio].into_iter().flatten()),
        );
    }
    let others = peers.iter().chain([&carboxyl, &tokio]).flatten();
    report.note(&name, [&combinators, &looping].into_iter().chain(others));
}
