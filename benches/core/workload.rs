//! The workloads, what their watchers must see, and their targets.

use crate::graph::Shape;

pub(crate) const FAN: usize = 1_000;
pub(crate) const CHAIN: usize = 100;
pub(crate) const NESTING: usize = 30;
pub(crate) const CHURN: usize = 10_000;
pub(crate) const MANY: usize = 100_000;

/// In round `n`, from 1 up, the value sent is `n`.
#[derive(Clone, Copy)]
pub(crate) enum Workload {
    /// This many sources have a watcher each, and the one that [`pick`] names fires.
    OneOf(usize),
    /// One source has [`FAN`] watchers.
    Fan,
    /// A source goes through [`CHAIN`] boxed maps or closures that each add one, to a watcher.
    /// Nothing is cached.
    Chain,
    /// A watcher sees the sum of `n + 1` and `2n`, which each read the source. Nothing is cached.
    Diamond,
    /// A graph in which every node keeps its value.
    Cached(Shape),
    /// A source has a watcher under [`NESTING`] boxed races.
    Nested(Rival),
    /// A watcher follows one of two cells, which hold 0 and 1. Each event ends that phase, and in
    /// the next it follows the other.
    Phases(Ending),
    /// Each of [`CHURN`] sources gets a watcher, which sees its value of 1. All are then dropped.
    Churn,
    /// [`MANY`] timers are set, for [`timer_millis`], and all ring.
    Timers,
    /// Each of [`MANY`] items of a list adds its position to what its source sends. The one that
    /// [`pick`] names changes, and a watcher sees its new value.
    ListItem,
    /// The same, and the watcher keeps each snapshot of the list until it has the next.
    KeptList,
}

/// What each of the nested races is against.
#[derive(Clone, Copy)]
pub(crate) enum Rival {
    /// A future that never ends, so that only the nesting is measured.
    Never,
    /// A source of its own, which stays silent.
    Source,
}

/// The combinator that ends a phase. The peers have one way for both.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    Until,
    First,
}

/// Scattered, so that a large workload cannot stay in the cache.
#[inline]
pub(crate) fn pick(round: u64, among: usize) -> usize {
    (((round.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) * among as u64) >> 32) as usize
}

pub(crate) fn timer_millis(timer: usize) -> u64 {
    1 + pick(timer as u64, 1_000) as u64
}

impl Workload {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        use Workload::*;
        let plain = [OneOf(10), OneOf(MANY), Fan, Chain, Diamond];
        let nested = [Rival::Never, Rival::Source].map(Nested);
        let phases = [Ending::Until, Ending::First].map(Phases);
        let large = [Churn, Timers, ListItem, KeptList];
        plain.into_iter().chain(Shape::ALL.map(Cached)).chain(nested).chain(phases).chain(large)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::OneOf(MANY) => "one of 100,000 sources fires",
            Self::OneOf(_) => "one of 10 sources fires",
            Self::Fan => "one source, 1,000 watchers (each)",
            Self::Chain => "a chain of 100 boxed maps",
            Self::Diamond => "a plain diamond",
            Self::Cached(shape) => shape.name(),
            Self::Nested(Rival::Never) => "a watcher under 30 nested races",
            Self::Nested(Rival::Source) => "30 nested races against silent sources",
            Self::Phases(Ending::Until) => "a phase change by until",
            Self::Phases(Ending::First) => "a phase change by first",
            Self::Churn => "create and drop 10,000 watchers (each)",
            Self::Timers => "100,000 timers (each)",
            Self::ListItem => "change one of 100,000 list items",
            Self::KeptList => "change a list whose last snapshot is kept",
        }
    }

    /// The most that our combinators may take, as a multiple of the best peer's time.
    pub(crate) fn target(self) -> Option<f64> {
        match self {
            Self::Phases(_) | Self::Timers | Self::KeptList => None,
            Self::Nested(_) => Some(1.0),
            _ => Some(0.8),
        }
    }

    /// What a round's figure is divided by.
    pub(crate) fn parts(self) -> usize {
        match self {
            Self::Fan => FAN,
            Self::Churn => CHURN,
            Self::Timers => MANY,
            _ => 1,
        }
    }

    /// Callgrind is some fifty times slower, so a long round is counted only a few times.
    pub(crate) fn rounds_to_count(self) -> u64 {
        match self {
            Self::Timers | Self::Cached(Shape::Chains) => 1,
            Self::Fan | Self::Churn | Self::Cached(Shape::Cellx) => 2,
            Self::Cached(Shape::Broad | Shape::Deep | Shape::Mux) | Self::KeptList => 10,
            _ => 100,
        }
    }

    /// How many values the watchers must see in each round.
    pub(crate) fn watchers(self) -> usize {
        match self {
            Self::Cached(shape) => shape.watchers(),
            _ => self.parts(),
        }
    }

    /// The sum of those values.
    pub(crate) fn expected(self, round: u64) -> u64 {
        match self {
            Self::OneOf(_) | Self::Nested(_) => round,
            Self::Fan => round * FAN as u64,
            Self::Chain => round + CHAIN as u64,
            Self::Diamond => 3 * round + 1,
            Self::Cached(shape) => shape.expected(round),
            Self::Phases(_) => round % 2,
            Self::Churn => CHURN as u64,
            Self::Timers => (0..MANY).map(timer_millis).sum(),
            Self::ListItem | Self::KeptList => pick(round, MANY) as u64 + round,
        }
    }
}
