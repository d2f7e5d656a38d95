//! What the arena stores for each scope and wait.

use std::num::NonZeroU32;

use super::ProgramId;
use super::clock::ClockId;
use super::share::ShareId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(NonZeroU32);

impl NodeId {
    pub(super) fn new(index: usize) -> Self {
        let number = u32::try_from(index + 1).ok().and_then(NonZeroU32::new);
        Self(number.expect("a thread can hold at most 4 billion waits and scopes"))
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        (self.0.get() - 1) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The top scope of a program or of a shared signal.
    Root,
    /// `link` is its slot, if it is a member of a group.
    Scope,
    /// `link` is its queue of marked members.
    Group,
    /// Holds one scope. Unlike any other node, it is on another clock than its parent.
    Warp,
    /// Holds nodes that belong to a program but not under its root.
    Shelf,
    /// The head of a ring of waits. `link` is its name. `stamp` counts what a shared signal has
    /// published, or is the place of a pump.
    Hub,
    /// Waits for a source; `link` is the hub. Once marked, `stamp` numbers the occurrence.
    Listener,
    /// Stands for a subscription to a source; `link` is the hub. It is marked while it is full.
    Ear,
    /// Reads a shared signal; `link` is the hub. While frozen, `stamp` is the hub's at freezing.
    Reader,
    /// Waits to be frozen and resumed.
    Thaw,
    /// Waits for a frame. Once marked, `stamp` is how long it waited.
    Frame,
    /// `stamp` is the deadline, or what is left of it while frozen. `link` is its place in the heap.
    Timer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Flags(u8);

impl Flags {
    pub(super) const NONE: Self = Self(0);
    /// A wait is satisfied, or a scope has something to do.
    pub(super) const MARKED: Self = Self(1);
    /// It is listed with nothing, and its times are relative to the moment of freezing.
    pub(super) const FROZEN: Self = Self(2);
    /// Marking it puts it in its parent's queue.
    pub(super) const MEMBER: Self = Self(4);
    /// A foreign combinator polled it, and marking it must call that combinator's waker.
    pub(super) const RELAYED: Self = Self(8);
    /// It has moved to another program, and its waker still wakes the old one.
    pub(super) const REWIRE: Self = Self(16);
    /// It is the hub of a pump, or listens to one.
    pub(super) const PUMPED: Self = Self(32);
    /// A foreign combinator in this scope has polled our waits, and so may hold the scope's waker.
    pub(super) const RELAYS: Self = Self(64);

    #[inline]
    pub(super) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Which tree a node is in, and which clock it is on if not the program's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Home {
    pub(super) program: ProgramId,
    pub(super) share: Option<ShareId>,
    pub(super) clock: Option<ClockId>,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) flags: Flags,
    pub(super) home: Home,
    /// For a scope or a frame wait, its clock's reading at which its local time was zero, or its
    /// local time while frozen. For the rest, see [`Kind`].
    pub(super) stamp: u64,
    pub(super) link: u32,
    pub(super) parent: Option<NodeId>,
    pub(super) first_child: Option<NodeId>,
    pub(super) previous_sibling: Option<NodeId>,
    /// Also threads the list of vacant nodes.
    pub(super) next_sibling: Option<NodeId>,
    /// Neighbours in a hub's ring. A node in no ring is its own neighbour.
    pub(super) previous_peer: NodeId,
    pub(super) next_peer: NodeId,
}

impl Node {
    #[inline]
    pub(super) fn new(id: NodeId, kind: Kind, home: Home) -> Self {
        Self {
            kind,
            flags: Flags::NONE,
            home,
            stamp: 0,
            link: 0,
            parent: None,
            first_child: None,
            previous_sibling: None,
            next_sibling: None,
            previous_peer: id,
            next_peer: id,
        }
    }

    /// Whether it has any of `flags`.
    #[inline]
    pub(super) fn is(&self, flags: Flags) -> bool {
        self.flags.0 & flags.0 != 0
    }

    #[inline]
    pub(super) fn set(&mut self, flags: Flags) {
        self.flags.0 |= flags.0;
    }

    #[inline]
    pub(super) fn clear(&mut self, flags: Flags) {
        self.flags.0 &= !flags.0;
    }

    /// The hub of a listener or a reader.
    #[inline]
    pub(super) fn hub(&self) -> NodeId {
        NodeId::new(self.link as usize)
    }
}
