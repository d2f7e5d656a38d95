//! Where the waits for one source or shared signal are listed.

use super::arena::Owned;
use super::node::{Flags, Home, Kind, NodeId};
use super::{Arena, ProgramId};

pub(crate) struct Hub(Owned);

/// Whom an occurrence reached.
pub(crate) struct Reached {
    /// How many waits it satisfied.
    pub(crate) waits: u32,
    /// Whether it passed over waits of other programs.
    pub(crate) strangers: bool,
}

impl Arena {
    pub(super) fn insert_hub(&mut self) -> NodeId {
        self.insert(Kind::Hub, Home { program: ProgramId::NONE, share: None })
    }

    /// Calls `visit` on each wait in the ring that is not yet marked.
    #[inline]
    pub(super) fn for_unmarked(&mut self, hub: NodeId, mut visit: impl FnMut(&mut Self, NodeId)) {
        let mut id = self[hub].next_peer;
        while id != hub {
            let next = self[id].next_peer;
            if !self[id].is(Flags::MARKED) {
                visit(self, id);
            }
            id = next;
        }
    }

    pub(super) fn is_awaited(&self, hub: NodeId, program: ProgramId) -> bool {
        self.ring(hub).any(|wait| wait.home.program == program && !wait.is(Flags::MARKED))
    }
}

impl Hub {
    pub(crate) fn new() -> Self {
        Self(Owned::new(Arena::with(Arena::insert_hub)))
    }

    #[inline]
    pub(crate) fn id(&self) -> NodeId {
        self.0.id()
    }

    /// Satisfies the listeners in `program` with the occurrence numbered `serial`.
    #[inline]
    pub(crate) fn fire(&self, program: ProgramId, serial: u64) -> Reached {
        let mut reached = Reached { waits: 0, strangers: false };
        Arena::marking(|arena| {
            arena.for_unmarked(self.id(), |arena, id| {
                if arena[id].home.program == program {
                    arena[id].stamp = serial;
                    arena.mark(id);
                    reached.waits += 1;
                } else {
                    reached.strangers = true;
                }
            });
        });
        reached
    }

    /// Tells the readers in every program that there is something new.
    #[inline]
    pub(crate) fn publish(&self) {
        Arena::marking(|arena| {
            arena[self.id()].stamp += 1;
            arena.for_unmarked(self.id(), Arena::mark);
        });
    }

    pub(crate) fn is_awaited_by(&self, program: ProgramId) -> bool {
        Arena::with(|arena| arena.is_awaited(self.id(), program))
    }

    /// The program of the first wait listed.
    #[inline]
    pub(crate) fn first_program(&self) -> Option<ProgramId> {
        Arena::with(|arena| arena.ring(self.id()).next().map(|wait| wait.home.program))
    }

    /// Every program with a wait listed, once each.
    pub(crate) fn programs(&self) -> Vec<ProgramId> {
        let mut programs: Vec<_> =
            Arena::with(|arena| arena.ring(self.id()).map(|wait| wait.home.program).collect());
        programs.sort_unstable();
        programs.dedup();
        programs
    }
}
