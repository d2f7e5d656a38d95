//! Letting time pass without waiting for it.

use std::mem;
use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use super::{Budget, FrameClock, settle};
use crate::{ProgramError, Requests};

/// Time stands still for this many turns of foreign futures and streams. Nothing tells a long
/// stream from an endless one, except that it ends.
const MOST_TURNS: u32 = 1_000_000;

/// A program that has used up [`MOST_TURNS`] gets only this many at a time, until it is next idle.
const MOST_TURNS_WHEN_RESTLESS: u32 = 10_000;

/// What a [`VirtualHost`] keeps between calls.
#[derive(Debug, Default)]
pub struct Settling {
    /// What each call into the program may spend.
    pub budget: Budget,
    /// The program was still busy when it was last left.
    is_restless: bool,
}

/// A host that can run its program in virtual time.
pub trait VirtualHost: Sized {
    /// Where the provided methods keep their state.
    fn settling(&mut self) -> &mut Settling;

    /// The latest time that the program has reached.
    fn now(&self) -> Duration;

    /// What the program is waiting for.
    fn requests(&self) -> Requests<'_>;

    /// Whether there is more to run without time passing.
    fn is_busy(&self) -> bool {
        self.requests().is_ready()
    }

    /// Runs what is due up to `time`.
    fn advance_to(&mut self, time: Duration) -> Result<(), ProgramError>;

    /// Advances to `time`, and makes a frame occur.
    fn frame_at(&mut self, time: Duration) -> Result<(), ProgramError>;

    /// Calls `action`, which runs the program, with the host's [`Budget`]. Calls must not nest.
    fn with_own_budget<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        self.settling().budget.clone().spend(|| action(self))
    }

    /// Runs whatever is due without time passing. A program that is never idle is left, with a
    /// warning on standard error.
    fn run_until_idle(&mut self) -> Result<(), ProgramError> {
        let was_restless = mem::take(&mut self.settling().is_restless);
        let turns = if was_restless { MOST_TURNS_WHEN_RESTLESS } else { MOST_TURNS };
        let round = |host: &mut Self| match host.advance_to(host.now()) {
            Ok(()) if host.is_busy() => Continue(Budget::turns_taken()),
            outcome => Break(outcome),
        };
        if let Some(outcome) = settle(turns, || self.with_own_budget(round)) {
            return outcome;
        }
        self.settling().is_restless = true;
        if !was_restless {
            eprintln!(
                "warning: a stream or a future is still busy after {MOST_TURNS} turns at {:?} of \
                 virtual time, which now goes on without waiting for it",
                self.now()
            );
        }
        Ok(())
    }

    /// Lets `duration` pass. The program is idle before each deadline and frame, and at the end.
    /// Frames come only with a clock, and only while they are awaited.
    fn pass(
        &mut self,
        duration: Duration,
        mut frames: Option<FrameClock>,
    ) -> Result<(), ProgramError> {
        // Not read from the program again, whose time stands still after 584 years.
        let (mut time, end) = (self.now(), self.now().saturating_add(duration));
        loop {
            self.run_until_idle()?;
            if time == end {
                return Ok(());
            }
            let due = match &mut frames {
                Some(clock) => clock.next_due(time, self.requests()),
                None => self.requests().deadline(),
            };
            time = due.map_or(end, |due| due.min(end));
            if let Some(clock) = frames.as_mut().filter(|clock| clock.is_frame_due(time)) {
                clock.begin_frame();
                self.with_own_budget(|host| host.frame_at(time))?;
            } else {
                self.with_own_budget(|host| host.advance_to(time))?;
            }
        }
    }
}
