//! The ways in which widgets put signals together.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::{React, Sig, derive};

/// What a signal shows at once, if anything.
pub(crate) fn current<A, R>(signal: Sig<A, R>) -> React<Option<A>> {
    signal.at(async {})
}

/// Pairs `main` with a signal that never ends, and keeps its result.
pub(crate) fn beside<A: Clone, B: Clone, R, S>(
    main: Sig<A, R>,
    endless: Sig<B, S>,
) -> Sig<(A, B), R> {
    main.zip(endless).map_result(|(main, _)| main.into_done().expect("the other never ends"))
}

/// Emits only the last form of each instant.
pub(crate) fn once_an_instant<A: Clone + PartialEq, R>(signal: Sig<A, R>) -> Sig<A, R> {
    let result = Rc::new(Cell::new(None));
    let kept = result.clone();
    let shared = signal.map_result(move |ended| kept.set(Some(ended))).share();
    derive(&shared, |form| form).signal().map_result(move |()| result.take().expect("it has ended"))
}
