//! Following the latest of a signal's signals.

use std::task::Poll;

use super::machine::{Machine, Step};
use super::{IntoSig, Sig};
use crate::kernel::Scope;

impl<S: IntoSig, R> Sig<S, R> {
    /// Runs the signal that this one emitted last, and passes on its forms.
    ///
    /// On a tie the switch comes first: the old signal is dropped without seeing that instant, and
    /// so is every shared or derived signal that only it reads. It never meets data that was meant
    /// for the new one. Of several that are emitted in one instant, only the last is started. It
    /// ends, with this signal's result, when both this and the last that it emitted have ended.
    /// Freezing or dropping it does the same to both.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source, always};
    /// let (query, second) = (Source::<&str>::new(), Duration::from_secs(1));
    /// let search = move |query| always(format!("pages about {query}")).delay(second);
    /// let mut driver = Driver::new(query.occurrences().map(search).switch());
    /// driver.fire(&query, "ru").fire(&query, "rust").advance(second);
    /// assert_eq!(driver.emissions(), ["pages about rust"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn switch(self) -> Sig<S::Form, R> {
        let (mut signals, mut result) = (self.into_machine(), None);
        let (mut selector, mut current) = (Scope::default(), None);
        Sig::from_fn(move |cx| {
            let mut latest = None;
            let end = selector.enter(cx, |cx| signals.drain(cx, |next| latest = Some(next)));
            if let Some(Poll::Ready(end)) = end {
                (signals, result) = (Machine::default(), Some(end));
            }
            if let Some(next) = latest {
                let (_, scope) = current.insert((next.into_sig(), Scope::default()));
                scope.guard_with(&selector, cx);
            }
            if let Some((signal, scope)) = &mut current {
                match scope.enter(cx, |cx| signal.step(cx)).unwrap_or(Step::Pending) {
                    Step::Emit(form) => {
                        scope.keep_marked();
                        return Step::Emit(form);
                    }
                    Step::Last(form) => return Step::Last(form),
                    Step::Pending => return Step::Pending,
                    Step::End(_) => current = None,
                }
            }
            result.take().map_or(Step::Pending, Step::End)
        })
    }
}
