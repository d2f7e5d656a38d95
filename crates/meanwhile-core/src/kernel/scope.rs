//! A part of a program that is polled only when it is marked.

use std::task::{Context, Waker};

use super::Arena;
use super::arena::Owned;
use super::freeze::bring_here;
use super::node::{Flags, Kind, NodeId};
use super::place::{self, Visit};
use crate::fork::{self, Realm};

/// It has no node until it is first entered, so it can be made outside a program.
#[derive(Default)]
pub(crate) struct Scope(Option<Open>);

pub(super) struct Open {
    // Dropped before the node, which then sees whether anything else still holds the alarm.
    waker: Waker,
    node: Owned,
}

impl Open {
    /// Takes charge of a new node, which has yet to be polled.
    #[inline]
    pub(super) fn new(arena: &mut Arena, id: NodeId) -> Self {
        arena[id].set(Flags::MARKED);
        Self { waker: arena.waker(id), node: Owned::new(id) }
    }

    #[inline]
    pub(super) fn under(arena: &mut Arena, parent: NodeId) -> Self {
        let id = arena.insert_under(parent, Kind::Scope);
        arena[id].stamp = arena[parent].stamp;
        Self::new(arena, id)
    }

    #[inline]
    pub(super) fn id(&self) -> NodeId {
        self.node.id()
    }

    /// Clears the mark, and returns whether there was one.
    #[inline]
    pub(super) fn take_mark(&mut self, arena: &mut Arena) -> bool {
        let node = &mut arena[self.id()];
        let (marked, rewire) = (node.is(Flags::MARKED), node.is(Flags::REWIRE));
        node.clear(Flags::MARKED.or(Flags::REWIRE));
        if rewire {
            self.rewire(arena);
        }
        marked
    }

    #[cold]
    fn rewire(&mut self, arena: &mut Arena) {
        self.waker = arena.waker(self.id());
    }

    #[inline]
    pub(super) fn visit<T>(&self, poll: impl FnOnce(&mut Context<'_>) -> T) -> T {
        let _visit = Visit::to(self.id(), &self.waker);
        let result = poll(&mut Context::from_waker(&self.waker));
        if fork::is_inside() {
            self.refuse_foreign_futures();
        }
        result
    }

    /// A replay must not start what it cannot finish, so this has to be known before one begins.
    #[inline(never)]
    fn refuse_foreign_futures(&self) {
        if Arena::with(|arena| arena.awaits_foreign_future(self.id())) {
            Realm::current().inspect(|realm| realm.spoil());
        }
    }

    /// Polls inside the scope if it is marked, wherever it hangs.
    #[inline]
    pub(super) fn run<T>(&mut self, poll: impl FnOnce(&mut Context<'_>) -> T) -> Option<T> {
        Arena::with(|arena| self.take_mark(arena)).then(|| self.visit(poll))
    }
}

impl Scope {
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn into_open(self) -> Option<Open> {
        self.0
    }

    /// Polls inside the scope, under the current one, if it is new or marked.
    #[inline]
    pub(crate) fn enter<T>(
        &mut self,
        cx: &Context<'_>,
        poll: impl FnOnce(&mut Context<'_>) -> T,
    ) -> Option<T> {
        let open = self.0.get_or_insert_with(|| {
            let parent = place::scope();
            Arena::with(|arena| Open::under(arena, parent))
        });
        let marked = Arena::with(|arena| {
            arena.is_in_place(open.id(), cx.waker()).then(|| open.take_mark(arena))
        });
        let marked = marked.unwrap_or_else(|| {
            bring_here(open.id(), cx.waker());
            Arena::with(|arena| open.take_mark(arena))
        });
        marked.then(|| open.visit(poll))
    }

    /// Thaws the scope, and returns whether it missed a change of a shared signal.
    pub(crate) fn resume(&self, cx: &Context<'_>) -> bool {
        let Some(id) = self.0.as_ref().map(Open::id) else { return false };
        let missed =
            Arena::with(|arena| arena[id].is(Flags::FROZEN) && arena.has_missed_a_change(id));
        bring_here(id, cx.waker());
        missed
    }

    /// Makes the next [`enter`](Self::enter) poll, for a computation that has not finished its
    /// instant. Scopes above are not marked: they have not finished either, and know it.
    #[inline]
    pub(crate) fn keep_marked(&self) {
        if let Some(open) = &self.0 {
            Arena::with(|arena| arena[open.id()].set(Flags::MARKED));
        }
    }

    /// Freezes the scope, unless it is entered again in this instant.
    #[inline]
    pub(crate) fn detach(&self) {
        if let Some(open) = &self.0 {
            drop(Arena::with(|arena| {
                arena.detach(open.id());
                arena.take_relay(open.id())
            }));
        }
    }
}

impl From<Open> for Scope {
    fn from(open: Open) -> Self {
        Self(Some(open))
    }
}
