//! The order in which shared signals run.
//!
//! Each shared signal is a tree of its own, and stands higher than every one that it reads. An
//! instant runs the marked ones from the lowest up, and then the program's main tree. So each runs
//! once, after all that it reads, and only if one of those has published something.

use std::cmp::Reverse;
use std::mem;
use std::num::NonZeroU32;

use super::node::{Flags, Home, Kind, NodeId};
use super::share::{Phase, ShareId};
use super::{Arena, Hub, Origin, ProgramId, place, program, stack};
use crate::ProgramError;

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

impl Arena {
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

    /// Lifts `reader`, and all that read it, above `read`. Fails if `read` is among those.
    pub(super) fn lift(&mut self, reader: ShareId, read: ShareId) -> Result<(), Origin> {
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
    fn doubtful_inputs(&mut self, id: ShareId, program: ProgramId) -> Vec<ShareId> {
        let now = place::instant();
        let lowest_stale = self.program(program).stale.peek().map(|Reverse(rank)| rank.height());
        let share = self.share_mut(id);
        let in_doubt = lowest_stale.is_some_and(|lowest| lowest < share.height);
        if !in_doubt || mem::replace(&mut share.pulled, now) == now {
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
fn pull(id: ShareId, program: ProgramId) {
    let inputs = Arena::with(|arena| match arena.shares.contains(id.index()) {
        true => arena.doubtful_inputs(id, program),
        false => Vec::new(),
    });
    for input in inputs {
        stack::with_room(|| pull(input, program));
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
        share.into_iter().for_each(|id| pull(id, program));
    }
}

/// The height of the shared signal that is running.
pub(crate) fn current_height() -> u32 {
    let scope = place::scope();
    Arena::with(|arena| arena[scope].home.share.map_or(0, |id| arena.share(id).height))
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
            arena.shelve(root);
            let share = arena.share_mut(read);
            share.thaws = share.thaws.wrapping_add(1);
            // It has to run for its forkable to log that it was resumed.
            if share.realm.is_some() {
                arena[root].set(Flags::MARKED);
            }
        }
        home
    });
    pull(read, home.program);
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
        program::fail(ProgramError::Cycle { origin });
    }
}
