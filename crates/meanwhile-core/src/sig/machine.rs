//! The state machines inside signals.

use std::pin::Pin;
use std::task::{Context, Poll};

use pin_project_lite::pin_project;

use super::leaf::Watchable;
use super::map::Stage;
use crate::{observer, stack};

/// What a signal does next in the current instant.
pub(crate) enum Step<A, R> {
    Emit(A),
    /// An emission followed by `Pending`, which saves the consumer a pass to find that out.
    /// Treating it as `Emit` is always right.
    Last(A),
    End(R),
    /// Nothing more happens in this instant.
    Pending,
}

impl<A, R> Step<A, R> {
    #[inline]
    pub(crate) fn emit(form: A, is_last: bool) -> Self {
        if is_last { Self::Last(form) } else { Self::Emit(form) }
    }

    #[inline]
    pub(crate) fn map<B>(self, f: impl FnOnce(A) -> B) -> Step<B, R> {
        let is_last = matches!(self, Self::Last(_));
        match self {
            Self::Emit(form) | Self::Last(form) => Step::emit(f(form), is_last),
            Self::End(result) => Step::End(result),
            Self::Pending => Step::Pending,
        }
    }

    /// Drops the promise of [`Last`](Self::Last), for a step that is passed on at another time.
    pub(crate) fn into_plain(self) -> Self {
        match self {
            Self::Last(form) => Self::Emit(form),
            step => step,
        }
    }

    #[inline]
    pub(crate) fn map_result<S>(self, f: impl FnOnce(R) -> S) -> Step<A, S> {
        match self {
            Self::Emit(form) => Step::Emit(form),
            Self::Last(form) => Step::Last(form),
            Self::End(result) => Step::End(f(result)),
            Self::Pending => Step::Pending,
        }
    }
}

impl<A, R> From<Poll<R>> for Step<A, R> {
    #[inline]
    fn from(poll: Poll<R>) -> Self {
        match poll {
            Poll::Ready(result) => Self::End(result),
            Poll::Pending => Self::Pending,
        }
    }
}

/// Takes steps to the end of the instant, and passes each emission to `each`.
#[inline(always)]
pub(crate) fn drain<A, R>(
    mut step: impl FnMut() -> Step<A, R>,
    mut each: impl FnMut(A),
) -> Poll<R> {
    loop {
        let (form, last) = match step() {
            Step::Emit(form) => (form, false),
            Step::Last(form) => (form, true),
            Step::End(result) => return Poll::Ready(result),
            Step::Pending => return Poll::Pending,
        };
        each(form);
        if last {
            return Poll::Pending;
        }
    }
}

/// After an emission the caller steps again in the same instant, or freezes or drops the machine.
/// After `End` it drops the machine.
pub(crate) trait Stepper<A, R> {
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<A, R>;

    /// The functions that its emissions go through last, if it can take more.
    fn stages(self: Pin<&mut Self>) -> Option<&mut Vec<Stage<A>>> {
        None
    }

    fn as_watchable(self: Pin<&mut Self>) -> Option<&mut dyn Watchable<A, R>> {
        None
    }
}

/// A boxed [`Stepper`] that nests to any depth.
pub(crate) struct Machine<A, R>(Pin<Box<dyn Stepper<A, R>>>);

impl<A, R> Machine<A, R> {
    #[inline]
    pub(crate) fn new(stepper: impl Stepper<A, R> + 'static) -> Self {
        Self(Box::pin(stepper))
    }

    #[cfg(feature = "tokio")]
    pub(crate) fn stepper(&self) -> &dyn Stepper<A, R> {
        &*self.0
    }

    #[inline]
    pub(crate) fn from_fn(step: impl FnMut(&mut Context<'_>) -> Step<A, R> + 'static) -> Self {
        Self::new(FromFn { step })
    }

    #[inline]
    pub(crate) fn from_future(future: impl Future<Output = R> + 'static) -> Self {
        Self::new(Awaiting { future })
    }

    #[inline(always)]
    pub(crate) fn step(&mut self, cx: &mut Context<'_>) -> Step<A, R> {
        if stack::has_room() { self.0.as_mut().step(cx) } else { self.step_with_room(cx) }
    }

    pub(super) fn as_watchable(&mut self) -> Option<&mut dyn Watchable<A, R>> {
        self.0.as_mut().as_watchable()
    }

    pub(super) fn stages(&mut self) -> Option<&mut Vec<Stage<A>>> {
        self.0.as_mut().stages()
    }

    #[cold]
    #[inline(never)]
    fn step_with_room(&mut self, cx: &mut Context<'_>) -> Step<A, R> {
        stack::with_room(|| self.0.as_mut().step(cx))
    }

    #[inline(always)]
    pub(crate) fn drain(&mut self, cx: &mut Context<'_>, each: impl FnMut(A)) -> Poll<R> {
        drain(|| self.step(cx), each)
    }
}

/// A machine that never does anything. It takes no allocation.
impl<A, R> Default for Machine<A, R> {
    fn default() -> Self {
        Self::new(Idle)
    }
}

impl<A, R> Drop for Machine<A, R> {
    fn drop(&mut self) {
        stack::with_room(|| self.0 = Box::pin(Idle));
    }
}

struct Idle;

impl<A, R> Stepper<A, R> for Idle {
    fn step(self: Pin<&mut Self>, _: &mut Context<'_>) -> Step<A, R> {
        Step::Pending
    }
}

struct FromFn<F> {
    step: F,
}

impl<F> Unpin for FromFn<F> {}

impl<A, R, F: FnMut(&mut Context<'_>) -> Step<A, R>> Stepper<A, R> for FromFn<F> {
    #[inline]
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<A, R> {
        (self.get_mut().step)(cx)
    }
}

pin_project! {
    struct Awaiting<F> {
        #[pin]
        future: F,
    }
}

impl<A, F: Future> Stepper<A, F::Output> for Awaiting<F> {
    #[inline]
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<A, F::Output> {
        observer::polling(&raw const *self, || self.project().future.poll(cx)).into()
    }
}
