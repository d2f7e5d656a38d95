//! The experiments on the example's monads. Each gives the sum of 1 to `count`.

use crate::effects::{Cut, Eff, all_results, call, choose, send};
use crate::iteratee::{self, Iteratee, get, par};
use crate::logic::{naturals_from, one_of};

pub(crate) fn sum_input(count: u64) -> u64 {
    iteratee::sum_input(count).feed(1..).unwrap()
}

/// A long-lived iteratee races a short one for each item, and a bind follows each race.
pub(crate) fn repeated_par(count: u64) -> u64 {
    let race = |sum, item| par(sum, get()).feed([item]).unwrap().0.and_then(Iteratee::Done);
    (1..=count).fold(iteratee::sum_input(count), race).feed([]).unwrap()
}

pub(crate) fn seq_n(count: u64) -> u64 {
    naturals_from(1).seq_n(count).next().unwrap().iter().sum()
}

pub(crate) fn left_mplus(count: u64) -> u64 {
    one_of(1..=count).sum()
}

/// Of each step's three options, the first fails, the second goes on, and a cut prunes the third.
/// So every continuation is resumed twice.
pub(crate) fn cut(count: u64) -> u64 {
    let search = (1..=count).fold(Eff::Pure(0), |search, n| {
        search.and_then(move |sum| {
            choose(0..3).and_then(move |option| match option {
                0 => choose([]),
                _ => send(Cut).and_then(move |()| Eff::Pure(sum + n * option)),
            })
        })
    });
    all_results(call(search)).run().unwrap().iter().sum()
}
