//! The order in which shared signals run.
//!
//! Each shared signal is a tree of its own, and stands higher than every one that it reads. An
//! instant runs the marked ones from the lowest up, and then the program's main tree. So each runs
//! once, after all that it reads, and only if one of those has published something.

use std::cmp::Reverse;
use std::mem;
use std::num::NonZeroU32;
use std::rc::{Rc, Weak};
use std::task::Context;

use super::node::{Flags, Home, Kind, NodeId};
use super::scope::Open;
use super::{Arena, Hub, Nanos, Origin, ProgramId, place, program, stack};
use crate::Error;
use crate::fork::Realm;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ShareId(NonZeroU32);

impl ShareId {
    #[inline]
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Lower signals run first, and of equally high ones the older, so that a replay has the same order.
/// It is one number, which makes the heap's comparisons cheap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u128);

impl Rank {
    #[inline]
    fn new(height: u32, age: u64, id: ShareId) -> Self {
        Self(u128::from(height) << 96 | u128::from(age) << 32 | u128::from(id.0.get()))
    }

    #[inline]
    fn height(self) -> u32 {
        (self.0 >> 96) as u32
    }

    #[inline]
    fn id(self) -> ShareId {
        ShareId(NonZeroU32::new(self.0 as u32).unwrap_or(NonZeroU32::MAX))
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
    age: u64,
    /// The program's `pass` in which it was last brought up to date out of turn.
    pulled: u64,
    realm: Option<Weak<Realm>>,
    /// How often it has been started or resumed.
    thaws: u32,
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
        if let (Some(root), height, age) = (share.root, share.height, share.age) {
            self.program_mut(self[root].home.program)
                .stale
                .push(Reverse(Rank::new(height, age, id)));
        }
    }

    #[inline]
    fn next_stale(&mut self, program: ProgramId) -> Option<ShareId> {
        loop {
            let Reverse(rank) = self.program_mut(program).stale.pop()?;
            let (height, id) = (rank.height(), rank.id());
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

    pub(super) fn realm_of(&self, id: NodeId) -> Option<Rc<Realm>> {
        self.share(self[id].home.share?).realm.as_ref()?.upgrade()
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
        let lowest_stale = self.program(program).stale.peek().map(|Reverse(rank)| rank.height());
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

impl Hub {
    /// The height of the hub's shared signal, and where that was made. A variable has neither.
    pub(crate) fn standing(&self) -> Option<(u32, Origin)> {
        Arena::with(|arena| {
            arena[self.id()].home.share.map(|id| (arena.share(id).height, arena.share(id).origin))
        })
    }

    /// Gives the hub's shared signal its turn now, if it is running and has one to come.
    pub(crate) fn pull(&self) {
        let Some(program) = program::running_program() else { return };
        let share = Arena::with(|arena| {
            arena[self.id()].home.share.filter(|&id| arena.live_root(id, program).is_some())
        });
        share.into_iter().for_each(|id| pull(id, program, false));
    }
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

#[inline]
pub(super) fn join(reader: NodeId) {
    let share = Arena::with(|arena| {
        let hub = arena[reader].hub();
        let share = arena[hub].home.share;
        if share.is_none() {
            arena.join_ring(reader, hub);
        }
        share
    });
    if let Some(share) = share {
        join_share(reader, share);
    }
}

fn join_share(reader: NodeId, read: ShareId) {
    let home = Arena::marking(|arena| {
        let home = arena[reader].home;
        if let Some(root) = arena.share(read).root.filter(|&root| arena[root].is(Flags::FROZEN)) {
            arena.thaw(root, Home { share: Some(read), ..home });
            arena.link(root, arena.program(home.program).shared);
            let share = arena.share_mut(read);
            share.thaws = share.thaws.wrapping_add(1);
            // It has to run for its forkable to log that it was resumed.
            if share.realm.is_some() {
                arena[root].set(Flags::MARKED);
            }
        }
        home
    });
    pull(read, home.program, false);
    let joined = Arena::with(|arena| {
        match (arena.share(read), home.share) {
            (share, _) if share.phase == Phase::Running => return Err(share.origin),
            (_, Some(reader)) => arena.lift(reader, read)?,
            (_, None) => {}
        }
        arena.join_ring(reader, arena[reader].hub());
        Ok(())
    });
    if let Err(origin) = joined {
        program::fail(Error::Cycle { origin });
    }
}
