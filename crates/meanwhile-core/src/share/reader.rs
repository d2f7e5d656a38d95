//! One reader's place in a shared signal.

use std::task::Context;

use super::Shared;
use crate::kernel::Wait;
use crate::sig::leaf::Leaf;
use crate::sig::machine::Step;

pub(super) struct Reader<A: 'static, R: 'static> {
    /// It has [received](crate::kernel::Node::received) the emissions that it has seen or skipped.
    wait: Wait,
    shared: Shared<A, R>,
}

impl<A: Clone, R: Clone> Reader<A, R> {
    pub(super) fn new(shared: Shared<A, R>) -> Self {
        Self { wait: Wait::default(), shared }
    }
}

impl<A: Clone, R: Clone> Leaf<A, R> for Reader<A, R> {
    #[inline(always)]
    fn step(&mut self, cx: &Context<'_>) -> Step<A, R> {
        let Shared { forms, vertex } = &self.shared;
        // Nearly every step is for the one emission that the reader has been marked for.
        if let Some(wait) = self.wait.in_place(cx)
            && wait.is_listed()
            && vertex.is_settled()
            && !vertex.has_ended()
            && vertex.count.get() == wait.received() + 1
        {
            wait.receive(vertex.count.get());
            return forms.latest().map_or(Step::Pending, Step::Last);
        }
        self.step_in_any_state(cx)
    }
}

impl<A: Clone, R: Clone> Reader<A, R> {
    #[inline(never)]
    fn step_in_any_state(&mut self, cx: &Context<'_>) -> Step<A, R> {
        let wait = match self.wait.renew(cx) {
            Some(wait) => wait,
            None => {
                if let Some(view) = self.shared.as_observed() {
                    self.shared = view;
                }
                self.wait.begin(self.shared.vertex.clone(), cx)
            }
        };
        let Shared { forms, vertex } = &self.shared;
        if !vertex.read(wait) {
            return Step::Pending;
        }
        let (count, result) = (vertex.count.get(), forms.result.get());
        let Some(before_latest) = count.checked_sub(wait.received() + 1) else {
            return result.cloned().map_or(Step::Pending, Step::End);
        };
        // A reader that was not polled for some instants skips to the last one that had emissions.
        let earlier = forms.earlier.borrow();
        let behind = before_latest.min(earlier.len() as u64);
        wait.receive(count - behind);
        match earlier.get(earlier.len() - behind as usize) {
            Some(form) => Step::Emit(form.clone()),
            None if result.is_some() => forms.latest().map_or(Step::Pending, Step::Emit),
            None => forms.latest().map_or(Step::Pending, Step::Last),
        }
    }
}
