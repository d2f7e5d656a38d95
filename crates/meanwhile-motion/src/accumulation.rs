//! Noticing events that come ever faster, and so would keep time from passing.
//!
//! Each `when` is a new wait that knows nothing of the one before it, so they are counted here.

use std::cell::Cell;
use std::panic::Location;
use std::time::Duration;

use meanwhile_core::now;

use crate::engine::Nanos;

/// A wait for a condition is brief if it is shorter than this.
const BRIEF: Nanos = 10_000;
/// A switch stops after this many phases in a row that each ended a brief wait.
const MOST_PHASES: u32 = 100;
/// A program panics after this many brief waits in a row, at different times.
const MOST_WAITS: u32 = 20_000;

thread_local! {
    static BRIEF_WAITS: Cell<u64> = const { Cell::new(0) };
    static STREAK: Cell<(u32, Duration)> = const { Cell::new((0, Duration::ZERO)) };
}

/// Counts a wait for a condition that has just ended.
pub(crate) fn count_wait(length: Nanos, origin: &Location<'_>) {
    if length >= BRIEF {
        return STREAK.set(Default::default());
    }
    BRIEF_WAITS.set(BRIEF_WAITS.get() + 1);
    // Waits of no length are left to the interpreter's limit on instants at one time.
    let (streak, last) = STREAK.take();
    let streak = streak + u32::from(length > 0 && now() != last);
    assert!(
        streak <= MOST_WAITS,
        "events accumulate: the condition at {origin} ended {MOST_WAITS} waits in a row within 10 \
         µs each; leave the loop when the motion has become too small to see, or write it with \
         `phases` or `Behavior::until`, which come to rest by themselves"
    );
    STREAK.set((streak, now()));
}

/// Watches the phases of one switch.
#[derive(Default)]
pub(crate) struct Watch {
    brief_phases: u32,
}

impl Watch {
    /// Calls `gather`, which says whether it found a new phase.
    pub(crate) fn observe(&mut self, gather: impl FnOnce() -> bool) -> bool {
        let before = BRIEF_WAITS.get();
        let has_phase = gather();
        if has_phase {
            self.brief_phases = if BRIEF_WAITS.get() == before { 0 } else { self.brief_phases + 1 };
        }
        if self.has_accumulated() && has_phase {
            STREAK.take();
        }
        has_phase
    }

    pub(crate) fn has_accumulated(&self) -> bool {
        self.brief_phases >= MOST_PHASES
    }
}
