//! Signals written as `async` code.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use pin_project_lite::pin_project;

use super::machine::{Machine, Step, Stepper};
use super::spin::Spin;
use super::{IntoSig, Sig};
use crate::observer;

impl<A, R> Sig<A, R> {
    /// A signal that runs `body`, emits what that gives to its [`Emitter`], and ends with its result.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::time::Duration;
    /// use meanwhile_core::{Driver, Sig, sleep};
    ///
    /// let blink = Sig::new(async |out| {
    ///     for lit in [true, false].into_iter().cycle() {
    ///         out.emit(lit).await;
    ///         sleep(Duration::from_secs(1)).await;
    ///     }
    /// });
    /// assert_eq!(Driver::new(blink).advance(Duration::from_secs(2)).emissions(), [true, false, true]);
    /// ```
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn new(body: impl AsyncFnOnce(&Emitter<A>) -> R + 'static) -> Self {
        let emitter = Rc::new(Emitter {
            oldest: Cell::new(None),
            others: RefCell::new(None),
            home: Cell::new(0),
            spin: Cell::new(Spin::new()),
        });
        let out = emitter.clone();
        let future = Some(async move { body(&out).await });
        Self::from_machine(Machine::new(Body { future, emitter, result: None }))
    }
}

/// What the body of a [`Sig::new`] emits through.
pub struct Emitter<A> {
    oldest: Cell<Option<A>>,
    /// Only a body that emits from parallel branches needs these.
    #[expect(clippy::box_collection, reason = "keeps the many emitters without them small")]
    others: RefCell<Option<Box<VecDeque<A>>>>,
    /// The identity of the waker that the body itself is polled with.
    home: Cell<usize>,
    spin: Cell<Spin>,
}

impl<A: 'static> Emitter<A> {
    /// Emits `form`. No time passes, and the code after it runs in the same instant.
    ///
    /// Branches of the body that tie emit in the order in which they are polled.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Sig, both};
    /// let greeting = Sig::new(async |out| both(out.emit("hello"), out.emit("world")).await);
    /// assert_eq!(Driver::new(greeting).emissions(), ["hello", "world"]);
    /// ```
    ///
    /// # Cancel safety
    ///
    /// The form is emitted at the first poll, so it is lost only if this is dropped without being
    /// polled. If whoever takes the form then drops the signal, the code after the `emit` never
    /// runs. If they freeze it, that code waits until it is resumed.
    pub fn emit(&self, form: A) -> impl Future<Output = ()> {
        let mut form = Some(form);
        poll_fn(move |cx| form.take().map_or(Poll::Ready(()), |form| self.put(form, cx)))
    }

    /// Runs `signal` as one phase of this one: passes on its emissions, and gives its result.
    ///
    /// Emissions that tie with its end are passed on.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Sig, Source, always};
    /// let answer = Source::new();
    /// let asking = always("Who is there?".to_owned()).during(answer.next());
    /// let door = Sig::new(async |out| {
    ///     let name: &str = out.run(asking).await;
    ///     out.emit(format!("Come in, {name}")).await;
    /// });
    /// assert_eq!(Driver::new(door).fire(&answer, "Ada").emissions(), ["Who is there?", "Come in, Ada"]);
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops `signal` with its state, but loses nothing that has been emitted. Freezing
    /// it freezes `signal`, which misses what occurs meanwhile. To interrupt a signal and go on
    /// with it later, use [`Sig::until`].
    pub fn run<S: IntoSig<Form = A>>(&self, signal: S) -> impl Future<Output = S::Output> {
        let mut signal = signal.into_sig();
        poll_fn(move |cx| {
            loop {
                match signal.step(cx) {
                    Step::Emit(form) | Step::Last(form) => ready!(self.put(form, cx)),
                    Step::End(result) => return Poll::Ready(result),
                    Step::Pending => return Poll::Pending,
                }
            }
        })
    }

    /// Queues `form`, and says whether to go on or to yield so that the consumer can take it.
    ///
    /// Inside a parallel combinator it goes on, because there `Pending` would mean that this side
    /// had finished the instant.
    #[inline]
    fn put(&self, form: A, cx: &Context<'_>) -> Poll<()> {
        let mut spin = self.spin.get();
        if !spin.turn() {
            return Poll::Pending;
        }
        self.spin.set(spin);
        match self.oldest.take() {
            None => self.oldest.set(Some(form)),
            oldest => {
                self.oldest.set(oldest);
                self.others.borrow_mut().get_or_insert_default().push_back(form);
            }
        }
        if cx.waker().data().addr() == self.home.get() { Poll::Pending } else { Poll::Ready(()) }
    }

    #[inline]
    fn take(&self) -> Option<A> {
        let oldest = self.oldest.take()?;
        self.oldest.set(self.others.borrow_mut().as_mut().and_then(|others| others.pop_front()));
        Some(oldest)
    }
}

impl<A> fmt::Debug for Emitter<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Emitter").finish_non_exhaustive()
    }
}

pin_project! {
    struct Body<F, A, R> {
        #[pin]
        future: Option<F>,
        emitter: Rc<Emitter<A>>,
        result: Option<R>,
    }
}

impl<A: 'static, F: Future> Stepper<A, F::Output> for Body<F, A, F::Output> {
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<A, F::Output> {
        let mut this = self.project();
        if let Some(form) = this.emitter.take() {
            return Step::Emit(form);
        }
        if let Some(future) = this.future.as_mut().as_pin_mut() {
            this.emitter.home.set(cx.waker().data().addr());
            if let Poll::Ready(result) = observer::polling(&raw const *future, || future.poll(cx)) {
                *this.result = Some(result);
                this.future.set(None);
            }
        }
        match this.emitter.take() {
            Some(form) => Step::Emit(form),
            None => this.result.take().map_or(Step::Pending, Step::End),
        }
    }
}
