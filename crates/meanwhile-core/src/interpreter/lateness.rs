//! What goes before a deadline that is overdue.
//!
//! Nothing says when a waiting wake-up or item arrived, so it is taken to have come in time. That
//! must not let a flood hold the timers up for ever. So in one *catch-up*, which lasts until the
//! program has reached the time at which it was found to be late, each task gets the turns that its
//! backlog needs. After those it gets one before each deadline.

use std::collections::BTreeMap;

use crate::clock::Nanos;
use crate::kernel::Program;
use crate::wake::{FEW_TURNS, Ticket, UNKNOWN_BACKLOG};

/// How many tasks that were not yet waiting at first can go before one deadline. A program that
/// makes new ones for ever is no different from one that always wakes itself.
const MOST_NEWCOMERS: usize = 1024;

/// Something that can be waiting for an instant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Arrival {
    /// Writes and sends from outside.
    Mail,
    Task(Ticket),
}

#[derive(Default)]
pub(super) struct CatchUp {
    /// The host's time when it began.
    until: Nanos,
    /// How many deadlines have rung.
    rung: u64,
    /// How many more tasks can be given turns before the next does, once that has been counted.
    admissions: Option<usize>,
    allowances: BTreeMap<Arrival, Allowance>,
    /// The task that had the last turn, if it could not tell its backlog.
    last: Option<Ticket>,
    /// The deadline that the last arrival went before.
    raced: Option<Nanos>,
}

struct Allowance {
    turns: usize,
    /// [`CatchUp::rung`] at its last turn.
    last_turn: u64,
}

impl CatchUp {
    /// Takes what is to go before `deadline` next, when the host's time is `time`.
    pub(super) fn next(
        &mut self,
        program: &Program,
        has_mail: bool,
        deadline: Nanos,
        time: Nanos,
    ) -> Option<Arrival> {
        if deadline > self.until {
            (self.until, self.admissions, self.raced) = (time, None, None);
            self.allowances.clear();
        }
        let mut tickets = program.wake_ups.tickets();
        self.admissions.get_or_insert(tickets.len() + MOST_NEWCOMERS);
        if let Some(last) = self.last.take().filter(|last| tickets.contains(last))
            && let Some(allowance) = self.allowances.get_mut(&Arrival::Task(last))
        {
            // It has woken itself, and so is working and not receiving.
            allowance.turns = allowance.turns.min(FEW_TURNS);
        }
        if has_mail && self.admit(Arrival::Mail, || FEW_TURNS) {
            return Some(Arrival::Mail);
        }
        let backlog = |ticket| program.wake_ups.task(ticket).map_or(Some(1), |task| task.backlog());
        let turns = |ticket| backlog(ticket).unwrap_or(UNKNOWN_BACKLOG);
        let at = tickets.iter().position(|&it| self.admit(Arrival::Task(it), || turns(it)))?;
        let ticket = tickets.remove(at)?;
        self.last = backlog(ticket).is_none().then_some(ticket);
        Some(Arrival::Task(ticket))
    }

    /// The time for an arrival that goes before `deadline`, if the host knows the `earliest`.
    ///
    /// That leaves the most time for what the program does next. But arrivals that each move the
    /// deadline, as for an idle timeout, must move it as far as they can have.
    pub(super) fn date(&mut self, deadline: Nanos, earliest: Option<Nanos>) -> Nanos {
        let has_moved = self.raced.replace(deadline).is_some_and(|raced| raced < deadline);
        earliest.filter(|_| !has_moved).unwrap_or(Nanos::MAX).min(deadline - 1)
    }

    /// Notes that the last turn was cut short, so that the task did not choose to wake itself.
    #[cfg(feature = "tokio")]
    pub(super) fn excuse(&mut self) {
        self.last = None;
    }

    /// Notes that a deadline has rung.
    pub(super) fn ring(&mut self) {
        (self.rung, self.admissions, self.raced) = (self.rung + 1, None, None);
    }

    /// Whether `arrival` may have a turn, which it is then charged with.
    fn admit(&mut self, arrival: Arrival, backlog: impl FnOnce() -> usize) -> bool {
        if let Some(Allowance { turns, last_turn }) = self.allowances.get_mut(&arrival) {
            let is_allowed = *turns > 0 || *last_turn != self.rung;
            (*turns, *last_turn) = (turns.saturating_sub(1), self.rung);
            return is_allowed;
        }
        let Some(left @ 1..) = &mut self.admissions else { return false };
        *left -= 1;
        let allowance = Allowance { turns: backlog().saturating_sub(1), last_turn: self.rung };
        self.allowances.insert(arrival, allowance);
        true
    }
}
