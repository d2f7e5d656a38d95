//! The thread's nodes, and the tree and ring links between them.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::rc::Weak;
use std::sync::Arc;
use std::task::Waker;
use std::{iter, mem};

use slab::Slab;

use super::alarm::Alarm;
use super::clock::Clock;
use super::hub::Name;
use super::node::{Flags, Home, Kind, Node, NodeId};
use super::program::ProgramState;
use super::pump::Pump;
use super::share::ShareState;

pub(super) struct Arena {
    pub(super) nodes: Vec<Node>,
    vacant: Option<NodeId>,
    live: usize,
    /// By node. An entry outlives its scope, so that the next scope there need not allocate.
    pub(super) alarms: Vec<Option<Arc<Alarm>>>,
    /// By node, for those that are [`Flags::RELAYED`].
    pub(super) relays: Vec<Option<Waker>>,
    /// Wakers to call once the arena is no longer borrowed.
    pub(super) to_wake: Vec<Waker>,
    pub(super) queues: Slab<Vec<u32>>,
    pub(super) shares: Slab<ShareState>,
    pub(super) shares_made: u64,
    pub(super) programs: Slab<ProgramState>,
    pub(super) clocks: Slab<Clock>,
    pub(super) pumps: Slab<Weak<dyn Pump>>,
    pub(super) names: Vec<Name>,
}

thread_local! {
    static ARENA: RefCell<Arena> = const { RefCell::new(Arena::new()) };
}

impl Arena {
    const fn new() -> Self {
        Self {
            nodes: Vec::new(),
            vacant: None,
            live: 0,
            alarms: Vec::new(),
            relays: Vec::new(),
            to_wake: Vec::new(),
            queues: Slab::new(),
            shares: Slab::new(),
            shares_made: 0,
            programs: Slab::new(),
            clocks: Slab::new(),
            pumps: Slab::new(),
            names: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn with<T>(action: impl FnOnce(&mut Self) -> T) -> T {
        Self::with_if_alive(action).expect("a computation cannot run while its thread is exiting")
    }

    /// For destructors, which can run after an exiting thread has dropped its arena.
    // `try_with` is inlined into other crates, and `with` is not.
    #[inline(always)]
    pub(super) fn with_if_alive<T>(action: impl FnOnce(&mut Self) -> T) -> Option<T> {
        ARENA
            .try_with(
                #[inline(always)]
                |arena| action(&mut arena.borrow_mut()),
            )
            .ok()
    }

    #[inline]
    pub(super) fn insert(&mut self, kind: Kind, home: Home) -> NodeId {
        self.live += 1;
        let Some(id) = self.vacant else {
            let id = NodeId::new(self.nodes.len());
            self.nodes.reserve_exact(growth(self.nodes.len(), self.nodes.capacity()));
            self.nodes.push(Node::new(id, kind, home));
            return id;
        };
        self.vacant = mem::replace(&mut self[id], Node::new(id, kind, home)).next_sibling;
        id
    }

    #[inline]
    pub(super) fn insert_under(&mut self, parent: NodeId, kind: Kind) -> NodeId {
        let id = self.insert(kind, self[parent].home);
        self.link(id, parent);
        id
    }

    /// Frees a node, and returns its relay for the caller to drop outside the arena.
    #[inline]
    pub(super) fn remove(&mut self, id: NodeId) -> Option<Waker> {
        match self[id].kind {
            Kind::Scope | Kind::Root => self.retire_alarm(id),
            Kind::Group => drop(self.queues.remove(self[id].link as usize)),
            Kind::Warp => self.remove_clock(id),
            Kind::Hub if self[id].is(Flags::PUMPED) => self.remove_pump(id),
            _ => self.unlist(id),
        }
        if self[id].first_child.is_some() {
            self.pass_children_up(id);
        }
        let relay = self.take_relay(id);
        self.unlink(id);
        self[id].next_sibling = self.vacant.replace(id);
        self.live -= 1;
        if self.live == 0 {
            self.release_memory();
        }
        relay
    }

    /// What a scope only borrowed, such as `&mut timer` in a race, outlives it and runs on.
    #[cold]
    fn pass_children_up(&mut self, id: NodeId) {
        let heir = self[id].parent.filter(|_| !matches!(self[id].kind, Kind::Root | Kind::Warp));
        while let Some(child) = self[id].first_child {
            self.unlink(child);
            match heir {
                Some(heir) => self.link(child, heir),
                None => self.freeze(child),
            }
        }
    }

    #[cold]
    fn release_memory(&mut self) {
        *self = Self::new();
    }

    #[inline]
    pub(super) fn link(&mut self, id: NodeId, parent: NodeId) {
        let next = self[parent].first_child.replace(id);
        if let Some(next) = next {
            self[next].previous_sibling = Some(id);
        }
        let node = &mut self[id];
        (node.parent, node.previous_sibling, node.next_sibling) = (Some(parent), None, next);
    }

    #[inline]
    pub(super) fn unlink(&mut self, id: NodeId) {
        let node = &mut self[id];
        let Some(parent) = node.parent.take() else { return };
        node.clear(Flags::MEMBER);
        let (previous, next) = (node.previous_sibling.take(), node.next_sibling.take());
        match previous {
            Some(previous) => self[previous].next_sibling = next,
            None => self[parent].first_child = next,
        }
        if let Some(next) = next {
            self[next].previous_sibling = previous;
        }
    }

    /// Newest first.
    pub(super) fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(self[id].first_child, |&child| self[child].next_sibling)
    }

    /// The node after `id` in a preorder walk of the subtree at `top`.
    pub(super) fn after(&self, id: NodeId, top: NodeId) -> Option<NodeId> {
        self[id].first_child.or_else(|| {
            iter::successors(Some(id), |&id| self[id].parent)
                .take_while(|&id| id != top)
                .find_map(|id| self[id].next_sibling)
        })
    }

    pub(super) fn subtree(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(Some(top), move |&id| self.after(id, top))
    }

    #[inline]
    pub(super) fn join_ring(&mut self, id: NodeId, hub: NodeId) {
        let last = mem::replace(&mut self[hub].previous_peer, id);
        self[last].next_peer = id;
        let node = &mut self[id];
        (node.previous_peer, node.next_peer) = (last, hub);
    }

    #[inline]
    pub(super) fn leave_ring(&mut self, id: NodeId) {
        let node = &mut self[id];
        let previous = mem::replace(&mut node.previous_peer, id);
        let next = mem::replace(&mut node.next_peer, id);
        self[previous].next_peer = next;
        self[next].previous_peer = previous;
    }

    #[inline]
    pub(super) fn is_alone(&self, id: NodeId) -> bool {
        self[id].next_peer == id
    }

    pub(super) fn ring(&self, hub: NodeId) -> impl Iterator<Item = &Node> {
        iter::successors(Some(self[hub].next_peer), |&id| Some(self[id].next_peer))
            .take_while(move |&id| id != hub)
            .map(|id| &self[id])
    }
}

impl Index<NodeId> for Arena {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for Arena {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}

/// How much room to add to a table before it takes another element. Doubling a large one would
/// leave up to half of a program's memory unused, and the allocator grows large blocks in place.
#[inline]
pub(super) fn growth(len: usize, capacity: usize) -> usize {
    match len {
        _ if len < capacity => 0,
        0..4096 => len.max(4),
        _ => len / 16,
    }
}

/// The entry for `id` in a table that is indexed by node and grows on demand.
pub(super) fn entry<T>(table: &mut Vec<Option<T>>, id: NodeId) -> &mut Option<T> {
    if table.len() <= id.index() {
        let missing = id.index() + 1 - table.len();
        table.reserve_exact(missing + growth(id.index(), table.capacity()));
        table.resize_with(id.index() + 1, || None);
    }
    &mut table[id.index()]
}

/// Owns a node, and keeps its holder on the node's thread.
pub(super) struct Owned(NodeId, PhantomData<*const ()>);

impl Owned {
    #[inline]
    pub(super) fn new(id: NodeId) -> Self {
        Self(id, PhantomData)
    }

    #[inline]
    pub(super) fn id(&self) -> NodeId {
        self.0
    }
}

impl Drop for Owned {
    #[inline]
    fn drop(&mut self) {
        drop(Arena::with_if_alive(|arena| arena.remove(self.0)));
    }
}
