//! A clock's deadlines, in a heap from which any can be removed.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::clock::Drive;
use super::wait::UNLISTED;
use super::{Nanos, Node};

/// Four children to a parent halve the depth, and with it the positions that a move has to update.
const ARITY: usize = 4;

pub(super) enum Timer {
    Wait(Rc<Node>),
    /// Stands for the earliest deadline of an inner clock.
    Drive(Rc<Drive>),
}

impl Timer {
    fn position(&self) -> &Cell<u32> {
        match self {
            Self::Wait(node) => &node.position,
            Self::Drive(drive) => &drive.position,
        }
    }
}

#[derive(Default)]
pub(super) struct Timers(Vec<(Nanos, Timer)>);

impl Timers {
    #[inline]
    pub(super) fn earliest(&self) -> Option<Nanos> {
        self.0.first().map(|&(deadline, _)| deadline)
    }

    /// The latest deadline at or below `at` that is due. All before a due one must be due too.
    pub(super) fn latest(&self, at: usize, is_due: &impl Fn(Nanos) -> bool) -> Option<Nanos> {
        let deadline = self.0.get(at).map(|&(deadline, _)| deadline).filter(|&it| is_due(it))?;
        self.children(at).filter_map(|child| self.latest(child, is_due)).max().or(Some(deadline))
    }

    pub(super) fn push(&mut self, deadline: Nanos, timer: Timer) {
        self.0.push((deadline, timer));
        self.sift(self.0.len() - 1);
    }

    pub(super) fn remove(&mut self, at: usize) -> Timer {
        let (_, timer) = self.0.swap_remove(at);
        timer.position().set(UNLISTED);
        if at < self.0.len() {
            self.sift(at);
        }
        timer
    }

    /// Whether `node` stands where it says, with this deadline and no later one above it.
    pub(super) fn has(&self, node: &Rc<Node>, deadline: Nanos) -> bool {
        let at = node.position.get() as usize;
        matches!(self.0.get(at), Some((own, Timer::Wait(it))) if *own == deadline && Rc::ptr_eq(it, node))
            && self.0[at.saturating_sub(1) / ARITY].0 <= deadline
    }

    fn children(&self, at: usize) -> Range<usize> {
        at * ARITY + 1..self.0.len().min(at * ARITY + 1 + ARITY)
    }

    /// Moves the entry at `at` up or down to where it belongs.
    fn sift(&mut self, mut at: usize) {
        let deadline = self.0[at].0;
        loop {
            let parent = at.checked_sub(1).map(|at| at / ARITY);
            let child = || self.children(at).min_by_key(|&down| self.0[down].0);
            let next = (parent.filter(|&up| self.0[up].0 > deadline))
                .or_else(|| child().filter(|&down| self.0[down].0 < deadline));
            if let Some(next) = next {
                self.0.swap(at, next);
            }
            self.0[at].1.position().set(at as u32);
            let Some(next) = next else { return };
            at = next;
        }
    }
}
