//! Running many cases on both sides, and reporting where they differ.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;

use crate::language::{Case, Seen};
use crate::random::{self, Features};
use crate::shrink::shrink;
use crate::watchdog::watch;
use crate::{model, runtime};

const DEFAULT_SEEDS: u64 = 2000;

struct Comparison {
    expected: Vec<Seen>,
    seen: Vec<Seen>,
    /// The open question that cut the case short.
    open: Option<&'static str>,
}

impl Comparison {
    fn of(case: &Case) -> Self {
        let actions = case.actions();
        let (expected, open) = model::run(case, &actions);
        Self { seen: runtime::run(case, &actions, &expected), expected, open }
    }

    /// The first action after which the two differ, and in what way.
    fn difference(&self) -> Option<(usize, &'static str)> {
        let at = self.expected.iter().zip(&self.seen).position(|(ours, theirs)| ours != theirs)?;
        let kind = match (&self.expected[at], &self.seen[at]) {
            (_, Seen::Failed(_)) => "a panic or an error",
            (_, Seen::ForkFailed(_)) => "a fork that fails",
            (_, Seen::Forked(_)) => "a fork with the wrong form",
            (_, Seen::Cycle) => "a cycle that is not there",
            (Seen::Cycle, _) => "a cycle that is missed",
            (Seen::Ran { emissions: a, .. }, Seen::Ran { emissions: b, .. }) if a != b => {
                "wrong emissions"
            }
            (Seen::Ran { calls: a, .. }, Seen::Ran { calls: b, .. }) if a != b => {
                "wrong calls of closures"
            }
            _ => "wrong requests",
        };
        Some((at, kind))
    }
}

fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{name} is not a number"));
    std::env::var(name).map_or(default, parse)
}

/// Panics with the first case of each kind of difference, shrunk.
pub(crate) fn search(features: impl Fn(&mut Rng) -> Features + Sync) {
    let case_of = |seed| {
        let mut rng = Rng::with_seed(seed);
        let features = features(&mut rng);
        random::case(rng, features)
    };
    let report = watch(case_of, |take_up| report(case_of, take_up));
    assert!(report.is_empty(), "{report}");
}

fn report(case_of: impl Fn(u64) -> Case, take_up: &dyn Fn(u64)) -> String {
    let (first, count) =
        (setting("MEANWHILE_FIRST_SEED", 0), setting("MEANWHILE_SEEDS", DEFAULT_SEEDS));
    let (mut failures, mut questions) = (BTreeMap::new(), BTreeMap::<_, u64>::new());
    for seed in first..first + count {
        take_up(seed);
        let case = case_of(seed);
        let comparison = Comparison::of(&case);
        if let Some((_, kind)) = comparison.difference() {
            failures.entry(kind).or_insert_with(|| (0, seed, case)).0 += 1;
        }
        if let Some(question) = comparison.open {
            *questions.entry(question).or_default() += 1;
        }
    }
    let cut_short: u64 = questions.values().sum();
    println!("{cut_short} of {count} cases were cut short by an open question: {questions:#?}");

    let mut report = String::new();
    for (kind, (cases, seed, case)) in failures {
        take_up(seed);
        let story = story(case, kind);
        writeln!(report, "\n{kind} in {cases} cases, first at seed {seed}:\n{story}").unwrap();
    }
    if count >= 100 && cut_short > count / 2 {
        report += "\ntoo few cases were compared to their end";
    }
    report
}

/// The case, shrunk, and what happens in it up to the difference.
fn story(case: Case, kind: &str) -> String {
    let case =
        shrink(case, |case| Comparison::of(case).difference().is_some_and(|it| it.1 == kind));
    let comparison = Comparison::of(&case);
    let Some((last, _)) = comparison.difference() else {
        return format!("{case}  It did not fail when it was run again.");
    };
    let mut story = case.to_string();
    for (action, expected) in case.actions().iter().zip(&comparison.expected).take(last + 1) {
        writeln!(story, "  {action:?}").unwrap();
        if *expected != Seen::Nothing {
            writeln!(story, "    model:   {expected:?}").unwrap();
        }
    }
    story + &format!("    runtime: {:?}", comparison.seen[last])
}
