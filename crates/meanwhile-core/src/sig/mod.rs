//! Signals: the type, and how one is stepped, handed back and resumed.

mod body;
mod chain;
mod combine;
mod consume;
pub(crate) mod leaf;
pub(crate) mod machine;
mod make;
mod map;
mod merge;
mod pace;
mod parallel;
mod queue;
mod speed;
mod spin;
mod switch;
mod transform;
mod work;

use std::pin::Pin;
use std::task::{Context, Poll};
use std::{fmt, mem};

use futures_core::{FusedStream, Stream};

pub use body::Emitter;
pub use combine::{Signals, combine};
pub use make::{always, emit, repeat, spawn, wait_for};
pub use merge::merge_all;

use crate::kernel::Scope;
use crate::observer;
use chain::Chain;
use machine::{Machine, Step, Stepper};

/// A signal: a computation that emits forms of type `A`, and may end with a result `R`.
///
/// It describes the life of something. Each emission is its new form, and when the signal ends the
/// thing is gone. Like a future, it does nothing until it is run.
///
/// As a [`Stream`] it gives its emissions, and keeps its result for [`into_done`](Self::into_done).
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Sig, Source};
///
/// let knock = Source::new();
/// let knocked = knock.next();
/// let door = Sig::new(async |out| {
///     out.emit("closed").await;
///     let visitor = knocked.await;
///     out.emit("open").await;
///     visitor
/// });
///
/// let mut driver = Driver::new(door);
/// assert_eq!(driver.fire(&knock, "the post").emissions(), ["closed", "open"]);
/// assert_eq!(driver.result(), Some(&"the post"));
/// ```
///
/// # Cancel safety
///
/// Dropping a signal cancels it and all inside it; freezing it keeps its state, but it misses what
/// occurs meanwhile. As a [`Stream`] it is frozen from each item until it is polled again, so to
/// await something else for each item, use [`for_each_queued`](Self::for_each_queued). When its
/// `next()` loses a race the signal runs on, but each of its waits keeps only the first occurrence
/// until it is polled again.
pub struct Sig<A: 'static, R: 'static = ()> {
    /// Emitted before `state` goes on.
    form: Option<A>,
    state: State<A, R>,
    /// Open once it has run beside something else. It stays with the signal, so that handing it
    /// back and running it again adds no layer. One that is `Done` has none.
    scope: Scope,
}

enum State<A: 'static, R: 'static> {
    Running(Machine<A, R>),
    Chained(Box<dyn Chain<A, R>>),
    Done(R),
    /// Its result has been taken.
    Spent,
}

/// What a signal that keeps its own result does next.
pub(crate) enum Progress<A> {
    Emit(A),
    Waiting,
    Done,
}

impl<A, R> Sig<A, R> {
    /// The signal that ends at once with `result`, and emits nothing.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn done(result: R) -> Self {
        Self::in_state(State::Done(result))
    }

    /// Whether it has ended, with nothing left to emit.
    pub fn is_done(&self) -> bool {
        self.form.is_none() && matches!(self.state, State::Done(_))
    }

    /// Its result, if it has ended.
    pub fn into_done(self) -> Option<R> {
        match (self.form, self.state) {
            (None, State::Done(result)) => Some(result),
            _ => None,
        }
    }

    /// The current form of a signal that [`until`](Self::until), [`zip`](Self::zip) or [`spawn`]
    /// has handed back. It will emit this first. One that has ended has no form.
    pub fn form(&self) -> Option<&A> {
        self.form.as_ref()
    }

    /// Like [`form`](Self::form), and drops the signal.
    pub fn into_form(self) -> Option<A> {
        self.form
    }

    /// Has a signal that was handed back go on without emitting its current [`form`](Self::form) again.
    ///
    /// A picture has to be shown again, but a message that has been sent must not be. Unlike
    /// `skip(1)`, this loses nothing if the signal has no form yet. Call it on the very signal that
    /// was handed back: after a `map`, the form is inside and out of its reach.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Sig, Source};
    /// let (key, pause) = (Source::new(), Source::new());
    /// let (keys, button) = (key.occurrences(), pause.clone());
    /// let mut driver = Driver::new(Sig::new(async move |out| {
    ///     let (rest, _) = out.run(keys.until(button.next())).await;
    ///     button.next().await;
    ///     out.run(rest.without_form()).await
    /// }));
    /// driver.fire(&key, 'a').fire(&pause, ()).fire(&pause, ()).fire(&key, 'b');
    /// assert_eq!(driver.emissions(), ['a', 'b']);
    /// ```
    #[doc(alias = "resume")]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn without_form(self) -> Self {
        Self { form: None, ..self }
    }

    pub(crate) fn is_spent(&self) -> bool {
        matches!(self.state, State::Spent)
    }

    /// Whether it is running in its own scope, and has finished the instant there.
    #[inline]
    pub(crate) fn is_idle(&self, cx: &Context<'_>) -> bool {
        self.form.is_none() && self.scope.is_idle(cx) && !matches!(self.state, State::Done(_))
    }

    fn in_state(state: State<A, R>) -> Self {
        Self { form: None, state, scope: Scope::default() }
    }

    pub(crate) fn from_machine(machine: Machine<A, R>) -> Self {
        Self::in_state(State::Running(machine))
    }

    pub(crate) fn from_fn(step: impl FnMut(&mut Context<'_>) -> Step<A, R> + 'static) -> Self {
        Self::from_machine(Machine::from_fn(step))
    }

    /// For a combinator that runs the signal in its own scope and never hands it back.
    pub(crate) fn into_machine(self) -> Machine<A, R> {
        match self.state {
            State::Running(machine) if self.form.is_none() && !self.scope.is_open() => machine,
            _ => Machine::new(self),
        }
    }

    /// For a collection, which keeps the scope and the form itself.
    pub(crate) fn into_parts(mut self) -> (Option<A>, Self, Scope) {
        let (form, scope) = (self.form.take(), mem::take(&mut self.scope));
        (form, self, scope)
    }

    /// Undoes [`into_parts`](Self::into_parts). A scope that the signal has since acquired holds
    /// all its waits, and takes precedence.
    pub(crate) fn with_scope(mut self, scope: Scope) -> Self {
        if !self.scope.is_open() && !matches!(self.state, State::Done(_)) {
            self.scope = scope;
        }
        self
    }

    /// Changes the type of emissions of a signal that has none.
    pub(crate) fn recast<B>(self, never: fn(A) -> B) -> Sig<B, R> {
        match self.into_parts() {
            (_, Self { state: State::Done(result), .. }, _) => Sig::done(result),
            (_, signal, scope) => signal.map(never).with_scope(scope),
        }
    }

    /// Steps in the caller's scope, unless the signal has its own.
    #[inline(always)]
    pub(crate) fn step(&mut self, cx: &mut Context<'_>) -> Step<A, R> {
        self.step_in(cx, false)
    }

    /// Steps in a scope of its own, and keeps the result.
    #[inline]
    pub(crate) fn progress(&mut self, cx: &mut Context<'_>) -> Progress<A> {
        if self.is_done() {
            return Progress::Done;
        }
        match self.step_in(cx, true) {
            Step::Emit(form) | Step::Last(form) => Progress::Emit(form),
            Step::Pending => Progress::Waiting,
            Step::End(result) => {
                self.state = State::Done(result);
                Progress::Done
            }
        }
    }

    /// Progresses to the end of the instant, keeping only the latest form. Returns whether it ended.
    #[inline]
    pub(crate) fn catch_up(&mut self, cx: &mut Context<'_>, latest: &mut Option<A>) -> bool {
        loop {
            match self.progress(cx) {
                Progress::Emit(form) => *latest = Some(form),
                Progress::Waiting => return false,
                Progress::Done => return true,
            }
        }
    }

    /// Takes what is left of the signal, frozen, with `latest` as its current form.
    pub(crate) fn hand_back(&mut self, latest: Option<A>) -> Self {
        let mut rest = mem::replace(self, Self::in_state(State::Spent));
        rest.detach();
        rest.form = rest.form.or(latest);
        rest
    }

    #[inline]
    fn detach(&mut self) {
        self.scope.detach();
        if observer::notices_polls() {
            self.notice_handing_back();
        }
    }

    #[cold]
    fn notice_handing_back(&mut self) {
        let Self { state, scope, .. } = self;
        scope.notice_handing_back(|cx| match state.step(cx) {
            Step::End(Ending::Result(result)) => *state = State::Done(result),
            Step::End(Ending::Successor(next)) => *state = State::Running(next.into_machine()),
            Step::Emit(_) | Step::Last(_) | Step::Pending => {}
        });
    }

    #[inline(always)]
    fn step_in(&mut self, cx: &mut Context<'_>, apart: bool) -> Step<A, R> {
        // Nearly every step is that of a machine which stays where it is.
        let (None, State::Running(machine), true) =
            (&self.form, &mut self.state, apart || !self.scope.is_open())
        else {
            return self.step_in_any_state(cx, apart);
        };
        let step = if apart {
            self.scope.enter(cx, inlined!(|cx| machine.step(cx))).unwrap_or(Step::Pending)
        } else {
            machine.step(cx)
        };
        match step {
            Step::Emit(_) => self.scope.keep_marked(),
            Step::End(_) => self.spend(),
            Step::Last(_) | Step::Pending => {}
        }
        step
    }

    #[inline(never)]
    fn spend(&mut self) {
        *self = Self::in_state(State::Spent);
    }

    #[inline(never)]
    fn step_in_any_state(&mut self, cx: &mut Context<'_>, apart: bool) -> Step<A, R> {
        loop {
            if let Some(form) = self.form.take() {
                return self.replay(form, cx);
            }
            let apart = (apart || self.scope.is_open()) && !matches!(self.state, State::Done(_));
            let turn = match apart {
                true => self.scope.enter(cx, |cx| self.state.step(cx)).unwrap_or(Step::Pending),
                false => self.state.step(cx),
            };
            match turn {
                Step::Emit(form) => {
                    self.scope.keep_marked();
                    return Step::Emit(form);
                }
                Step::Last(form) => return Step::Last(form),
                Step::Pending => return Step::Pending,
                Step::End(Ending::Result(result)) => {
                    self.spend();
                    return Step::End(result);
                }
                Step::End(Ending::Successor(next)) => {
                    let scope = mem::take(&mut self.scope);
                    scope.keep_marked();
                    *self = next.with_scope(scope);
                }
            }
        }
    }

    /// Emits the form that a signal was handed back with, unless it is stale: the shared signal
    /// behind it has moved on, and the signal now has something newer to say.
    fn replay(&mut self, form: A, cx: &mut Context<'_>) -> Step<A, R> {
        if !self.scope.resume(cx) {
            return Step::Emit(form);
        }
        match self.step_in_any_state(cx, true) {
            Step::Pending => Step::Last(form),
            Step::End(result) => {
                self.state = State::Done(result);
                Step::Emit(form)
            }
            fresh => fresh,
        }
    }
}

/// How the machine at the head of a signal ended.
enum Ending<A: 'static, R: 'static> {
    Result(R),
    Successor(Sig<A, R>),
}

impl<A, R> State<A, R> {
    #[inline]
    fn step(&mut self, cx: &mut Context<'_>) -> Step<A, Ending<A, R>> {
        match self {
            Self::Running(machine) => machine.step(cx).map_result(Ending::Result),
            Self::Chained(chain) => chain.step(cx).map_result(Ending::Successor),
            Self::Done(_) | Self::Spent => match mem::replace(self, Self::Spent) {
                Self::Done(result) => Step::End(Ending::Result(result)),
                _ => panic!("a `React` was polled again after it had given its result"),
            },
        }
    }
}

impl<A, R> Stepper<A, R> for Sig<A, R> {
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<A, R> {
        self.get_mut().step(cx)
    }
}

impl<A, R> Unpin for Sig<A, R> {}

impl<A, R> Stream for Sig<A, R> {
    type Item = A;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<A>> {
        match self.progress(cx) {
            Progress::Emit(form) => {
                self.detach();
                Poll::Ready(Some(form))
            }
            Progress::Waiting => Poll::Pending,
            Progress::Done => Poll::Ready(None),
        }
    }
}

impl<A, R> FusedStream for Sig<A, R> {
    fn is_terminated(&self) -> bool {
        self.is_done()
    }
}

impl<A, R> fmt::Debug for Sig<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sig")
            .field("has_form", &self.form.is_some())
            .field("is_done", &self.is_done())
            .finish()
    }
}

/// Something that can be run as a signal: a [`Sig`], a [`Shared`](crate::Shared) or a
/// [`Var`](crate::Var), or a reference to either of the last two.
pub trait IntoSig {
    /// What the signal emits.
    type Form: 'static;
    /// What the signal ends with.
    type Output: 'static;

    /// Makes the signal.
    fn into_sig(self) -> Sig<Self::Form, Self::Output>;
}

impl<A, R> IntoSig for Sig<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Self {
        self
    }
}
