//! The type of behaviours, and its two kinds.

use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use crate::Quantity;
use crate::engine::{Body, Builder, Expr, Layout, Node, Pace, Pass, Run, deeper};
use crate::quantity::components;

/// A value that varies over continuous time.
///
/// It is a description, and cheap to clone. Whatever runs it, such as [`play`](Self::play),
/// [`at`](Self::at) or [`when`](crate::when), runs a copy of its own, whose time starts at zero
/// then. Copies that start together agree exactly, at any frame rate.
///
/// `K` says whether [`when`](crate::when) can search it: it is [`Exact`] until a Rust function is
/// lifted into it.
///
/// # Panics
///
/// Making one that is nested more than 500 operations deep panics. [`Iterator::sum`] and
/// [`Iterator::collect`] combine any number.
///
/// # Examples
///
/// ```
/// use std::f64::consts::PI;
/// use meanwhile_motion::time;
///
/// let wiggle = (time() * PI).sin();
/// let size = 10.0 + 5.0 * &wiggle;
/// assert_eq!((wiggle.sample(0.5), size.sample(0.5)), (1.0, 15.0));
/// ```
#[must_use = "a behaviour does nothing until it is played or awaited"]
pub struct Behavior<T, K = Exact> {
    pub(crate) body: Body<T>,
    kind: PhantomData<K>,
}

/// A behaviour that holds a lifted function, and so can be sampled but not searched.
pub type Sampled<T> = Behavior<T, Lifted>;

/// The kind of a behaviour whose values over a span of time can be bounded.
#[derive(Clone, Copy, Debug)]
pub enum Exact {}

/// The kind of a [`Sampled`] behaviour.
#[derive(Clone, Copy, Debug)]
pub enum Lifted {}

mod sealed {
    pub trait Sealed {}
}

/// [`Exact`] or [`Lifted`]. It is sealed.
pub trait Kind: sealed::Sealed + 'static {
    /// The kind of a behaviour made of one of this kind and one of kind `K`.
    type With<K: Kind>: Kind;
}

impl sealed::Sealed for Exact {}
impl sealed::Sealed for Lifted {}

impl Kind for Exact {
    type With<K: Kind> = K;
}

impl Kind for Lifted {
    type With<K: Kind> = Self;
}

/// The kind of a behaviour made of one of kind `K` and of `B`.
pub type With<K, B> = <K as Kind>::With<<B as IntoBehavior>::Kind>;

/// A behaviour, a reference to one, or a [`Quantity`] or `bool` that stands for a constant.
#[diagnostic::on_unimplemented(
    note = "write numbers as `f64`, and wrap any other value in `constant(..)`"
)]
pub trait IntoBehavior {
    /// The type of its values.
    type Value: 'static;
    /// Whether it can be searched.
    type Kind: Kind;

    /// Makes the behaviour.
    fn into_behavior(self) -> Behavior<Self::Value, Self::Kind>;
}

impl<T: 'static, K: Kind> IntoBehavior for Behavior<T, K> {
    type Value = T;
    type Kind = K;

    fn into_behavior(self) -> Self {
        self
    }
}

impl<T: 'static, K: Kind> IntoBehavior for &Behavior<T, K> {
    type Value = T;
    type Kind = K;

    fn into_behavior(self) -> Behavior<T, K> {
        self.clone()
    }
}

impl<T: Quantity> IntoBehavior for T {
    type Value = T;
    type Kind = Exact;

    fn into_behavior(self) -> Behavior<T> {
        Behavior::from_parts(components(&self).into_iter().map(Expr::Number))
    }
}

impl IntoBehavior for bool {
    type Value = Self;
    type Kind = Exact;

    fn into_behavior(self) -> Behavior<Self> {
        Behavior::from_truth(f64::from(self).into())
    }
}

/// The seconds since the behaviour started.
///
/// ```
/// # use meanwhile_motion::time;
/// assert_eq!(time().sample(2.5), 2.5);
/// ```
pub fn time() -> Behavior<f64> {
    Behavior::from_parts([Expr::Time])
}

impl<T: 'static, K> Behavior<T, K> {
    /// Its value at `seconds`, if none of its signals ever emitted. This needs no running program.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!((time() * time()).sample(3.0), 9.0);
    /// ```
    pub fn sample(&self, seconds: f64) -> T {
        Run::new(&self.body, Pace::PLAIN).sample(seconds, &mut Pass::default())
    }

    /// The same behaviour as a [`Sampled`] one, for a list or a switch that holds both kinds.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// let both = [time().sampled(), time().map(f64::cbrt)];
    /// assert_eq!(both.map(|behavior| behavior.sample(8.0)), [8.0, 2.0]);
    /// ```
    pub fn sampled(&self) -> Sampled<T> {
        Behavior::new(self.body.clone())
    }

    pub(crate) fn new(body: Body<T>) -> Self {
        Self { body, kind: PhantomData }
    }

    /// `depths` are those of the behaviours that `compile` compiles.
    #[track_caller]
    pub(crate) fn from_recipe(
        depths: impl IntoIterator<Item = u32>,
        compile: impl Fn(&mut Builder) -> Rc<dyn Node<T>> + 'static,
    ) -> Self {
        Self::new(Body::Recipe(Rc::new(compile), deeper(depths)))
    }
}

impl<T: Quantity, K> Behavior<T, K> {
    pub(crate) fn from_parts(parts: impl IntoIterator<Item = Expr>) -> Self {
        Self::new(Body::numbers(parts, Layout::QUANTITY))
    }
}

impl<K> Behavior<bool, K> {
    pub(crate) fn from_truth(truth: Expr) -> Self {
        Self::new(Body::numbers([truth], Layout::TRUTH))
    }
}

pub(crate) fn parts(quantity: impl IntoBehavior<Value: Quantity>) -> Vec<Expr> {
    quantity.into_behavior().body.parts(Layout::QUANTITY).to_vec()
}

pub(crate) fn number(number: impl IntoBehavior<Value = f64>) -> Expr {
    number.into_behavior().body.parts(Layout::QUANTITY)[0].clone()
}

pub(crate) fn truth(condition: impl IntoBehavior<Value = bool>) -> Expr {
    condition.into_behavior().body.parts(Layout::TRUTH)[0].clone()
}

impl<T, K> Clone for Behavior<T, K> {
    fn clone(&self) -> Self {
        Self { body: self.body.clone(), kind: PhantomData }
    }
}

impl<T, K> fmt::Debug for Behavior<T, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Behavior").finish_non_exhaustive()
    }
}
