//! A host that is itself a future, on tokio's clock.

use std::fmt;
use std::future::poll_fn;
use std::ops::ControlFlow::{Break, Continue};
use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;

use futures_core::Stream;
use tokio::task::coop;
use tokio::time::{Instant, Sleep, sleep_until};

use crate::hosting::{FrameClock, settle};
use crate::{Interpreter, IntoSig, ProgramError};

/// With no display to set the pace, this does.
const FRAME: Duration = Duration::from_nanos(16_666_667);

/// How many instants one poll may run. Tokio's own budget is not in force everywhere.
const INSTANTS_PER_POLL: u32 = 128;

/// One that is due, and one of input.
const INSTANTS_PER_ROUND: u32 = 2;

/// Runs a computation as an ordinary future, and gives its result.
///
/// Timers are on tokio's clock, so they follow `tokio::time::pause`. Frames come 60 times a second
/// while they are awaited. It yields to other tasks between instants. Dropping it cancels the
/// computation. To the code around it this is a foreign future, so it ties with nothing and is never
/// frozen: deadlines that pass while it is not polled are caught up with, in order.
///
/// The future is not `Send`: await it in `main`, `block_on` or a `LocalSet`, and use a
/// [`Pool`](super::Pool) from anywhere else.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{embed::run, timeout};
/// # #[tokio::main(flavor = "current_thread", start_paused = true)]
/// # async fn main() {
/// let (_silent, answer) = tokio::sync::oneshot::channel::<u8>();
/// assert_eq!(run(timeout(Duration::from_secs(60), answer)).await, Ok(None));
/// # }
/// ```
///
/// # Errors
///
/// If the program passes one of the default [`Limits`](crate::Limits).
///
/// # Panics
///
/// If it needs a timer outside a tokio runtime with time enabled.
pub async fn run<T: 'static>(
    program: impl IntoFuture<Output = T, IntoFuture: 'static>,
) -> Result<T, ProgramError> {
    Embedded::from(Interpreter::react(program)).finish().await
}

/// Runs a signal as an ordinary stream of its emissions, in the way that [`run`] does.
///
/// The program runs only while the stream is polled, so a slow reader holds it back and nothing
/// piles up. If it fails, the last item is the error.
///
/// ```
/// # use std::time::Duration;
/// # use futures::TryStreamExt;
/// # use meanwhile_core::{now, repeat, sleep, embed::stream};
/// # #[tokio::main(flavor = "current_thread", start_paused = true)]
/// # async fn main() -> Result<(), meanwhile_core::ProgramError> {
/// let hour = Duration::from_secs(3600);
/// let mut chimes = stream(repeat(move || sleep(hour)).map(|()| now()));
/// assert_eq!((chimes.try_next().await?, chimes.try_next().await?), (Some(hour), Some(2 * hour)));
/// # Ok(()) }
/// ```
pub fn stream<S: IntoSig>(program: S) -> Embedded<S::Form, S::Output> {
    Interpreter::new(program).into()
}

/// A program that runs as it is polled. See [`stream`].
#[must_use = "the program runs only while this is polled"]
pub struct Embedded<A: 'static, R: 'static = ()> {
    interpreter: Interpreter<A, R>,
    /// The waker that the interpreter has, and the moment of its time zero.
    started: Option<(Waker, Instant)>,
    /// It may be set for earlier than is needed. A deadline that moves away, as an idle timeout
    /// does with each message, then costs nothing until the timer rings.
    timer: Option<Pin<Box<Sleep>>>,
    frames: FrameClock,
    failure: Option<ProgramError>,
}

impl<A, R> Embedded<A, R> {
    /// Runs the program to its end, dropping any further emissions, and gives its result. Ties,
    /// freezing and dropping are as for [`run`].
    ///
    /// # Errors
    ///
    /// If the program fails or has failed.
    pub async fn finish(mut self) -> Result<R, ProgramError> {
        while poll_fn(|cx| Pin::new(&mut self).poll_next(cx)).await.is_some() {}
        self.outcome()
    }

    /// What the program is waiting for.
    pub fn requests(&self) -> crate::Requests<'_> {
        self.interpreter.requests()
    }

    /// The result or the error of a program that has ended.
    pub(super) fn outcome(&mut self) -> Result<R, ProgramError> {
        let result = self.interpreter.take_result();
        result.ok_or_else(|| self.failure.take().expect("a program ends with a result or an error"))
    }

    fn start(&mut self, cx: &Context<'_>) -> Instant {
        let start = match &self.started {
            Some((waker, start)) if waker.will_wake(cx.waker()) => return *start,
            Some((_, start)) => *start,
            None => Instant::now().checked_sub(self.interpreter.now()).unwrap_or_else(Instant::now),
        };
        self.interpreter.set_waker(cx.waker().clone());
        self.started = Some((cx.waker().clone(), start));
        start
    }

    /// Runs the next instant that is due, if there is one.
    fn step(&mut self, now: Duration) -> Result<bool, ProgramError> {
        let timers_done = || self.interpreter.requests().deadline().is_none_or(|due| due > now);
        if self.frames.is_frame_due(now) && timers_done() {
            self.frames.begin_frame();
            return self.interpreter.feed(now, |instant| instant.frame()).map(|()| true);
        }
        self.interpreter.step(now)
    }

    fn poll_timer(&mut self, due: Instant, cx: &mut Context<'_>) -> Poll<()> {
        let timer = self.timer.get_or_insert_with(|| Box::pin(sleep_until(due)));
        if due < timer.deadline() || timer.is_elapsed() {
            timer.as_mut().reset(due);
        }
        timer.as_mut().poll(cx)
    }
}

impl<A, R> Embedded<A, R> {
    /// Like `poll_next`, with `input` getting every other turn to run an instant of its own.
    pub(super) fn poll_with(
        &mut self,
        cx: &mut Context<'_>,
        mut input: impl FnMut(
            &mut Interpreter<A, R>,
            Duration,
            &mut Context<'_>,
        ) -> Result<bool, ProgramError>,
    ) -> Poll<Option<Result<A, ProgramError>>> {
        let start = self.start(cx);
        let round = || {
            if let Some(form) = self.interpreter.next_emission() {
                return Break(Poll::Ready(Some(Ok(form))));
            }
            if self.interpreter.is_done() {
                return Break(Poll::Ready(None));
            }
            match self.poll_round(start, cx, &mut input) {
                Poll::Ready(Ok(())) => Continue(INSTANTS_PER_ROUND),
                Poll::Ready(Err(error)) => Break(Poll::Ready(Some(Err(error)))),
                Poll::Pending => Break(Poll::Pending),
            }
        };
        settle(INSTANTS_PER_POLL, round).unwrap_or_else(|| {
            cx.waker().wake_by_ref();
            Poll::Pending
        })
    }

    /// Runs an instant that is due and one of `input`. It is pending until there may be either.
    fn poll_round(
        &mut self,
        start: Instant,
        cx: &mut Context<'_>,
        input: impl FnOnce(
            &mut Interpreter<A, R>,
            Duration,
            &mut Context<'_>,
        ) -> Result<bool, ProgramError>,
    ) -> Poll<Result<(), ProgramError>> {
        let budget = ready!(coop::poll_proceed(cx));
        let now = start.elapsed().max(self.interpreter.now());
        let stepped =
            self.step(now).and_then(|own| Ok(input(&mut self.interpreter, now, cx)? || own));
        let stepped = stepped.inspect_err(|error| self.failure = Some(error.clone()))?;
        let due = self.frames.next_due(now, self.interpreter.requests());
        if stepped {
            budget.made_progress();
        } else if !self.interpreter.requests().is_ready() {
            drop(budget);
            let Some(due) = due.and_then(|due| start.checked_add(due)) else {
                self.timer = None;
                return Poll::Pending;
            };
            ready!(self.poll_timer(due, cx));
        }
        Poll::Ready(Ok(()))
    }
}

impl<A, R> Stream for Embedded<A, R> {
    type Item = Result<A, ProgramError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll_with(cx, |_, _, _| Ok(false))
    }
}

/// Runs an interpreter from where it is, with its own limits.
impl<A, R> From<Interpreter<A, R>> for Embedded<A, R> {
    fn from(interpreter: Interpreter<A, R>) -> Self {
        let frames = FrameClock::with_period(FRAME);
        Self { interpreter, started: None, timer: None, frames, failure: None }
    }
}

impl<A, R> Unpin for Embedded<A, R> {}

impl<A, R> fmt::Debug for Embedded<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Embedded").field(&self.interpreter).finish()
    }
}
