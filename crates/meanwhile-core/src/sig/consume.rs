//! From a signal to a result.

use std::task::Poll;

use super::Sig;
use super::machine::Step;
use crate::React;

impl<A, R> Sig<A, R> {
    /// Calls `f` on each emission, and gives the signal's result.
    ///
    /// On a tie, `f` sees every emission of the instant, in order.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source, Var};
    /// let (typed, text) = (Source::new(), Var::new(""));
    /// let copy = text.clone();
    /// Driver::react(typed.occurrences().for_each(move |new| copy.set(new))).fire(&typed, "hi");
    /// assert_eq!(text.get(), "hi");
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the signal, and `f` has by then seen all that was emitted. Freezing it
    /// keeps the signal's state, but the signal misses what occurs meanwhile.
    #[must_use = "it does nothing until you await it"]
    pub fn for_each(self, mut f: impl FnMut(A) + 'static) -> React<R> {
        let mut inner = self.into_machine();
        if let Some(leaf) = inner.as_watchable() {
            return React(Sig::from_machine(leaf.watched_by(Box::new(f))));
        }
        React::from_poll(move |cx| inner.drain(cx, &mut f))
    }

    /// Runs the signal, ignoring its emissions, and gives its result.
    ///
    /// It ends in the instant in which the signal does, and ties with all else in that instant.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, emit};
    /// assert_eq!(Driver::react(emit("ignored").result()).result(), Some(&()));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the signal with its state. Freezing it keeps the signal's state, but the
    /// signal misses what occurs meanwhile.
    #[must_use = "it does nothing until you await it"]
    pub fn result(self) -> React<R> {
        self.for_each(drop)
    }

    /// Folds the emissions, and gives the fold when the signal ends.
    ///
    /// Emissions that tie with the end are counted.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, emit};
    /// let sum = emit(2).and_then(|()| emit(3)).fold(0, |sum, n| sum + n);
    /// assert_eq!(Driver::react(sum).result(), Some(&5));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the signal, and loses the fold so far. Freezing it keeps both, but the
    /// signal misses what occurs meanwhile.
    #[must_use = "it does nothing until you await it"]
    pub fn fold<B>(self, start: B, mut f: impl FnMut(B, A) -> B + 'static) -> React<B> {
        let (mut inner, mut state) = (self.into_machine(), Some(start));
        React::from_poll(move |cx| {
            let end = inner.drain(cx, |form| state = state.take().map(|state| f(state, form)));
            end.map(|_| state.take().expect("a signal is not stepped again after a panic"))
        })
    }

    /// Gives the first emission for which `wanted` holds, or `None` if the signal ends without one.
    ///
    /// The signal is dropped at that emission, so on a tie the later ones are not seen.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let key = Source::<char>::new();
    /// let mut driver = Driver::react(key.occurrences().find(char::is_ascii_digit));
    /// assert_eq!(driver.fire(&key, 'x').fire(&key, '7').result(), Some(&Some('7')));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the signal with its state. Freezing it keeps the signal's state, but the
    /// signal misses what occurs meanwhile.
    #[must_use = "it does nothing until you await it"]
    pub fn find(self, wanted: impl FnMut(&A) -> bool + 'static) -> React<Option<A>> {
        self.filter(wanted).first_form()
    }

    /// Gives the first emission, or `None` if the signal ends without one.
    ///
    /// It waits only if the signal has no form at its start. The signal is dropped at that
    /// emission, so on a tie the later ones are not seen.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Var};
    /// let name = Var::new("Ada");
    /// assert_eq!(Driver::react(name.map(str::len).first_form()).result(), Some(&Some(3)));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the signal with its state. Freezing it keeps the signal's state, but the
    /// signal misses what occurs meanwhile.
    #[must_use = "it does nothing until you await it"]
    pub fn first_form(self) -> React<Option<A>> {
        let mut inner = self.into_machine();
        React::from_poll(move |cx| match inner.step(cx) {
            Step::Emit(form) | Step::Last(form) => Poll::Ready(Some(form)),
            Step::End(_) => Poll::Ready(None),
            Step::Pending => Poll::Pending,
        })
    }
}
