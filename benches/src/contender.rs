//! One side of a comparison.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::instructions::{begin_count, end_count};

/// How long `work` takes. It is also the span whose instructions are counted.
pub fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    begin_count();
    work();
    end_count();
    start.elapsed()
}

/// A named piece of work that can be done any number of times. Each time is a *round*.
pub struct Contender<'a> {
    pub(crate) who: String,
    pub(crate) play: Box<dyn FnMut(u64) -> Duration + 'a>,
    pub(crate) parts: usize,
    pub(crate) most_rounds: u64,
}

impl<'a> Contender<'a> {
    /// All of `round` is timed, with the dropping of its result.
    pub fn new<T>(who: &str, mut round: impl FnMut() -> T + 'a) -> Self {
        Self::self_timed(who, move |rounds| {
            timed(|| (0..rounds).for_each(|_| drop(black_box(round()))))
        })
    }

    /// Each round gets a new state from `start`. Making it and dropping it are not timed.
    pub fn with_setup<S, T>(
        who: &str,
        mut start: impl FnMut() -> S + 'a,
        mut round: impl FnMut(&mut S) -> T + 'a,
    ) -> Self {
        let mut once = move |_| {
            let mut state = start();
            timed(|| drop(black_box(round(&mut state))))
        };
        Self::self_timed(who, move |rounds| (0..rounds).map(&mut once).sum())
    }

    /// `play` does the given number of rounds, and says how long they took.
    pub fn self_timed(who: &str, play: impl FnMut(u64) -> Duration + 'a) -> Self {
        Self { who: who.into(), play: Box::new(play), parts: 1, most_rounds: u64::MAX }
    }

    /// Its figure is for each of the `parts` things that a round does.
    pub fn per(self, parts: usize) -> Self {
        Self { parts, ..self }
    }

    /// Keeps its samples to `rounds`, for work that ages or leaks as it is repeated.
    pub fn at_most(self, rounds: u64) -> Self {
        Self { most_rounds: rounds, ..self }
    }
}

impl fmt::Debug for Contender<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contender").field("who", &self.who).finish_non_exhaustive()
    }
}
