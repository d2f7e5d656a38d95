//! Measurements, and the table of ratios beside their targets.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs};

use criterion::{Bencher, Criterion, SamplingMode};

const ONLY: &str = "MEANWHILE_BENCH_ONLY";
const APART: &str = "MEANWHILE_BENCH_APART";

/// Whether this is a process that [`Report::time_apart`] started.
pub fn is_apart() -> bool {
    env::var_os(APART).is_some()
}

/// A measured quantity, with the name of who it was measured on.
#[derive(Clone, Debug)]
pub struct Figure {
    who: String,
    /// There is none if a filter left the benchmark out.
    value: Option<f64>,
    unit: Unit,
}

#[derive(Clone, Copy, Debug)]
enum Unit {
    Nanoseconds,
    Other(&'static str),
}

impl Figure {
    /// A quantity that is counted and not timed, such as bytes.
    pub fn counted(who: &str, value: f64, unit: &'static str) -> Self {
        Self { who: who.into(), value: Some(value), unit: Unit::Other(unit) }
    }

    /// Stands for a benchmark that the run does not [want](Report::wants).
    pub fn skipped(who: &str) -> Self {
        Self { who: who.into(), value: None, unit: Unit::Nanoseconds }
    }

    /// The figure for each of `count` things done in one iteration.
    pub fn per(self, count: usize) -> Self {
        Self { value: self.value.map(|value| value / count as f64), ..self }
    }

    /// The quantity, with times in nanoseconds, unless it was not measured.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The same figure under another name.
    pub fn named(self, who: &str) -> Self {
        Self { who: who.into(), ..self }
    }

    /// The smallest of `figures`.
    pub fn least<'a>(figures: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::extreme(figures, 1.0)
    }

    /// The largest of `figures`.
    pub fn most<'a>(figures: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::extreme(figures, -1.0)
    }

    /// One that was not measured sorts first, so that no verdict rests on a part of the field.
    fn extreme<'a>(figures: impl IntoIterator<Item = &'a Self>, sign: f64) -> Self {
        let key = |figure: &Self| figure.value.map_or(f64::NEG_INFINITY, |value| sign * value);
        figures.into_iter().min_by(|a, b| key(a).total_cmp(&key(b))).expect("no figures").clone()
    }

    fn shown(&self) -> Option<String> {
        let (value, unit) = match (self.value?, self.unit) {
            (value, Unit::Other(unit)) => (value, unit),
            (time, _) if time < 1e4 => (time, "ns"),
            (time, _) if time < 1e7 => (time / 1e3, "µs"),
            (time, _) => (time / 1e6, "ms"),
        };
        let decimals = usize::from(value < 100.0 && value.fract() != 0.0);
        Some(format!("{} {value:.decimals$} {unit}", self.who))
    }
}

/// One group's run.
pub struct Report {
    group: &'static str,
    criterion: Criterion,
    /// Emptied at the start, so that every figure is from this run.
    folder: PathBuf,
    rows: String,
    missed: usize,
}

impl Report {
    /// Starts a group. Criterion's own arguments, such as a filter, are read from the command line.
    pub fn new(group: &'static str) -> Self {
        let binary = env::current_exe().expect("the benchmark knows its own path");
        let folder = binary.with_file_name(format!("{group}-figures"));
        if folder.exists() && !is_apart() {
            fs::remove_dir_all(&folder).expect("the last run's figures can be removed");
        }
        let criterion = Criterion::default()
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1))
            .sample_size(15)
            .nresamples(2_000)
            .configure_from_args()
            .output_directory(&folder);
        Self { group, criterion, folder, rows: String::new(), missed: 0 }
    }

    /// Whether to set a benchmark up at all. For profiling, `MEANWHILE_BENCH_ONLY` lists parts of
    /// names such as `diamond/sycamore`, with commas between.
    pub fn wants(&self, workload: &str, who: &str) -> bool {
        let name = format!("{}/{}", slug(workload), slug(who));
        env::var(ONLY).map_or(true, |only| only.split(',').any(|part| name.contains(part)))
    }

    /// Runs a criterion benchmark, and gives the median time of one iteration.
    pub fn time(&mut self, workload: &str, who: &str, run: impl FnMut(&mut Bencher<'_>)) -> Figure {
        let (workload, name) = (slug(workload), slug(who));
        let mut group = self.criterion.benchmark_group(&workload);
        group.sampling_mode(SamplingMode::Flat).bench_function(&name, run);
        group.finish();
        self.read(&workload, who)
    }

    /// Runs one benchmark of this binary in a process of its own, so that it does not inherit a heap
    /// that another has scattered. Gives `None` if that process measures nothing.
    pub fn time_apart(&self, workload: &str, who: &str) -> Option<Figure> {
        let mut process =
            Command::new(env::current_exe().expect("the benchmark knows its own path"));
        process
            .args(env::args_os().skip(1))
            .env(APART, "1")
            .env(ONLY, format!("{}/{}", slug(workload), slug(who)));
        assert!(
            process.status().expect("the benchmark can start itself").success(),
            "{who} failed"
        );
        Some(self.read(workload, who)).filter(|figure| figure.value.is_some())
    }

    fn read(&self, workload: &str, who: &str) -> Figure {
        let estimates =
            fs::read(self.folder.join(slug(workload)).join(slug(who)).join("new/estimates.json"));
        let value = estimates.ok().map(|json| {
            let json: serde_json::Value =
                serde_json::from_slice(&json).expect("criterion wrote JSON");
            json["median"]["point_estimate"].as_f64().expect("criterion wrote a median")
        });
        Figure { who: who.into(), value, unit: Unit::Nanoseconds }
    }

    /// States the target that `ours` is at most `target` times `other`.
    pub fn at_most(&mut self, what: &str, ours: &Figure, target: f64, other: &Figure) {
        if let Some(ratio) = ours.value.zip(other.value).map(|(ours, other)| ours / other) {
            let shown = if ratio < 0.1 { format!("{ratio:.3}") } else { format!("{ratio:.2}") };
            let figures =
                [ours, other].map(|figure| figure.shown().unwrap_or_default()).join(" | ");
            self.row(what, &figures, &shown, target, ratio <= target);
        }
    }

    /// States the target that `ours` is at most `target`, in its own unit.
    pub fn within(&mut self, what: &str, ours: &Figure, target: f64) {
        if let Some((value, shown)) = ours.value.zip(ours.shown()) {
            self.row(what, &format!("{shown} |"), "", target, value <= target);
        }
    }

    /// Lists figures that have no target of their own.
    pub fn note<'a>(&mut self, what: &str, figures: impl IntoIterator<Item = &'a Figure>) {
        let shown: Vec<_> = figures.into_iter().filter_map(Figure::shown).collect();
        if !shown.is_empty() {
            writeln!(self.rows, "| {what} | | {} | | | |", shown.join(", ")).unwrap();
        }
    }

    fn row(&mut self, what: &str, figures: &str, ratio: &str, target: f64, met: bool) {
        self.missed += usize::from(!met);
        let verdict = if met { "met" } else { "**missed**" };
        writeln!(self.rows, "| {what} | {figures} | {ratio} | ≤ {target} | {verdict} |").unwrap();
    }

    /// Prints the table. Under `MEANWHILE_BENCH_CHECK`, a missed target is a failure.
    pub fn finish(self) -> ExitCode {
        if is_apart() {
            return ExitCode::SUCCESS;
        }
        println!("\n## {}\n", self.group);
        println!("| Workload | Measured | Against | Ratio | Target | |\n|---|---|---|---|---|---|");
        println!("{}\nTargets missed: {}", self.rows, self.missed);
        let failed = self.missed > 0 && env::var_os("MEANWHILE_BENCH_CHECK").is_some();
        if failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }
}

impl std::fmt::Debug for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Report").field("group", &self.group).finish_non_exhaustive()
    }
}

/// A name that criterion uses for a folder as it is.
fn slug(name: &str) -> String {
    let words =
        name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
    let slug = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    assert!(slug.len() <= 64, "criterion would shorten the name `{slug}`");
    slug
}
