//! Any number of scopes, of which only the marked ones are visited.

use std::mem;
use std::task::Context;

use slab::Slab;

use super::arena::Owned;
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

    /// Brings the group under the current scope. Each poll starts with this and ends with
    /// [`run_marked`](Self::run_marked); marks made between the two go no higher than the group.
    #[inline]
    pub(crate) fn begin(&mut self, cx: &Context<'_>) {
        let id = self.id();
        let in_place = Arena::with(|arena| {
            arena[id].set(Flags::MARKED);
            arena.is_in_place(id, cx.waker())
        });
        if !in_place {
            bring_here(id, cx.waker());
        }
    }

    #[inline]
    fn id(&mut self) -> NodeId {
        let node = self.node.get_or_insert_with(|| {
            let parent = place::scope();
            Arena::with(|arena| {
                let id = arena.insert_under(parent, Kind::Group);
                arena[id].stamp = arena[parent].stamp;
                arena[id].link = arena.queues.insert(Vec::new()) as u32;
                Owned::new(id)
            })
        });
        node.id()
    }

    /// Adds a member, which keeps the scope it has run in so far, and returns its slot.
    /// The caller must [`run`](Self::run) it next.
    pub(crate) fn insert(&mut self, member: T, scope: Scope) -> usize {
        let (group, slot) = (self.id(), self.members.vacant_key());
        let open = Arena::marking(|arena| {
            let open = scope.into_open().unwrap_or_else(|| Open::under(arena, group));
            arena.attach(open.id(), group);
            arena[open.id()].set(Flags::MEMBER.or(Flags::MARKED));
            arena[open.id()].link = slot as u32;
            open
        });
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
    pub(crate) fn run_marked(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        let id = self.id();
        let mut marked = mem::take(&mut self.spare);
        Arena::with(|arena| {
            arena[id].clear(Flags::MARKED);
            let queue = arena[id].link as usize;
            mem::swap(&mut arena.queues[queue], &mut marked);
        });
        if !marked.is_sorted() {
            marked.sort_unstable();
        }
        for &slot in &marked {
            visit(self, slot as usize);
        }
        marked.clear();
        self.spare = marked;
    }
}
