//! The order in which shared signals run.
//!
//! Each shared signal is a tree of its own, and stands higher than every one that it reads. An
//! instant runs the marked ones from the lowest up, and then the program's main tree. So each runs
//! once, after all that it reads, and only if one of those has published something.

use std::cmp::Reverse;
use std::mem;
use std::num::NonZeroU32;
use std::rc::Weak;
use std::task::Context;

use super::node::{Flags, Home, Kind, NodeId};
use super::scope::Open;
use super::{Arena, Hub, Origin, ProgramId, place, program, stack};
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ShareId(NonZeroU32);

impl ShareId {
    #[inline]
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// The typed half of a shared signal.
pub(crate) trait Engine {
    /// Runs the signal through the instant, by way of [`Share::run`].
    fn run(&self);
}

pub(super) struct ShareState {
    engine: Weak<dyn Engine>,
    origin: Origin,
    hub: NodeId,
    /// There is none before the signal starts or after it ends.
    root: Option<NodeId>,
    phase: Phase,
    height: u32,
    /// The program's `pass` in which it was last brought up to date out of turn.
    pulled: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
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
    pub(crate) fn new(hub: &Hub, engine: Weak<dyn Engine>, origin: Origin) -> Self {
        let (hub, phase) = (hub.id(), Phase::Unstarted);
        let state = ShareState { engine, origin, hub, root: None, phase, height: 0, pulled: 0 };
        Arena::with(|arena| {
            let id = ShareId(NonZeroU32::MIN.saturating_add(arena.shares.insert(state) as u32));
            arena[hub].home.share = Some(id);
            Self { id, root: None }
        })
    }

    /// Polls inside the signal's tree. `poll` returns whether the signal has ended.
    #[inline]
    pub(crate) fn run(&mut self, poll: impl FnOnce(&mut Context<'_>) -> bool) {
        let id = self.id;
        let root = self.root.get_or_insert_with(|| {
            let reader = place::scope();
            Arena::with(|arena| {
                let root = arena.insert(Kind::Root, Home { share: Some(id), ..arena[reader].home });
                arena[root].stamp = arena[reader].stamp;
                arena.link(root, arena.program_of(root).shared);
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
    fn share(&self, id: ShareId) -> &ShareState {
        &self.shares[id.index()]
    }

    #[inline]
    fn share_mut(&mut self, id: ShareId) -> &mut ShareState {
        &mut self.shares[id.index()]
    }

    /// The root of a shared signal that is live in `program`. Queues can hold ids that are not.
    #[inline]
    fn live_root(&self, id: ShareId, program: ProgramId) -> Option<NodeId> {
        let root = self.shares.get(id.index())?.root?;
        (!self[root].is(Flags::FROZEN) && self[root].home.program == program).then_some(root)
    }

    #[inline]
    pub(super) fn schedule(&mut self, id: ShareId) {
        let share = self.share(id);
        if let (Some(root), height) = (share.root, share.height) {
            self.program_mut(self[root].home.program).stale.push(Reverse((height, id)));
        }
    }

    #[inline]
    fn next_stale(&mut self, program: ProgramId) -> Option<ShareId> {
        loop {
            let Reverse((height, id)) = self.program_mut(program).stale.pop()?;
            match self.live_root(id, program) {
                Some(_) if self.share(id).height > height => self.schedule(id),
                Some(_) => return Some(id),
                None => {}
            }
        }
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

    pub(super) fn share_origin(&self, id: ShareId) -> Origin {
        self.share(id).origin
    }

    /// Lifts `reader`, and all that read it, above `read`. Fails if `read` is among those.
    fn lift(&mut self, reader: ShareId, read: ShareId) -> Result<(), Origin> {
        let mut work = Vec::new();
        let mut next = Some((reader, self.share(read).height + 1));
        while let Some((id, height)) = next {
            if id == read {
                return Err(self.share(read).origin);
            }
            if self.share(id).height < height {
                self.share_mut(id).height = height;
                let readers = self.ring(self.share(id).hub).filter_map(|node| node.home.share);
                work.extend(readers.map(|id| (id, height + 1)));
            }
            next = work.pop();
        }
        Ok(())
    }

    /// The shared signals that `id` reads, unless they are known to be up to date.
    fn doubtful_inputs(&mut self, id: ShareId, program: ProgramId, thorough: bool) -> Vec<ShareId> {
        let pass = self.program(program).pass;
        let lowest_stale = self.program(program).stale.peek().map(|Reverse((height, _))| *height);
        let share = self.share_mut(id);
        let in_doubt = thorough || lowest_stale.is_some_and(|lowest| lowest < share.height);
        if !in_doubt || mem::replace(&mut share.pulled, pass) == pass {
            return Vec::new();
        }
        let nodes = self.live_root(id, program).into_iter().flat_map(|root| self.subtree(root));
        nodes
            .filter(|&node| self[node].kind == Kind::Reader && !self.is_alone(node))
            .filter_map(|reader| self[self[reader].hub()].home.share)
            .collect()
    }
}

/// Runs a shared signal if it has something to do, and is not running already.
#[inline]
fn run(id: ShareId, program: ProgramId) {
    struct Running(ShareId);

    impl Drop for Running {
        #[inline]
        fn drop(&mut self) {
            Arena::with(|arena| {
                let share = arena.share_mut(self.0);
                if share.phase == Phase::Running {
                    share.phase = Phase::Waiting;
                }
                // It was marked again as it ran, by something that `settle_shares` published.
                if share.root.is_some_and(|root| arena[root].is(Flags::MARKED)) {
                    arena.schedule(self.0);
                }
            });
        }
    }

    let engine = Arena::with(|arena| {
        let marked = arena.live_root(id, program).is_some_and(|root| arena[root].is(Flags::MARKED));
        let share = arena.shares.get_mut(id.index())?;
        let due = share.phase == Phase::Unstarted || (share.phase == Phase::Waiting && marked);
        let engine = due.then(|| share.engine.upgrade())??;
        share.phase = Phase::Running;
        Some(engine)
    });
    if let Some(engine) = engine {
        let _running = Running(id);
        engine.run();
    }
}

/// Runs every marked shared signal, lowest first.
#[inline]
pub(super) fn run_stale(program: ProgramId) {
    while let Some(id) = Arena::with(|arena| arena.next_stale(program)) {
        run(id, program);
    }
}

/// Brings a shared signal up to date ahead of its turn.
fn pull(id: ShareId, program: ProgramId, thorough: bool) {
    let inputs = Arena::with(|arena| match arena.shares.contains(id.index()) {
        true => arena.doubtful_inputs(id, program, thorough),
        false => Vec::new(),
    });
    for input in inputs {
        stack::with_room(|| pull(input, program, thorough));
    }
    run(id, program);
}

/// Calls `publish` in the middle of an instant, and runs the shared signals that it affects.
pub(crate) fn settle_shares(publish: impl FnOnce()) {
    let scope = place::scope();
    let (program, outer) = Arena::with(|arena| {
        let id = arena[scope].home.program;
        let program = arena.program_mut(id);
        program.pass += 1;
        (id, mem::take(&mut program.stale))
    });
    publish();
    while let Some(id) = Arena::with(|arena| arena.next_stale(program)) {
        pull(id, program, !outer.is_empty());
    }
    Arena::with(|arena| arena.program_mut(program).stale = outer);
}

pub(super) fn join(reader: NodeId) {
    let (home, hub, read) = Arena::marking(|arena| {
        let (home, hub) = (arena[reader].home, arena[reader].hub());
        let read = arena[hub].home.share;
        if let Some(root) = read.and_then(|id| arena.share(id).root)
            && arena[root].is(Flags::FROZEN)
        {
            arena.thaw(root, Home { share: read, ..home });
            arena.link(root, arena.program(home.program).shared);
        }
        (home, hub, read)
    });
    if let Some(read) = read {
        pull(read, home.program, false);
        let acyclic = Arena::with(|arena| match (arena.share(read), home.share) {
            (share, _) if share.phase == Phase::Running => Err(share.origin),
            (_, Some(reader)) => arena.lift(reader, read),
            (_, None) => Ok(()),
        });
        if let Err(origin) = acyclic {
            return program::fail(Error::Cycle { origin });
        }
    }
    Arena::with(|arena| arena.join_ring(reader, hub));
}
