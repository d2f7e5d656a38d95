//! Arithmetic operators, which work on each component.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use kurbo::{Point, Size, Vec2};

use crate::behavior::parts;
use crate::engine::{Code, Expr};
use crate::quantity::Color;
use crate::{Behavior, IntoBehavior, Kind, Quantity, With};

/// The types of the operators' results. They are not for users to name or extend.
mod rules {
    use crate::Quantity;

    #[diagnostic::on_unimplemented(message = "`{R}` cannot be added to a behaviour of `{Self}`")]
    pub trait Add<R> {
        type Output: Quantity;
    }

    #[diagnostic::on_unimplemented(
        message = "`{R}` cannot be subtracted from a behaviour of `{Self}`"
    )]
    pub trait Sub<R> {
        type Output: Quantity;
    }

    #[diagnostic::on_unimplemented(
        message = "a behaviour of `{Self}` cannot be multiplied by `{R}`"
    )]
    pub trait Mul<R> {
        type Output: Quantity;
    }

    #[diagnostic::on_unimplemented(message = "a behaviour of `{Self}` cannot be divided by `{R}`")]
    pub trait Div<R> {
        type Output: Quantity;
    }
}

impl<T: Quantity> rules::Add<T::Delta> for T {
    type Output = T;
}

impl<T: Quantity> rules::Sub<T> for T {
    type Output = T::Delta;
}

impl rules::Sub<Vec2> for Point {
    type Output = Self;
}

impl<T: Quantity> rules::Mul<f64> for T {
    type Output = T;
}

impl<T: Quantity> rules::Div<f64> for T {
    type Output = T;
}

macro_rules! scaled_from_the_left {
    ($($type:ty),*) => {$(
        impl rules::Mul<$type> for f64 {
            type Output = $type;
        }
    )*};
}

scaled_from_the_left!(Vec2, Size, Color);

/// A side with a single component goes with each component of the other.
pub(crate) fn combine<T: Quantity, K>(code: Code, left: &[Expr], right: &[Expr]) -> Behavior<T, K> {
    let pairs = left.iter().cycle().zip(right.iter().cycle()).take(T::COMPONENTS);
    Behavior::from_parts(pairs.map(|(left, right)| left.clone().binary(code, right)))
}

macro_rules! operators {
    ($($operator:ident $method:ident: $($constant:ty),*;)*) => {$(
        operators!(@left $operator $method Behavior<T, K>);
        operators!(@left $operator $method &Behavior<T, K>);
        $(
            operators!(@right $operator $method $constant, Behavior<T, K>);
            operators!(@right $operator $method $constant, &Behavior<T, K>);
        )*
    )*};
    (@left $operator:ident $method:ident $behavior:ty) => {
        impl<T, K: Kind, R: IntoBehavior<Value: Quantity>> $operator<R> for $behavior
        where
            T: Quantity + rules::$operator<R::Value>,
        {
            type Output = Behavior<T::Output, With<K, R>>;

            fn $method(self, other: R) -> Self::Output {
                combine(Code::$operator, &parts(self), &parts(other))
            }
        }
    };
    (@right $operator:ident $method:ident $constant:ty, $behavior:ty) => {
        impl<T: Quantity, K: Kind> $operator<$behavior> for $constant
        where
            Self: rules::$operator<T>,
        {
            type Output = Behavior<<Self as rules::$operator<T>>::Output, K>;

            fn $method(self, other: $behavior) -> Behavior<<Self as rules::$operator<T>>::Output, K> {
                combine(Code::$operator, &parts(self), &parts(other))
            }
        }
    };
}

operators! {
    Add add: f64, Vec2, Point, Size, Color;
    Sub sub: f64, Vec2, Point, Size, Color;
    Mul mul: f64, Vec2, Size, Color;
    Div div: f64, Vec2, Size;
}

impl<T: Quantity<Delta = T>, K: Kind> Neg for &Behavior<T, K> {
    type Output = Behavior<T, K>;

    fn neg(self) -> Behavior<T, K> {
        Behavior::from_parts(parts(self).into_iter().map(Expr::neg))
    }
}

impl<T: Quantity<Delta = T>, K: Kind> Neg for Behavior<T, K> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// Adds any number of behaviours.
///
/// ```
/// # use meanwhile_motion::{Behavior, time};
/// let total: Behavior<f64> = (1..=1000).map(|n| time() * f64::from(n)).sum();
/// assert_eq!(total.sample(1.0), 500_500.0);
/// ```
impl<T: Quantity<Delta = T>, K: Kind> Sum for Behavior<T, K> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        /// By halves, which keeps the depth logarithmic.
        fn total(terms: &[Vec<Expr>], component: usize) -> Expr {
            match terms {
                [] => Expr::Number(0.0),
                [term] => term[component].clone(),
                _ => {
                    let (left, right) = terms.split_at(terms.len() / 2);
                    total(left, component) + total(right, component)
                }
            }
        }
        let terms: Vec<_> = terms.map(parts).collect();
        Self::from_parts((0..T::COMPONENTS).map(|component| total(&terms, component)))
    }
}
