//! Waiting for what a behaviour will do, by searching ahead.

use std::panic::Location;
use std::time::Duration;

use meanwhile_core::{React, Sig, Winner, sleep};

use crate::accumulation::count_wait;
use crate::behavior::truth;
use crate::engine::{Interval, Pass, Question, Running, Verdict};
use crate::{Behavior, Breakdown, Exact, IntoBehavior, Kind};

/// The [`Kind`] that [`when`] accepts, which is [`Exact`]. It is sealed.
#[diagnostic::on_unimplemented(
    message = "this condition holds a lifted function, which has no interval form",
    label = "made with `map`, `zip` or `collect`",
    note = "write it with the operators and methods of `Behavior`, or use `when_sampled`, which tests it on every frame"
)]
pub trait Searchable: Kind {}

impl Searchable for Exact {}

/// Waits for the first time at which `condition` holds, however briefly, to the nanosecond.
///
/// It searches ahead by interval analysis and sets a timer, so it uses no frames, and searches again
/// when an input changes. Two sides that come within rounding error of each other, or jump across
/// each other, count as equal. Where intervals cannot tell the sides apart for long, as in `x - x`,
/// it samples every millisecond instead.
///
/// The condition's time starts when this is first polled. It ends in a later instant even if the
/// condition holds at once. On a tie, when it comes to hold just as an input changes, that counts.
///
/// # Examples
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::Driver;
/// # use meanwhile_motion::{time, when};
/// let driver = Driver::react(when(time().sin().equals(0.5)));
/// assert_eq!(driver.requests().deadline(), Some(Duration::from_nanos(523_598_776)));
/// assert!(!driver.requests().wants_frame());
/// ```
///
/// A lifted function is refused:
///
/// ```compile_fail,E0277
/// # use meanwhile_motion::{time, when};
/// let _ = when(time().map(f64::sin).equals(0.5));
/// ```
///
/// # Cancel safety
///
/// Dropping it cancels its timer and loses the condition's time and integrals, so a loop that makes
/// a new `when` for each race starts from zero each time. Freezing it keeps them: its time stands
/// still, and its inputs are frozen too.
///
/// # Panics
///
/// If events accumulate outside a [`switch`](Behavior::switch): after 20,000 waits in a row of less
/// than 10 µs.
#[must_use = "it does nothing until you await it"]
#[track_caller]
pub fn when<K: Searchable>(condition: impl IntoBehavior<Value = bool, Kind = K>) -> React<()> {
    let condition = Behavior::<_>::from_truth(truth(condition));
    // Made here, so that the error for a loop that never lets time pass names the caller.
    let (origin, next_instant) = (Location::caller(), sleep(Duration::ZERO));
    React::new(async {
        let mut running = Running::start(condition.body).await;
        if holds(&mut running) {
            next_instant.await;
        } else {
            becomes(&mut running, true).await;
        }
        count_wait(running.age(), origin);
    })
}

/// Emits each time `condition` comes to hold, all from one run, and at once if it holds from the
/// start. It never ends. The rest is as for [`when`].
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::Driver;
/// # use meanwhile_motion::{time, whenever};
/// let crossings = whenever(time().cos().equals(0.0));
/// assert_eq!(Driver::new(crossings).advance(Duration::from_secs(10)).emissions().len(), 3);
/// ```
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn whenever<K: Searchable>(condition: impl IntoBehavior<Value = bool, Kind = K>) -> Sig<()> {
    let (condition, origin) = (Behavior::<_>::from_truth(truth(condition)), Location::caller());
    Sig::new(async move |out| {
        let mut running = Running::start(condition.body).await;
        let (mut is_true, mut last) = (holds(&mut running), 0);
        loop {
            if is_true {
                out.emit(()).await;
                count_wait(running.age() - last, origin);
                last = running.age();
            }
            is_true = !is_true;
            becomes(&mut running, is_true).await;
        }
    })
}

/// Waits for the first frame, or change of input, at which `condition` holds.
///
/// It takes lifted functions, but misses what is true only between two frames. It ends at once if
/// the condition holds at once. On a tie, it tests the frame with the new input.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::Driver;
/// # use meanwhile_motion::{time, when_sampled};
/// let mut driver = Driver::react(when_sampled(time().map(|t| t.cbrt() > 1.0)));
/// assert_eq!(driver.play(Duration::from_secs(2)).result(), Some(&()));
/// ```
///
/// # Cancel safety
///
/// As for [`when`]: dropping it loses the condition's time and integrals, so a new wait starts from
/// zero. Freezing it keeps them, and its time stands still.
#[must_use = "it does nothing until you await it"]
pub fn when_sampled(condition: impl IntoBehavior<Value = bool>) -> React<()> {
    condition.into_behavior().play().find(|&holds| holds).map(drop)
}

fn holds(running: &mut Running<bool>) -> bool {
    running.sample(running.age(), &mut Pass::default())
}

async fn becomes(running: &mut Running<bool>, wanted: bool) {
    let judge = |running: &mut Running<bool>, question| {
        if let Question::Between(from, to) = question {
            running.sample(from, &mut Pass::default());
            let found = running.sample(to, &mut Pass { crosses: true, ..Pass::default() });
            return Verdict::perhaps_if(found == wanted);
        }
        let mut pass =
            Pass { decides: matches!(question, Question::Finally(_)), ..Pass::default() };
        match running.enclose(question.span(), &mut pass)[0] {
            truth if truth == Interval::point(f64::from(wanted)) => Verdict::Throughout,
            truth => Verdict::perhaps_if(!truth.is_point()),
        }
    };
    while running.search(judge).await == Winner::Right(()) && holds(running) != wanted {}
}

impl<T: 'static, K: Kind> Behavior<T, K> {
    /// Waits until only an input or an event could change it again, and gives its value then.
    ///
    /// It uses no frames. On a tie with an input that sets it moving, the wait goes on.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::Driver;
    /// # use meanwhile_motion::time;
    /// let driver = Driver::react(time().min(3.0).rest());
    /// assert_eq!(driver.requests().deadline(), Some(Duration::from_secs(3)));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// As for [`when`]: dropping it loses the behaviour's time and integrals, so a new wait starts
    /// from zero. Freezing it keeps them, and its time stands still.
    #[must_use = "it does nothing until you await it"]
    pub fn rest(&self) -> React<T> {
        let body = self.body.clone();
        let judge = |running: &mut Running<T>, question: Question| {
            let (span, mut pass) = (question.span(), Pass::default());
            running.enclose(span, &mut pass);
            let mut rests_from = |time| running.is_constant(Interval::new(time, f64::INFINITY));
            match question {
                Question::During(_) if pass.overreaches => Verdict::Perhaps,
                _ if rests_from(span.low) => Verdict::Throughout,
                _ => Verdict::perhaps_if(rests_from(span.high)),
            }
        };
        React::new(async move {
            let mut running = Running::start(body).await;
            while running.search(judge).await != Winner::Left(()) {}
            running.present().0
        })
    }

    /// Waits until an integral in it cannot go on, and says why.
    ///
    /// It uses no frames. Ties are as for [`when`].
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::Driver;
    /// # use meanwhile_motion::solve;
    /// let mut driver = Driver::react(solve(1.0, |x| &x * &x).breakdown());
    /// let breakdown = driver.advance(Duration::from_secs(2)).result().unwrap();
    /// assert!((breakdown.time - 1.0).abs() < 1e-6);
    /// ```
    ///
    /// # Cancel safety
    ///
    /// As for [`when`]: dropping it loses the behaviour's time and integrals, so a new wait starts
    /// from zero. Freezing it keeps them, and its time stands still.
    #[must_use = "it does nothing until you await it"]
    pub fn breakdown(&self) -> React<Breakdown> {
        let body = self.body.clone();
        React::new(async {
            let (mut running, mut found) = (Running::start(body).await, None);
            loop {
                let judge = |running: &mut Running<T>, question: Question| {
                    let (span, mut pass) = (question.span(), Pass::default());
                    let is_wide = matches!(question, Question::During(_));
                    running.enclose(
                        if is_wide { span } else { Interval::point(span.high) },
                        &mut pass,
                    );
                    found = pass.breakdown;
                    Verdict::perhaps_if(found.is_some() || pass.overreaches)
                };
                if let Some(breakdown) = running.search(judge).await.left().and(found) {
                    return breakdown;
                }
            }
        })
    }
}
