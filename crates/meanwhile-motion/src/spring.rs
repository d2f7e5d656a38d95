//! A damped spring, in closed form.

use std::cell::Cell;
use std::f64::consts::TAU;
use std::future::poll_fn;
use std::pin::Pin;
use std::time::Duration;

use futures_core::Stream;
use meanwhile_core::{IntoSig, Sig, now};

use crate::engine::{Code, Expr};
use crate::quantity::components;
use crate::{Behavior, IntoBehavior, Quantity};

/// How a value is drawn to a target. The default takes about half a second and does not overshoot.
///
/// Its motion is a formula, so it costs the same however stiff it is. For a target that itself
/// moves continuously, use [`accelerate`](crate::accelerate).
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_core::{Driver, Var};
/// use meanwhile_motion::Spring;
///
/// let target = Var::new(0.0);
/// let mut driver = Driver::new(Spring::default().smooth(&target));
/// target.set(100.0);
/// assert_eq!(driver.play(Duration::from_secs(2)).emissions().last(), Some(&100.0));
/// assert!(!driver.requests().wants_frame());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spring {
    /// Radians a second, without damping.
    frequency: f64,
    damping: f64,
    precision: f64,
}

impl Default for Spring {
    fn default() -> Self {
        Self::new(Duration::from_millis(400), 1.0)
    }
}

impl Spring {
    /// A spring that would swing once in `period` if undamped. With a `damping` of 1 it arrives as
    /// soon as it can without overshooting; with less it swings, and with more it creeps.
    ///
    /// # Panics
    ///
    /// If `period` is zero, or `damping` is not between 0 and 1,000,000.
    #[track_caller]
    pub fn new(period: Duration, damping: f64) -> Self {
        assert!(!period.is_zero(), "a spring's period cannot be zero; for a jump, use `hold`");
        assert!(
            (0.0..=1e6).contains(&damping),
            "a spring's damping must be between 0 and 1,000,000, but is {damping}; 1 is the least that does not overshoot"
        );
        Self { frequency: TAU / period.as_secs_f64(), damping, precision: 1e-4 }
    }

    /// Sets how near the target it must be sure to stay for it to jump there and rest. The default
    /// is 0.0001.
    ///
    /// # Panics
    ///
    /// If `precision` is not positive.
    ///
    /// # Examples
    ///
    /// ```
    /// # use meanwhile_motion::Spring;
    /// assert_eq!(Spring::default().precision(0.5).between(0.0, 100.0).sample(0.6), 100.0);
    /// assert_ne!(Spring::default().between(0.0, 100.0).sample(0.6), 100.0);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn precision(self, precision: f64) -> Self {
        assert!(precision > 0.0, "a spring's precision must be positive, but is {precision}");
        Self { precision, ..self }
    }

    /// Goes from rest at `from` to `to`.
    ///
    /// ```
    /// # use meanwhile_motion::Spring;
    /// assert_eq!(Spring::default().between(0.0, 100.0).sample(2.0), 100.0);
    /// ```
    pub fn between<T: Quantity>(self, from: T, to: T) -> Behavior<T> {
        Flight::new(self, components(&from), vec![0.0; T::COMPONENTS], components(&to)).behavior()
    }

    /// Leaves `from` at `velocity`, in units a second, for `to`: the end of a fling.
    ///
    /// ```
    /// # use meanwhile_motion::Spring;
    /// assert!(Spring::default().launch(0.0, 500.0, 0.0).sample(0.1) > 10.0);
    /// ```
    pub fn launch<T: Quantity>(self, from: T, velocity: T::Delta, to: T) -> Behavior<T> {
        Flight::new(self, components(&from), components(&velocity), components(&to)).behavior()
    }

    /// Rests at `start`, and heads for each form of the signal that `targets` makes, keeping its
    /// velocity. After a target that is not finite, it jumps to the next.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, always};
    /// # use meanwhile_motion::Spring;
    /// let mut driver = Driver::react(Spring::default().follow(0.0, || always(5.0)).rest());
    /// assert_eq!(driver.advance(std::time::Duration::from_secs(2)).result(), Some(&5.0));
    /// ```
    pub fn follow<T: Quantity, S>(self, start: T, targets: impl Fn() -> S + 'static) -> Behavior<T>
    where
        S: IntoSig<Form = T>,
    {
        start.clone().into_behavior().switch(move || self.flights(&start, targets().into_sig()))
    }

    /// Like [`follow`](Self::follow), from signal to signal: it starts at the first form of
    /// `targets`. It ends only if that ends without a form. Ties, freezing and dropping are as for
    /// [`Behavior::play`].
    ///
    /// ```
    /// # use meanwhile_core::{Driver, always};
    /// # use meanwhile_motion::Spring;
    /// assert_eq!(Driver::new(Spring::default().smooth(always(5.0))).emissions(), [5.0]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn smooth<T: Quantity>(self, targets: impl IntoSig<Form = T>) -> Sig<T> {
        let mut targets = targets.into_sig();
        Sig::new(async move |out| {
            let first = poll_fn(|cx| Pin::new(&mut targets).poll_next(cx));
            let Some(start) = first.await else { return };
            // The behaviour is played once, so it asks for its signal once.
            let targets = Cell::new(Some(targets.map_result(drop)));
            out.run(self.follow(start, move || targets.take().unwrap_or(Sig::done(())))).await;
        })
    }

    fn flights<T: Quantity, R>(self, start: &T, targets: Sig<T, R>) -> Sig<Behavior<T>, R> {
        let mut flight =
            Flight::new(self, components(start), vec![0.0; T::COMPONENTS], components(start));
        let mut since = None;
        targets.map(move |target| {
            let age =
                since.replace(now()).map_or(Duration::ZERO, |since| now().saturating_sub(since));
            flight = flight.diverted(age.as_secs_f64(), components(&target));
            flight.behavior()
        })
    }

    /// The rate at which swings die down, and the square of their frequency, which is negative if
    /// there are none.
    fn rates(self) -> (f64, f64) {
        (self.damping * self.frequency, self.frequency.powi(2) * (1.0 - self.damping.powi(2)))
    }

    /// The rate at which the slowest part of the motion dies down.
    fn slowest(self) -> f64 {
        let (decay, square) = self.rates();
        if square < 0.0 { self.frequency.powi(2) / (decay + (-square).sqrt()) } else { decay }
    }

    /// Makes any sum of the damped cosine and sine at `time`, from their two factors. The sine
    /// starts with slope 1.
    fn waves(self, time: Expr) -> Box<dyn Fn(f64, f64) -> Expr> {
        let (decay, square) = self.rates();
        let (swing, fade) = (square.abs().sqrt(), (&time * -self.slowest()).unary(Code::Exp));
        if square > 0.0 {
            // As one shifted cosine, which is cheaper than a cosine and a sine.
            Box::new(move |a, b| {
                let (amplitude, phase) = (a.hypot(b / swing), (b / swing).atan2(a));
                &fade * (&time * swing + -phase).unary(Code::Cos) * amplitude
            })
        } else if square < 0.0 {
            let fast = (time * -(decay + swing)).unary(Code::Exp);
            let (sum, difference) = (&fade + &fast, fade - fast);
            Box::new(move |a, b| &sum * (0.5 * a) + &difference * (0.5 * b / swing))
        } else {
            Box::new(move |a, b| &fade * (&time * b + a))
        }
    }
}

/// The way to one target.
struct Flight {
    spring: Spring,
    axes: Vec<Axis>,
    rests_at: f64,
}

/// One component is its target plus these multiples of the spring's waves.
struct Axis {
    target: f64,
    cosine: f64,
    sine: f64,
}

impl Flight {
    fn new(spring: Spring, from: Vec<f64>, velocity: Vec<f64>, to: Vec<f64>) -> Self {
        let axis = |((from, velocity), target): ((f64, f64), f64)| {
            let (cosine, sine) = (from - target, velocity + spring.rates().0 * (from - target));
            if sine.is_finite() {
                Axis { target, cosine, sine }
            } else {
                Axis { target, cosine: 0.0, sine: 0.0 }
            }
        };
        let axes: Vec<_> = from.into_iter().zip(velocity).zip(to).map(axis).collect();
        let rests_at = axes.iter().map(|axis| axis.rests_at(spring)).fold(0.0, f64::max);
        Self { spring, axes, rests_at }
    }

    fn behavior<T: Quantity>(&self) -> Behavior<T> {
        let (waves, is_moving) = (self.spring.waves(Expr::Time), Expr::Time.below(self.rests_at));
        let position = |axis: &Axis| waves(axis.cosine, axis.sine) + axis.target;
        Behavior::from_parts(
            self.axes.iter().map(|axis| is_moving.clone().select(position(axis), axis.target)),
        )
    }

    fn diverted(&self, age: f64, to: Vec<f64>) -> Self {
        let waves = self.spring.waves(age.into());
        let wave = |a, b| waves(a, b).constant().expect("its time is a constant");
        let (cosine, sine) =
            if age < self.rests_at { (wave(1.0, 0.0), wave(0.0, 1.0)) } else { (0.0, 0.0) };
        let (decay, square) = self.spring.rates();
        let (cosine_rate, sine_rate) = (-decay * cosine - square * sine, cosine - decay * sine);
        let from =
            self.axes.iter().map(|axis| axis.cosine * cosine + axis.sine * sine + axis.target);
        let velocity =
            self.axes.iter().map(|axis| axis.cosine * cosine_rate + axis.sine * sine_rate);
        Self::new(self.spring, from.collect(), velocity.collect(), to)
    }
}

impl Axis {
    /// When the envelope of the motion falls below the precision for good.
    fn rests_at(&self, spring: Spring) -> f64 {
        if self.cosine == 0.0 && self.sine == 0.0 {
            return 0.0;
        }
        let slowest = spring.slowest();
        if slowest == 0.0 {
            return f64::INFINITY;
        }
        // Undamped, the sine is at most the time, and at most the inverse of its frequency.
        let ceiling = spring.rates().1.abs().sqrt().recip();
        let envelope = |time: f64| self.cosine.abs() + self.sine.abs() * time.min(ceiling);
        // Every round of this iteration stays above the answer, and it starts above any.
        (0..4).fold(2_000.0 / slowest, |time, _| {
            ((envelope(time) / spring.precision).ln() / slowest).max(0.0)
        })
    }
}
