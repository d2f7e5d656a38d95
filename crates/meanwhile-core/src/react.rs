use std::convert::Infallible;
use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::FusedFuture;
use meanwhile_seq::same_type;

use crate::Sig;
use crate::sig::Progress;
use crate::sig::machine::{Machine, Step};

/// A reactive computation: it waits for events, and gives a `T`.
///
/// Any future can wait for events, so most code is a plain `async fn`. A `React` is a future that
/// can also be looked at and resumed after [`first`](crate::first) has handed it back, and chained
/// without limit by [`and_then`](Self::and_then).
///
/// It adds no rule of its own: on a tie, it does what the future inside it does.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, React, Source};
///
/// let n = Source::new();
/// let doubled = React::new(n.next()).map(|n| n * 2);
/// assert_eq!(Driver::react(doubled).fire(&n, 21).result(), Some(&42));
/// ```
///
/// # Cancel safety
///
/// Dropping it cancels it and all inside it, at once. Freezing it keeps its progress and stops its
/// clock, but it misses what occurs meanwhile. To keep it when it loses a `select!` or a
/// [`race`](crate::race), await `&mut react`.
// Not `must_use`, or ignoring what `first` and `until` hand back would warn.
pub struct React<T: 'static>(pub(crate) Sig<Infallible, T>);

/// The computation that never ends, and asks for nothing.
///
/// It ties with nothing.
///
/// ```
/// # use meanwhile_core::{Driver, before, never};
/// assert_eq!(Driver::react(before(async {}, never::<()>())).result(), Some(&true));
/// ```
///
/// # Cancel safety
///
/// Dropping or freezing it loses nothing.
#[must_use = "it does nothing until you await it"]
pub fn never<T>() -> React<T> {
    React(Sig::from_machine(Machine::default()))
}

impl<T> React<T> {
    /// Makes a `React` of any future. One that is a `React` already is returned as it is.
    ///
    /// # Cancel safety
    ///
    /// Dropping or freezing it does the same to `future`, and loses only what that loses.
    #[must_use = "it does nothing until you await it"]
    pub fn new(future: impl IntoFuture<Output = T, IntoFuture: 'static>) -> Self {
        same_type(future.into_future())
            .unwrap_or_else(|future| Self(Sig::from_machine(Machine::from_future(future))))
    }

    /// The computation that gives `result` at once.
    ///
    /// # Cancel safety
    ///
    /// It never waits, so it cannot be interrupted. Dropping it without awaiting it drops `result`.
    #[must_use = "it does nothing until you await it"]
    pub fn done(result: T) -> Self {
        Self(Sig::done(result))
    }

    /// Whether it has ended.
    pub fn is_done(&self) -> bool {
        self.0.is_done()
    }

    /// Its result, if it has ended.
    pub fn into_done(self) -> Option<T> {
        self.0.into_done()
    }

    /// Runs this computation, and then the one that `next` makes from its result.
    ///
    /// The second starts in the instant in which the first ends, so it does not see what ties with
    /// that. A chain of any length or bracketing takes constant time for each link, and no stack.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, React, Source};
    /// fn sum(numbers: Source<u32>, total: u32) -> React<u32> {
    ///     React::new(numbers.next()).and_then(move |n| match n {
    ///         0 => React::done(total),
    ///         n => sum(numbers, total + n),
    ///     })
    /// }
    ///
    /// let n = Source::new();
    /// let mut driver = Driver::react(sum(n.clone(), 0));
    /// assert_eq!(driver.fire(&n, 2).fire(&n, 3).fire(&n, 0).result(), Some(&5));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping the chain drops whichever computation is running; if that is the first, `next` is
    /// never called. Freezing it freezes that computation, and keeps its place in the chain.
    #[track_caller]
    #[must_use = "it does nothing until you await it"]
    pub fn and_then<F>(self, next: impl FnOnce(T) -> F + 'static) -> React<F::Output>
    where
        F: IntoFuture<IntoFuture: 'static>,
    {
        React(self.0.and_then(|result| React::new(next(result)).0))
    }

    /// Gives `f` of the result, in the same instant. Ties are as without it.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, React};
    /// assert_eq!(Driver::react(React::done("four").map(str::len)).result(), Some(&4));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping or freezing it does the same to the computation. If it is dropped before that ends,
    /// `f` is never called.
    #[track_caller]
    #[must_use = "it does nothing until you await it"]
    pub fn map<U>(self, f: impl FnOnce(T) -> U + 'static) -> React<U> {
        React(self.0.map_result(f))
    }

    pub(crate) fn from_poll(mut poll: impl FnMut(&mut Context<'_>) -> Poll<T> + 'static) -> Self {
        Self(Sig::from_fn(move |cx| poll(cx).into()))
    }

    /// Gives it the whole instant, in a scope of its own. Returns whether it has ended.
    #[inline]
    pub(crate) fn settle(&mut self, cx: &mut Context<'_>) -> bool {
        matches!(self.0.progress(cx), Progress::Done)
    }

    /// Takes what is left of it, frozen.
    pub(crate) fn hand_back(&mut self) -> Self {
        Self(self.0.hand_back(None))
    }
}

impl<T> Future for React<T> {
    type Output = T;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T> {
        match self.0.step(cx) {
            Step::End(result) => Poll::Ready(result),
            Step::Pending => Poll::Pending,
        }
    }
}

impl<T> FusedFuture for React<T> {
    fn is_terminated(&self) -> bool {
        self.0.is_spent()
    }
}

impl<T> fmt::Debug for React<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("React").field("is_done", &self.is_done()).finish()
    }
}
