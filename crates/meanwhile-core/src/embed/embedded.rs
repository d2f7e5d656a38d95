//! A host that is itself a future, on tokio's clock.

use std::future::poll_fn;
use std::ops::ControlFlow::{Break, Continue};
use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;
use std::{fmt, mem};

use futures_core::Stream;
use tokio::task::coop;
use tokio::time::{Instant, Sleep, sleep_until};

use super::host_waker::{Deferred, HostWaker};
use crate::footprint::Footprint;
use crate::hosting::{FrameClock, settle};
use crate::{Interpreter, IntoSig, ProgramError};

/// With no display to set the pace, this does.
const FRAME: Duration = Duration::from_nanos(16_666_667);

/// How many instants one poll may run. Tokio's own budget is not in force everywhere.
const INSTANTS_PER_POLL: u32 = 128;

/// How many instants of earlier deadlines a frame waits for, when the timers cannot keep up.
const INSTANTS_BEFORE_A_FRAME: u32 = 16;

/// Runs a computation as an ordinary future, and gives its result.
///
/// Timers are on tokio's clock, so they follow `tokio::time::pause`. Frames come 60 times a second
/// while they are awaited. It yields to other tasks between instants.
///
/// The future is not `Send`: await it in `main`, `block_on` or a `LocalSet`, and use
/// [`start`](super::start) from anywhere else.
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
/// # Cancel safety
///
/// Dropping it cancels the computation. To the code around it this is a foreign future, so it ties
/// with nothing and is never frozen: deadlines that pass while it is not polled are caught up with,
/// in order, after what has arrived meanwhile.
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
///
/// # Cancel safety
///
/// Dropping a wait for the next item loses nothing. Dropping the stream cancels the program.
pub fn stream<S: IntoSig>(program: S) -> Embedded<S::Form, S::Output> {
    Interpreter::new(program).into()
}

/// A program that runs as it is polled. See [`stream`].
///
/// # Cancel safety
///
/// Dropping a wait for the next item loses nothing. Dropping the stream cancels the program.
#[must_use = "the program runs only while this is polled"]
pub struct Embedded<A: 'static, R: 'static = ()> {
    interpreter: Interpreter<A, R>,
    /// There is none before it is first polled.
    host: Option<Arc<HostWaker>>,
    /// It may be set for earlier than is needed. A deadline that moves away, as an idle timeout
    /// does with each message, then costs nothing until the timer rings.
    timer: Option<Pin<Box<Sleep>>>,
    /// The time at which `timer` is sure to wake the task.
    alarm: Option<Duration>,
    frames: FrameClock,
    /// How many instants the frame that is due has waited for.
    frame_delay: u32,
    /// While this lives, a future may have been turned away for want of tokio's budget, and its
    /// wake-up has yet to come. No deadline must overtake that.
    deferred: Weak<Deferred>,
    is_waiting: bool,
    /// How often it has waited.
    waits: u32,
    footprint: Footprint,
    failure: Option<ProgramError>,
    /// It has yet to be given as the last item.
    is_failure_new: bool,
}

impl<A, R> Embedded<A, R> {
    /// Runs the program to its end, dropping any further emissions, and gives its result.
    ///
    /// # Cancel safety
    ///
    /// As for [`run`].
    ///
    /// # Errors
    ///
    /// If the program fails or has failed.
    pub async fn finish(mut self) -> Result<R, ProgramError> {
        poll_fn(|cx| self.poll_finish(cx)).await
    }

    pub(super) fn poll_finish(&mut self, cx: &mut Context<'_>) -> Poll<Result<R, ProgramError>> {
        while ready!(Pin::new(&mut *self).poll_next(cx)).is_some() {}
        Poll::Ready(self.outcome())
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

    pub(super) fn is_done(&self) -> bool {
        self.interpreter.is_done()
    }

    /// Whether all that the last event caused has happened and been taken.
    pub(super) fn is_settled(&self) -> bool {
        !self.interpreter.has_output() && !self.interpreter.has_feedback()
    }

    /// Takes its footprint early on, and then now and again, since it settles as the program does.
    fn begin_waiting(&mut self) {
        (self.is_waiting, self.waits) = (true, self.waits.wrapping_add(1));
        if matches!(self.waits, 2 | 16) || self.waits.is_multiple_of(128) {
            let mut parts = self.interpreter.parts();
            if let Some(host) = &self.host {
                parts.add(&**host);
            }
            self.footprint = parts.into();
        }
    }

    #[cold]
    fn follow_task(&mut self, task: &Waker) {
        let host =
            self.host.as_ref().map(|host| host.for_task(task.clone())).unwrap_or_else(|| {
                let now = Instant::now();
                let start = now.checked_sub(self.interpreter.now()).unwrap_or(now);
                self.interpreter.set_time_zero(start.into_std());
                HostWaker::new(task.clone(), start)
            });
        self.interpreter.set_waker(host.clone().into());
        (self.host, self.alarm) = (Some(host), None);
        if let Some(deferred) = self.deferred.upgrade() {
            deferred.set_task(task);
        }
    }

    /// Runs the next instant that is due, if there is one.
    fn step(&mut self, now: Duration) -> Result<bool, ProgramError> {
        let overdue = self.interpreter.requests().deadline().filter(|&deadline| deadline <= now);
        if self.frames.is_frame_due(now) {
            let time = overdue.map_or(now, |it| it.saturating_sub(Duration::from_nanos(1)));
            if self.frames.is_frame_due(time) || self.frame_delay >= INSTANTS_BEFORE_A_FRAME {
                self.frames.begin_frame();
                self.frame_delay = 0;
                let time = time.max(self.interpreter.now());
                return self.interpreter.feed(time, |instant| instant.frame()).map(|()| true);
            }
            self.frame_delay += 1;
        }
        if overdue.is_none() {
            return self.interpreter.step(now);
        }
        let earliest = self.host.as_ref().and_then(|host| host.waiting_since());
        self.interpreter.step_knowing(now, earliest.unwrap_or(now))
    }

    /// Waits until tokio's timers have reached `due`. They do so only after it has looked for I/O.
    fn poll_passed(&mut self, due: Instant, cx: &mut Context<'_>) -> Poll<()> {
        while !self.timer.as_ref().is_some_and(|it| it.is_elapsed() && it.deadline() >= due) {
            ready!(self.poll_timer(due, cx));
        }
        Poll::Ready(())
    }

    fn poll_timer(&mut self, due: Instant, cx: &mut Context<'_>) -> Poll<()> {
        self.alarm = None;
        let timer = self.timer.get_or_insert_with(|| Box::pin(sleep_until(due)));
        if due < timer.deadline() || timer.is_elapsed() {
            timer.as_mut().reset(due);
        }
        timer.as_mut().poll(cx)
    }

    /// Runs an instant that is due. It is pending until there may be one.
    fn poll_instant(&mut self, cx: &mut Context<'_>) -> Poll<()> {
        let Some(start) = self.host.as_ref().map(|host| host.start) else { return Poll::Pending };
        let (now, requests) =
            (start.elapsed().max(self.interpreter.now()), self.interpreter.requests());
        let is_overdue =
            |&deadline: &Duration| deadline > self.interpreter.now() && deadline <= now;
        if let Some(deadline) =
            requests.deadline().filter(is_overdue).filter(|_| !requests.is_ready())
        {
            ready!(self.poll_passed(start + deadline, cx));
        }
        // It is charged afterwards, so that a stream that is pulled has some left.
        drop(ready!(coop::poll_proceed(cx)));
        let stepped = self.step(now).unwrap_or_else(|error| {
            (self.failure, self.is_failure_new) = (Some(error), true);
            true
        });
        let requests = self.interpreter.requests();
        let is_ready = requests.is_ready();
        if let Some(host) = &self.host {
            host.note(is_ready, self.interpreter.now());
        }
        let due = self.frames.next_due(now, requests);
        if !coop::has_budget_remaining() {
            self.deferred = Deferred::begin(cx.waker());
            self.interpreter.note_cut_short();
            return Poll::Ready(());
        }
        if stepped {
            ready!(coop::poll_proceed(cx)).made_progress();
        }
        // Another step would only find out that there is nothing left.
        let was_last = || {
            !self.interpreter.has_output()
                && self.interpreter.now() == now
                && due.is_none_or(|due| due > now)
        };
        if !is_ready && (!stepped || was_last()) {
            return self.poll_due(due, start, now, cx);
        }
        Poll::Ready(())
    }

    /// Has the task woken at the program's time `due`, or earlier.
    fn poll_due(
        &mut self,
        due: Option<Duration>,
        start: Instant,
        now: Duration,
        cx: &mut Context<'_>,
    ) -> Poll<()> {
        if self.alarm.zip(due).is_some_and(|(alarm, due)| now < alarm && alarm <= due) {
            return Poll::Pending;
        }
        let Some(due) = due.and_then(|due| start.checked_add(due)) else {
            (self.timer, self.alarm) = (None, None);
            return Poll::Pending;
        };
        // Without budget the timer is not set, and the task is woken at once.
        let has_budget = coop::has_budget_remaining();
        let has_rung = self.poll_timer(due, cx);
        if has_rung.is_pending() && has_budget {
            self.alarm = self.timer.as_ref().map(|timer| timer.deadline() - start);
        }
        has_rung
    }
}

impl<A, R> Stream for Embedded<A, R> {
    type Item = Result<A, ProgramError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        if mem::take(&mut self.is_waiting) {
            self.footprint.prefetch();
        }
        if !self.host.as_ref().is_some_and(|host| host.task.will_wake(cx.waker())) {
            self.follow_task(cx.waker());
        }
        let round = || {
            if self.deferred.strong_count() > 0 && !self.interpreter.is_done() {
                return Break(Poll::Pending);
            }
            if let Some(form) = self.interpreter.next_emission() {
                return Break(Poll::Ready(Some(Ok(form))));
            }
            if self.interpreter.is_done() {
                let failure = mem::take(&mut self.is_failure_new).then(|| self.failure.clone());
                return Break(Poll::Ready(failure.flatten().map(Err)));
            }
            match self.poll_instant(cx) {
                Poll::Ready(()) => Continue(1),
                Poll::Pending => {
                    self.begin_waiting();
                    Break(Poll::Pending)
                }
            }
        };
        settle(INSTANTS_PER_POLL, round).unwrap_or_else(|| {
            cx.waker().wake_by_ref();
            Poll::Pending
        })
    }
}

/// Runs an interpreter from where it is, with its own limits.
impl<A, R> From<Interpreter<A, R>> for Embedded<A, R> {
    fn from(interpreter: Interpreter<A, R>) -> Self {
        let frames = FrameClock::with_period(FRAME);
        let deferred = Weak::new();
        Self {
            interpreter,
            host: None,
            timer: None,
            alarm: None,
            frames,
            frame_delay: 0,
            deferred,
            is_waiting: false,
            waits: 0,
            footprint: Footprint::default(),
            failure: None,
            is_failure_new: false,
        }
    }
}

impl<A, R> Unpin for Embedded<A, R> {}

impl<A, R> fmt::Debug for Embedded<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Embedded").field(&self.interpreter).finish()
    }
}
