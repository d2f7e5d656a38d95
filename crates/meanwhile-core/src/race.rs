//! Parallel composition that hands nothing back, and so can borrow and need not box.

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use pin_project_lite::pin_project;

use crate::kernel::Scope;
use crate::sleep;

/// Which side of a [`race`] ended, with its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winner<A, B> {
    /// Only the left one.
    Left(A),
    /// Only the right one.
    Right(B),
    /// Both, in the same instant.
    Tie(A, B),
}

impl<A, B> Winner<A, B> {
    /// The left result, if that side won or tied.
    pub fn left(self) -> Option<A> {
        match self {
            Self::Left(left) | Self::Tie(left, _) => Some(left),
            Self::Right(_) => None,
        }
    }

    /// The right result, if that side won or tied.
    pub fn right(self) -> Option<B> {
        match self {
            Self::Right(right) | Self::Tie(_, right) => Some(right),
            Self::Left(_) => None,
        }
    }
}

impl<T> Winner<T, T> {
    /// The result of whichever side won. On a tie it is the left one's.
    ///
    /// ```
    /// # use meanwhile_core::Winner;
    /// assert_eq!([Winner::Right(2), Winner::Tie(1, 2)].map(Winner::either), [2, 1]);
    /// ```
    pub fn either(self) -> T {
        match self {
            Self::Left(result) | Self::Right(result) | Self::Tie(result, _) => result,
        }
    }
}

/// Runs both until either ends, and drops the other.
///
/// Both get the whole of the last instant, and a tie gives both results, so neither is lost.
///
/// ```
/// # use meanwhile_core::{Driver, Source, Winner, race};
/// let (yes, no) = (Source::<u8>::new(), Source::<char>::new());
/// let mut driver = Driver::react(race(yes.next(), no.next()));
/// assert_eq!(driver.fire(&no, 'n').result(), Some(&Winner::Right('n')));
///
/// let mut driver = Driver::react(race(yes.next(), yes.next()));
/// assert_eq!(driver.fire(&yes, 1).result(), Some(&Winner::Tie(1, 1)));
/// ```
///
/// # Cancel safety
///
/// The loser is dropped with whatever progress it had made, and dropping the race drops both sides.
/// Freezing the race freezes both, and keeps their progress.
///
/// This loop loses a key, because each tick drops a `two_keys` that may be half done:
///
/// ```
/// # use meanwhile_core::{Driver, Source, race};
/// async fn two_keys(key: &Source<char>) -> [char; 2] {
///     [key.next().await, key.next().await]
/// }
///
/// let (key, tick) = (Source::new(), Source::new());
/// let (keys, ticks) = (key.clone(), tick.clone());
/// let mut driver = Driver::react(async move {
///     loop {
///         if let Some(pair) = race(two_keys(&keys), ticks.next()).await.left() {
///             return pair;
///         }
///     }
/// });
/// driver.fire(&key, 'a').fire(&tick, ()).fire(&key, 'b').fire(&key, 'c');
/// assert_eq!(driver.result(), Some(&['b', 'c']));
/// ```
///
/// This one loses none, because it makes the future once and only lends it to each race:
///
/// ```
/// # use std::pin::pin;
/// # use meanwhile_core::{Driver, Source, race};
/// # async fn two_keys(key: &Source<char>) -> [char; 2] {
/// #     [key.next().await, key.next().await]
/// # }
/// # let (key, tick) = (Source::new(), Source::new());
/// # let (keys, ticks) = (key.clone(), tick.clone());
/// let mut driver = Driver::react(async move {
///     let mut typing = pin!(two_keys(&keys));
///     loop {
///         if let Some(pair) = race(&mut typing, ticks.next()).await.left() {
///             return pair;
///         }
///     }
/// });
/// driver.fire(&key, 'a').fire(&tick, ()).fire(&key, 'b').fire(&key, 'c');
/// assert_eq!(driver.result(), Some(&['a', 'b']));
/// ```
///
/// A lent future is not frozen between races: its timers run on, and each of its waits keeps only
/// the first occurrence until it is polled again. To pause the loser, use [`first`](crate::first).
pub fn race<A: IntoFuture, B: IntoFuture>(
    left: A,
    right: B,
) -> impl Future<Output = Winner<A::Output, B::Output>> {
    pair(left, right, winner)
}

/// Whether `left` ends before `right`.
///
/// It is false on a tie.
///
/// ```
/// # use meanwhile_core::{Driver, Source, before};
/// let (a, b) = (Source::new(), Source::<()>::new());
/// assert_eq!(Driver::react(before(a.next(), b.next())).fire(&a, ()).result(), Some(&true));
/// assert_eq!(Driver::react(before(a.next(), a.next())).fire(&a, ()).result(), Some(&false));
/// ```
///
/// # Cancel safety
///
/// As for [`race`], the loser is dropped with its progress; the winner's result is dropped too.
/// Dropping the whole drops both sides, and freezing it freezes both.
pub fn before<A: IntoFuture, B: IntoFuture>(left: A, right: B) -> impl Future<Output = bool> {
    pair(left, right, |left, right| Some(matches!(winner(left, right)?, Winner::Left(_))))
}

/// Gives the result of `future`, or drops it and gives `None` once `limit` has passed.
///
/// On a tie it gives the result, so that none is ever lost.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, Source, timeout};
/// let (answer, limit) = (Source::<u8>::new(), Duration::from_secs(5));
/// assert_eq!(Driver::react(timeout(limit, answer.next())).advance(limit).result(), Some(&None));
/// ```
///
/// # Cancel safety
///
/// When the limit passes or the timeout is dropped, `future` is dropped with whatever progress it
/// had made; pass `&mut future` to keep it, as with [`race`]. Freezing the timeout freezes
/// `future`, and the limit does not run down.
#[track_caller]
pub fn timeout<F: IntoFuture>(
    limit: Duration,
    future: F,
) -> impl Future<Output = Option<F::Output>> {
    pair(future, sleep(limit), |left, right| winner(left, right).map(Winner::left))
}

/// Runs both until both have ended, and gives both results.
///
/// A tie makes no difference.
///
/// ```
/// # use meanwhile_core::{Driver, Source, both};
/// let (a, b) = (Source::new(), Source::new());
/// let mut driver = Driver::react(both(a.next(), b.next()));
/// assert_eq!(driver.fire(&b, 'b').fire(&a, 1).result(), Some(&(1, 'b')));
/// ```
///
/// # Cancel safety
///
/// Dropping it drops both sides, and loses the result of one that has already ended. Freezing it
/// keeps that result and freezes what is still running.
pub fn both<A: IntoFuture, B: IntoFuture>(
    left: A,
    right: B,
) -> impl Future<Output = (A::Output, B::Output)> {
    pair(left, right, |left, right| match (&left, &right) {
        (Some(_), Some(_)) => left.take().zip(right.take()),
        _ => None,
    })
}

fn winner<A, B>(left: &mut Option<A>, right: &mut Option<B>) -> Option<Winner<A, B>> {
    match (left.take(), right.take()) {
        (Some(left), Some(right)) => Some(Winner::Tie(left, right)),
        (Some(left), None) => Some(Winner::Left(left)),
        (None, right) => right.map(Winner::Right),
    }
}

fn pair<A: IntoFuture, B: IntoFuture, T>(
    left: A,
    right: B,
    decide: impl Fn(&mut Option<A::Output>, &mut Option<B::Output>) -> Option<T>,
) -> impl Future<Output = T> {
    Pair { left: Side::new(left.into_future()), right: Side::new(right.into_future()), decide }
}

pin_project! {
    struct Pair<A: Future, B: Future, D> {
        #[pin]
        left: Side<A>,
        #[pin]
        right: Side<B>,
        decide: D,
    }
}

impl<A: Future, B: Future, D, T> Future for Pair<A, B, D>
where
    D: Fn(&mut Option<A::Output>, &mut Option<B::Output>) -> Option<T>,
{
    type Output = T;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T> {
        let mut this = self.project();
        let (left, right) = (this.left.as_mut().settle(cx), this.right.as_mut().settle(cx));
        let Some(outcome) = (this.decide)(left, right) else { return Poll::Pending };
        this.left.cancel();
        this.right.cancel();
        Poll::Ready(outcome)
    }
}

pin_project! {
    struct Side<F: Future> {
        #[pin]
        future: Option<F>,
        scope: Scope,
        result: Option<F::Output>,
    }
}

impl<F: Future> Side<F> {
    fn new(future: F) -> Self {
        Self { future: Some(future), scope: Scope::default(), result: None }
    }

    /// Gives the future the whole instant, and returns the place of its result.
    #[inline(always)]
    fn settle<'a>(mut self: Pin<&'a mut Self>, cx: &Context<'_>) -> &'a mut Option<F::Output> {
        let this = self.as_mut().project();
        if let Some(future) = this.future.as_pin_mut()
            && let Some(Poll::Ready(result)) = this.scope.enter(cx, inlined!(|cx| future.poll(cx)))
        {
            *this.result = Some(result);
            self.as_mut().cancel();
        }
        self.project().result
    }

    #[inline(never)]
    fn cancel(self: Pin<&mut Self>) {
        let mut this = self.project();
        this.future.set(None);
        *this.scope = Scope::default();
    }
}
