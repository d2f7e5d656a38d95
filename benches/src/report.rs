//! One group's run, and its table of ratios beside their targets.

use std::process::{self, Command, ExitCode};
use std::thread;

use crate::options::{Options, name};
use crate::process::{Process, this_binary};
use crate::ratio::{Ratio, Verdict};
use crate::{Contender, Figure, instructions, sampling};

/// One group's run.
#[derive(Debug)]
pub struct Report {
    group: &'static str,
    options: Options,
    contests: usize,
    rows: Vec<String>,
    details: Vec<String>,
    verdicts: Vec<Verdict>,
}

impl Report {
    /// Starts a group, with the options in the environment and on the command line.
    pub fn new(group: &'static str) -> Self {
        let options = Options::read().unwrap_or_else(|refusal| {
            eprintln!("error: {refusal}");
            process::exit(2)
        });
        Self::with(group, options)
    }

    fn with(group: &'static str, options: Options) -> Self {
        Self {
            group,
            options,
            contests: 0,
            rows: Vec::new(),
            details: Vec::new(),
            verdicts: Vec::new(),
        }
    }

    /// Whether to set a benchmark up at all. `MEANWHILE_BENCH_ONLY` lists parts of names such as
    /// `diamond/sycamore`, with commas between.
    pub fn wants(&self, workload: &str, who: &str) -> bool {
        !self.options.no_times && self.options.selects(workload, who)
    }

    /// Times the contenders in turns. Only times from one call can be compared.
    pub fn time<const N: usize>(
        &mut self,
        workload: &str,
        contenders: [Contender<'_>; N],
    ) -> [Figure; N] {
        self.time_all(workload, contenders.into()).try_into().expect("each has a figure")
    }

    /// Like [`time`](Self::time), for any number.
    pub fn time_all(&mut self, workload: &str, mut contenders: Vec<Contender<'_>>) -> Vec<Figure> {
        let mut figures: Vec<_> = contenders.iter().map(|one| Figure::missing(&one.who)).collect();
        let (places, mut wanted): (Vec<_>, Vec<_>) = (figures.iter_mut().zip(&mut contenders))
            .filter(|(_, contender)| self.wants(workload, &contender.who))
            .unzip();
        if !wanted.is_empty() {
            eprintln!("timing {workload}");
        }
        self.contests += 1;
        for (figure, samples) in places.into_iter().zip(sampling::take_turns(&mut wanted)) {
            *figure = Figure::timed(figure.who(), self.contests, samples);
        }
        figures
    }

    /// A contender in a process of its own, which finds it by its [`Assignment`](crate::Assignment).
    /// Gives `None` if it cannot express the workload.
    pub fn apart(&self, workload: &str, who: &str) -> Option<Contender<'static>> {
        if !self.wants(workload, who) {
            return Some(Contender::new(who, || unreachable!("only the wanted are timed")));
        }
        let started = Process::start(Command::new(this_binary()), name(workload, who));
        let mut process = started.expect("the benchmark can start itself")?;
        Some(Contender::self_timed(who, move |rounds| process.play(rounds)))
    }

    /// The instructions for each of the `parts` of a round, over `rounds` rounds, of contenders that
    /// can run [`apart`](Self::apart). Those that cannot express the workload are left out.
    pub fn instructions(
        &self,
        workload: &str,
        contenders: &[&str],
        rounds: u64,
        parts: usize,
    ) -> Vec<Figure> {
        let count = |who: &str| {
            if self.options.no_instructions || !self.options.selects(workload, who) {
                return Some(Figure::missing(who));
            }
            let name = name(workload, who);
            eprintln!("counting {name}");
            match instructions::count(name, rounds) {
                Ok(total) => {
                    let each = total? as f64 / rounds as f64 / parts as f64;
                    Some(Figure::counted(who, each, "instructions"))
                }
                Err(error) => {
                    eprintln!("no count for {who}: {error}. Is valgrind installed?");
                    Some(Figure::missing(who))
                }
            }
        };
        // Counts do not disturb each other.
        thread::scope(|scope| {
            let counts: Vec<_> = contenders.iter().map(|who| scope.spawn(|| count(who))).collect();
            counts.into_iter().filter_map(|count| count.join().expect("a count failed")).collect()
        })
    }

    /// States the target that `ours` is at most `target` times `other`.
    pub fn at_most(&mut self, what: &str, ours: &Figure, target: f64, other: &Figure) {
        let Some(ratio) = Ratio::of(ours, other) else { return self.missing(what, [ours, other]) };
        self.judge(format!("{what} | {ours} | {other} | {ratio}"), ratio, target);
    }

    /// States the target that a count is at most `target`.
    pub fn within(&mut self, what: &str, ours: &Figure, target: f64) {
        let Some(value) = ours.value() else { return self.missing(what, [ours]) };
        self.judge(format!("{what} | {ours} | |"), Ratio::exact(value), target);
    }

    /// Gives a ratio that has no target.
    pub fn compare(&mut self, what: &str, ours: &Figure, other: &Figure) {
        let Some(ratio) = Ratio::of(ours, other) else { return self.missing(what, [ours, other]) };
        self.rows.push(format!("| {what} | {ours} | {other} | {ratio} | | |"));
    }

    /// Lists figures that have no target of their own.
    pub fn note<'a>(&mut self, what: &str, figures: impl IntoIterator<Item = &'a Figure>) {
        if let Some(present) = self.present(what, figures) {
            self.rows.push(format!("| {what} | | {present} | | | |"));
        }
    }

    /// Likewise, in a second table that has every contender.
    pub fn detail<'a>(&mut self, what: &str, figures: impl IntoIterator<Item = &'a Figure>) {
        if let Some(present) = self.present(what, figures) {
            self.details.push(format!("| {what} | {present} |"));
        }
    }

    /// Lists those that were measured, and reports the others as missing.
    fn present<'a>(
        &mut self,
        what: &str,
        figures: impl IntoIterator<Item = &'a Figure>,
    ) -> Option<String> {
        let (present, absent): (Vec<_>, Vec<_>) =
            figures.into_iter().partition(|figure| figure.value().is_some());
        if !absent.is_empty() {
            self.missing(what, absent);
        }
        (!present.is_empty()).then(|| listed(present))
    }

    fn judge(&mut self, cells: String, ratio: Ratio, target: f64) {
        let verdict = ratio.at_most(target);
        let word = match verdict {
            Verdict::Met => "met",
            Verdict::Draw => "draw",
            _ => "**missed**",
        };
        self.verdicts.push(verdict);
        self.rows.push(format!("| {cells} | ≤ {target} | {word} |"));
    }

    fn missing<'a>(&mut self, what: &str, figures: impl IntoIterator<Item = &'a Figure>) {
        let Options { only, no_times, no_instructions, .. } = &self.options;
        if only.is_empty() && !no_times && !no_instructions {
            self.verdicts.push(Verdict::Missing);
            self.rows.push(format!("| {what} | | {} | | | **missing** |", listed(figures)));
        }
    }

    fn tally(&self, verdict: Verdict) -> usize {
        self.verdicts.iter().filter(|&&given| given == verdict).count()
    }

    fn passes(&self) -> bool {
        !self.options.check || self.tally(Verdict::Missed) + self.tally(Verdict::Missing) == 0
    }

    /// Prints the table. Under `MEANWHILE_BENCH_CHECK`, a missed target is a failure, and so is a
    /// missing figure unless only a part of the run was asked for.
    pub fn finish(self) -> ExitCode {
        println!("\n## {}\n", self.group);
        if self.rows.is_empty() && self.details.is_empty() {
            println!("No row is complete. A name is like `one-of-10-sources-fires/sycamore`.");
        }
        if !self.rows.is_empty() {
            println!("| Workload | Measured | Against | Ratio | Target | |");
            println!("|---|---|---|---|---|---|\n{}", self.rows.join("\n"));
        }
        if !self.details.is_empty() {
            println!("\n| Workload | Every contender |\n|---|---|\n{}", self.details.join("\n"));
        }
        let [missed, drawn, missing] =
            [Verdict::Missed, Verdict::Draw, Verdict::Missing].map(|verdict| self.tally(verdict));
        println!("\nTargets missed: {missed}. Draws: {drawn}. Rows that lack a figure: {missing}.");
        if self.passes() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

fn listed<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> String {
    figures.into_iter().map(Figure::to_string).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use std::array;

    use super::*;

    fn passes(only: &[&str], state: impl Fn(&mut Report)) -> bool {
        let only = only.iter().map(|&part| part.into()).collect();
        let mut report = Report::with("test", Options { check: true, only, ..Options::default() });
        state(&mut report);
        report.passes()
    }

    #[test]
    fn a_missing_figure_fails_the_check_unless_there_is_a_filter() {
        let (one, none) = (Figure::counted("one", 1.0, "bytes"), Figure::missing("none"));
        let rows: [&dyn Fn(&mut Report); 7] = [
            &|report| report.at_most("row", &none, 2.0, &one),
            &|report| report.at_most("row", &one, 2.0, &Figure::least([&one, &none])),
            &|report| report.at_most("row", &one, 2.0, &Figure::least([])),
            &|report| report.within("row", &none, 2.0),
            &|report| report.compare("row", &one, &none),
            &|report| report.note("row", [&one, &none]),
            &|report| report.detail("row", [&one, &none]),
        ];
        for row in rows {
            assert!(!passes(&[], row) && passes(&["other"], row));
        }
    }

    #[test]
    fn a_draw_passes_the_check_and_a_miss_does_not() {
        let ours = Figure::timed("ours", 0, array::from_fn(|pass| pass as f64));
        let other = Figure::timed("other", 0, array::from_fn(|_| 10.0));
        assert!(passes(&[], |report| report.at_most("row", &ours, 0.8, &other)));
        assert!(!passes(&["row"], |report| report.at_most("row", &ours, 0.4, &other)));
    }
}
