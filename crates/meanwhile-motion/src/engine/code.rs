//! The primitive operations, each on numbers and on intervals.

use std::f64::consts::FRAC_PI_2;

use super::Interval;

/// An operation on up to three numbers. Truth is 1 and falsehood 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    Add,
    Sub,
    Mul,
    /// With two roundings, so that it is the same as the two operations.
    MulAdd,
    Div,
    Neg,
    Square,
    Abs,
    Floor,
    Round,
    Signum,
    Min,
    Max,
    Sqrt,
    Exp,
    Ln,
    Pow,
    Hypot,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Tanh,
    Less,
    AtMost,
    Equal,
    Select,
}

impl Code {
    pub(super) fn jumps(self) -> bool {
        matches!(self, Self::Floor | Self::Round | Self::Signum | Self::Select)
    }

    /// Arithmetic gives NaN whenever an operand is NaN, which the interval form relies on.
    #[inline(always)]
    pub(super) fn apply(self, a: f64, b: f64, c: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::MulAdd => a * b + c,
            Self::Div => a / b,
            Self::Neg => -a,
            Self::Square => a * a,
            Self::Min | Self::Max | Self::Pow | Self::Hypot if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Abs => a.abs(),
            Self::Floor => a.floor(),
            Self::Round => a.round(),
            Self::Signum => (a + 0.0).signum(),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Sqrt => a.sqrt(),
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::Pow => a.powf(b),
            Self::Hypot => a.hypot(b),
            Self::Sin => a.sin(),
            Self::Cos => a.cos(),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Atan2 => (a + 0.0).atan2(b + 0.0),
            Self::Tanh => a.tanh(),
            Self::Less => f64::from(a < b),
            Self::AtMost => f64::from(a <= b),
            Self::Equal => f64::from(a == b),
            Self::Select if a == 0.0 => c,
            Self::Select => b,
        }
    }

    /// Encloses [`apply`](Self::apply), and gives a point for points. With `decide`, a comparison
    /// that could go either way counts its sides as equal.
    pub(super) fn enclose(self, [a, b, c]: [Interval; 3], decide: bool) -> Interval {
        let is_unknown = a == Interval::UNKNOWN || b == Interval::UNKNOWN;
        let truth = |always: bool, never: bool| match (always, never) {
            _ if is_unknown && decide => Interval::point(0.0),
            _ if is_unknown => Interval::new(0.0, 1.0),
            (false, false) if decide => Interval::point(f64::from(self != Self::Less)),
            _ => Interval::new(f64::from(always), f64::from(!never)),
        };
        let exactly =
            |low, high| Interval::new(self.apply(low, b.low, 0.0), self.apply(high, b.high, 0.0));
        match self {
            Self::MulAdd => Self::Add.enclose([Self::Mul.enclose([a, b, c], decide), c, c], decide),
            Self::Select if !a.is_point() => b.hull(c),
            Self::Select if a.low == 0.0 => c,
            Self::Select => b,
            _ if (a.is_point() && b.is_point()) || a.is_nan() || b.is_nan() => {
                Interval::point(self.apply(a.low, b.low, 0.0))
            }
            Self::Less => truth(a.high < b.low, a.low >= b.high),
            Self::AtMost => truth(a.high <= b.low, a.low > b.high),
            Self::Equal => truth(false, a.high < b.low || a.low > b.high),
            _ if is_unknown => Interval::UNKNOWN,
            Self::Add => a + b,
            Self::Sub => a + -b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Neg => -a,
            Self::Square => a.abs().monotonic(|a| a * a),
            Self::Abs => a.abs(),
            Self::Floor | Self::Round | Self::Signum | Self::Min | Self::Max => {
                exactly(a.low, a.high)
            }
            Self::Sqrt => a.monotonic_within(0.0, f64::INFINITY, f64::sqrt),
            Self::Exp => a.monotonic(f64::exp),
            Self::Ln => a.monotonic_within(0.0, f64::INFINITY, f64::ln),
            Self::Pow => a.pow(b),
            Self::Hypot => a.abs().corners(b.abs(), f64::hypot),
            Self::Sin => a.wave(FRAC_PI_2, f64::sin),
            Self::Cos => a.wave(0.0, f64::cos),
            Self::Tan => a.tan(),
            Self::Asin => a.monotonic_within(-1.0, 1.0, f64::asin),
            Self::Acos => a.monotonic_within(-1.0, 1.0, f64::acos),
            Self::Atan => a.monotonic(f64::atan),
            Self::Atan2 => a.atan2(b),
            Self::Tanh => a.monotonic(f64::tanh),
        }
    }
}
