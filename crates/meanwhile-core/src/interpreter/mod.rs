//! Running a program one instant at a time, for hosts.

mod describe;
mod lateness;
mod limits;
mod occurrences;
mod requests;

use std::collections::VecDeque;
use std::convert::Infallible;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;
use std::{fmt, mem};

pub use limits::Limits;
pub use occurrences::Occurrences;
pub use requests::Requests;

use crate::clock::{Nanos, nanos};
use crate::kernel::{Origin, Program, Root};
use crate::sig::machine::Machine;
use crate::{IntoSig, ProgramError, React};
use lateness::{Arrival, CatchUp};

/// How many of the last rounds of unsettled feedback are searched for its places.
const ROUNDS_REPORTED: u32 = 32;

/// Runs a signal. It has no clock and no thread of its own: a host tells it what occurs and when.
///
/// A host's loop reads the [`requests`](Self::requests), waits for one of them, calls
/// [`feed`](Self::feed) or [`advance`](Self::advance), and takes the
/// [`emissions`](Self::emissions). Times are counted from the program's start, at zero.
///
/// When the program ends, fails or panics, all of it is dropped at once.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_core::{Interpreter, Source, sleep};
///
/// let (key, second) = (Source::new(), Duration::from_secs(1));
/// let mut interpreter = Interpreter::new(key.occurrences().until(sleep(5 * second)));
/// interpreter.advance(Duration::ZERO)?;
/// assert!(interpreter.requests().awaits(&key));
/// assert_eq!(interpreter.requests().deadline(), Some(5 * second));
///
/// interpreter.feed(second, |instant| instant.fire(&key, 'a'))?;
/// assert!(interpreter.emissions().eq(['a']));
///
/// interpreter.advance(9 * second)?;
/// assert!(interpreter.is_done());
/// # Ok::<(), meanwhile_core::ProgramError>(())
/// ```
pub struct Interpreter<A: 'static, R: 'static = ()> {
    running: Option<Box<Running<A, R>>>,
    result: Option<R>,
    emissions: VecDeque<A>,
    now: Nanos,
    limits: Limits,
}

struct Running<A, R> {
    // Dropped before the program that it runs in.
    machine: Machine<A, R>,
    root: Root,
    catch_up: CatchUp,
    rounds: u32,
    origins: Vec<Origin>,
}

impl<R> Interpreter<Infallible, R> {
    /// An interpreter for a computation that emits nothing.
    pub fn react(program: impl IntoFuture<Output = R, IntoFuture: 'static>) -> Self {
        Self::new(React::new(program).0)
    }
}

impl<A, R> Interpreter<A, R> {
    /// An interpreter for `program`, whose first instant is due at time zero.
    pub fn new(program: impl IntoSig<Form = A, Output = R>) -> Self {
        let running = Running {
            machine: program.into_sig().into_machine(),
            root: Root::new(),
            catch_up: CatchUp::default(),
            rounds: 0,
            origins: Vec::new(),
        };
        let (running, emissions) = (Some(Box::new(running)), VecDeque::new());
        Self { running, result: None, emissions, now: 0, limits: Limits::default() }
    }

    /// Replaces the default limits.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the waker that is called, from any thread, when the program becomes
    /// [ready](Requests::is_ready) between instants. The host should then [`advance`](Self::advance).
    pub fn set_waker(&mut self, waker: Waker) {
        if let Some(running) = &self.running {
            running.root.program.wake_ups.set_host(Some(waker));
        }
    }

    /// Says that its time follows a real clock, which lets programs that share a signal agree on it.
    #[cfg(feature = "tokio")]
    pub(crate) fn set_time_zero(&mut self, zero: std::time::Instant) {
        if let Some(running) = &self.running {
            running.root.program.clock.zero.set(Some(zero));
        }
    }

    /// What the program is waiting for.
    pub fn requests(&self) -> Requests<'_> {
        Requests(self.running.as_ref().map(|running| &running.root))
    }

    /// The latest time that it has reached.
    pub fn now(&self) -> Duration {
        Duration::from_nanos(self.now)
    }

    /// Takes what the program has emitted, oldest first.
    pub fn emissions(&mut self) -> impl DoubleEndedIterator<Item = A> + ExactSizeIterator {
        self.emissions.drain(..)
    }

    /// Takes the oldest emission.
    pub fn next_emission(&mut self) -> Option<A> {
        self.emissions.pop_front()
    }

    /// Whether the program has ended or failed.
    pub fn is_done(&self) -> bool {
        self.running.is_none()
    }

    /// The program's result, if it has ended.
    pub fn result(&self) -> Option<&R> {
        self.result.as_ref()
    }

    /// Takes the program's result, if it has ended.
    pub fn take_result(&mut self) -> Option<R> {
        self.result.take()
    }

    /// Moves on to `time`. Each deadline up to and including it is an instant, and so is each
    /// wake-up of a foreign future that had arrived when this was called.
    ///
    /// Wake-ups, items of streams, and writes and sends from outside are taken to have come in time:
    /// they occur one nanosecond before the earliest of those deadlines, or else at `time`.
    ///
    /// # Errors
    ///
    /// If the program passes a [limit](Limits), or `time` is in the past.
    pub fn advance(&mut self, time: Duration) -> Result<(), ProgramError> {
        let time = self.check(time)?;
        let mut wake_ups = self.running.as_ref().map_or(0, |running| running.wake_ups());
        while self.run_next(time, &mut wake_ups, None)? {}
        Ok(())
    }

    /// Like [`advance`](Self::advance), but runs at most one instant, for a host that shares its
    /// thread. Returns whether there was one.
    ///
    /// # Errors
    ///
    /// As for `advance`.
    pub fn step(&mut self, time: Duration) -> Result<bool, ProgramError> {
        let time = self.check(time)?;
        self.run_next(time, &mut 1, None)
    }

    /// [Advances](Self::advance) to `time`, runs one instant in which all that `occur` lists occurs
    /// together, and then any instants that it causes at the same time.
    ///
    /// # Errors
    ///
    /// As for `advance`.
    #[inline]
    pub fn feed(
        &mut self,
        time: Duration,
        occur: impl FnOnce(&mut Occurrences<'_>),
    ) -> Result<(), ProgramError> {
        let nanos = self.check(time)?;
        if self.running.as_ref().is_some_and(|running| running.is_idle_until(nanos)) {
            self.now = nanos;
        } else {
            self.advance(time)?;
        }
        self.instant(false, |program| occur(&mut Occurrences(program)))?;
        while self.has_feedback() {
            self.run_next(self.now, &mut 0, None)?;
        }
        Ok(())
    }

    /// Like [`step`](Self::step), for a host that knows that nothing waiting came before `earliest`.
    #[cfg(feature = "tokio")]
    pub(crate) fn step_knowing(
        &mut self,
        time: Duration,
        earliest: Duration,
    ) -> Result<bool, ProgramError> {
        let (time, earliest) = (self.check(time)?, nanos(earliest));
        // With a host that is on time, a deadline goes before what ties with it.
        if earliest >= time
            && self.requests().deadline().map(nanos) == Some(time)
            && !self.has_feedback()
        {
            return self.ring(time).map(|()| true);
        }
        self.run_next(time, &mut 1, Some(earliest))
    }

    /// Whether it has ended, or has emissions to be taken.
    #[cfg(feature = "tokio")]
    pub(crate) fn has_output(&self) -> bool {
        self.is_done() || !self.emissions.is_empty()
    }

    /// What its next instant is likely to touch.
    #[cfg(feature = "tokio")]
    pub(crate) fn parts(&self) -> crate::footprint::Parts {
        let mut parts = crate::footprint::Parts::default();
        parts.add_buffer(self.emissions.as_slices().0);
        if let Some(running) = &self.running {
            parts.add(&**running);
            parts.add(running.machine.stepper());
            running.root.add_parts(&mut parts);
        }
        parts
    }

    /// Says that tokio's budget ran out in the last instant.
    #[cfg(feature = "tokio")]
    pub(crate) fn note_cut_short(&mut self) {
        if let Some(running) = &mut self.running {
            running.catch_up.excuse();
        }
    }

    #[inline]
    fn check(&self, time: Duration) -> Result<Nanos, ProgramError> {
        Some(nanos(time))
            .filter(|&time| time >= self.now)
            .ok_or_else(|| ProgramError::TimeReversed { now: self.now(), given: time })
    }

    /// Whether the last instant asked for another at the same time.
    #[inline]
    pub(crate) fn has_feedback(&self) -> bool {
        let is_due = |root: &Root| root.has_feedback() || root.program.clock.is_due(self.now);
        self.running.as_ref().is_some_and(|running| is_due(&running.root))
    }

    /// `wake_ups` is how many more it may take at `time` itself.
    fn run_next(
        &mut self,
        time: Nanos,
        wake_ups: &mut usize,
        earliest: Option<Nanos>,
    ) -> Result<bool, ProgramError> {
        let Some(running) = &mut self.running else {
            self.now = time;
            return Ok(false);
        };
        let Running { root, catch_up, .. } = &mut **running;
        if root.has_feedback() {
            return self.instant(true, Program::deliver_feedback).map(|()| true);
        }
        let is_waiting = root.has_mail() || !root.program.wake_ups.is_empty();
        let arrival = match root.program.deadline().filter(|&deadline| deadline <= time) {
            Some(deadline) => {
                let next = || catch_up.next(&root.program, root.has_mail(), deadline, time);
                let Some(arrival) = (is_waiting && deadline > self.now).then(next).flatten() else {
                    return self.ring(deadline).map(|()| true);
                };
                self.now = catch_up.date(deadline, earliest).max(self.now);
                arrival
            }
            None => {
                self.now = time;
                root.idle_until(time);
                let next = || {
                    *wake_ups = wake_ups.checked_sub(1)?;
                    root.program.wake_ups.tickets().pop_front().map(Arrival::Task)
                };
                let Some(arrival) = root.has_mail().then_some(Arrival::Mail).or_else(next) else {
                    return Ok(false);
                };
                arrival
            }
        };
        self.instant(false, |program| match arrival {
            Arrival::Mail => program.deliver_mail(),
            Arrival::Task(ticket) => _ = program.wake_ups.run(ticket),
        })?;
        Ok(true)
    }

    fn ring(&mut self, deadline: Nanos) -> Result<(), ProgramError> {
        let is_feedback = deadline <= self.now;
        self.now = self.now.max(deadline);
        if let Some(running) = self.running.as_mut().filter(|_| !is_feedback) {
            running.catch_up.ring();
        }
        self.instant(is_feedback, |program| program.ring_timers())
    }

    /// Runs one instant. `is_feedback` says whether the one before it asked for it.
    #[inline(always)]
    fn instant(
        &mut self,
        is_feedback: bool,
        occur: impl FnOnce(&Rc<Program>),
    ) -> Result<(), ProgramError> {
        // Held here, so that a failure or a panic drops it.
        let Some(mut running) = self.running.take() else { return Ok(()) };
        let Running { machine, root, .. } = &mut *running;
        #[cfg(feature = "tracing")]
        let _span = tracing::trace_span!("instant", time = ?self.now(), is_feedback).entered();
        let (emitted, mut ended) = (self.emissions.len(), false);
        let outcome = root.instant(
            self.now,
            self.limits.turns,
            is_feedback,
            inlined!(|instant| {
                occur(instant.program());
                instant.poll(inlined!(|cx: &mut Context<'_>| {
                    if let Poll::Ready(result) =
                        machine.drain(cx, |form| self.emissions.push_back(form))
                    {
                        (self.result, ended) = (Some(result), true);
                    }
                }));
            }),
        );
        #[cfg(feature = "tracing")]
        tracing::trace!(emitted = self.emissions.len() - emitted, ended);
        if !is_feedback {
            running.rounds = 0;
        }
        let feedback = outcome.map_err(|error| {
            self.emissions.truncate(emitted);
            self.result = None;
            *error
        })?;
        if !ended {
            if let Some(origin) = feedback {
                running.count_round(origin, self.limits.rounds)?;
            }
            self.running = Some(running);
        }
        Ok(())
    }
}

impl<A, R> Running<A, R> {
    fn wake_ups(&self) -> usize {
        self.root.program.wake_ups.tickets().len()
    }

    #[inline]
    fn is_idle_until(&self, time: Nanos) -> bool {
        !self.root.is_ready() && !self.root.program.clock.is_due(time)
    }

    fn count_round(&mut self, origin: Origin, limit: u32) -> Result<(), ProgramError> {
        if self.rounds == 0 {
            self.origins.clear();
        }
        if limit - self.rounds < ROUNDS_REPORTED && !self.origins.contains(&origin) {
            self.origins.push(origin);
        }
        if self.rounds == limit {
            return Err(ProgramError::Unsettled { origins: mem::take(&mut self.origins), limit });
        }
        self.rounds += 1;
        Ok(())
    }
}

impl<A, R> fmt::Debug for Interpreter<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter")
            .field("now", &self.now())
            .field("is_done", &self.is_done())
            .finish_non_exhaustive()
    }
}
