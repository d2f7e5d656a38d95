//! Signals that are started again when they panic.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use crate::kernel::Scope;
use crate::sig::machine::Step;
use crate::{IntoSig, List, Sig, dyn_list, now, sleep};

/// A run that has lasted this long starts the pauses afresh.
const HEALTHY: Duration = Duration::from_secs(60);

/// Without any, restarts would be feedback that never settles, which ends the whole program.
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);

/// Runs the signal that `make` builds. If that panics, it is dropped, and built anew after the next
/// of `pauses`, or a millisecond if that is longer. A run that has lasted a minute starts the pauses afresh.
///
/// It ends with the signal's result, or with the panic when `pauses` has run out. With no pauses it
/// only catches the panic. That includes one in a shared signal, a derived value or a stream that
/// the signal reads, and the panic hook is called as usual. A [`ProgramError`](crate::ProgramError)
/// still ends the whole program, and so does a `Clone` that panics while an occurrence is handed out.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Backoff, Driver, Source, supervise};
/// let (divisor, second) = (Source::new(), Duration::from_secs(1));
/// let divisors = divisor.clone();
/// let divide = move || divisors.occurrences().map(|n| 60 / n);
/// let mut driver = Driver::new(supervise(Backoff::new(second, 60 * second), divide));
/// driver.fire(&divisor, 2).fire(&divisor, 0).advance(second).fire(&divisor, 3);
/// assert_eq!(driver.emissions(), [30, 20]);
/// ```
#[doc(alias("catch_unwind", "restart"))]
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn supervise<S: IntoSig>(
    pauses: impl IntoIterator<Item = Duration> + Clone + 'static,
    mut make: impl FnMut() -> S + 'static,
) -> Sig<S::Form, Result<S::Output, Panicked>> {
    Sig::new(async move |out| {
        let mut left = pauses.clone().into_iter();
        loop {
            let began = now();
            let outcome = match catch(|| make().into_sig()) {
                Ok(signal) => out.run(catching(signal)).await,
                Err(panicked) => Err(panicked),
            };
            let Err(panicked) = outcome else { return outcome };
            if now().saturating_sub(began) >= HEALTHY {
                left = pauses.clone().into_iter();
            }
            sleep(left.next().ok_or(panicked)?.max(SHORTEST_PAUSE)).await;
        }
    })
}

/// A [`dyn_list`] in which an item that panics is [started again](supervise), and harms no other.
///
/// `items` emits a function for each item, which builds it. An item keeps its place and its last form
/// during a pause, and leaves the list when it ends or its `pauses` have run out.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, Sig, Source, supervised_list};
/// let (tick, second) = (Source::<i32>::new(), Duration::from_secs(1));
/// let ticks = tick.clone();
/// let workers = Sig::from_stream(futures::stream::iter([1, 2])).map(move |id| {
///     let ticks = ticks.clone();
///     move || ticks.occurrences().map(move |n| 60 / (n - id))
/// });
/// let mut driver = Driver::new(supervised_list([second; 3], workers));
/// driver.fire(&tick, 2).advance(second).fire(&tick, 4);
/// assert_eq!(driver.emissions().last().unwrap().to_vec(), [20, 30]);
/// ```
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn supervised_list<S: IntoSig<Form: Clone>>(
    pauses: impl IntoIterator<Item = Duration> + Clone + 'static,
    items: impl IntoSig<Form: FnMut() -> S>,
) -> Sig<List<S::Form>> {
    dyn_list(items.into_sig().map(move |make| supervise(pauses.clone(), make)))
}

fn catching<A, R>(signal: Sig<A, R>) -> Sig<A, Result<R, Panicked>> {
    let (mut signal, mut scope) = (Some(signal), Scope::default());
    Sig::from_fn(move |cx| {
        let step = catch(|| scope.enter_as_barrier(cx, |cx| Some(signal.as_mut()?.step(cx))));
        match step.map(Option::flatten) {
            Ok(Some(step)) => {
                if matches!(step, Step::Emit(_)) {
                    scope.keep_marked();
                }
                step.map_result(Ok)
            }
            Ok(None) => Step::Pending,
            Err(panicked) => {
                // The first panic is the one to report.
                _ = catch(|| signal = None);
                Step::End(Err(panicked))
            }
        }
    })
}

pub(crate) fn catch<T>(action: impl FnOnce() -> T) -> Result<T, Panicked> {
    catch_unwind(AssertUnwindSafe(action)).map_err(Panicked::with)
}

/// A panic that [`supervise`] caught.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Panicked {
    /// What it said.
    pub message: String,
}

impl Panicked {
    pub(crate) fn with(payload: Box<dyn Any + Send>) -> Self {
        let text = payload.downcast_ref::<&str>().copied();
        let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
        Self { message: text.unwrap_or("a panic with no message").into() }
    }
}

impl fmt::Display for Panicked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the signal panicked: {}", self.message)
    }
}

impl std::error::Error for Panicked {}
