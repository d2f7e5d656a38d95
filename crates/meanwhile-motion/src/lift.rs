//! Lifting Rust functions to behaviours.

use std::rc::Rc;

use crate::engine::{Body, Interval, Node, Pass, Registers};
use crate::{Behavior, IntoBehavior, Kind, Sampled};

/// The behaviour that is always `value`. A [`Quantity`](crate::Quantity) needs no wrapping where a
/// behaviour is expected.
///
/// ```
/// # use meanwhile_motion::constant;
/// assert_eq!(constant("still").sample(7.0), "still");
/// ```
pub fn constant<T: Clone + 'static>(value: T) -> Behavior<T> {
    let node = Rc::new(Constant(value));
    Behavior::from_recipe([], move |_| node.clone())
}

impl<T: 'static, K: Kind> Behavior<T, K> {
    /// `f` of this behaviour, at every time.
    ///
    /// `f` must depend on its argument alone: it is called at times of the library's choosing, and
    /// not at all while the argument rests.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// assert_eq!(time().map(|t| format!("{t:.1} s")).sample(2.0), "2.0 s");
    /// ```
    #[track_caller]
    pub fn map<U: 'static>(&self, f: impl Fn(T) -> U + 'static) -> Sampled<U> {
        let (body, f) = (self.body.clone(), Rc::new(f));
        Behavior::from_recipe([body.depth()], move |builder| {
            Rc::new(Map(body.compile(builder), f.clone()))
        })
    }

    /// Both values as a pair. With [`map`](Self::map) it lifts a function of any number of arguments.
    ///
    /// ```
    /// # use meanwhile_motion::{constant, time};
    /// let label = constant("lap").zip(time()).map(|(name, t)| format!("{name} {t}"));
    /// assert_eq!(label.sample(2.0), "lap 2");
    /// ```
    #[track_caller]
    pub fn zip<B: IntoBehavior>(&self, other: B) -> Sampled<(T, B::Value)> {
        let (left, right) = (self.body.clone(), other.into_behavior().body);
        Behavior::from_recipe([left.depth(), right.depth()], move |builder| {
            Rc::new(Zip(left.compile(builder), right.compile(builder)))
        })
    }
}

/// All the values, in order.
///
/// ```
/// # use meanwhile_motion::{Sampled, time};
/// let hands: Sampled<Vec<f64>> = [1.0, 60.0].into_iter().map(|period| time() / period).collect();
/// assert_eq!(hands.sample(120.0), [120.0, 2.0]);
/// ```
impl<B: IntoBehavior> FromIterator<B> for Sampled<Vec<B::Value>> {
    fn from_iter<I: IntoIterator<Item = B>>(behaviors: I) -> Self {
        let bodies: Vec<_> = behaviors.into_iter().map(|item| item.into_behavior().body).collect();
        Self::from_recipe(bodies.iter().map(|body| body.depth()).max(), move |builder| {
            Body::compile_flat(&bodies, builder).unwrap_or_else(|| {
                Rc::new(All(bodies.iter().map(|body| body.compile(builder)).collect()))
            })
        })
    }
}

struct Constant<T>(T);

impl<T: Clone> Node<T> for Constant<T> {
    fn sample(&self, _: &[f64], _: &mut Pass) -> T {
        self.0.clone()
    }

    fn enclose(&self, _: &Registers, _: &mut Pass, _: &mut Vec<Interval>) -> bool {
        false
    }
}

struct Map<T, F>(Rc<dyn Node<T>>, Rc<F>);

impl<T, U, F: Fn(T) -> U> Node<U> for Map<T, F> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> U {
        (self.1)(self.0.sample(registers, pass))
    }

    fn enclose(&self, registers: &Registers, pass: &mut Pass, found: &mut Vec<Interval>) -> bool {
        self.0.enclose(registers, pass, found);
        false
    }
}

struct Zip<A, B>(Rc<dyn Node<A>>, Rc<dyn Node<B>>);

impl<A, B> Node<(A, B)> for Zip<A, B> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> (A, B) {
        (self.0.sample(registers, pass), self.1.sample(registers, pass))
    }

    fn enclose(&self, registers: &Registers, pass: &mut Pass, found: &mut Vec<Interval>) -> bool {
        self.0.enclose(registers, pass, found);
        self.1.enclose(registers, pass, found);
        false
    }
}

struct All<T>(Vec<Rc<dyn Node<T>>>);

impl<T> Node<Vec<T>> for All<T> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> Vec<T> {
        self.0.iter().map(|node| node.sample(registers, pass)).collect()
    }

    fn enclose(&self, registers: &Registers, pass: &mut Pass, found: &mut Vec<Interval>) -> bool {
        self.0.iter().for_each(|node| _ = node.enclose(registers, pass, found));
        false
    }
}
