//! Catching loops that never wait.

use std::panic::Location;

use super::{Origin, current};
use crate::ProgramError;

/// Counts how often one loop goes round in one instant.
#[derive(Clone, Copy)]
pub(crate) struct Spin {
    origin: Origin,
    instant: u32,
    turns: u32,
}

impl Spin {
    #[track_caller]
    pub(crate) fn new() -> Self {
        Self { origin: Location::caller(), instant: 0, turns: 0 }
    }

    /// Counts a turn. On `false` the program has failed, and the loop must return `Pending`.
    #[inline]
    #[must_use]
    pub(crate) fn turn(&mut self) -> bool {
        let (instant, limit) = (current::instant() as u32, current::turn_limit());
        if self.instant != instant {
            (self.instant, self.turns) = (instant, 0);
        }
        if self.turns >= limit {
            current::fail(ProgramError::Runaway { origin: self.origin, limit });
            return false;
        }
        self.turns += 1;
        true
    }
}
