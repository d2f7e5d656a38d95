//! The basic signals, and repetition.

use std::pin::Pin;
use std::task::{Context, Poll};

use meanwhile_seq::same_type;
use pin_project_lite::pin_project;

use super::machine::{Machine, Step, Stepper};
use super::spin::Spin;
use super::{IntoSig, Progress, Sig};
use crate::React;
use crate::observer;

/// The signal that emits `form` and ends at once.
///
/// ```
/// # use meanwhile_core::{Driver, emit};
/// let mut driver = Driver::new(emit(1));
/// assert_eq!((driver.emissions(), driver.result()), (vec![1], Some(&())));
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn emit<A>(form: A) -> Sig<A> {
    Sig { form: Some(form), ..Sig::done(()) }
}

/// The signal that emits `form` and keeps it for ever.
///
/// ```
/// # use meanwhile_core::{Driver, always};
/// let mut driver = Driver::new(always(1));
/// assert_eq!((driver.emissions(), driver.result()), (vec![1], None));
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn always<A>(form: A) -> Sig<A> {
    Sig { form: Some(form), ..Sig::from_machine(Machine::default()) }
}

/// The signal that emits the items in one instant, and ends. This is how a fixed number of signals
/// is given to [`dyn_list`](crate::dyn_list).
///
/// ```
/// # use meanwhile_core::{Driver, Sig};
/// let mut driver = Driver::new(Sig::from_iter(1..=3));
/// assert_eq!((driver.emissions(), driver.result()), (vec![1, 2, 3], Some(&())));
/// ```
impl<A> FromIterator<A> for Sig<A> {
    fn from_iter<I: IntoIterator<Item = A>>(forms: I) -> Self {
        let mut forms = Vec::from_iter(forms).into_iter();
        Self::from_fn(move |_| forms.next().map_or(Step::End(()), Step::Emit))
    }
}

/// The signal that emits nothing, and ends when `event` does, with its result.
///
/// ```
/// # use meanwhile_core::{Driver, Source, emit, wait_for};
/// let name = Source::<&str>::new();
/// let mut driver = Driver::new(wait_for(name.next()).and_then(emit));
/// assert_eq!(driver.fire(&name, "Ada").emissions(), ["Ada"]);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn wait_for<A, F>(event: F) -> Sig<A, F::Output>
where
    F: IntoFuture<IntoFuture: 'static>,
{
    match same_type::<_, React<F::Output>>(event.into_future()) {
        Ok(react) => react.0.recast(|never| match never {}),
        Err(future) => Sig::from_machine(Machine::from_future(future)),
    }
}

/// Awaits what `event` makes, over and over, and emits each result. It never ends.
///
/// Each wait begins in the instant in which the last one ended, so nothing falls between them.
/// If they never have to wait, the program fails with [`ProgramError::Runaway`](crate::ProgramError::Runaway).
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, repeat, sleep};
/// let ticks = repeat(|| sleep(Duration::from_secs(1)));
/// assert_eq!(Driver::new(ticks).advance(Duration::from_secs(3)).emissions().len(), 3);
/// ```
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn repeat<F>(mut event: impl FnMut() -> F + 'static) -> Sig<F::Output>
where
    F: IntoFuture<IntoFuture: 'static>,
{
    let make = move || event().into_future();
    Sig::from_machine(Machine::new(Repeat { future: None, make, spin: Spin::new() }))
}

/// Runs what `signal` makes until it has a form, emits it, and starts another. It never ends.
///
/// What it emits is frozen, and starts with that form; give it to [`dyn_list`](crate::dyn_list) to
/// run them all. A signal that ends without a form is emitted too, as ended. If they have a form
/// without waiting, the program fails with [`ProgramError::Runaway`](crate::ProgramError::Runaway).
///
/// ```
/// # use meanwhile_core::{Driver, Source, spawn};
/// let key = Source::new();
/// let keys = key.clone();
/// let mut driver = Driver::new(spawn(move || keys.occurrences()));
/// let started = driver.fire(&key, 'a').fire(&key, 'b').emissions();
/// assert_eq!(started.iter().map(|signal| signal.form()).collect::<Vec<_>>(), [Some(&'a'), Some(&'b')]);
/// ```
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn spawn<S: IntoSig>(mut signal: impl FnMut() -> S + 'static) -> Sig<Sig<S::Form, S::Output>> {
    repeat(move || started(signal().into_sig()))
}

fn started<A, R>(mut signal: Sig<A, R>) -> impl Future<Output = Sig<A, R>> {
    std::future::poll_fn(move |cx| match signal.progress(cx) {
        Progress::Emit(form) => Poll::Ready(signal.hand_back(Some(form))),
        Progress::Done => Poll::Ready(signal.hand_back(None)),
        Progress::Waiting => Poll::Pending,
    })
}

pin_project! {
    struct Repeat<F, M> {
        #[pin]
        future: Option<F>,
        make: M,
        spin: Spin,
    }
}

impl<F: Future, M: FnMut() -> F> Stepper<F::Output, ()> for Repeat<F, M> {
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<F::Output, ()> {
        let mut this = self.project();
        if this.future.is_none() && this.spin.turn() {
            this.future.set(Some((this.make)()));
        }
        let poll = |future: Pin<&mut F>| observer::polling(&raw const *future, || future.poll(cx));
        match this.future.as_mut().as_pin_mut().map(poll) {
            Some(Poll::Ready(result)) => {
                this.future.set(None);
                Step::Emit(result)
            }
            _ => Step::Pending,
        }
    }
}
