//! A case, run through the public API.

mod host;
mod signal;

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use futures::channel::oneshot;
use meanwhile_core::{Forkable, Source};

use crate::language::{Action, Case, SOURCES, Seen};
use host::Host;

/// What the host and all signals have in common.
struct Outside {
    sources: [Source<u64>; SOURCES],
    stream: Source<u64>,
    foreign: RefCell<Vec<oneshot::Sender<()>>>,
    newest: RefCell<Option<Forkable<u64>>>,
    /// Chance that a forkable does not record, so that a replay draws other numbers.
    chance: RefCell<Rng>,
    calls: RefCell<Vec<(u64, u64)>>,
    /// How many copies have been asked for, and the number of the one that is being replayed.
    copies: Cell<u32>,
    replaying: Cell<Option<u32>>,
    fork_error: RefCell<Option<String>>,
}

impl Outside {
    /// Copies a forkable in such a way that the replay's calls of closures are not noted.
    fn copy(
        &self,
        copy: impl FnOnce() -> Result<Forkable<u64>, meanwhile_core::ForkError>,
    ) -> Option<Forkable<u64>> {
        self.copies.set(self.copies.get() + 1);
        self.replaying.set(Some(self.copies.get()));
        let copy = copy();
        self.replaying.set(None);
        copy.map_err(|error| self.fork_error.replace(Some(error.to_string()))).ok()
    }

    fn newest(&self) -> Forkable<u64> {
        self.newest.borrow().clone().expect("the host makes one before any program starts")
    }
}

/// What is seen after each action, as far as `expected` goes or to the first difference from it.
pub(crate) fn run(case: &Case, actions: &[Action], expected: &[Seen]) -> Vec<Seen> {
    let mut seen = Vec::new();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let mut host = Host::new(case);
        for (action, expected) in actions.iter().zip(expected) {
            seen.push(host.act(action));
            if seen.last() != Some(expected) {
                break;
            }
        }
    }));
    if let Err(panic) = outcome {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        // A panic while all is dropped counts against the last action.
        seen.truncate(expected.len().saturating_sub(1));
        seen.push(Seen::Failed(format!("panic: {text}")));
    }
    seen
}
