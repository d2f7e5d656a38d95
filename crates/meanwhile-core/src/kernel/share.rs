//! A shared signal's tree, which runs while something running reads it.

use std::mem;
use std::num::NonZeroU32;
use std::rc::{Rc, Weak};
use std::task::Context;

use super::node::{Flags, Home, Kind, NodeId};
use super::scope::Open;
use super::{Arena, Hub, Nanos, Origin, ProgramId, place};
use crate::fork::Realm;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ShareId(pub(super) NonZeroU32);

impl ShareId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// The typed half of a shared signal.
pub(crate) trait Engine {
    /// Runs the signal through the instant, by way of [`Share::run`].
    fn run(&self);
}

pub(super) struct ShareState {
    pub(super) engine: Weak<dyn Engine>,
    pub(super) origin: Origin,
    pub(super) hub: NodeId,
    /// There is none before the signal starts or after it ends.
    pub(super) root: Option<NodeId>,
    pub(super) phase: Phase,
    pub(super) height: u32,
    pub(super) age: u64,
    /// The instant in which it was last brought up to date out of turn.
    pub(super) pulled: u64,
    pub(super) realm: Option<Weak<Realm>>,
    /// How often it has been started or resumed.
    pub(super) thaws: u32,
}

/// How a forkable's tree stands.
pub(crate) struct Status {
    /// On its own clock.
    pub(crate) time: Nanos,
    pub(crate) frozen: bool,
    /// Its clock is at speed 0.
    pub(crate) stopped: bool,
    pub(crate) thaws: u32,
}

/// There is none before it starts or after it ends.
#[inline]
pub(crate) fn share_status(id: ShareId) -> Option<Status> {
    Arena::with_if_alive(|arena| {
        let (root, thaws) = (&arena[arena.share(id).root?], arena.share(id).thaws);
        Some(match root.is(Flags::FROZEN) {
            true => Status { time: root.stamp, frozen: true, stopped: true, thaws },
            false => {
                let time = arena.time(root.home).wrapping_sub(root.stamp);
                Status { time, frozen: false, stopped: arena.is_stopped(root.home), thaws }
            }
        })
    })?
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Unstarted,
    Waiting,
    Running,
    Ended,
}

/// The kernel's half of a shared signal.
pub(crate) struct Share {
    id: ShareId,
    root: Option<Open>,
}

impl Share {
    pub(crate) fn new(
        hub: &Hub,
        engine: Weak<dyn Engine>,
        origin: Origin,
        realm: Option<&Rc<Realm>>,
    ) -> Self {
        let (hub, phase, realm) = (hub.id(), Phase::Unstarted, realm.map(Rc::downgrade));
        Arena::with(|arena| {
            arena.shares_made += 1;
            let age = arena.shares_made;
            let state = ShareState {
                engine,
                origin,
                hub,
                root: None,
                phase,
                height: 0,
                age,
                pulled: 0,
                realm,
                thaws: 0,
            };
            let id = ShareId(NonZeroU32::MIN.saturating_add(arena.shares.insert(state) as u32));
            arena[hub].home.share = Some(id);
            Self { id, root: None }
        })
    }

    pub(crate) fn id(&self) -> ShareId {
        self.id
    }

    /// Makes it one that never runs, and only stands in for another that is this high.
    pub(crate) fn stand_at(&self, height: u32) {
        Arena::with(|arena| {
            let share = arena.share_mut(self.id);
            share.phase = Phase::Ended;
            if mem::replace(&mut share.height, height) != height {
                let hub = share.hub;
                let readers: Vec<_> = arena.ring(hub).filter_map(|node| node.home.share).collect();
                readers.into_iter().for_each(|reader| _ = arena.lift(reader, self.id));
            }
        });
    }

    /// Polls inside the signal's tree. `poll` returns whether the signal has ended.
    #[inline]
    pub(crate) fn run(&mut self, poll: impl FnOnce(&mut Context<'_>) -> bool) {
        let id = self.id;
        let root = self.root.get_or_insert_with(|| {
            let reader = place::scope();
            Arena::with(|arena| {
                let root = arena.insert(Kind::Root, Home { share: Some(id), ..arena[reader].home });
                let is_forkable = arena.realm_of(root).is_some_and(|it| it.root.get() == Some(id));
                arena[root].stamp =
                    if is_forkable { arena.time(arena[root].home) } else { arena[reader].stamp };
                arena.share_mut(id).thaws += 1;
                arena.shelve(root);
                arena.share_mut(id).root = Some(root);
                Open::new(arena, root)
            })
        });
        if root.run(poll) == Some(true) {
            self.root = None;
            Arena::with(|arena| {
                let share = arena.share_mut(id);
                (share.root, share.phase) = (None, Phase::Ended);
            });
        }
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.root = None;
        Arena::with_if_alive(|arena| {
            let hub = arena.shares.remove(self.id.index()).hub;
            arena[hub].home.share = None;
        });
    }
}

impl Arena {
    #[inline]
    pub(super) fn share(&self, id: ShareId) -> &ShareState {
        &self.shares[id.index()]
    }

    #[inline]
    pub(super) fn share_mut(&mut self, id: ShareId) -> &mut ShareState {
        &mut self.shares[id.index()]
    }

    /// The root of a shared signal that is live in `program`. Queues can hold ids that are not.
    #[inline]
    pub(super) fn live_root(&self, id: ShareId, program: ProgramId) -> Option<NodeId> {
        let root = self.shares.get(id.index())?.root?;
        (!self[root].is(Flags::FROZEN) && self[root].home.program == program).then_some(root)
    }

    /// The roots of the shared signals that run in `program`, oldest first on each clock.
    pub(super) fn share_roots(&self, program: ProgramId) -> Vec<NodeId> {
        let mut roots = Vec::new();
        for id in self.children(self.program(program).shared) {
            match self[id].kind {
                Kind::Shelf => roots.extend(self.children(id)),
                _ => roots.push(id),
            }
        }
        roots.reverse();
        roots
    }

    /// Takes a reader off its hub. The last one to go leaves the signal to be frozen.
    pub(super) fn leave_share(&mut self, reader: NodeId) {
        let hub = self[reader].hub();
        self.leave_ring(reader);
        if let Some(id) = self[hub].home.share.filter(|_| self.is_alone(hub))
            && let Some(root) = self.share(id).root.filter(|&root| !self[root].is(Flags::FROZEN))
        {
            self.program_mut(self[root].home.program).unread.push(id);
        }
    }

    /// Freezes the shared signals that have no reader left, and those that only they read.
    pub(super) fn freeze_unread(&mut self, program: ProgramId) {
        while let Some(id) = self.program_mut(program).unread.pop() {
            if let Some(root) = self.live_root(id, program)
                && self.is_alone(self.share(id).hub)
            {
                self.freeze(root);
                self.unlink(root);
            }
        }
    }

    /// Freezes a shared signal whose program or clock is going. Any readers elsewhere rejoin it,
    /// which takes it over.
    pub(super) fn abandon_share(&mut self, root: NodeId) {
        self.freeze(root);
        self.unlink(root);
        let Some(hub) = self[root].home.share.map(|id| self.share(id).hub) else { return };
        while !self.is_alone(hub) {
            let reader = self[hub].next_peer;
            self.leave_ring(reader);
            self.mark(reader);
        }
    }

    pub(super) fn realm_of(&self, id: NodeId) -> Option<Rc<Realm>> {
        self.share(self[id].home.share?).realm.as_ref()?.upgrade()
    }

    pub(super) fn share_origin(&self, id: ShareId) -> Origin {
        self.share(id).origin
    }
}
