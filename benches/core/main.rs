//! The runtime beside other reactive libraries.

mod alien;
mod carboxyl;
mod chart;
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

use std::path::Path;
use std::process::ExitCode;

use meanwhile_benches::{Assignment, Counting, Figure, Ratio, Report};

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
    let bar = |workload: Workload| Some((workload.name(), measure(&mut report, workload)?));
    let bars: Vec<_> = Workload::all().filter_map(bar).collect();
    if bars.len() == Workload::all().count() {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("performance.svg");
        chart::draw(&file, &bars).expect("the chart can be written");
        println!("The chart is in {}", file.display());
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

/// Gives the time of our combinators against the best peer's.
fn measure(report: &mut Report, workload: Workload) -> Option<Ratio> {
    let name = workload.name();
    let start = |(who, _): Library| Some(report.apart(name, who)?.per(workload.parts()));
    let contenders = LIBRARIES.into_iter().filter_map(start).collect();
    let times = report.time_all(name, contenders);

    // It is far from the best on every row, and would take minutes under callgrind.
    let mut counted = Vec::from(LIBRARIES.map(|(who, _)| who));
    counted.retain(|&who| who != sodium::SODIUM.0);
    let counts = report.instructions(name, &counted, workload.rounds_to_count(), workload.parts());

    let combinators = least_of(&times, &[ours::COMBINATORS]).beside(&counts);
    let best = best(&times, workload).beside(&counts);
    match workload.target() {
        Some(target) => report.at_most(name, &combinators, target, &best),
        None => report.compare(name, &combinators, &best),
    }
    if matches!(workload, Workload::OneOf(_) | Workload::Fan) {
        let executors = least_of(&times, &[signals::FUTURES_SIGNALS, tasks::TOKIO]).beside(&counts);
        report.at_most(name, &least_of(&times, &[ours::ASYNC]).beside(&counts), 1.0, &executors);
    }
    report.detail(name, &times);
    report.detail(name, &counts);
    Ratio::of(&combinators, &best)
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
