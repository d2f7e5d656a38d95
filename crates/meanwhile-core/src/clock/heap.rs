//! A clock's deadlines, in a heap from which any can be removed.

use std::ops::Range;
use std::rc::Rc;

use super::{Nanos, Timer};
use crate::collections::UNLISTED;

/// Four children to a parent halve the depth, and with it the positions that a move has to update.
const ARITY: usize = 4;

#[derive(Default)]
pub(super) struct Heap(pub(super) Vec<(Nanos, Rc<dyn Timer>)>);

impl Heap {
    #[inline]
    pub(super) fn earliest(&self) -> Option<Nanos> {
        self.0.first().map(|&(deadline, _)| deadline)
    }

    /// The latest deadline at or below `at` that is due. All before a due one must be due too.
    pub(super) fn latest(&self, at: usize, is_due: &impl Fn(Nanos) -> bool) -> Option<Nanos> {
        let deadline = self.0.get(at).map(|&(deadline, _)| deadline).filter(|&it| is_due(it))?;
        self.children(at).filter_map(|child| self.latest(child, is_due)).max().or(Some(deadline))
    }

    pub(super) fn push(&mut self, deadline: Nanos, timer: Rc<dyn Timer>) {
        self.0.push((deadline, timer));
        self.sift(self.0.len() - 1);
    }

    pub(super) fn remove(&mut self, at: usize) -> Rc<dyn Timer> {
        let (_, timer) = self.0.swap_remove(at);
        timer.position().set(UNLISTED);
        if at < self.0.len() {
            self.sift(at);
        }
        timer
    }

    /// Whether `timer` stands where it says, with this deadline and no later one above it.
    pub(super) fn has(&self, timer: &dyn Timer, deadline: Nanos) -> bool {
        let at = timer.position().get() as usize;
        self.0.get(at).is_some_and(|(own, it)| *own == deadline && std::ptr::addr_eq(&**it, timer))
            && self.0[at.saturating_sub(1) / ARITY].0 <= deadline
    }

    fn children(&self, at: usize) -> Range<usize> {
        at * ARITY + 1..self.0.len().min(at * ARITY + 1 + ARITY)
    }

    /// Moves the entry at `at` up or down to where it belongs.
    fn sift(&mut self, mut at: usize) {
        let deadline = self.0[at].0;
        loop {
            let parent =
                at.checked_sub(1).map(|at| at / ARITY).filter(|&up| self.0[up].0 > deadline);
            let earlier_child = || {
                let child = self.children(at).min_by_key(|&down| self.0[down].0);
                child.filter(|&down| self.0[down].0 < deadline)
            };
            let Some(next) = parent.or_else(earlier_child) else { break };
            self.0.swap(at, next);
            self.0[at].1.position().set(at as u32);
            at = next;
        }
        self.0[at].1.position().set(at as u32);
    }
}
