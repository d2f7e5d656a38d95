//! Marking the path from a satisfied wait up to its root.

use std::cell::Cell;
use std::task::Waker;

use super::Arena;
use super::arena::entry;
use super::node::{Flags, Kind, NodeId};

thread_local! {
    static RELAYING: Cell<bool> = const { Cell::new(false) };
}

/// Whether the waker being called is only passing on a mark, rather than announcing a new instant.
pub(super) fn is_relaying() -> bool {
    RELAYING.get()
}

impl Arena {
    /// Like [`Arena::with`], for actions that can mark: it calls the wakers that they set aside.
    #[inline]
    pub(super) fn marking<T>(action: impl FnOnce(&mut Self) -> T) -> T {
        let (result, quiet) = Self::with(|arena| (action(arena), arena.to_wake.is_empty()));
        if !quiet {
            call_wakers();
        }
        result
    }

    #[inline]
    pub(super) fn mark(&mut self, mut id: NodeId) {
        loop {
            let node = &mut self[id];
            if node.is(Flags::MARKED) {
                return;
            }
            node.set(Flags::MARKED);
            if node.kind == Kind::Root {
                return self.root_marked(id);
            }
            let (parent, slot) = (node.parent, node.link);
            let (member, relayed) = (node.is(Flags::MEMBER), node.is(Flags::RELAYED));
            if relayed {
                self.pass_on(id);
            }
            let Some(parent) = parent else { return };
            if member {
                let queue = self[parent].link as usize;
                self.queues[queue].push(slot);
            }
            id = parent;
        }
    }

    #[inline]
    fn root_marked(&mut self, id: NodeId) {
        if self[id].is(Flags::FROZEN) {
            return;
        }
        let home = self[id].home;
        if let Some(share) = home.share {
            self.schedule(share);
        }
        if !self.program(home.program).running {
            self.wake_host(home.program);
        }
    }

    #[cold]
    fn pass_on(&mut self, id: NodeId) {
        let relay = self.take_relay(id);
        self.to_wake.extend(relay);
    }

    /// Makes marking `id` call `waker` once. Returns the relay that it replaces.
    pub(super) fn set_relay(&mut self, id: NodeId, waker: Option<Waker>) -> Option<Waker> {
        let old = self.take_relay(id);
        if waker.is_some() {
            self[id].set(Flags::RELAYED);
            if let Some(parent) = self[id].parent {
                self[parent].set(Flags::RELAYS);
            }
            *entry(&mut self.relays, id) = waker;
        }
        old
    }

    #[inline]
    pub(super) fn take_relay(&mut self, id: NodeId) -> Option<Waker> {
        if !self[id].is(Flags::RELAYED) {
            return None;
        }
        self[id].clear(Flags::RELAYED);
        self.relays[id.index()].take()
    }
}

#[cold]
fn call_wakers() {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            RELAYING.set(self.0);
        }
    }

    let _restore = Restore(RELAYING.replace(true));
    let mut wakers = Vec::new();
    loop {
        Arena::with(|arena| std::mem::swap(&mut arena.to_wake, &mut wakers));
        if wakers.is_empty() {
            return;
        }
        wakers.drain(..).for_each(Waker::wake);
    }
}
