//! The runtime beside other reactive libraries.

mod alien;
mod carboxyl;
mod footprint;
mod graph;
mod leptos;
mod long_run;
mod ours;
mod rounds;
mod signals;
mod sodium;
mod sycamore;
mod tasks;
mod workload;

use std::process::ExitCode;

use meanwhile_benches::{Assignment, Counting, Figure, Report};

use rounds::Library;
use workload::Workload;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const LIBRARIES: [Library; 10] = [
    ours::COMBINATORS,
    ours::ASYNC,
    alien::ALIEN_SIGNALS,
    alien::UNBOXED,
    sycamore::SYCAMORE,
    signals::FUTURES_SIGNALS,
    carboxyl::CARBOXYL,
    leptos::REACTIVE_GRAPH,
    sodium::SODIUM,
    tasks::TOKIO,
];

fn main() -> ExitCode {
    // Some peers recurse through all of the cellx graph.
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap()
}

fn run() -> ExitCode {
    if let Some(assignment) = Assignment::of_this_process() {
        serve(&assignment);
    }
    let mut report = Report::new("core");
    for workload in Workload::all() {
        time(&mut report, workload);
        count(&mut report, workload);
    }
    footprint::measure(&mut report);
    long_run::measure(&mut report);
    report.finish()
}

fn serve(assignment: &Assignment) -> ! {
    for workload in Workload::all() {
        for (who, build) in LIBRARIES {
            if assignment.is(workload.name(), who) {
                assignment.serve(build(workload).map(|play| rounds::checked(workload, play)));
            }
        }
    }
    long_run::serve(assignment)
}

fn time(report: &mut Report, workload: Workload) {
    let name = workload.name();
    let start = |(who, _): Library| Some(report.apart(name, who)?.per(workload.parts()));
    let contenders = LIBRARIES.into_iter().filter_map(start).collect();
    let figures = report.time_all(name, contenders);

    let (combinators, best) = (least_of(&figures, &[ours::COMBINATORS]), best(&figures, workload));
    match workload.target() {
        Some(target) => report.at_most(name, &combinators, target, &best),
        None => report.compare(name, &combinators, &best),
    }
    if matches!(workload, Workload::OneOf(_) | Workload::Fan) {
        let executors = least_of(&figures, &[signals::FUTURES_SIGNALS, tasks::TOKIO]);
        report.at_most(name, &least_of(&figures, &[ours::ASYNC]), 1.0, &executors);
    }
    report.note(name, &figures);
}

fn count(report: &mut Report, workload: Workload) {
    // It is far from the best on every row, and would take minutes under callgrind.
    let mut counted = Vec::from(LIBRARIES.map(|(who, _)| who));
    counted.retain(|&who| who != sodium::SODIUM.0);
    let name = workload.name();
    let figures = report.instructions(name, &counted, workload.rounds_to_count(), workload.parts());
    report.compare(name, &least_of(&figures, &[ours::COMBINATORS]), &best(&figures, workload));
    report.note(name, &figures);
}

/// The least figure of a peer. Plain tokio is no reactive library, and is the peer only for timers.
fn best(figures: &[Figure], workload: Workload) -> Figure {
    let [_, _, reactive @ .., tokio] = LIBRARIES;
    match workload {
        Workload::Timers => least_of(figures, &[tokio]),
        _ => least_of(figures, &reactive),
    }
}

fn least_of(figures: &[Figure], libraries: &[Library]) -> Figure {
    let is_among = |figure: &&Figure| libraries.iter().any(|&(who, _)| who == figure.who());
    Figure::least(figures.iter().filter(is_among))
}
