//! Any number of scopes, of which only the marked ones are visited.

use std::mem;
use std::task::Context;

use slab::Slab;

use super::Scope;
use super::node::Role;

pub(crate) struct Group<T> {
    members: Slab<(T, Scope)>,
    /// Trades places with the node's queue, so that neither allocates again.
    spare: Vec<u32>,
    scope: Scope,
}

impl<T> Group<T> {
    pub(crate) fn new() -> Self {
        Self { members: Slab::new(), spare: Vec::new(), scope: Scope::default() }
    }

    /// Like [`Scope::guard_with`], for all its members.
    pub(crate) fn guard_with(&mut self, guard: &Scope, cx: &Context<'_>) {
        self.scope.bring_here(Role::Group, cx);
        self.scope.guard_with(guard, cx);
    }

    /// Adds a member, which keeps the scope it has run in so far, and returns its slot.
    /// The caller must have called [`run_marked`](Self::run_marked) in this poll, and must
    /// [`run`](Self::run) the member next.
    #[inline]
    pub(crate) fn insert(&mut self, member: T, mut scope: Scope) -> usize {
        let group = self.scope.0.as_ref().expect("the group has been run");
        let node = scope.0.get_or_insert_with(|| Scope::open(group, Role::Scope));
        node.set_relay(None);
        node.attach(group);
        let slot = u32::try_from(self.members.vacant_key());
        node.role.set(Role::Member(slot.expect("a collection has at most 4 billion items")));
        node.is_marked.set(true);
        // Doubling a large table would leave up to half of it unused.
        if self.members.len() == self.members.capacity() && self.members.len() >= 4096 {
            self.members.reserve_exact(self.members.len() / 16);
        }
        self.members.insert((member, scope))
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.members.reserve_exact(more);
    }

    pub(crate) fn remove(&mut self, slot: usize) -> (T, Scope) {
        self.members.remove(slot)
    }

    /// Polls one member if it is marked. `poll` must leave it with nothing to do in this instant.
    #[inline(always)]
    pub(crate) fn run<R>(
        &mut self,
        slot: usize,
        poll: impl FnOnce(&mut T, &mut Context<'_>) -> R,
    ) -> Option<R> {
        let (member, scope) = self.members.get_mut(slot)?;
        scope.0.as_ref()?.run(inlined!(|cx| poll(member, cx)))
    }

    /// Calls `visit` with the slot of each marked member. It goes by slot and not by the order of
    /// marking, which freezing would disturb.
    #[inline(always)]
    pub(crate) fn run_marked(&mut self, cx: &Context<'_>, mut visit: impl FnMut(&mut Self, usize)) {
        let node = self.scope.bring_here(Role::Group, cx);
        node.take_mark();
        let mut marked = node.extras().marked.borrow_mut();
        // Most instants mark one member, which is then taken without trading queues.
        let (mut next, mut taken) = if marked.len() > 1 {
            (trade(&mut marked, &mut self.spare), 1)
        } else {
            (marked.pop(), usize::MAX)
        };
        drop(marked);
        while let Some(slot) = next {
            visit(self, slot as usize);
            (next, taken) = (self.spare.get(taken).copied(), taken.wrapping_add(1));
        }
    }
}

/// Moves the marked slots to `spare`, sorts them, and gives the first.
fn trade(marked: &mut Vec<u32>, spare: &mut Vec<u32>) -> Option<u32> {
    spare.clear();
    mem::swap(marked, spare);
    if !spare.is_sorted() {
        spare.sort_unstable();
    }
    spare.first().copied()
}
