//! Where the waits for one source or shared signal are listed.

use std::hint::black_box;
use std::rc::Rc;
use std::{mem, ptr};

use super::arena::Owned;
use super::node::{Flags, Kind, NodeId};
use super::{Arena, ProgramId, place};
use crate::fork::Realm;

/// What a hub is, and its own name or its type's.
pub(super) type Name = (&'static str, &'static str);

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
        self.insert(Kind::Hub, ProgramId::NONE.home())
    }

    /// Lists a listener or an ear with a source.
    #[inline]
    pub(super) fn listen(&mut self, id: NodeId, hub: NodeId) {
        self[id].link = hub.index() as u32;
        self.join_ring(id, hub);
        if self[hub].is(Flags::PUMPED) {
            self[id].set(Flags::PUMPED);
            self.nudge(hub, self[id].home.program);
        }
    }

    /// A full subscription that leaves no longer holds back a pump.
    pub(super) fn unlist_ear(&mut self, id: NodeId) {
        if !self.is_alone(id) {
            self.leave_ring(id);
            self.nudge(self[id].hub(), self[id].home.program);
        }
    }

    /// Names come from the program's text, so there are few, and the latest is the likeliest.
    fn name(&mut self, hub: NodeId, name: Name) {
        let is_same = |known: &Name| ptr::eq(known.0, name.0) && ptr::eq(known.1, name.1);
        let at = self.names.iter().rposition(is_same).unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        });
        self[hub].link = at as u32;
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
    pub(crate) fn new(name: Name) -> Self {
        Arena::with(|arena| {
            let hub = Self(Owned::new(arena.insert_hub()));
            arena.name(hub.id(), name);
            hub
        })
    }

    pub(crate) fn rename(&self, name: Name) {
        Arena::with(|arena| arena.name(self.id(), name));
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
            // A hub is made between its first wait's scope and that wait. Asking for those now
            // lets all three be fetched together when they are out of the cache.
            let at = self.id().index();
            if let Some([scope, _, wait]) = arena.nodes.get(at.wrapping_sub(1)..at + 2) {
                black_box((scope.stamp, wait.kind));
            }
            arena.for_unmarked(self.id(), |arena, id| {
                if arena[id].home.program != program {
                    reached.strangers = true;
                } else if arena[id].kind == Kind::Listener {
                    arena[id].stamp = serial;
                    arena.mark(id);
                    reached.waits += 1;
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

    /// Calls `visit` with each realm in `program` that an occurrence would reach, at least once.
    #[inline]
    pub(crate) fn for_each_realm(&self, program: ProgramId, mut visit: impl FnMut(Rc<Realm>)) {
        let (mut id, mut last) = (self.id(), None);
        let mut next = |arena: &mut Arena| loop {
            id = Some(arena[id].next_peer).filter(|&id| id != self.id())?;
            let node = &arena[id];
            let hears =
                node.home.program == program && (node.kind == Kind::Ear || !node.is(Flags::MARKED));
            if hears
                && mem::replace(&mut last, node.home.share) != node.home.share
                && let Some(realm) = arena.realm_of(id)
            {
                return Some(realm);
            }
        };
        while let Some(realm) = Arena::with(&mut next) {
            visit(realm);
        }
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

/// A subscription's place in its program, by which it is frozen and shows in the request set.
pub(crate) struct Ear(Owned);

impl Ear {
    /// Opens one under the current scope if that made the subscription, and else under the root.
    pub(crate) fn new(hub: &Hub, made_here: bool) -> Self {
        let scope = place::scope();
        Arena::with(|arena| {
            let parent = if made_here { scope } else { arena.program_of(scope).root };
            let id = arena.insert_under(parent, Kind::Ear);
            arena.listen(id, hub.id());
            Self(Owned::new(id))
        })
    }

    /// The program that it runs in, unless it is frozen.
    pub(crate) fn program(&self) -> Option<ProgramId> {
        let id = self.0.id();
        Arena::with(|arena| (!arena.is_alone(id)).then(|| arena[id].home.program))
    }

    pub(crate) fn set_full(&self, full: bool) {
        let id = self.0.id();
        Arena::marking(|arena| {
            if full {
                arena[id].set(Flags::MARKED);
            } else if arena[id].is(Flags::MARKED) {
                arena[id].clear(Flags::MARKED);
                if !arena.is_alone(id) {
                    arena.nudge(arena[id].hub(), arena[id].home.program);
                }
            }
        });
    }

    /// Thaws it under the current scope if it is frozen, and returns whether it was.
    pub(crate) fn resume(&self) -> bool {
        let (id, parent) = (self.0.id(), place::scope());
        Arena::marking(|arena| {
            let frozen = arena[id].is(Flags::FROZEN);
            if frozen {
                arena.attach(id, parent);
            }
            frozen
        })
    }
}
