//! Any number of scopes, of which only the marked ones are visited.

use std::mem;
use std::task::Context;

use slab::Slab;

use super::arena::{Owned, growth};
use super::freeze::bring_here;
use super::node::{Flags, Kind, NodeId};
use super::scope::Open;
use super::{Arena, Scope, place};

pub(crate) struct Group<T> {
    // Dropped before the group's node, which then has no children to pass on.
    members: Slab<(T, Open)>,
    /// Trades places with the queue in the arena, so that neither allocates again.
    spare: Vec<u32>,
    node: Option<Owned>,
}

impl<T> Group<T> {
    pub(crate) fn new() -> Self {
        Self { members: Slab::new(), spare: Vec::new(), node: None }
    }

    #[inline]
    fn id(&mut self) -> NodeId {
        self.node.as_ref().map(Owned::id).unwrap_or_else(|| self.open())
    }

    #[cold]
    fn open(&mut self) -> NodeId {
        let parent = place::scope();
        let id = Arena::with(|arena| {
            let id = arena.insert_under(parent, Kind::Group);
            arena[id].stamp = arena[parent].stamp;
            arena[id].link = arena.queues.insert(Vec::new()) as u32;
            id
        });
        self.node.insert(Owned::new(id)).id()
    }

    /// Adds a member, which keeps the scope it has run in so far, and returns its slot.
    /// The caller must have called [`run_marked`](Self::run_marked) in this poll, and must
    /// [`run`](Self::run) the member next.
    pub(crate) fn insert(&mut self, member: T, scope: Scope) -> usize {
        let (group, slot) = (self.id(), self.members.vacant_key());
        let open = Arena::marking(|arena| {
            let used = scope.into_open().inspect(|open| arena.attach(open.id(), group));
            let open = used.unwrap_or_else(|| Open::under(arena, group));
            let node = &mut arena[open.id()];
            node.set(Flags::MEMBER.or(Flags::MARKED));
            node.link = slot as u32;
            open
        });
        self.members.reserve_exact(growth(self.members.len(), self.members.capacity()));
        self.members.insert((member, open))
    }

    pub(crate) fn remove(&mut self, slot: usize) -> (T, Scope) {
        let (member, open) = self.members.remove(slot);
        (member, open.into())
    }

    /// Polls one member if it is marked. `poll` must leave it with nothing to do in this instant.
    #[inline]
    pub(crate) fn run<R>(
        &mut self,
        slot: usize,
        poll: impl FnOnce(&mut T, &mut Context<'_>) -> R,
    ) -> Option<R> {
        let (member, open) = self.members.get_mut(slot)?;
        open.run(|cx| poll(member, cx))
    }

    /// Calls `visit` with the slot of each marked member. It goes by slot and not by the order of
    /// marking, which freezing would disturb.
    #[inline]
    pub(crate) fn run_marked(&mut self, cx: &Context<'_>, mut visit: impl FnMut(&mut Self, usize)) {
        let id = self.id();
        let spare = &mut self.spare;
        // Most instants mark one member, which is then taken without trading queues.
        let mut take = |arena: &mut Arena| {
            let node = &mut arena[id];
            node.clear(Flags::MARKED);
            let queue = node.link as usize;
            let queue = &mut arena.queues[queue];
            if queue.len() > 1 {
                mem::swap(queue, spare);
            }
            queue.pop()
        };
        let only = Arena::with(|arena| arena.is_in_place(id, cx.waker()).then(|| take(arena)));
        let only = only.unwrap_or_else(|| {
            bring_here(id, cx.waker());
            Arena::with(take)
        });
        if self.spare.len() > 1 && !self.spare.is_sorted() {
            self.spare.sort_unstable();
        }
        let mut at = 0;
        let mut next = only.or(self.spare.first().copied());
        while let Some(slot) = next {
            visit(self, slot as usize);
            at += 1;
            next = self.spare.get(at).copied();
        }
        self.spare.clear();
    }
}
