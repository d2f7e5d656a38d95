//! The record of one scope or wait, and its place in a tree.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::iter;
use std::rc::{Rc, Weak};
use std::task::Waker;

use super::{Awaited, Owner, Program, current};
use crate::clock::{Clock, Nanos};
use crate::collections::UNLISTED;
use crate::loan::{self, Link, Slot};
use crate::observer::Observer;
use crate::wake::Registration;

/// What the nodes of a running tree have in common.
#[derive(Clone)]
pub(super) struct Home {
    pub(super) program: Rc<Program>,
    pub(super) clock: Rc<Clock>,
    pub(super) observer: Option<Rc<dyn Observer>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// One side of a parallel combinator.
    #[default]
    Scope,
    /// A scope that resolves its doubts only when it is entered, so that a panic there unwinds
    /// through the code around it.
    Barrier,
    /// Holds members, and queues those that are marked.
    Group,
    /// A scope in a group, with this slot.
    Member(u32),
    /// Holds only a wait, for which its parent had no room.
    Leaf,
    /// The top of a program's tree.
    Root,
    /// The top of a shared signal's tree. While it runs, its clock has it under this key.
    Top(u32),
}

// In this order, what an event touches lies together at the start.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Node {
    /// It has to be polled.
    pub(super) is_marked: Cell<bool>,
    /// It may have to be, depending on a shared signal that it or a descendant reads.
    pub(super) is_doubtful: Cell<bool>,
    /// It holds a wait.
    pub(super) is_waiting: Cell<bool>,
    /// Its wait is over, and has yet to be polled.
    pub(super) is_satisfied: Cell<bool>,
    /// It has a [relay](Extras::relay).
    pub(super) is_relayed: Cell<bool>,
    /// It has had a waker of its own, or a child's relay to call.
    pub(super) has_wakers: Cell<bool>,
    /// Where its wait stands in the list or heap that has it.
    pub(super) position: Cell<u32>,
    pub(super) role: Cell<Role>,
    pub(super) parent: Link<Self>,
    pub(super) home: Link<Home>,
    /// Empty until the waker that it lends has been kept or called.
    pub(super) alarm: Slot,
    /// The number of the last occurrence or emission that its wait was given.
    pub(super) received: Cell<u64>,
    pub(super) extras: OnceCell<Box<Extras>>,
    pub(super) awaited: Cell<Awaited>,
    /// The reading of its clock at which its own time was zero. It wraps.
    pub(super) epoch: Cell<Nanos>,
    /// When it came to its parent. Siblings take their turns in this order.
    pub(super) age: Cell<u64>,
    pub(super) newest_child: Link<Self>,
    pub(super) older_sibling: Link<Self>,
    pub(super) newer_sibling: Link<Self>,
}

/// What most nodes never need.
#[derive(Default)]
pub(super) struct Extras {
    /// The slots of a group's marked members.
    pub(super) marked: RefCell<Vec<u32>>,
    /// The doubtful children, and some that have been so.
    pub(super) doubts: RefCell<Vec<Rc<Node>>>,
    /// An older sibling that can end this branch, and so has to be polled first.
    pub(super) guard: Link<Node>,
    /// The waker of a foreign combinator that polled this node, and must hear that it is marked.
    pub(super) relay: RefCell<Option<Waker>>,
    /// The relays of marked children with their ages, to be called before this node is polled.
    pub(super) due_relays: RefCell<Vec<(u64, Waker)>>,
    /// A child has had a relay, so a combinator may hold this node's waker only for that.
    pub(super) has_relayed: Cell<bool>,
    /// Its waker, once something has kept or called that.
    pub(super) registration: OnceCell<Rc<Registration>>,
    /// Its waker has been called since it was last polled.
    pub(super) is_woken: Cell<bool>,
    /// What its wait's target needs to last for as long as the wait is listed.
    pub(super) held: Cell<Option<Rc<dyn Any>>>,
    /// Whom the tree of a top belongs to.
    pub(super) owner: OnceCell<Weak<dyn Owner>>,
}

impl Node {
    /// A frozen node with no parent. It is one that the running program has to spare, if any.
    #[inline]
    pub(super) fn new(role: Role) -> Rc<Self> {
        let spare = current::with_program(|program| program.spare_nodes.borrow_mut().pop());
        let node = spare.flatten().unwrap_or_default();
        node.role.set(role);
        node.position.set(UNLISTED);
        node
    }

    #[inline]
    pub(super) fn under(parent: &Rc<Self>, role: Role) -> Rc<Self> {
        let node = Self::new(role);
        node.set_home(parent.home.get());
        node.epoch.set(parent.epoch.get());
        node.link(parent);
        node
    }

    /// Takes a node that has lost its last owner out of its tree, and keeps it for another use.
    #[inline]
    pub(super) fn recycle(self: Rc<Self>) {
        self.pass_children_up();
        self.unlink();
        self.home.set(None);
        self.is_marked.set(false);
        self.is_doubtful.set(false);
        self.is_relayed.set(false);
        if self.extras.get().is_none_or(|extras| extras.clear()) {
            current::with_program(|program| program.spare_nodes.borrow_mut().push(self));
        }
    }

    /// What a scope only borrowed, such as `&mut timer` in a race, outlives it and runs on.
    #[inline]
    pub(super) fn pass_children_up(&self) {
        #[cold]
        fn pass(node: &Node) {
            let heir = node.parent.get();
            for child in node.children().collect::<Vec<_>>().iter().rev() {
                child.unlink();
                let Some(heir) =
                    heir.as_ref().filter(|it| it.home.address() == child.home.address())
                else {
                    child.freeze();
                    continue;
                };
                child.link(heir);
                if child.is_doubtful.take() {
                    child.doubt();
                }
            }
        }

        if !self.newest_child.is_none() {
            pass(self);
        }
    }

    #[inline]
    pub(super) fn link(self: &Rc<Self>, parent: &Rc<Self>) {
        let older = parent.newest_child.replace(Some(self.clone()));
        if let Some(older) = &older {
            older.newer_sibling.set(Some(self.clone()));
        }
        self.older_sibling.set(older);
        self.parent.set(Some(parent.clone()));
        self.age.set(current::next_serial());
    }

    #[inline]
    pub(super) fn unlink(&self) {
        let Some(parent) = self.parent.take() else { return };
        let (older, newer) = (self.older_sibling.take(), self.newer_sibling.take());
        if let Some(older) = &older {
            older.newer_sibling.set(newer.clone());
        }
        newer.as_ref().map_or(&parent.newest_child, |newer| &newer.older_sibling).set(older);
        if let Role::Member(_) = self.role.get() {
            self.role.set(Role::Scope);
        }
    }

    /// Newest first.
    pub(crate) fn children(&self) -> impl Iterator<Item = Rc<Self>> + use<> {
        iter::successors(self.newest_child.get(), |child| child.older_sibling.get())
    }

    pub(crate) fn and_ancestors(self: &Rc<Self>) -> impl Iterator<Item = Rc<Self>> + use<> {
        iter::successors(Some(self.clone()), |node| node.parent.get())
    }

    /// This node and all below it, each before its children.
    pub(crate) fn subtree(self: &Rc<Self>) -> impl Iterator<Item = Rc<Self>> {
        iter::successors(Some(self.clone()), move |node| {
            node.newest_child.get().or_else(|| {
                node.and_ancestors()
                    .take_while(|node| !Rc::ptr_eq(node, self))
                    .find_map(|node| node.older_sibling.get())
            })
        })
    }

    #[inline]
    pub(super) fn extras(&self) -> &Extras {
        self.extras.get_or_init(Box::default)
    }

    #[inline]
    pub(crate) fn is_frozen(&self) -> bool {
        self.home.is_none()
    }

    #[inline(always)]
    fn with_home<T>(&self, look: impl FnOnce(&Home) -> T) -> Option<T> {
        loan::reading(|links| self.home.borrow(links).map(|home| look(home)))
    }

    #[inline]
    pub(crate) fn program(&self) -> Option<Rc<Program>> {
        self.with_home(|home| home.program.clone())
    }

    /// Whether it is running, in a program for which `test` holds.
    #[inline]
    pub(crate) fn runs_in(&self, test: impl FnOnce(&Program) -> bool) -> bool {
        self.with_home(|home| test(&home.program)) == Some(true)
    }

    #[inline]
    pub(crate) fn observer(&self) -> Option<Rc<dyn Observer>> {
        self.with_home(|home| home.observer.clone())?
    }

    pub(crate) fn is_group(&self) -> bool {
        self.role.get() == Role::Group
    }

    pub(crate) fn age(&self) -> u64 {
        self.age.get()
    }

    /// The reading of its clock.
    #[inline]
    pub(crate) fn now(&self) -> Nanos {
        self.with_home(|home| home.clock.now()).unwrap_or(0)
    }

    /// The time that it and what it came from have spent running.
    pub(super) fn local_time(&self) -> Nanos {
        self.now().wrapping_sub(self.epoch.get())
    }

    #[inline]
    pub(crate) fn owner(&self) -> Option<Rc<dyn Owner>> {
        self.extras.get()?.owner.get()?.upgrade()
    }
}

impl Extras {
    /// Forgets its last use. Returns whether it is fit for another.
    pub(super) fn clear(&self) -> bool {
        self.marked.borrow_mut().clear();
        self.doubts.borrow_mut().clear();
        self.guard.set(None);
        self.has_relayed.set(false);
        self.is_woken.set(false);
        drop((self.relay.take(), self.due_relays.take()));
        let is_in_use = self.registration.get().is_some_and(|it| !it.reset());
        !is_in_use && self.owner.get().is_none()
    }
}
