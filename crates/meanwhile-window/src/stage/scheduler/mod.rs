//! What runs next, and at what time, when the host is late.
//!
//! A host cannot tell when an event arrived, only that it is waiting. So a deadline runs only once
//! the host has read its input at some later moment, and until then input, frames and wake-ups get a
//! time just before it. Deadlines keep their own times, and so never drift. Neither side can hold up
//! the other without bound: see [`CATCH_UP`] and [`MOST_EVENTS_AHEAD`].

#[cfg(test)]
mod tests;

use std::mem;
use std::ops::RangeInclusive;
use std::time::Duration;

use meanwhile_core::ProgramError;
use meanwhile_core::hosting::Budget;
use meanwhile_input::{Event, PasteNumber, Recording, RecordingError, Router, WindowId};

/// How long wake-ups run before input and frames get their turn.
const SLICE: Duration = Duration::from_millis(2);

/// The same for overdue deadlines. Within these bounds they get as long as the host has just spent
/// elsewhere, so that slow drawing does not leave a ticker ever further behind.
const CATCH_UP: RangeInclusive<Duration> = Duration::from_millis(25)..=Duration::from_millis(250);

/// After this many events with no end in sight, overdue deadlines stop waiting for one.
const MOST_EVENTS_AHEAD: u32 = 1024;

pub(super) struct Scheduler {
    /// The real time since the program's start.
    clock: Box<dyn Fn() -> Duration>,
    budget: Budget,
    /// All input that arrived before this has been fed, so deadlines up to it may run.
    read_until: Duration,
    /// How many events have been fed since `read_until` was set.
    events_ahead: u32,
    last_run_ended: Duration,
    /// The last instant may have left a write or a send, which can start a timer that is overdue.
    was_cut_short: bool,
}

impl Scheduler {
    pub(super) fn new(clock: impl Fn() -> Duration + 'static, budget: Budget) -> Self {
        Self {
            clock: Box::new(clock),
            budget,
            read_until: Duration::ZERO,
            events_ahead: 0,
            last_run_ended: Duration::ZERO,
            // The program's first instant is still to run.
            was_cut_short: true,
        }
    }

    pub(super) fn real_time(&self) -> Duration {
        (self.clock)()
    }

    /// All the input that arrived before `time` has been fed.
    pub(super) fn input_was_read(&mut self, time: Duration) {
        (self.read_until, self.events_ahead) = (time.max(self.read_until), 0);
    }

    /// Makes an event that was waiting occur, before any overdue deadline.
    pub(super) fn feed(
        &mut self,
        router: &mut Router,
        window: WindowId,
        event: Event,
    ) -> Result<(), ProgramError> {
        if self.events_ahead == MOST_EVENTS_AHEAD {
            self.input_was_read((self.clock)());
            self.run_due(router)?;
        }
        self.events_ahead += 1;
        let time = self.time_of_arrival(router)?;
        self.budget.spend(|| router.feed_to(window, time, event))
    }

    /// Gives a paste its text, at the time that an event would get.
    pub(super) fn end_paste(
        &mut self,
        router: &mut Router,
        paste: PasteNumber,
        text: Option<String>,
    ) -> Result<(), ProgramError> {
        let time = self.time_of_arrival(router)?;
        self.budget.spend(|| router.end_paste(time, paste, text))
    }

    /// Makes an event occur with no time passing, which would skip lines of a recording.
    pub(super) fn interrupt(
        &self,
        router: &mut Router,
        window: WindowId,
        event: Event,
    ) -> Result<(), ProgramError> {
        self.budget.spend(|| router.feed_to(window, router.now(), event))
    }

    /// Makes a frame occur if one is awaited: after the deadlines that there is time for, and before
    /// the rest.
    pub(super) fn frame(&mut self, router: &mut Router) -> Result<(), ProgramError> {
        if self.has_backlog(router) {
            self.run_due(router)?;
        }
        let time = self.time_of_arrival(router)?;
        self.budget.spend(|| router.frame(time))
    }

    /// Runs what is due, until input and frames should have their turn.
    pub(super) fn run_due(&mut self, router: &mut Router) -> Result<(), ProgramError> {
        // A budget for each instant, so that one busy future cannot use up another's.
        let budget = self.budget.clone();
        self.run(router, |router, time| budget.spend(|| router.step(time)))
    }

    /// Like [`run_due`](Self::run_due), with the input and the frames of a recording.
    pub(super) fn play_due(
        &mut self,
        router: &mut Router,
        recording: &mut Recording,
    ) -> Result<(), RecordingError> {
        self.run(router, |router, time| {
            // A recording's step runs every deadline on its way, however many there are.
            let until = router.requests().deadline().map_or(time, |deadline| deadline.min(time));
            let has_played = recording.step(router, until)?;
            Ok(has_played || until < time && recording.next_time().is_some())
        })
    }

    /// `step` runs the next thing that is due up to a time, and returns whether there was one.
    fn run<E>(
        &mut self,
        router: &mut Router,
        mut step: impl FnMut(&mut Router, Duration) -> Result<bool, E>,
    ) -> Result<(), E> {
        let began = (self.clock)();
        let catch_up = (began - self.last_run_ended).clamp(*CATCH_UP.start(), *CATCH_UP.end());
        loop {
            let time =
                if self.has_backlog(router) { self.read_until } else { self.present(router) };
            self.was_cut_short = step(router, time)?;
            self.last_run_ended = (self.clock)();
            let limit = if self.has_backlog(router) { catch_up } else { SLICE };
            if !self.was_cut_short || self.last_run_ended - began >= limit {
                return Ok(());
            }
        }
    }

    /// Whether a deadline has passed, and no input can still have to come before it.
    fn has_backlog(&self, router: &Router) -> bool {
        router.requests().deadline().is_some_and(|deadline| deadline <= self.read_until)
    }

    /// The time to give to an event or a frame.
    fn time_of_arrival(&mut self, router: &mut Router) -> Result<Duration, ProgramError> {
        if mem::take(&mut self.was_cut_short) {
            self.budget.spend(|| router.advance(router.now()))?;
        }
        Ok(self.present(router))
    }

    /// The real time, or else the last moment before the earliest overdue deadline.
    fn present(&self, router: &Router) -> Duration {
        let deadline = router.requests().deadline().unwrap_or(Duration::MAX);
        (self.clock)().min(deadline.saturating_sub(Duration::from_nanos(1))).max(router.now())
    }
}
