//! A signal beside work that has no forms.

use super::machine::Step;
use super::{Progress, Sig};
use crate::React;

impl<A, R> Sig<A, R> {
    /// Runs the signal for as long as `work` lasts, and ends with the result of `work`.
    ///
    /// If the signal ends first, its last form stands. Unlike [`until`](Self::until), it hands
    /// nothing back. On a tie it passes on all that the signal emits in the last instant. Freezing
    /// or dropping it does the same to both.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source, always};
    /// let loaded = Source::new();
    /// let mut driver = Driver::new(always("loading").during(loaded.next()));
    /// assert_eq!(driver.fire(&loaded, 42).emissions(), ["loading"]);
    /// assert_eq!(driver.result(), Some(&42));
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn during<F>(mut self, work: F) -> Sig<A, F::Output>
    where
        F: IntoFuture<IntoFuture: 'static>,
    {
        let mut work = React::new(work);
        Sig::from_fn(move |cx| match self.progress(cx) {
            Progress::Emit(form) => Step::Emit(form),
            _ if work.settle(cx) => work.0.step(cx).map(|never| match never {}),
            _ => Step::Pending,
        })
    }

    /// Runs `work` for as long as the signal lasts, and keeps the signal's forms and result.
    ///
    /// If `work` ends first, its result is dropped. On a tie it gets the whole of the signal's last
    /// instant. Freezing or dropping it does the same to both.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source, Var};
    /// let (click, count) = (Source::new(), Var::new(0));
    /// let shown = count.map(|count| format!("{count} clicks"));
    /// let counting = click.occurrences().for_each(move |()| count.update(|count| *count += 1));
    /// let mut driver = Driver::new(shown.alongside(counting));
    /// assert_eq!(driver.fire(&click, ()).emissions(), ["0 clicks", "1 clicks"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn alongside(
        mut self,
        work: impl IntoFuture<Output: 'static, IntoFuture: 'static>,
    ) -> Self {
        let mut work = React::new(work);
        Self::from_fn(move |cx| {
            let step = self.step_in(cx, true).into_plain();
            if !matches!(step, Step::Emit(_)) {
                work.settle(cx);
            }
            step
        })
    }
}
