//! One instant of one program: what occurs in it, whom that reaches, and what it leaves to come.

use super::cell::{Cell, CellId, HadFrame};
use super::clock::Clock;
use super::signal::Context;
use super::{Instant, Sent, SourceId, World};
use crate::language::{Event, VARS};

/// What causes an instant, besides timers that have run out and variables that have changed.
#[derive(Default)]
pub(super) struct Cause {
    pub(super) input: Vec<(Event, u64)>,
    pub(super) sends: Vec<Sent>,
    pub(super) frame: bool,
    pub(super) wake: bool,
}

/// The part of a cause that reaches one cell, or the rest of the program.
#[derive(Clone, Default)]
pub(super) struct Occurred {
    pub(super) events: Vec<(Event, u64)>,
    pub(super) frame: bool,
    pub(super) wake: bool,
}

impl Occurred {
    pub(super) const NOTHING: &Self = &Self { events: Vec::new(), frame: false, wake: false };

    pub(super) fn value(&self, event: Event) -> Option<u64> {
        self.events.iter().find(|it| it.0 == event).map(|it| it.1)
    }
}

impl Event {
    pub(super) fn id(self, scope: usize) -> SourceId {
        (if self == Self::Own { scope } else { 0 }, self)
    }
}

impl Cause {
    fn reaching(&self, scope: usize, hears_input: bool, is_read_by_both: bool) -> Occurred {
        let input = self.input.iter().copied().filter(|_| hears_input);
        let sends = (self.sends.iter())
            .filter(|sent| sent.source == sent.source.1.id(scope))
            .filter(|sent| !(sent.is_repeat && is_read_by_both))
            .map(|sent| (sent.source.1, sent.value));
        Occurred { events: input.chain(sends).collect(), frame: self.frame, wake: self.wake }
    }
}

impl World {
    pub(super) fn run_instant(&mut self, program: usize, cause: &Cause) {
        let Some(mut root) = self.programs[program].root.take() else { return };
        self.instants += 1;
        self.instant = Instant { program, ..Instant::default() };
        let cells = self.programs[program].survey.cells.clone();
        for &id in &cells {
            self.reach(id, cause);
        }

        let (clock, owner, occurred) =
            (Clock::Host, Some(program), &cause.reaching(0, true, false));
        let cx = Context { scope: 0, local: None, clock, owner, occurred, joining: false };
        let forms = root.run(self, cx);
        let own = &mut self.programs[program];
        own.emissions.extend(forms.into_iter().map(|form| (own.now, form)));
        if root.has_ended() {
            self.end(program);
        } else {
            own.root = Some(root);
        }

        let other = 1 - program;
        let is_passed_over = |&id: &CellId| {
            let cell = &self[id];
            cell.instants.ran != self.instants && cell.lags[other].is_some() && cell.body.is_some()
        };
        if cells.iter().any(is_passed_over) {
            self.leave_open("whether a cell that the other program reads sees a switch from it");
        }
        self.check_forks();
        self.survey();
        let is_glimpsed = |cell: &Cell| {
            let is_left = cell.is_running() && cell.lags[program].is_none();
            cell.instants.read == self.instants && is_left && cell.owner != Some(other)
        };
        if self.scopes.iter().flat_map(|scope| &scope.cells).any(is_glimpsed) {
            self.leave_open("how a starter runs a cell that it has left");
        }
        if self.has_glimpsed_a_cell_with_sends() {
            self.leave_open("which sends a cell hears that changes hands while they wait");
        }
        if self.instant.met_cycle && !self.has_cycle {
            self.leave_open("a cycle that is gone by the end of its instant");
        }
    }

    /// Whether the program has read and left a cell for which a send waits in the other program.
    /// As one of its readers, it may have been the first to run, and so have taken that up.
    fn has_glimpsed_a_cell_with_sends(&self) -> bool {
        let program = self.instant.program;
        let Some(other) = self.programs.get(1 - program) else { return false };
        let is_glimpsed = |id: CellId| {
            self[id].instants.read == self.instants && self[id].lags[program].is_none()
        };
        other.survey.sources.iter().any(|&(source, cell)| {
            cell.is_some_and(is_glimpsed) && other.sends.iter().any(|sent| sent.source == source)
        })
    }

    fn reach(&mut self, id: CellId, cause: &Cause) {
        let program = self.instant.program;
        let Cell { owner, clock, .. } = self[id];
        let awaits = |&(event, _): &(Event, u64)| {
            self.programs[program].survey.sources.contains(&(event.id(0), Some(id)))
        };
        if owner.is_none() && cause.input.iter().any(awaits) {
            self.leave_open("whose input a cell hears that starts inside the other program's");
        }
        let occurred = cause.reaching(id.0, owner == Some(program), self[id].is_read_by_both());
        let frame = occurred.frame && self.takes_frame(id) && !self.clocks.is_stopped(clock);
        self[id].occurred = Occurred { frame, ..occurred };
    }

    /// Its owner's frame always counts, and the other's if it has had none since that one's last.
    fn takes_frame(&mut self, id: CellId) -> bool {
        let program = self.instant.program;
        let (had_frame, owner) = (std::mem::take(&mut self[id].had_frame[program]), self[id].owner);
        if had_frame == HadFrame::No || owner == Some(program) {
            self[id].had_frame[1 - program] = HadFrame::Yes;
            return true;
        }
        if owner.is_none() {
            self.leave_open("whose input a cell hears that starts inside the other program's");
        } else if had_frame == HadFrame::Perhaps {
            self.leave_open("whether a new reader makes a program that lags begin to read anew");
        }
        false
    }

    /// Its writes still occur, and the other program takes over the cells that it started, from
    /// where they are: its lag is let off.
    pub(super) fn end(&mut self, program: usize) {
        self.programs[program].root = None;
        let unheard = self.programs[program].sends.split_off(0);
        let cells = &self.programs[program].survey.cells;
        if cells.iter().any(|&id| self[id].is_read_by_both()) && !unheard.is_empty() {
            self.leave_open("which sends a cell hears that changes hands while they wait");
        }
        self.commit_writes();
        for cell in self.scopes.iter_mut().flat_map(|scope| &mut scope.cells) {
            if let Some(lag) = &mut cell.lags[1 - program] {
                if cell.owner == Some(program) {
                    *lag = 0;
                } else if cell.owner.is_none() && *lag > 0 {
                    cell.clock = Clock::Unknown;
                }
                cell.owner = Some(1 - program);
            }
        }
    }

    pub(super) fn write(&mut self, var: CellId, value: u64) {
        if self[var].written.replace(value).is_some_and(|other| other != value) {
            self.leave_open("the order of two writers in one instant");
        }
    }

    pub(super) fn has_writes(&self) -> bool {
        self.scopes.iter().flat_map(|scope| &scope.cells[..VARS]).any(|var| var.written.is_some())
    }

    pub(super) fn commit_writes(&mut self) {
        for var in self.scopes.iter_mut().flat_map(|scope| &mut scope.cells[..VARS]) {
            let written = Vec::from_iter(var.written.take());
            var.publish(written);
        }
    }

    pub(super) fn send_in_instant(&mut self, source: SourceId, values: &[u64]) {
        let Some(&first) = values.first() else { return };
        let clashes = |(other, theirs): &(SourceId, Vec<u64>)| {
            *other == source && theirs.iter().chain(values).any(|&value| value != first)
        };
        if self.instant.sent.iter().any(clashes) {
            self.leave_open("the order of two senders in one instant");
        }
        self.instant.sent.push((source, values.to_vec()));
        for &value in values {
            self.send(source, value, Some(self.instant.program));
        }
    }

    /// A send waits for the program that made it, and for any that awaits the source now.
    pub(super) fn send(&mut self, source: SourceId, value: u64, sender: Option<usize>) {
        self.sends += 1;
        for program in 0..self.programs.len() {
            let (number, is_own) = (self.sends, sender == Some(program));
            let audience = self.audience(program, source);
            if is_own || audience.alone || audience.jointly {
                let sent = Sent { number, source, value, is_own, is_repeat: false, audience };
                self.programs[program].sends.push(sent);
            }
        }
    }

    /// The oldest send on each source.
    pub(super) fn take_sends(&mut self, program: usize) -> Vec<Sent> {
        let mut taken: Vec<Sent> = Vec::new();
        self.programs[program].sends.retain(|sent| {
            let must_wait = taken.iter().any(|it| it.source == sent.source);
            if !must_wait {
                taken.push(sent.clone());
            }
            must_wait
        });
        if let Some(other) = self.programs.get_mut(1 - program) {
            other.sends.retain_mut(|sent| {
                sent.is_repeat |= taken.iter().any(|it| it.number == sent.number);
                !sent.is_repeat || sent.audience.alone
            });
        }
        let is_ahead = |sent: &Sent| sent.is_repeat && sent.audience.jointly;
        if taken.iter().any(is_ahead) && !self.programs[program].sends.is_empty() {
            self.leave_open("which sends tie when a cell has heard more of them than its reader");
        }
        let has_new_audience = |sent: &Sent| {
            let (then, now) = (sent.audience, self.audience(program, sent.source));
            !sent.is_own && (now.alone && !then.alone || now.jointly && !then.jointly)
        };
        if taken.iter().any(has_new_audience) {
            self.leave_open("whether a send to two programs reaches a wait that began after it");
        }
        taken
    }
}
