//! One reader's place in a shared signal.

use std::task::Context;

use super::Shared;
use crate::kernel::Wait;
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

    #[inline]
    pub(super) fn step(&mut self, cx: &Context<'_>) -> Step<A, R> {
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
        vertex.read(wait);
        let result = forms.result.get();
        let Some(behind) = vertex.count.get().checked_sub(wait.received() + 1) else {
            return result.cloned().map_or(Step::Pending, Step::End);
        };
        // A reader that was not polled for an instant skips to the current form.
        let earlier = forms.earlier.borrow();
        if let Some(form) =
            (earlier.len() as u64).checked_sub(behind).and_then(|at| earlier.get(at as usize))
        {
            wait.receive(wait.received() + 1);
            return Step::Emit(form.clone());
        }
        wait.receive(vertex.count.get());
        forms.latest().map_or(Step::Pending, if result.is_some() { Step::Emit } else { Step::Last })
    }
}
