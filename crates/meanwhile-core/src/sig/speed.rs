//! Running a computation on a faster, slower or stopped clock.

use std::panic::Location;

use super::machine::Step;
use super::{IntoSig, Sig};
use crate::kernel::{self, SpeedScope};
use crate::{ProgramError, React};

impl<A, R> Sig<A, R> {
    /// Runs the signal with time passing `speed` times as fast for it and all inside it.
    ///
    /// Its timers, its frames and [`now`](crate::now) all follow. At speed 0 its clock stands still
    /// and it asks for no frames, but unlike a frozen signal it still sees occurrences. The speed
    /// is 1 until `speed` has a form, and keeps its last form if that ends. Deadlines stay exact on
    /// the inner clock, and are rounded up to a nanosecond on the outer one.
    ///
    /// A change of speed costs the same however much is inside. A speed that is negative, infinite
    /// or NaN fails the program with [`ProgramError::BadSpeed`].
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Var, always};
    /// let (speed, second) = (Var::new(0.5), Duration::from_secs(1));
    /// let mut driver = Driver::new(always("late").delay(2 * second).at_speed(&speed));
    /// assert_eq!(driver.requests().deadline(), Some(4 * second));
    /// driver.advance(2 * second);
    /// speed.set(0.0);
    /// assert_eq!(driver.settle().requests().deadline(), None);
    /// ```
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn at_speed(self, speed: impl IntoSig<Form = f64>) -> Self {
        let origin = Location::caller();
        let (mut speeds, mut wanted, mut actual) = (speed.into_sig(), None, 1.0);
        // A pair, so that the machine is dropped before the scope that it runs in.
        let mut inner = (self.into_machine(), None);
        Self::from_fn(move |cx| {
            speeds.catch_up(cx, &mut wanted);
            if wanted.is_some_and(|speed: f64| !(speed.is_finite() && speed >= 0.0)) {
                kernel::fail(ProgramError::BadSpeed { origin });
                return Step::Pending;
            }
            let (machine, scope) = { &mut inner };
            let scope = scope.get_or_insert_with(|| {
                actual = wanted.take().unwrap_or(actual);
                SpeedScope::new(actual)
            });
            loop {
                let mut step = Step::Pending;
                scope.enter(cx, |cx| {
                    step = machine.step(cx).into_plain();
                    matches!(step, Step::Emit(_))
                });
                // The speed changes once the signal has had the whole instant.
                let finished = matches!(step, Step::Pending);
                match wanted.take_if(|_| finished).filter(|&speed| speed != actual) {
                    Some(speed) => actual = speed,
                    None => return step,
                }
                scope.set_speed(actual);
            }
        })
    }
}

impl<T> React<T> {
    /// Like [`Sig::at_speed`]. A change of speed that ties with an event applies after it.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, React, always, sleep};
    /// let hour = React::new(sleep(Duration::from_secs(3600))).at_speed(always(3600.0));
    /// assert_eq!(Driver::react(hour).requests().deadline(), Some(Duration::from_secs(1)));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops the computation and `speed`. Freezing it freezes both, and the scaled
    /// clock stands still.
    #[track_caller]
    #[must_use = "it does nothing until you await it"]
    pub fn at_speed(self, speed: impl IntoSig<Form = f64>) -> Self {
        Self(self.0.at_speed(speed))
    }
}
