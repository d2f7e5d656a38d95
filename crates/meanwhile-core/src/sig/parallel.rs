//! A signal beside an event or another signal.

use std::task::{Context, Poll};

use super::machine::Step;
use super::{IntoSig, Progress, Sig};
use crate::React;

/// A signal that is being run for its current form.
struct Side<A: 'static, R: 'static> {
    signal: Sig<A, R>,
    form: Option<A>,
}

impl<A, R> Side<A, R> {
    fn new(signal: Sig<A, R>) -> Self {
        Self { signal, form: None }
    }

    /// Takes at most one emission.
    #[inline]
    fn pull(&mut self, cx: &mut Context<'_>) -> Progress<()> {
        match self.signal.progress(cx) {
            Progress::Emit(form) => {
                self.form = Some(form);
                Progress::Emit(())
            }
            Progress::Waiting => Progress::Waiting,
            Progress::Done => {
                self.form = None;
                Progress::Done
            }
        }
    }

    /// Takes all the emissions of the instant. Returns whether the signal has ended.
    #[inline]
    fn catch_up(&mut self, cx: &mut Context<'_>) -> bool {
        loop {
            match self.pull(cx) {
                Progress::Emit(()) => {}
                last => return matches!(last, Progress::Done),
            }
        }
    }

    fn hand_back(&mut self) -> Sig<A, R> {
        self.signal.hand_back(self.form.take())
    }
}

impl<A, R> Sig<A, R> {
    /// Runs the signal until it or `event` ends, and hands both back.
    ///
    /// It passes on all that the signal emits in the last instant. What is handed back is frozen,
    /// and the signal starts by emitting its current [`form`](Self::form) again. On a tie both
    /// have ended. Freezing or dropping the whole does the same to both. To keep only the result of
    /// `event`, use [`during`](Self::during).
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let (key, enter) = (Source::new(), Source::new());
    /// let mut driver = Driver::new(key.occurrences().until(enter.next()));
    /// assert_eq!(driver.fire(&key, 'a').fire(&enter, ()).fire(&key, 'b').emissions(), ['a']);
    /// let (keys, _) = driver.result().unwrap();
    /// assert_eq!(keys.form(), Some(&'a'));
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn until<F>(self, event: F) -> Sig<A, (Self, React<F::Output>)>
    where
        A: Clone,
        F: IntoFuture<IntoFuture: 'static>,
    {
        let (mut side, mut event) = (Side::new(self), React::new(event));
        Sig::from_fn(move |cx| {
            let progress = side.pull(cx);
            if let (Progress::Emit(()), Some(form)) = (&progress, &side.form) {
                return Step::emit(form.clone(), side.signal.is_idle(cx) && event.0.is_idle(cx));
            }
            if event.settle(cx) || matches!(progress, Progress::Done) {
                return Step::End((side.hand_back(), event.hand_back()));
            }
            Step::Pending
        })
    }

    /// Gives the signal's form when `event` ends, counting a form emitted in that same instant.
    ///
    /// Gives `None` if it has no form yet, or as soon as it ends, also on a tie.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let (moved, click) = (Source::new(), Source::new());
    /// let mut driver = Driver::react(moved.occurrences().at(click.next()));
    /// assert_eq!(driver.fire(&moved, 3).fire(&moved, 4).fire(&click, ()).result(), Some(&Some(4)));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the signal and `event`, and forgets the latest form. Freezing it keeps
    /// that form, but both miss what occurs meanwhile.
    #[must_use = "it does nothing until you await it"]
    pub fn at(
        self,
        event: impl IntoFuture<Output: 'static, IntoFuture: 'static>,
    ) -> React<Option<A>> {
        let (mut side, mut event) = (Side::new(self), React::new(event));
        React::from_poll(move |cx| match side.catch_up(cx) | event.settle(cx) {
            true => Poll::Ready(side.form.take()),
            false => Poll::Pending,
        })
    }

    /// Emits the signal's form each time `index` emits, counting a form emitted in that same instant.
    ///
    /// It emits nothing while the signal has no form, and ends when either ends.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let (moved, click) = (Source::new(), Source::new());
    /// let mut driver = Driver::new(moved.occurrences().index_by(click.occurrences()));
    /// assert_eq!(driver.fire(&click, ()).fire(&moved, 3).fire(&click, ()).emissions(), [3]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn index_by(self, index: impl IntoSig) -> Sig<A>
    where
        A: Clone,
    {
        let (mut side, mut index) = (Side::new(self), index.into_sig());
        Sig::from_fn(move |cx| {
            let ended = side.catch_up(cx);
            loop {
                return match (index.progress(cx), &side.form) {
                    _ if ended => Step::End(()),
                    (Progress::Emit(_), None) => continue,
                    (Progress::Emit(_), Some(form)) => Step::Emit(form.clone()),
                    (Progress::Waiting, _) => Step::Pending,
                    (Progress::Done, _) => Step::End(()),
                };
            }
        })
    }

    /// Emits the pair of both forms whenever either changes, and hands both back when either ends.
    ///
    /// Until both have a form it keeps only the latest. After that it takes one emission from each
    /// side that has one and emits one pair, so signals that change together are seen together.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let n = Source::new();
    /// let mut driver = Driver::new(n.occurrences().zip(n.occurrences().map(|n| n * 10)));
    /// assert_eq!(driver.fire(&n, 1).fire(&n, 2).emissions(), [(1, 10), (2, 20)]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn zip<B: Clone, S>(
        self,
        other: impl IntoSig<Form = B, Output = S>,
    ) -> Sig<(A, B), (Self, Sig<B, S>)>
    where
        A: Clone,
    {
        let (mut left, mut right) = (Side::new(self), Side::new(other.into_sig()));
        Sig::from_fn(move |cx| {
            let progress = match (left.form.is_some(), right.form.is_some()) {
                (true, true) => (left.pull(cx), right.pull(cx)),
                // A side that is ahead of the other is cut to its latest form. When both start in
                // one instant, both are.
                (_, false) => (caught_up(&mut left, cx), caught_up(&mut right, cx)),
                (false, true) => (left.pull(cx), caught_up(&mut right, cx)),
            };
            match (progress, &left.form, &right.form) {
                ((Progress::Done, _) | (_, Progress::Done), ..) => {
                    Step::End((left.hand_back(), right.hand_back()))
                }
                ((Progress::Waiting, Progress::Waiting), ..) => Step::Pending,
                (_, Some(a), Some(b)) => Step::emit(
                    (a.clone(), b.clone()),
                    left.signal.is_idle(cx) && right.signal.is_idle(cx),
                ),
                _ => Step::Pending,
            }
        })
    }

    /// Emits what either signal emits, and ends with both results when both have ended.
    ///
    /// On a tie, all of this signal's emissions in the instant come before those of `other`.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let n = Source::new();
    /// let mut driver = Driver::new(n.occurrences().merge(n.occurrences().map(|n| n * 10)));
    /// assert_eq!(driver.fire(&n, 1).fire(&n, 2).emissions(), [1, 10, 2, 20]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn merge<S: IntoSig<Form = A>>(self, other: S) -> Sig<A, (R, S::Output)> {
        let (mut left, mut right) = (self, other.into_sig());
        Sig::from_fn(move |cx| {
            if let Progress::Emit(form) = left.progress(cx) {
                return Step::Emit(form);
            }
            if let Progress::Emit(form) = right.progress(cx) {
                return Step::Emit(form);
            }
            if !(left.is_done() && right.is_done()) {
                return Step::Pending;
            }
            let results = left.hand_back(None).into_done().zip(right.hand_back(None).into_done());
            results.map_or(Step::Pending, Step::End)
        })
    }
}

/// Counts as an emission unless the side ended: `zip` then looks at whether it has a form.
fn caught_up<A, R>(side: &mut Side<A, R>, cx: &mut Context<'_>) -> Progress<()> {
    if side.catch_up(cx) { Progress::Done } else { Progress::Emit(()) }
}
