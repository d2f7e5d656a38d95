//! Sources that pull their occurrences from a stream, and only while they are awaited.
//!
//! A pump's hub is in a program's queue while its stream may have an item. It leaves the queue when
//! the stream is pending, to come back by its alarm, or when nobody wants an item, to come back
//! when somebody does.

use std::rc::{Rc, Weak};
use std::task::Context;

use super::node::{Flags, Kind, Node, NodeId};
use super::{Arena, Hub, ProgramId};

/// The typed half of a pump.
pub(crate) trait Pump {
    /// Makes the stream's next item occur in the instant that has begun. Returns whether it had one.
    fn pull(self: Rc<Self>, program: ProgramId, cx: &mut Context<'_>) -> bool;
}

impl Arena {
    /// Queues the hub, if it is a pump that would not otherwise get a turn in `program`.
    #[inline]
    pub(super) fn nudge(&mut self, hub: NodeId, program: ProgramId) {
        if self[hub].is(Flags::PUMPED) {
            self.nudge_pump(hub, program);
        }
    }

    fn nudge_pump(&mut self, hub: NodeId, program: ProgramId) {
        if !self[hub].is(Flags::MARKED) && !self.wakes_other_than(hub, program) {
            return;
        }
        let state = self.program_mut(program);
        if state.pumps.back() != Some(&hub) {
            state.pumps.push_back(hub);
        }
        if !state.running {
            self.wake_host(program);
        }
    }

    pub(super) fn remove_pump(&mut self, hub: NodeId) {
        self[hub].clear(Flags::PUMPED);
        self.retire_alarm(hub);
        self.pumps.remove(self[hub].stamp as usize);
    }

    pub(super) fn is_pump(&self, id: NodeId) -> bool {
        self[id].kind == Kind::Hub && self[id].is(Flags::PUMPED)
    }

    /// Whether someone awaits an item, and every subscription has room for it.
    fn wants_item(&self, hub: NodeId, program: ProgramId) -> bool {
        let is_full = |node: &Node| node.kind == Kind::Ear && node.is(Flags::MARKED);
        self.is_awaited(hub, program) && !self.ring(hub).any(is_full)
    }
}

/// Gives the pump at `hub` a turn. A hub that is marked is one that waits for demand.
pub(super) fn pull(hub: NodeId, program: ProgramId) {
    let turn = Arena::with(|arena| {
        if !arena.is_pump(hub) {
            return None;
        }
        if !arena.wants_item(hub, program) {
            arena[hub].set(Flags::MARKED);
            return None;
        }
        arena[hub].clear(Flags::MARKED);
        arena[hub].home.program = program;
        Some((arena.pumps[arena[hub].stamp as usize].upgrade()?, arena.waker(hub)))
    });
    if let Some((pump, waker)) = turn
        && pump.clone().pull(program, &mut Context::from_waker(&waker))
    {
        Arena::with(|arena| arena.program_mut(program).pumps.push_back(hub));
    }
}

impl Hub {
    pub(crate) fn pump_with(&self, pump: Weak<dyn Pump>) {
        Arena::with(|arena| {
            arena[self.id()].set(Flags::PUMPED.or(Flags::MARKED));
            arena[self.id()].stamp = arena.pumps.insert(pump) as u64;
        });
    }

    #[cfg(feature = "tokio")]
    #[inline]
    pub(crate) fn wants_item(&self, program: ProgramId) -> bool {
        Arena::with(|arena| arena.wants_item(self.id(), program))
    }
}
