//! Interval arithmetic, rounded outwards.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::{Add, Div, Mul, Neg};

/// All the values that a number takes over a span of time. One that is NaN throughout is the point
/// NaN, and one that may be NaN in places is [`UNKNOWN`](Self::UNKNOWN).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Interval {
    pub(crate) const UNKNOWN: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub(super) const NAN: Self = Self::point(f64::NAN);

    pub(crate) const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub(crate) const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    pub(crate) fn is_point(self) -> bool {
        self.low == self.high || self.is_nan()
    }

    pub(super) fn is_nan(self) -> bool {
        self.low.is_nan()
    }

    pub(super) fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub(super) fn hull(self, other: Self) -> Self {
        match (self.is_nan(), other.is_nan()) {
            (false, false) => Self::new(self.low.min(other.low), self.high.max(other.high)),
            (true, true) => self,
            _ => Self::UNKNOWN,
        }
    }

    /// The least interval around rounded `values`. The margin is two floats, since the platform's
    /// elementary functions can be one off in either direction. It never crosses zero, so that the
    /// root of a sum of squares stays defined.
    fn around<const N: usize>(values: [f64; N]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            return Self::UNKNOWN;
        }
        let down = |value: f64| if value == 0.0 { value } else { value.next_down() };
        let low = values.into_iter().fold(f64::INFINITY, f64::min);
        let high = values.into_iter().fold(f64::NEG_INFINITY, f64::max);
        Self::new(down(down(low)), -down(down(-high)))
    }

    /// For a function that is monotonic in each argument.
    pub(super) fn corners(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self, other);
        Self::around([f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)])
    }

    pub(super) fn monotonic(self, f: impl Fn(f64) -> f64) -> Self {
        Self::around([f(self.low), f(self.high)])
    }

    /// For a monotonic function that is NaN outside `low..=high`.
    pub(super) fn monotonic_within(self, low: f64, high: f64, f: impl Fn(f64) -> f64) -> Self {
        if self.high < low || self.low > high { Self::NAN } else { self.monotonic(f) }
    }

    pub(super) fn abs(self) -> Self {
        Self::new(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
    }

    /// For the sine or cosine, which has a crest at `crest`.
    pub(super) fn wave(self, crest: f64, f: impl Fn(f64) -> f64) -> Self {
        let (has_trough, has_crest) = (self.meets(crest + PI, TAU), self.meets(crest, TAU));
        let ends = self.monotonic(f);
        Self::new(
            if has_trough { -1.0 } else { ends.low.max(-1.0) },
            if has_crest { 1.0 } else { ends.high.min(1.0) },
        )
    }

    pub(super) fn tan(self) -> Self {
        if self.meets(FRAC_PI_2, PI) { Self::UNKNOWN } else { self.monotonic(f64::tan) }
    }

    pub(super) fn atan2(self, x: Self) -> Self {
        let meets_the_cut = x.low <= 0.0 && self.contains(0.0);
        if meets_the_cut { Self::around([-PI, PI]) } else { self.corners(x, f64::atan2) }
    }

    pub(super) fn pow(self, power: Self) -> Self {
        let is_whole = power.is_point() && power.low.fract() == 0.0;
        let ends = self.corners(power, f64::powf);
        match (self.contains(0.0), is_whole) {
            (true, _) if power.low < 0.0 => Self::UNKNOWN,
            _ if self.low >= 0.0 => ends,
            (true, true) => ends.hull(Self::point(0.0)),
            (false, true) => ends,
            (false, false) if power.is_point() && power.low.is_finite() => Self::NAN,
            _ => Self::UNKNOWN,
        }
    }

    /// Whether it may hold `phase` plus a whole number of periods.
    fn meets(self, phase: f64, period: f64) -> bool {
        let [first, last] = [self.low, self.high].map(|end| (end - phase) / period);
        let slack = 8.0 * f64::EPSILON * (1.0 + first.abs().max(last.abs()));
        slack.is_infinite() || (first - slack).ceil() <= last + slack
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match self.is_point() && other.is_point() {
            true => Self::point(self.low + other.low),
            false => Self::around([self.low + other.low, self.high + other.high]),
        }
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match self.is_point() && other.is_point() {
            true => Self::point(self.low * other.low),
            // An infinite end is a limit that is not reached, so zero times it is zero.
            false => self.corners(other, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b }),
        }
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.contains(0.0) { Self::UNKNOWN } else { self.corners(other, f64::div) }
    }
}
