//! A fork is a copy of a scope.

use super::cell::{Address, CellId, Instants, Scope};
use super::signal::Context;
use super::{Sent, World};
use crate::language::Seen;

impl World {
    /// A forkable is the last named cell of its scope.
    pub(super) fn forkable(&self, scope: usize) -> Address {
        Address::Other(self.root_of(scope))
    }

    fn root_of(&self, scope: usize) -> CellId {
        (scope, self.scopes[scope].named - 1)
    }

    /// A copy is frozen until it is read, and then starts from its current form.
    pub(super) fn copy(&self, scope: usize) -> Scope {
        let mut copy = self.scopes[scope].clone();
        for cell in &mut copy.cells {
            (cell.lags, cell.instants) = ([None; 2], Instants::default());
        }
        copy
    }

    pub(super) fn make_newest(&mut self, copy: Scope) -> Seen {
        self.newest = self.scopes.len();
        self.scopes.push(copy);
        Seen::Forked(self[self.root_of(self.newest)].form())
    }

    /// An original that is running has the instant first. The copy gets its own writes and sends.
    pub(super) fn fork_in_instant(&mut self, cx: Context<'_>) -> Address {
        let (original, copy) = (self.root_of(self.newest), self.scopes.len());
        let is_running = self[original].is_running();
        self.instant.forked.push((original, is_running));
        if is_running && self[original].lags[self.instant.program].is_none() {
            self.leave_open("a fork in an instant of what only the other program runs");
        }
        if is_running {
            self.demand(original, cx);
        }
        self.scopes.push(self.copy(self.newest));
        let sends = &mut self.programs[self.instant.program].sends;
        for at in 0..sends.len() {
            let (scope, event) = sends[at].source;
            if scope == self.newest {
                sends.push(Sent { source: (copy, event), ..sends[at] });
            }
        }
        self.forkable(copy)
    }

    pub(super) fn check_forks(&mut self) {
        let changes = |&(original, was_running): &(CellId, bool)| {
            was_running != (self[original].instants.read == self.instants)
        };
        if self.instant.forked.iter().any(changes) {
            self.leave_open("a fork in the instant in which its original is resumed or left");
        }
    }
}
