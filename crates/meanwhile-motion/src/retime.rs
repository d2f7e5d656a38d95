//! Time transformation.

use std::time::Duration;

use crate::behavior::number;
use crate::engine::{Code, Expr, Pace};
use crate::{Behavior, IntoBehavior, Kind, With, time};

impl<T: 'static, K: Kind> Behavior<T, K> {
    /// This behaviour with `time` in place of the time, which may stand still or go backwards.
    ///
    /// The signals and events inside it stay on the program's clock, since they cannot be known
    /// ahead or run backwards; [`at_speed`](Self::at_speed) and [`delay`](Self::delay) move them
    /// too. An integral keeps its first value at times before its start, or before the last change
    /// of an input that it depends on.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// let backwards = (time() * time()).transform_time(10.0 - time());
    /// assert_eq!(backwards.sample(7.0), 9.0);
    /// ```
    pub fn transform_time<B: IntoBehavior<Value = f64>>(&self, time: B) -> Behavior<T, With<K, B>> {
        self.retimed(number(time), Pace::PLAIN)
    }

    /// This behaviour `speed` times as fast, with its timers and events.
    ///
    /// # Panics
    ///
    /// If `speed` is negative or not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().at_speed(0.5).sample(3.0), 1.5);
    /// ```
    #[track_caller]
    pub fn at_speed(&self, speed: f64) -> Self {
        assert!(
            (0.0..f64::INFINITY).contains(&speed),
            "a behaviour's speed must be finite and not negative, but is {speed}; to play it \
             backwards, use `transform_time`"
        );
        self.retimed(Expr::Time * speed, Pace { speed, ..Pace::PLAIN })
    }

    /// This behaviour starting after `delay`, with its timers and events. Until then it has its
    /// first value, and asks for no frames.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_motion::time;
    /// let late = time().delay(Duration::from_secs(2));
    /// assert_eq!((late.sample(1.0), late.sample(5.0)), (0.0, 3.0));
    /// ```
    pub fn delay(&self, delay: Duration) -> Self {
        let time = (Expr::Time - delay.as_secs_f64()).binary(Code::Max, 0.0);
        self.retimed(time, Pace { delay, ..Pace::PLAIN })
    }

    /// The first `period` of this behaviour over and over, by [`transform_time`](Self::transform_time).
    ///
    /// # Panics
    ///
    /// If `period` is zero.
    ///
    /// # Examples
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().looped(Duration::from_secs(2)).sample(5.5), 1.5);
    /// ```
    #[track_caller]
    pub fn looped(&self, period: Duration) -> Self {
        self.retimed(sawtooth(period), Pace::PLAIN)
    }

    /// The first `length` of this behaviour forwards and then backwards, over and over.
    ///
    /// # Panics
    ///
    /// If `length` is zero.
    ///
    /// # Examples
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().back_and_forth(Duration::from_secs(2)).sample(3.5), 0.5);
    /// ```
    #[track_caller]
    pub fn back_and_forth(&self, length: Duration) -> Self {
        let from_the_turn =
            (sawtooth(length.saturating_mul(2)) - length.as_secs_f64()).unary(Code::Abs);
        self.retimed(-from_the_turn + length.as_secs_f64(), Pace::PLAIN)
    }

    fn retimed<L>(&self, time: Expr, pace: Pace) -> Behavior<T, L> {
        let body = self.body.clone();
        Behavior::from_recipe([body.depth(), time.depth()], move |builder| {
            builder.retimed(&time, pace, |builder| body.compile(builder))
        })
    }
}

#[track_caller]
fn sawtooth(period: Duration) -> Expr {
    assert!(!period.is_zero(), "a behaviour cannot repeat in no time; give it a longer period");
    number(time().modulo(period.as_secs_f64()))
}
