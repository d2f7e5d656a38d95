//! Catching loops that never wait.

use std::panic::Location;

use crate::ProgramError;
use crate::kernel::{self, Origin};

/// Counts how often one loop goes round in one instant.
#[derive(Clone, Copy)]
pub(super) struct Spin {
    origin: Origin,
    instant: u32,
    turns: u32,
}

impl Spin {
    #[track_caller]
    pub(super) fn new() -> Self {
        Self { origin: Location::caller(), instant: 0, turns: 0 }
    }

    /// Counts a turn. On `false` the program has failed, and the loop must return `Pending`.
    #[inline]
    #[must_use]
    pub(super) fn turn(&mut self) -> bool {
        let (instant, limit) = (kernel::instant() as u32, kernel::turn_limit());
        if self.instant != instant {
            (self.instant, self.turns) = (instant, 0);
        }
        if self.turns >= limit {
            kernel::fail(ProgramError::Runaway { origin: self.origin, limit });
            return false;
        }
        self.turns += 1;
        true
    }
}
