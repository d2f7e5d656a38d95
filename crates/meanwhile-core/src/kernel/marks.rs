//! How marks and doubts travel up a tree, and how a doubt becomes a mark.

use std::cell::Cell;
use std::ptr;
use std::rc::Rc;

use super::node::{Extras, Role};
use super::{Node, Program};
use crate::{loan, stack};

impl Node {
    /// Has this node polled, and so all above it.
    #[inline(always)]
    pub(crate) fn mark(self: &Rc<Self>) {
        self.climb(|node| &node.is_marked, inlined!(|node, parent| node.tell_of_mark(parent)));
    }

    /// Has this node's wait asked for [news](super::Target::has_news) before the next poll.
    #[inline(always)]
    pub(crate) fn doubt(self: &Rc<Self>) {
        self.climb(
            |node| &node.is_doubtful,
            inlined!(|node, parent| parent.extras().doubts.borrow_mut().push(node.clone())),
        );
    }

    /// Sets a flag from here up to a node that has it, and tells each parent on the way.
    #[inline(always)]
    fn climb(
        self: &Rc<Self>,
        flag: impl Fn(&Self) -> &Cell<bool>,
        tell: impl Fn(&Rc<Self>, &Self),
    ) {
        let top = loan::reading(inlined!(|links| {
            let mut node = self;
            while !flag(node).replace(true) {
                let Some(parent) = node.parent.borrow(links) else {
                    let is_polled_next =
                        node.role.get() == Role::Root && node.runs_in(Program::is_running);
                    return (!is_polled_next).then(|| node.clone());
                };
                tell(node, parent);
                node = parent;
            }
            None
        }));
        if let Some(top) = top {
            top.call_for_a_turn();
        }
    }

    #[inline(always)]
    fn tell_of_mark(&self, parent: &Self) {
        if let Role::Member(slot) = self.role.get() {
            parent.extras().marked.borrow_mut().push(slot);
        } else if self.is_relayed.get() {
            self.pass_on_relay(parent);
        }
    }

    #[inline(never)]
    fn call_for_a_turn(self: Rc<Self>) {
        if self.role.get() == Role::Root {
            if let Some(program) = self.program() {
                program.wake_ups.wake_host();
            }
        } else if let Some(owner) = self.owner().filter(|_| !self.is_frozen()) {
            owner.invalidate();
        }
    }

    /// Brings the signals that this subtree is in doubt about up to date, oldest reader first, and
    /// marks the paths below this node to the readers that have news. Returns whether any has.
    ///
    /// It leaves out a branch whose guard is marked: that may be about to be dropped, and is
    /// resolved if it is entered. So is a barrier, which counts as having news.
    #[inline(never)]
    fn resolve(self: &Rc<Self>) -> bool {
        self.resolve_inline()
    }

    #[inline(always)]
    fn resolve_inline(self: &Rc<Self>) -> bool {
        self.is_doubtful.set(false);
        let has_news = self.is_waiting.get() && self.wait_has_news();
        let extras = self.extras.get().filter(|extras| !extras.doubts.borrow_mut().is_empty());
        extras.is_some_and(|extras| stack::with_room(|| self.resolve_children(extras))) || has_news
    }

    #[inline(never)]
    fn resolve_children(&self, extras: &Extras) -> bool {
        let (mut doubts, mut has_news) = (extras.doubts.take(), false);
        doubts.sort_unstable_by_key(|child| child.age.get());
        for child in doubts.drain(..) {
            let is_due = child.is_doubtful.get() && child.parent.address() == ptr::from_ref(self);
            if is_due && !child.has_marked_guard() && (child.is_barrier() || child.resolve_inline())
            {
                has_news = true;
                if !child.is_marked.replace(true) {
                    child.tell_of_mark(self);
                }
            }
        }
        let mut newer = extras.doubts.borrow_mut();
        if newer.capacity() == 0 {
            *newer = doubts;
        }
        has_news
    }

    #[inline]
    pub(super) fn is_barrier(&self) -> bool {
        matches!(self.role.get(), Role::Barrier)
    }

    #[inline]
    pub(super) fn has_marked_guard(&self) -> bool {
        let Some(extras) = self.extras.get() else { return false };
        loan::reading(|links| extras.guard.borrow(links).is_some_and(|it| it.is_marked.get()))
    }

    /// Returns whether there was news, and if so marks this node alone.
    #[inline(always)]
    pub(super) fn resolve_doubts(self: &Rc<Self>) -> bool {
        let has_news = self.is_doubtful.get() && self.resolve();
        if has_news {
            self.is_marked.set(true);
        }
        has_news
    }

    /// Clears the mark, and returns whether there was one once all doubt was resolved.
    #[inline(always)]
    pub(super) fn take_mark(self: &Rc<Self>) -> bool {
        self.resolve_doubts();
        self.is_marked.take()
    }
}
