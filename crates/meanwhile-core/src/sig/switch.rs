//! Following the latest of a signal's signals.

use super::machine::Step;
use super::{IntoSig, Progress, Sig};

impl<S: IntoSig, R> Sig<S, R> {
    /// Runs the signal that this one emitted last, and passes on its forms.
    ///
    /// On a tie the switch comes first: the old signal is dropped without seeing that instant, so it
    /// never meets data that was meant for the new one. Of several that are emitted in one instant,
    /// only the last is started. It ends, with this signal's result, when both this and the last
    /// that it emitted have ended. Freezing or dropping it does the same to both.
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
    pub fn switch(mut self) -> Sig<S::Form, R> {
        let mut current = None;
        Sig::from_fn(move |cx| {
            let mut latest = None;
            let is_last = self.catch_up(cx, &mut latest);
            if let Some(next) = latest {
                current = Some(next.into_sig());
            }
            match current.as_mut().map(|signal| signal.progress(cx)) {
                Some(Progress::Emit(form)) => Step::Emit(form),
                Some(Progress::Done) | None if is_last => {
                    self.hand_back(None).into_done().map_or(Step::Pending, Step::End)
                }
                _ => Step::Pending,
            }
        })
    }
}
