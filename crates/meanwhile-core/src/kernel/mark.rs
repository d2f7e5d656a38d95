//! Marking the path from a satisfied wait up to its root.

use std::cell::Cell;
use std::task::Waker;

use super::Arena;
use super::arena::entry;
use super::node::{Flags, Home, Kind, NodeId};

thread_local! {
    static RELAYING: Cell<bool> = const { Cell::new(false) };
}

/// Whether the waker being called is only passing on a mark, rather than announcing a new instant.
pub(super) fn is_relaying() -> bool {
    RELAYING.get()
}

impl Arena {
    /// Like [`Arena::with`], for actions that can mark: it calls the wakers that they set aside.
    #[inline(always)]
    pub(super) fn marking<T>(action: impl FnOnce(&mut Self) -> T) -> T {
        let (result, quiet) = Self::with(|arena| (action(arena), arena.to_wake.is_empty()));
        if !quiet {
            call_wakers();
        }
        result
    }

    /// The hottest loop there is, so it looks each node up once.
    #[inline(always)]
    pub(super) fn mark(&mut self, mut id: NodeId) {
        let nodes = &mut self.nodes[..];
        let mut node = &mut nodes[id.index()];
        while !node.is(Flags::MARKED) {
            node.set(Flags::MARKED);
            if node.is(Flags::RELAYED) {
                node.clear(Flags::RELAYED);
                pass_on(&mut self.relays[id.index()], &mut self.to_wake);
            }
            let (slot, is_member) = (node.link, node.is(Flags::MEMBER));
            id = match node.parent {
                _ if node.kind == Kind::Root => return self.root_marked(id),
                Some(parent) => parent,
                None => return,
            };
            node = &mut nodes[id.index()];
            if is_member {
                self.queues[node.link as usize].push(slot);
            }
        }
    }

    #[inline]
    fn root_marked(&mut self, id: NodeId) {
        let (home, frozen) = (self[id].home, self[id].is(Flags::FROZEN));
        if !frozen && (home.share.is_some() || !self.program(home.program).running) {
            self.call_for_a_turn(home);
        }
    }

    #[inline(never)]
    fn call_for_a_turn(&mut self, home: Home) {
        if let Some(share) = home.share {
            self.schedule(share);
        }
        if !self.program(home.program).running {
            self.wake_host(home.program);
        }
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
fn pass_on(relay: &mut Option<Waker>, to_wake: &mut Vec<Waker>) {
    to_wake.extend(relay.take());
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
