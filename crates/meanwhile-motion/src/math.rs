//! The usual functions on numbers.

use crate::behavior::{number, parts};
use crate::engine::{Code, Expr};
use crate::{Behavior, IntoBehavior, Kind, Quantity, With};

macro_rules! unary {
    ($($name:ident $code:ident $what:literal)*) => {$(
        #[doc = concat!($what, "\n\n```\n# use meanwhile_motion::time;")]
        #[doc = concat!("assert_eq!(time().", stringify!($name), "().sample(0.75), 0.75_f64.", stringify!($name), "());\n```")]
        pub fn $name(&self) -> Self {
            Self::from_parts([number(self).unary(Code::$code)])
        }
    )*};
}

macro_rules! binary {
    ($($name:ident $code:ident $what:literal)*) => {$(
        #[doc = concat!($what, "\n\n```\n# use meanwhile_motion::time;")]
        #[doc = concat!("assert_eq!(time().", stringify!($name), "(4.0).sample(3.0), 3.0_f64.", stringify!($name), "(4.0));\n```")]
        pub fn $name<B: IntoBehavior<Value = f64>>(&self, other: B) -> Behavior<f64, With<K, B>> {
            Behavior::from_parts([number(self).binary(Code::$code, number(other))])
        }
    )*};
}

/// As on `f64`, except that every function of NaN is NaN, and zero has no sign.
impl<K: Kind> Behavior<f64, K> {
    unary! {
        abs Abs "The absolute value."
        signum Signum "-1 where it is negative, and 1 elsewhere."
        floor Floor "Rounded down to a whole number."
        round Round "Rounded to the nearest whole number."
        sqrt Sqrt "The square root."
        exp Exp "The exponential."
        ln Ln "The natural logarithm."
        sin Sin "The sine, of radians."
        cos Cos "The cosine, of radians."
        tan Tan "The tangent, of radians."
        asin Asin "The arcsine."
        acos Acos "The arccosine."
        atan Atan "The arctangent."
        tanh Tanh "The hyperbolic tangent."
    }

    binary! {
        min Min "The lesser of the two."
        max Max "The greater of the two."
        powf Pow "This to the power of `other`."
        hypot Hypot "The length of the vector of the two."
        atan2 Atan2 "The angle of the vector whose y is this and whose x is `other`."
    }

    /// Rounded up to a whole number.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().ceil().sample(0.25), 1.0);
    /// ```
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// This to a whole power.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!((-time()).powi(3).sample(2.0), -8.0);
    /// ```
    pub fn powi(&self, power: i32) -> Self {
        let base = number(self);
        Self::from_parts([if power == 2 {
            base.unary(Code::Square)
        } else {
            base.binary(Code::Pow, f64::from(power))
        }])
    }

    /// Kept between `low` and `high`. If those are the wrong way round, it is `high`.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().clamp(1.0, 2.0).sample(5.0), 2.0);
    /// ```
    pub fn clamp<L, H>(&self, low: L, high: H) -> Behavior<f64, With<With<K, L>, H>>
    where
        L: IntoBehavior<Value = f64>,
        H: IntoBehavior<Value = f64>,
    {
        self.max(low).min(high)
    }

    /// What is left over from a whole number of periods. It has the sign of `period`.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!((-time()).modulo(3.0).sample(1.0), 2.0);
    /// ```
    pub fn modulo<B: IntoBehavior<Value = f64>>(&self, period: B) -> Behavior<f64, With<K, B>> {
        let (value, period) = (number(self), number(period));
        Behavior::from_parts([&value - (&value / &period).unary(Code::Floor) * period])
    }

    /// The quantity that is `from` where this is 0 and `to` where it is 1, along a straight line.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().lerp(10.0, 20.0).sample(0.25), 12.5);
    /// ```
    pub fn lerp<A, B>(&self, from: A, to: B) -> Behavior<A::Value, With<With<K, A>, B>>
    where
        A: IntoBehavior<Value: Quantity>,
        B: IntoBehavior<Value = A::Value>,
    {
        Behavior::from_parts(between(&parts(from), &parts(to), &number(self)))
    }
}

pub(crate) fn between(from: &[Expr], to: &[Expr], fraction: &Expr) -> impl Iterator<Item = Expr> {
    from.iter().zip(to).map(move |(from, to)| from + (to - from) * fraction)
}
