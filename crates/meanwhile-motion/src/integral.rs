//! Integrals and differential equations.

use std::fmt;
use std::rc::Rc;

use crate::behavior::parts;
use crate::engine::{Equations, Expr, Form, deeper};
use crate::quantity::components;
use crate::{Behavior, IntoBehavior, Quantity, pair};

/// The integral of `rate` since the start. See [`solve`] for how it is computed.
///
/// ```
/// # use meanwhile_motion::integral;
/// let speed = integral(-9.8);
/// let height = 10.0 + integral(speed);
/// assert!((height.sample(1.0) - 5.1).abs() < 1e-9);
/// ```
pub fn integral<T: Quantity<Delta = T>>(rate: impl IntoBehavior<Value = T>) -> Behavior<T> {
    solution(vec![0.0; T::COMPONENTS], |_| parts(rate))
}

/// The behaviour that begins at `start` and changes at a rate that can depend on itself.
///
/// `rate` is called once, with the solution, and can use it in further integrals. To solve for
/// several unknowns, make `start` a pair or an array.
///
/// The method is Dormand and Prince's Runge-Kutta of order 5, with a local error of 10⁻⁹ and dense
/// output. Its steps do not depend on frames. The result is [`Exact`](crate::Exact) even if the
/// rate is [`Sampled`](crate::Sampled). One that cannot go on keeps its last value; see
/// [`Breakdown`].
///
/// # Panics
///
/// When it is run, if the argument of `rate` was used outside the result of `rate`, or under a
/// switch or a time transformation.
///
/// # Examples
///
/// ```
/// # use meanwhile_motion::{pair, solve};
/// let growth = solve(1.0, |size| size);
/// assert!((growth.sample(1.0) - 1.0_f64.exp()).abs() < 1e-8);
///
/// let (sine, _) = solve((0.0, 1.0), |both| {
///     let (sine, cosine) = both.unpair();
///     pair(cosine, -sine)
/// })
/// .unpair();
/// assert!((sine.sample(1.0) - 1.0_f64.sin()).abs() < 1e-8);
/// ```
pub fn solve<T: Quantity, R>(start: T, rate: impl FnOnce(Behavior<T>) -> R) -> Behavior<T>
where
    R: IntoBehavior<Value = T::Delta>,
{
    solution(components(&start), |unknown| parts(rate(unknown)))
}

/// The position and velocity of a body whose acceleration depends on both. See [`solve`].
///
/// ```
/// # use meanwhile_motion::accelerate;
/// let (x, _) = accelerate(0.0, 0.0, |x, v| (1.0 - x) - 0.5 * v);
/// assert!((x.sample(5.0) - 1.036550787).abs() < 1e-8);
/// ```
pub fn accelerate<T: Quantity, A>(
    position: T,
    velocity: T::Delta,
    acceleration: impl FnOnce(Behavior<T>, Behavior<T::Delta>) -> A,
) -> (Behavior<T>, Behavior<T::Delta>)
where
    A: IntoBehavior<Value = T::Delta>,
{
    let rates = |state: Behavior<(T, T::Delta)>| {
        let (position, velocity) = state.unpair();
        pair(velocity.clone(), acceleration(position, velocity))
    };
    solve((position, velocity), rates).unpair()
}

fn solution<T: Quantity>(
    start: Vec<f64>,
    rates: impl FnOnce(Behavior<T>) -> Vec<Expr>,
) -> Behavior<T> {
    let each = |depth, form: &dyn Fn(usize) -> Form| {
        Behavior::from_parts(
            (0..T::COMPONENTS).map(|index| Expr::Compound(Rc::new(form(index)), depth)),
        )
    };
    let identity = Rc::new(());
    let rates = rates(each(0, &|index| Form::Unknown(identity.clone(), index)));
    let depth = deeper(rates.iter().map(Expr::depth));
    let equations = Rc::new(Equations { identity, start, rates });
    each(depth, &|index| Form::Solution(equations.clone(), index))
}

/// Where and why an integral could not go on. It keeps its last value from there, until an input
/// that it depends on changes. [`Behavior::breakdown`] waits for one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Breakdown {
    /// What went wrong.
    pub cause: BreakdownCause,
    /// The integral's own time, in seconds.
    pub time: f64,
}

/// The reason for a [`Breakdown`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BreakdownCause {
    /// Its rate was NaN or infinite, or its value blew up past 10³⁰⁰.
    NotFinite,
    /// It needed more than 50,000 steps a second: it is stiff, or its rate chatters.
    TooFast,
    /// One sample needed more than a million steps.
    TooFar,
}

impl fmt::Display for Breakdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let why = match self.cause {
            BreakdownCause::NotFinite => {
                "its rate or value is not finite; look for a division by zero, the root of a negative number, or growth without bound"
            }
            BreakdownCause::TooFast => {
                "it needs more than 50,000 steps a second; soften its stiffest term, or handle a jump in its rate with `when`"
            }
            BreakdownCause::TooFar => {
                "one sample needs more than a million steps; let its time pass more slowly"
            }
        };
        write!(f, "an integral stopped at {} s because {why}", self.time)
    }
}

impl std::error::Error for Breakdown {}
