//! One running program: its clock, its registries, and the beginning and end of its instants.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::mem;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Waker};

use super::alarm::Inbox;
use super::arena::Owned;
use super::graph::{self, Rank};
use super::node::{Flags, Kind, NodeId};
use super::place::{self, NO_INSTANT, Ongoing};
use super::scope::Open;
use super::share::ShareId;
use super::timers::Timers;
use super::{Arena, Nanos, Origin, pump};
use crate::ProgramError;
use crate::fork::Causes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ProgramId(u32);

/// A write or a send, on its way to a program's next instant.
pub(crate) trait Post {
    /// Makes it occur, before the instant's poll.
    fn deliver(self: Rc<Self>, program: ProgramId);
    /// The program has gone.
    fn abandon(self: Rc<Self>, program: ProgramId);
}

pub(super) struct ProgramState {
    pub(super) now: Nanos,
    pub(super) running: bool,
    pub(super) root: NodeId,
    /// Holds what was handed back in this instant.
    pub(super) limbo: NodeId,
    /// Holds the roots of the shared signals that run in this program, and the shelves of clocks.
    pub(super) shared: NodeId,
    pub(super) frames: NodeId,
    pub(super) timers: Timers,
    /// Marked shared signals.
    pub(super) stale: BinaryHeap<Reverse<Rank>>,
    /// Shared signals that have lost their last reader in this instant.
    pub(super) unread: Vec<ShareId>,
    pub(super) inbox: Arc<Inbox>,
    /// The hubs of pumps that are due a turn.
    pub(super) pumps: VecDeque<NodeId>,
    /// Where this instant last asked for another at the same time.
    pub(super) feedback: Option<Origin>,
    posts: Vec<Rc<dyn Post>>,
    fault: Option<Box<ProgramError>>,
}

impl Arena {
    #[inline]
    pub(super) fn program(&self, id: ProgramId) -> &ProgramState {
        &self.programs[id.index()]
    }

    #[inline]
    pub(super) fn program_mut(&mut self, id: ProgramId) -> &mut ProgramState {
        &mut self.programs[id.index()]
    }

    #[inline]
    pub(super) fn program_of(&self, node: NodeId) -> &ProgramState {
        self.program(self[node].home.program)
    }

    fn freeze_set_aside(&mut self, program: ProgramId) {
        while let Some(id) = self[self.program(program).limbo].first_child {
            self.unlink(id);
            self.freeze(id);
        }
        self.freeze_unread(program);
    }
}

impl ProgramId {
    pub(super) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// Queues `post` for this program's next instant. `origin` is where it was made, if just now.
    #[inline]
    pub(crate) fn post(self, post: Option<Rc<dyn Post>>, origin: Option<Origin>) {
        Arena::marking(|arena| {
            let program = arena.program_mut(self);
            program.posts.extend(post);
            if program.running {
                program.feedback = origin.or(program.feedback);
            } else if program.posts.len() == 1 {
                arena.wake_host(self);
            }
        });
    }
}

/// The program that is being polled, if any.
#[inline]
pub(crate) fn running_program() -> Option<ProgramId> {
    let scope = place::scope_if_any()?;
    Arena::with_if_alive(|arena| arena[scope].home.program)
}

/// Makes the running program fail when the instant ends, and stops every loop until then.
#[cold]
pub(crate) fn fail(error: ProgramError) {
    let scope = place::scope();
    place::forbid_turns();
    Arena::with(|arena| {
        arena.program_mut(arena[scope].home.program).fault.get_or_insert_with(|| error.into());
    });
}

/// What a program has to do.
#[derive(Clone, Copy)]
pub(crate) struct Due {
    /// Writes, sends or marks await an instant.
    pub(crate) posts: bool,
    /// How many foreign futures and pumps await a turn.
    pub(crate) wake_ups: usize,
    pub(crate) deadline: Option<Nanos>,
}

/// Owns a program's state in the arena.
pub(crate) struct Program {
    id: ProgramId,
    inbox: Arc<Inbox>,
    /// Trades places with the posts in the arena, so that neither allocates again.
    spare: Vec<Rc<dyn Post>>,
    pumps_first: bool,
    round: u64,
    /// What the last instant left due. It belongs to that instant's time, unlike what is posted
    /// from outside afterwards.
    pub(crate) left: Due,
    root: Open,
    _registries: [Owned; 3],
}

impl Program {
    pub(crate) fn new() -> Self {
        let inbox = Arc::<Inbox>::default();
        Arena::with(|arena| {
            let id = ProgramId(arena.programs.vacant_key() as u32);
            let [root, limbo, shared] =
                [Kind::Root, Kind::Shelf, Kind::Shelf].map(|kind| arena.insert(kind, id.home()));
            let frames = arena.insert_hub();
            arena.programs.insert(ProgramState {
                now: 0,
                running: false,
                root,
                limbo,
                shared,
                frames,
                timers: Vec::new(),
                stale: BinaryHeap::new(),
                unread: Vec::new(),
                inbox: inbox.clone(),
                pumps: VecDeque::new(),
                feedback: None,
                posts: Vec::new(),
                fault: None,
            });
            let _registries = [limbo, shared, frames].map(Owned::new);
            Self {
                id,
                inbox,
                spare: Vec::new(),
                pumps_first: false,
                round: NO_INSTANT,
                left: Due { posts: true, wake_ups: 0, deadline: None },
                root: Open::new(arena, root),
                _registries,
            }
        })
    }

    #[inline]
    pub(crate) fn id(&self) -> ProgramId {
        self.id
    }

    pub(crate) fn set_host(&self, host: Waker) {
        self.inbox.set_host(host);
    }

    /// Whether anything may have become due from outside since this was last called.
    #[inline]
    pub(crate) fn was_disturbed(&self) -> bool {
        self.inbox.was_disturbed()
    }

    #[inline]
    pub(crate) fn due(&self) -> Due {
        Arena::with(|arena| self.due_in(arena))
    }

    #[inline]
    fn due_in(&self, arena: &Arena) -> Due {
        let program = arena.program(self.id);
        let marked = arena[self.root.id()].is(Flags::MARKED) || !program.stale.is_empty();
        Due {
            posts: marked || !program.posts.is_empty(),
            wake_ups: self.inbox.len() + program.pumps.len(),
            deadline: arena.next_deadline(self.id),
        }
    }

    /// Lets time pass with no instant.
    pub(crate) fn idle_until(&self, now: Nanos) {
        Arena::with(|arena| arena.program_mut(self.id).now = now);
    }

    pub(crate) fn wants_frame(&self) -> bool {
        Arena::with(|arena| {
            let mut waits = arena.ring(arena.program(self.id).frames);
            waits.any(|wait| !wait.is(Flags::MARKED) && !arena.is_stopped(wait.home))
        })
    }

    pub(crate) fn describe(&self) -> String {
        Arena::with(|arena| arena.describe(self.root.id()))
    }

    pub(crate) fn awaits_foreign_future(&self) -> bool {
        Arena::with(|arena| self.nodes(arena).any(|id| arena.awaits_foreign_future(id)))
    }

    /// All that is running, in shared signals too.
    fn nodes<'a>(&self, arena: &'a Arena) -> impl Iterator<Item = NodeId> + use<'a> {
        arena.subtree(self.root.id()).chain(arena.subtree(arena.program(self.id).shared))
    }

    /// The hubs of the sources that the program awaits, once each.
    pub(crate) fn awaited_hubs(&self) -> Vec<NodeId> {
        let mut hubs: Vec<_> = Arena::with(|arena| {
            (self.nodes(arena).map(|id| &arena[id]))
                .filter(|node| {
                    matches!(node.kind, Kind::Listener | Kind::Ear) && !node.is(Flags::MARKED)
                })
                .map(|node| node.hub())
                .collect()
        });
        hubs.sort_unstable();
        hubs.dedup();
        hubs
    }

    /// Starts an instant at `now`. Its occurrences follow, and then [`finish`](Self::finish).
    #[inline(always)]
    pub(crate) fn begin(&mut self, now: Nanos, limit: u32, is_feedback: bool) -> Ongoing {
        Arena::with(|arena| {
            let program = arena.program_mut(self.id);
            (program.now, program.running) = (now, true);
        });
        Ongoing::begin(&mut self.round, is_feedback, limit)
    }

    #[inline]
    pub(crate) fn deliver_posts(&mut self) {
        Arena::with(|arena| mem::swap(&mut arena.program_mut(self.id).posts, &mut self.spare));
        for post in self.spare.drain(..) {
            post.deliver(self.id);
        }
    }

    pub(crate) fn ring_timers(&self, until: Nanos) {
        place::add_cause(Causes::TIMERS);
        self.ring_overdue(until);
    }

    pub(crate) fn ring_overdue(&self, until: Nanos) {
        Arena::marking(|arena| arena.ring_timers(self.id, until));
    }

    pub(crate) fn mark_root(&self) {
        Arena::marking(|arena| arena.mark(self.root.id()));
    }

    /// Foreign futures and pumps take turns, so that neither kind can starve the other.
    pub(crate) fn take_wake_up(&mut self) {
        self.pumps_first = !self.pumps_first;
        let pumps_first = self.pumps_first || self.inbox.len() == 0;
        let queued =
            Arena::with(|arena| arena.program_mut(self.id).pumps.pop_front_if(|_| pumps_first));
        if let Some(hub) = queued.or_else(|| self.take_alarm()) {
            pump::pull(hub, self.id);
        }
    }

    /// Marks the scope of the oldest wake-up. If that is a pump's, returns its hub instead.
    pub(crate) fn take_alarm(&self) -> Option<NodeId> {
        let alarm = self.inbox.pop()?;
        let (id, is_pump, realm) = Arena::marking(|arena| {
            let id = arena.alarm_node(&alarm)?;
            if !arena.is_pump(id) {
                arena.mark(id);
            }
            Some((id, arena.is_pump(id), arena.realm_of(id)))
        })?;
        match realm {
            Some(realm) if alarm.rang_from_outside() => realm.spoil(),
            Some(realm) => realm.log_run(Causes::WAKE),
            None => {}
        }
        is_pump.then_some(id)
    }

    pub(crate) fn fire_frame(&self) {
        place::add_cause(Causes::FRAME);
        Arena::marking(|arena| {
            arena.for_unmarked(arena.program(self.id).frames, |arena, id| {
                if !arena.is_stopped(arena[id].home) {
                    arena[id].stamp = arena.time(arena[id].home).wrapping_sub(arena[id].stamp);
                    arena.mark(id);
                }
            });
        });
    }

    /// Polls what the instant has marked. Returns whether the instant has an
    /// [aftermath](Self::take_aftermath).
    #[inline(always)]
    pub(crate) fn finish(&mut self, poll: impl FnOnce(&mut Context<'_>)) -> bool {
        let root = &mut self.root;
        let marked = Arena::with(|arena| {
            arena.program(self.id).stale.is_empty().then(|| root.take_mark(arena))
        });
        let marked = marked.unwrap_or_else(|| {
            graph::run_stale(self.id);
            Arena::with(|arena| root.take_mark(arena))
        });
        if marked {
            root.visit(poll);
        }
        Arena::marking(|arena| {
            let program = arena.program(self.id);
            if arena[program.limbo].first_child.is_some() || !program.unread.is_empty() {
                arena.freeze_set_aside(self.id);
            }
            self.left = self.due_in(arena);
            let program = arena.program_mut(self.id);
            program.running = false;
            program.feedback.is_some() || program.fault.is_some()
        })
    }

    /// The failure of the last instant, or else where it asked for another at the same time.
    pub(crate) fn take_aftermath(&self) -> Result<Option<Origin>, ProgramError> {
        Arena::with(|arena| {
            let program = arena.program_mut(self.id);
            program.fault.take().map_or(Ok(program.feedback.take()), |error| Err(*error))
        })
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.inbox.close();
        let Some(state) = Arena::with_if_alive(|arena| {
            // Whatever has escaped the program outlives it, frozen.
            arena.freeze(self.root.id());
            arena.freeze_set_aside(self.id);
            for root in arena.share_roots(self.id) {
                arena.abandon_share(root);
            }
            arena.programs.remove(self.id.index())
        }) else {
            return;
        };
        Arena::marking(|_| ());
        state.posts.into_iter().for_each(|post| post.abandon(self.id));
    }
}
