//! Checking the kernel's [invariants](super#invariants), in a debug build.

use std::rc::Rc;

use super::node::{Extras, Role};
use super::{Awaited, Node, Root};

/// How many nodes are checked for each instant, on average. A program of up to this size is
/// checked after every instant, and a larger one less often, so that an event stays O(1).
const NODES_AN_INSTANT: isize = 200;

impl Root {
    /// Panics if an invariant is broken. Takes and returns how many nodes may be checked.
    pub(super) fn check(&self, budget: isize) -> isize {
        let mut budget = (budget + NODES_AN_INSTANT).min(NODES_AN_INSTANT);
        if budget > 0 {
            let mut check = |top: &Rc<Node>| top.subtree().for_each(|node| budget -= node.check());
            check(&self.node);
            self.visit_shared_signals(&mut check);
        }
        budget
    }
}

impl Node {
    /// Returns how much work it was.
    fn check(self: &Rc<Self>) -> isize {
        let home = self.home.get().expect("a frozen node hangs under a running one");
        let is_listed = match self.awaited() {
            Awaited::Nothing => !self.is_waiting.get() && !self.is_listed(),
            Awaited::Target(target) => target.is_consistent_with(self),
            Awaited::Timer { .. } if self.is_satisfied() => !self.is_listed(),
            Awaited::Timer { deadline } => home.clock.has(&**self, deadline),
            Awaited::Frame { .. } => home.program.frames.contains(self),
            Awaited::FrameThatCame { .. } => self.is_satisfied(),
        };
        assert!(is_listed, "a running wait is not listed as it should be");

        let inner_clock = match self.awaited() {
            Awaited::Target(target) => target.inner_clock().cloned(),
            _ => None,
        };
        let (mut newer, mut doubtful, mut marked) = (std::ptr::null(), 0, 0);
        for child in self.children() {
            assert_eq!(child.parent.address(), Rc::as_ptr(self), "a child has another parent");
            assert_eq!(child.newer_sibling.address(), newer, "siblings do not name each other");
            newer = Rc::as_ptr(&child);
            let is_at_home = child.home.get().is_some_and(|own| match &inner_clock {
                Some(clock) => Rc::ptr_eq(&own.clock, clock) && own.program.id == home.program.id,
                None => Rc::ptr_eq(&own, &home),
            });
            assert!(is_at_home, "a child has another home than its parent");
            let is_put_off =
                child.has_marked_guard() || child.is_barrier() && child.is_marked.get();
            doubtful += usize::from(child.is_doubtful.get() && !is_put_off);
            marked +=
                usize::from(child.is_marked.get() && matches!(child.role.get(), Role::Member(_)));
        }
        let lengths = |it: &Extras| (it.doubts.borrow().len(), it.marked.borrow().len());
        let (doubts, queue) = self.extras.get().map_or((0, 0), |extras| lengths(extras));
        assert!(doubtful == 0 || self.is_doubtful.get() && doubts >= doubtful, "a doubt is lost");
        assert!(queue >= marked, "a marked member is not in its group's queue");
        1
    }
}
