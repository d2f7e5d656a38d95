//! The usual easings.

use std::f64::consts::{FRAC_PI_2, LN_2, TAU};

use crate::behavior::number;
use crate::engine::{Code, Expr};
use crate::{Behavior, Kind};

/// How progress from 0 to 1 is spread over the time of a transition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Easing {
    /// At a steady rate.
    #[default]
    Linear,
    /// The curve at the start.
    In(Ease),
    /// The curve at the end.
    Out(Ease),
    /// The curve at both.
    InOut(Ease),
    /// In this many equal jumps, the last of them at the end. Zero counts as one.
    Steps(u32),
}

/// The shape of an [`Easing`], after Robert Penner's equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ease {
    /// A quarter of a sine wave.
    Sine,
    /// The second power.
    Quad,
    /// The third power.
    Cubic,
    /// The fourth power.
    Quart,
    /// The fifth power.
    Quint,
    /// Doubling ten times.
    Expo,
    /// A quarter of a circle.
    Circ,
    /// Going a tenth too far.
    Back,
    /// Swinging about the end.
    Elastic,
    /// Rebounding from the end three times.
    Bounce,
}

impl Easing {
    /// Gentle at both ends: `InOut(Cubic)`.
    pub const SMOOTH: Self = Self::InOut(Ease::Cubic);

    /// It is exactly 0 up to 0, and exactly 1 from 1.
    pub(crate) fn apply(self, progress: Expr) -> Expr {
        let x = progress.binary(Code::Max, 0.0).binary(Code::Min, 1.0);
        let eased = match self {
            Self::Linear => return x,
            Self::In(curve) => curve.rise(&x),
            Self::Out(curve) => flip(curve.rise(&flip(x.clone()))),
            Self::InOut(curve) => {
                let half = curve.rise(&(x.clone().binary(Code::Min, flip(x.clone())) * 2.0)) * 0.5;
                x.below(0.5).select(&half, flip(half.clone()))
            }
            Self::Steps(count) => {
                (&x * f64::from(count)).unary(Code::Floor) / f64::from(count.max(1))
            }
        };
        let is_inside = x.below(1.0).binary(Code::Min, Expr::Number(0.0).below(&x));
        is_inside.select(eased, x)
    }
}

fn flip(x: Expr) -> Expr {
    Expr::Number(1.0) - x
}

impl Ease {
    fn rise(self, x: &Expr) -> Expr {
        let square = x * x;
        let doubling = || ((x * (10.0 * LN_2)).unary(Code::Exp) - 1.0) / 1023.0;
        match self {
            Self::Sine => flip((x * FRAC_PI_2).unary(Code::Cos)),
            Self::Quad => square,
            Self::Cubic => square * x,
            Self::Quart => &square * &square,
            Self::Quint => &square * &square * x,
            Self::Expo => doubling(),
            Self::Circ => flip(flip(square).binary(Code::Max, 0.0).unary(Code::Sqrt)),
            Self::Back => square * (x * 2.70158 - 1.70158),
            Self::Elastic => doubling() * (flip(x.clone()) * (TAU / 0.3)).unary(Code::Cos),
            Self::Bounce => {
                // Arcs of one parabola, each half as wide as the next. The last ends at its top.
                let arc = |(middle, radius): (f64, f64)| {
                    Expr::Number(radius * radius) - (x * 2.75 - middle).unary(Code::Square)
                };
                let arcs = [(0.125, 0.125), (0.5, 0.25), (1.25, 0.5), (2.75, 1.0)].map(arc);
                arcs.into_iter().fold(Expr::Number(0.0), |top, arc| top.binary(Code::Max, arc))
            }
        }
    }
}

impl<K: Kind> Behavior<f64, K> {
    /// This progress, limited to the range from 0 to 1, under `easing`.
    ///
    /// ```
    /// # use meanwhile_motion::{Ease, Easing, time};
    /// assert_eq!(time().ease(Easing::In(Ease::Quad)).sample(0.5), 0.25);
    /// ```
    pub fn ease(&self, easing: Easing) -> Self {
        Self::from_parts([easing.apply(number(self))])
    }
}
