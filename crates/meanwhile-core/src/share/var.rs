use std::fmt;
use std::panic::Location;
use std::rc::Rc;

use super::Shared;
use super::variable::Variable;
use crate::observer::Sender;
use crate::{IntoSig, Sig};

/// A value that a program can both read as a signal and write. Clones are the same variable.
///
/// A write occurs in the next instant, at the same time. So all readers in one instant see the same
/// value, and signals can depend on each other through it. Variables written in one instant change
/// together, and each takes its last write.
///
/// It can also be written from outside a program, on its thread. With no running reader, such a
/// write takes effect at once.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Var};
///
/// let count = Var::new(0);
/// let mut driver = Driver::new(&count);
/// count.set(10);
/// count.update(|n| *n += 1);
/// assert_eq!(driver.settle().emissions(), [0, 11]);
/// ```
pub struct Var<T: 'static>(Rc<Variable<T>>);

impl<T: Clone> Var<T> {
    /// A new variable that holds `value`.
    #[track_caller]
    pub fn new(value: T) -> Self {
        Self(Variable::new(value, Location::caller()))
    }

    /// Its value in the current instant, which writes in this instant do not change.
    pub fn get(&self) -> T {
        self.0.value.form().expect("a variable always has a value")
    }

    /// Makes `value` its value from the next instant on. Readers see it even if it is equal.
    #[track_caller]
    pub fn set(&self, value: T) {
        self.0.write(value, Location::caller());
    }

    /// Writes what `change` makes of the value, counting earlier writes in this instant.
    #[track_caller]
    pub fn update(&self, change: impl FnOnce(&mut T)) {
        let mut value = self.0.latest();
        change(&mut value);
        self.set(value);
    }

    /// A new reader, which emits the value at once and then each new one, and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<T> {
        self.0.value.signal()
    }

    /// Short for `self.0.value.map(f)`.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Var};
    /// assert_eq!(Driver::new(Var::new("four").map(str::len)).emissions(), [4]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn map<B>(&self, f: impl FnMut(T) -> B + 'static) -> Sig<B> {
        self.0.value.map(f)
    }

    /// The variable, for those who may only read it.
    pub fn shared(&self) -> &Shared<T> {
        &self.0.value
    }

    #[inline]
    pub(crate) fn set_now(&self, value: T) {
        self.0.set_now(value, &Sender::Host);
    }
}

impl<T> Clone for Var<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone + Default> Default for Var<T> {
    #[track_caller]
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone> IntoSig for &Var<T> {
    type Form = T;
    type Output = ();

    fn into_sig(self) -> Sig<T> {
        self.signal()
    }
}

impl<T: Clone> IntoSig for Var<T> {
    type Form = T;
    type Output = ();

    fn into_sig(self) -> Sig<T> {
        self.signal()
    }
}

impl<T: Clone + fmt::Debug> fmt::Debug for Var<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Var").field(&self.get()).finish()
    }
}
