//! Moving a subtree: out of its program's sight, and back in at any place.

use std::collections::BTreeSet;
use std::task::Waker;

use super::node::{Flags, Home, Kind, NodeId};
use super::{Arena, place};

/// The stamp of a reader that was frozen with something left to read.
const BEHIND: u64 = u64::MAX;

impl Arena {
    /// Whether `id` hangs under the current scope and needs no relay, as it nearly always does.
    #[inline]
    pub(super) fn is_in_place(&self, id: NodeId, waker: &Waker) -> bool {
        let node = &self[id];
        node.parent == place::scope_if_any()
            && !node.is(Flags::FROZEN.or(Flags::RELAYED))
            && place::is_own(waker)
    }

    /// Whether a frozen subtree has missed a change of a shared signal. One that was frozen with it
    /// has published nothing since, so what that one reads counts too.
    pub(super) fn has_missed_a_change(&self, top: NodeId) -> bool {
        let (mut next, mut work, mut seen) = (Some(top), Vec::new(), BTreeSet::new());
        while let Some(top) = next {
            for reader in self.subtree(top).map(|id| &self[id]).filter(|it| it.kind == Kind::Reader)
            {
                let hub = &self[reader.hub()];
                if reader.stamp != hub.stamp {
                    return true;
                }
                let root = hub.home.share.and_then(|id| self.share(id).root);
                work.extend(root.filter(|&root| self[root].is(Flags::FROZEN) && seen.insert(root)));
            }
            next = work.pop();
        }
        false
    }

    /// Hangs `id` under `parent`, thawing it if need be.
    pub(super) fn attach(&mut self, id: NodeId, parent: NodeId) {
        let home = self[parent].home;
        if self.outer_home(id) != home {
            self.freeze(id);
        }
        if self[id].is(Flags::FROZEN) {
            self.unlink(id);
            self.thaw(id, home);
        }
        if self[id].parent != Some(parent) {
            self.unlink(id);
            self.link(id, parent);
        }
    }

    /// Sets `id` aside in O(1). It is frozen when the instant ends, unless it is attached by then.
    pub(super) fn detach(&mut self, id: NodeId) {
        self.unlink(id);
        if !self[id].is(Flags::FROZEN) {
            self.link(id, self.program_of(id).limbo);
        }
    }

    pub(super) fn freeze(&mut self, top: NodeId) {
        if self[top].is(Flags::FROZEN) {
            return;
        }
        let (mut next, mut clocks) = (Some(top), Vec::new());
        while let Some(id) = next {
            let (marked, stamp) = (self[id].is(Flags::MARKED), self[id].stamp);
            let now = self.time(self[id].home);
            if self[id].kind == Kind::Warp {
                clocks.push(self[id].home);
            }
            self[id].stamp = match self[id].kind {
                Kind::Root | Kind::Scope | Kind::Group | Kind::Warp => now.wrapping_sub(stamp),
                Kind::Frame if !marked => now.wrapping_sub(stamp),
                Kind::Timer if !marked => stamp.saturating_sub(now),
                Kind::Reader if marked => BEHIND,
                Kind::Reader => self[self[id].hub()].stamp,
                _ => stamp,
            };
            self.unlist(id);
            self[id].set(Flags::FROZEN);
            next = self.after(id, top);
        }
        clocks.into_iter().for_each(|home| self.release_clock(home));
    }

    /// Thaws a subtree that has no parent.
    pub(super) fn thaw(&mut self, top: NodeId, home: Home) {
        let frames = self.program(home.program).frames;
        let mut next = Some(top);
        while let Some(id) = next {
            let mut home = self[id].parent.map_or(home, |parent| self[parent].home);
            if self[id].kind == Kind::Warp {
                home = self.restart_clock(id, home);
            }
            let now = self.time(home);
            let node = &mut self[id];
            node.home = home;
            let (marked, stamp) = (node.is(Flags::MARKED), node.stamp);
            match node.kind {
                Kind::Group | Kind::Warp => node.stamp = now.wrapping_sub(stamp),
                Kind::Root | Kind::Scope => {
                    node.stamp = now.wrapping_sub(stamp);
                    if self.wakes_other_than(id, home.program) {
                        self[id].set(Flags::REWIRE);
                        self.mark(id);
                    }
                }
                Kind::Frame if !marked => {
                    node.stamp = now.wrapping_sub(stamp);
                    self.join_ring(id, frames);
                }
                Kind::Timer if !marked => self.start_timer(id, now.saturating_add(stamp)),
                Kind::Listener | Kind::Ear => self.listen(id, self[id].hub()),
                // Rejoining may have to run the shared signal, so the reader does it when polled.
                Kind::Reader | Kind::Thaw => self.mark(id),
                _ => {}
            }
            if id != top {
                self[id].clear(Flags::FROZEN);
            }
            next = self.after(id, top);
        }
        // Last, so that the marks above schedule nothing: whoever thaws a tree polls it next.
        self[top].clear(Flags::FROZEN);
    }

    /// Takes a wait off whatever it is listed with.
    #[inline]
    pub(super) fn unlist(&mut self, id: NodeId) {
        let node = &self[id];
        match node.kind {
            Kind::Listener | Kind::Frame => self.leave_ring(id),
            Kind::Ear => self.unlist_ear(id),
            Kind::Reader => self.leave_share(id),
            Kind::Timer if !node.is(Flags::MARKED.or(Flags::FROZEN)) => self.stop_timer(id),
            _ => {}
        }
    }
}

/// Brings `id` under the current scope, and sees that marking it will reach `waker`.
#[cold]
pub(super) fn bring_here(id: NodeId, waker: &Waker) {
    let parent = place::scope();
    let relay = (!place::is_own(waker)).then(|| waker.clone());
    // The old relay goes first: it leads back to where the node was.
    drop(Arena::with(|arena| arena.take_relay(id)));
    Arena::marking(|arena| arena.attach(id, parent));
    drop(Arena::with(|arena| arena.set_relay(id, relay)));
}
