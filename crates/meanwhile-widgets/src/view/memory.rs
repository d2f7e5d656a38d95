//! Sparing a view its layout.
//!
//! A view remembers what it was asked and what it answered. A new view whose changed children give
//! the old ones' answers has the old view's layout, and takes that over without running taffy.

use std::cell::{Cell, RefCell};

use taffy::LayoutInput;

use super::View;
use super::measure::Extent;

/// Resizing a window asks new questions without end.
const MOST_ANSWERS: usize = 24;

/// A clone is empty, since a view is cloned only to be changed.
#[derive(Default)]
pub(super) struct Memory {
    answers: RefCell<Vec<(LayoutInput, Extent)>>,
    has_forgotten: Cell<bool>,
    /// The pass in which it was last compared, with which view, and whether their layouts were one.
    verdict: Cell<(u64, usize, bool)>,
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Memory {
    pub(super) fn recall(&self, question: &LayoutInput) -> Option<Extent> {
        self.answers.borrow().iter().find(|(asked, _)| asked == question).map(|&(_, answer)| answer)
    }

    pub(super) fn keep(&self, question: LayoutInput, answer: Extent) {
        let mut answers = self.answers.borrow_mut();
        if answers.len() == MOST_ANSWERS {
            answers.clear();
            self.has_forgotten.set(true);
        }
        answers.push((question, answer));
    }
}

impl View {
    /// Whether it has the layout of `old` at every size at which that was laid out.
    pub(super) fn inherits(&self, old: &Self, pass: u64) -> bool {
        let (ours, theirs) = (&*self.0, &*old.0);
        let (compared_in, with, verdict) = ours.memory.verdict.get();
        if (compared_in, with) == (pass, old.address()) {
            return verdict;
        }
        if ours.children.len() != theirs.children.len() {
            return false;
        }
        let mut is_alike = ours.layout == theirs.layout
            && (ours.spacing, ours.claim.size()) == (theirs.spacing, theirs.claim.size());
        ours.children.differences(&theirs.children, |_, new, old| {
            if new != old {
                new.inherits(old, pass);
                is_alike = is_alike && new.answers_like(old);
            }
        });
        if is_alike {
            for (question, answer) in theirs.memory.answers.borrow().iter() {
                if ours.memory.recall(question).is_none() {
                    ours.memory.keep(*question, *answer);
                }
            }
        }
        ours.memory.verdict.set((pass, old.address(), is_alike));
        is_alike
    }

    fn answers_like(&self, old: &Self) -> bool {
        // A copy, because the old view may be inside the new one.
        let answers = old.0.memory.answers.borrow().clone();
        self.0.claim == old.0.claim
            && !old.0.memory.has_forgotten.get()
            && answers.into_iter().all(|(question, answer)| self.measure(question) == answer)
    }
}
