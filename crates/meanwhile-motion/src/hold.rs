//! Signals as behaviours.

use std::cell::RefCell;
use std::rc::Rc;
use std::task::Context;

use meanwhile_core::{IntoSig, Sig, Var};

use crate::Behavior;
use crate::engine::{Feed, Input, Interval, Node, Pass, Registers};

/// The latest form of the signal that `signal` makes, or `initial` until it has one. It keeps the
/// last form when the signal ends.
///
/// Each run of the behaviour makes the signal anew. For one that is already running, use
/// `move || shared.signal()`.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, Source, sleep};
/// # use meanwhile_motion::{hold, integral};
/// let (throttle, second) = (Source::new(), Duration::from_secs(1));
/// let pedal = throttle.clone();
/// let distance = integral(hold(0.0, move || pedal.occurrences()));
///
/// let mut driver = Driver::react(distance.at(sleep(3 * second)));
/// driver.advance(second).fire(&throttle, 5.0).advance(2 * second);
/// assert!((driver.result().unwrap() - 10.0_f64).abs() < 1e-9);
/// ```
pub fn hold<T, S>(initial: T, signal: impl Fn() -> S + 'static) -> Behavior<T>
where
    T: Clone + 'static,
    S: IntoSig<Form = T>,
{
    let make: Rc<dyn Fn() -> Sig<T>> = Rc::new(move || signal().into_sig().map_result(drop));
    Behavior::from_recipe([], move |builder| {
        let input = RefCell::new(Input::new(make.clone(), builder.pace));
        let held = Rc::new(Held { value: RefCell::new(initial.clone()), input });
        builder.feeds.push(held.clone());
        held
    })
}

/// The value of a variable.
///
/// ```
/// # use meanwhile_core::{Driver, Var};
/// # use meanwhile_motion::Behavior;
/// let size = Var::new(1.0);
/// let mut driver = Driver::new(Behavior::from(&size) * 2.0);
/// size.set(4.0);
/// assert_eq!(driver.settle().emissions(), [2.0, 8.0]);
/// ```
impl<T: Clone> From<&Var<T>> for Behavior<T> {
    fn from(var: &Var<T>) -> Self {
        let var = var.clone();
        hold(var.get(), move || var.signal())
    }
}

struct Held<T: 'static> {
    value: RefCell<T>,
    input: RefCell<Input<T>>,
}

impl<T> Feed for Held<T> {
    fn gather(&self, cx: &mut Context<'_>) -> bool {
        self.input.borrow_mut().gather(cx)
    }

    fn apply(&self) {
        if let Some(value) = self.input.borrow_mut().gathered.take() {
            self.value.replace(value);
        }
    }
}

impl<T: Clone> Node<T> for Held<T> {
    fn sample(&self, _: &[f64], _: &mut Pass) -> T {
        self.value.borrow().clone()
    }

    fn enclose(&self, _: &Registers, _: &mut Pass, _: &mut Vec<Interval>) -> bool {
        false
    }
}
