//! The workloads, and the check that every contender does the same work.

use std::cell::Cell;
use std::ops::Range;
use std::time::Instant;

use meanwhile_benches::{Figure, Report, is_apart};

pub(crate) const FAN: usize = 1_000;
pub(crate) const CHAIN: usize = 100;
pub(crate) const LAYERS: usize = 1_000;
pub(crate) const CHURN: usize = 10_000;
pub(crate) const MANY: usize = 100_000;

/// In round `n`, from 1 up, the value sent is `n`.
#[derive(Clone, Copy)]
pub(crate) enum Workload {
    /// This many sources have a watcher each, and the one that [`pick`] names fires.
    OneOf(usize),
    /// One source has [`FAN`] watchers.
    Fan,
    /// A source goes through [`CHAIN`] boxed maps that each add one, to a watcher.
    Chain,
    /// A watcher sees the sum of `n + 1` and `2n`, which are two nodes derived from the source.
    Diamond,
    /// The four [`cellx_inputs`] change together, and a watcher sees the sum of the last of
    /// [`LAYERS`] layers.
    Cellx,
    /// Each of [`CHURN`] sources gets a watcher, which sees its value of 1. All are then dropped.
    Churn,
    /// [`MANY`] timers are set, for [`timer_millis`], and all ring.
    Timers,
    /// The item that [`pick`] names changes in a list of [`MANY`], and a watcher of the list sees
    /// its position plus its value.
    ListItem,
}

/// Plays the given rounds.
pub(crate) type Rounds = Box<dyn FnMut(Range<u64>)>;

pub(crate) fn each_round(mut round: impl FnMut(u64) + 'static) -> Option<Rounds> {
    Some(Box::new(move |rounds| rounds.for_each(&mut round)))
}

thread_local! {
    static SEEN: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

/// What every watcher does.
#[inline]
pub(crate) fn watch(value: u64) {
    let (count, sum) = SEEN.get();
    SEEN.set((count + 1, sum.wrapping_add(value)));
}

pub(crate) fn watched() -> u64 {
    SEEN.get().0
}

/// Scattered, so that a large workload cannot stay in the cache.
#[inline]
pub(crate) fn pick(round: u64, among: usize) -> usize {
    (((round.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) * among as u64) >> 32) as usize
}

pub(crate) fn cellx_inputs(round: u64) -> [i64; 4] {
    if round.is_multiple_of(2) { [1, 2, 3, 4] } else { [4, 3, 2, 1] }
}

pub(crate) fn cellx_sum(cells: [i64; 4]) -> u64 {
    cells.iter().fold(0, |sum, cell| sum * 100 + cell) as u64
}

pub(crate) fn timer_millis(timer: usize) -> u64 {
    1 + pick(timer as u64, 1_000) as u64
}

impl Workload {
    pub(crate) fn name(self) -> String {
        match self {
            Self::OneOf(MANY) => "one of 100,000 sources fires".into(),
            Self::OneOf(count) => format!("one of {count} sources fires"),
            Self::Fan => "one source, 1,000 watchers (each)".into(),
            Self::Chain => "a chain of 100 boxed maps".into(),
            Self::Diamond => "diamond".into(),
            Self::Cellx => "cellx, 1,000 layers".into(),
            Self::Churn => "create and drop 10,000 watchers (each)".into(),
            Self::Timers => "100,000 timers (each)".into(),
            Self::ListItem => "change one of 100,000 list items".into(),
        }
    }

    fn watchers(self) -> usize {
        match self {
            Self::Fan => FAN,
            Self::Churn => CHURN,
            Self::Timers => MANY,
            _ => 1,
        }
    }

    /// The sum of what the watchers must see in each round.
    fn expected(self) -> impl Fn(u64) -> u64 {
        let layer = |[a, b, c, d]: [i64; 4], _| [b, a - c, b + d, c];
        let cellx = [0, 1].map(|round| cellx_sum((0..LAYERS).fold(cellx_inputs(round), layer)));
        let timers = (0..MANY).map(timer_millis).sum();
        move |round| match self {
            Self::OneOf(_) => round,
            Self::Fan => round * FAN as u64,
            Self::Chain => round + CHAIN as u64,
            Self::Diamond => 3 * round + 1,
            Self::Cellx => cellx[round as usize % 2],
            Self::Churn => CHURN as u64,
            Self::Timers => timers,
            Self::ListItem => pick(round, MANY) as u64 + round,
        }
    }

    /// The time for each watcher woken, or `None` if the contender cannot express the workload.
    pub(crate) fn measure(self, report: &mut Report, contender: Contender) -> Option<Figure> {
        let (who, build) = contender;
        if !report.wants(&self.name(), who) {
            return Some(Figure::skipped(who));
        }
        if !is_apart() {
            return Some(report.time_apart(&self.name(), who)?.per(self.watchers()));
        }
        let (mut play, mut next, expected) = (build(self)?, 1, self.expected());
        let figure = report.time(&self.name(), who, |bencher| {
            bencher.iter_custom(|count| {
                let rounds = next..next + count;
                next = rounds.end;
                SEEN.set((0, 0));
                let start = Instant::now();
                play(rounds.clone());
                let time = start.elapsed();
                let sum = rounds.map(&expected).fold(0, u64::wrapping_add);
                assert_eq!(
                    SEEN.get(),
                    (count * self.watchers() as u64, sum),
                    "{who} did other work"
                );
                time
            });
        });
        Some(figure.per(self.watchers()))
    }
}

/// A library's name, and how it plays a workload.
pub(crate) type Contender = (&'static str, fn(Workload) -> Option<Rounds>);
