//! The experiments of *Reflection without Remorse*: with a queue, the time for each element does not
//! depend on their number. Without one it grows in proportion.

#[path = "../../crates/meanwhile-seq/examples/reflection/effects.rs"]
#[expect(dead_code, reason = "the experiments use a part of the example")]
mod effects;
#[path = "../../crates/meanwhile-seq/examples/reflection/iteratee.rs"]
mod iteratee;
mod iteratees;
#[path = "../../crates/meanwhile-seq/examples/reflection/logic.rs"]
#[expect(dead_code, reason = "the experiments use a part of the example")]
mod logic;
mod ours;
mod plot;
mod searches;

use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;

use meanwhile_benches::{Contender, Figure, Report};
use plot::{Curve, Panel};

type Run = fn(u64) -> u64;

const EXPERIMENTS: [(&str, Run, &str, Run); 5] = [
    ("left-nested sumInput", ours::sum_input, "direct", iteratees::sum_input),
    ("repeated par", ours::repeated_par, "codensity", iteratees::repeated_par),
    ("seqN over the naturals", ours::seq_n, "two continuations", searches::seq_n),
    ("left-nested mplus", ours::left_mplus, "direct", searches::left_mplus),
    ("cut as an effect", ours::cut, "direct", searches::cut),
];

fn contender(who: &str, run: Run, count: u64) -> Contender<'static> {
    let round = move || assert_eq!(run(black_box(count)), count * (count + 1) / 2);
    Contender::new(&format!("{who} at {count}"), round).per(count as usize)
}

fn curve(sizes: &[u64], figures: &[Figure]) -> Option<Curve> {
    sizes.iter().zip(figures).map(|(&size, figure)| Some((size as f64, figure.value()?))).collect()
}

fn main() -> ExitCode {
    let mut report = Report::new("reflection");
    let (sizes, reachable) = ([1_000, 10_000, 100_000], [100, 400, 1_600]);
    let panels = EXPERIMENTS.map(|(title, run, baseline, run_baseline)| {
        let ours = report.time(title, sizes.map(|count| contender("queue", run, count)));
        let other =
            report.time(title, reachable.map(|count| contender(baseline, run_baseline, count)));
        report.at_most(title, &Figure::most(&ours), 2.0, &Figure::least(&ours));
        // A quadratic one would come to 1/16.
        report.at_most(&format!("{title}, with no queue"), &other[0], 0.125, &other[2]);
        let curves = [("queue", curve(&sizes, &ours)?), (baseline, curve(&reachable, &other)?)];
        Some(Panel { title, curves })
    });
    if let Some(panels) = panels.into_iter().collect::<Option<Vec<_>>>() {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("reflection.svg");
        plot::draw(&file, &panels).expect("the plot can be written");
        println!("The plot is in {}", file.display());
    }
    report.finish()
}
