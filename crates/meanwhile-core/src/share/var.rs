use std::cell::Cell;
use std::fmt;
use std::panic::Location;
use std::rc::Rc;

use super::Shared;
use crate::kernel::{self, Post, ProgramId};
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
/// assert_eq!(driver.settle().emitted(), [0, 11]);
/// ```
pub struct Var<T: 'static>(Rc<Variable<T>>);

struct Variable<T: 'static> {
    value: Shared<T>,
    /// There is a post for the variable whenever there is one of these.
    written: Cell<Option<T>>,
}

impl<T: Clone> Var<T> {
    /// A new variable that holds `value`.
    pub fn new(value: T) -> Self {
        Self(Rc::new(Variable { value: Shared::holding(value), written: Cell::new(None) }))
    }

    /// Its value in the current instant, which writes in this instant do not change.
    pub fn get(&self) -> T {
        self.0.value.form().expect("a variable always has a value")
    }

    /// Makes `value` its value from the next instant on. Readers see it even if it is equal.
    #[track_caller]
    pub fn set(&self, value: T) {
        let posted = self.0.written.replace(Some(value)).is_some();
        match kernel::running_program().or_else(|| self.0.value.0.hub.first_program()) {
            Some(program) => {
                program.post((!posted).then(|| self.0.clone() as _), Some(Location::caller()));
            }
            None => self.0.commit(),
        }
    }

    /// Writes what `change` makes of the value, counting earlier writes in this instant.
    #[track_caller]
    pub fn update(&self, change: impl FnOnce(&mut T)) {
        let written = self.0.written.take();
        let mut value = written.clone().unwrap_or_else(|| self.get());
        self.0.written.set(written);
        change(&mut value);
        self.set(value);
    }

    /// A new reader, which emits the value at once and then each new one, and never ends.
    pub fn signal(&self) -> Sig<T> {
        self.0.value.signal()
    }

    /// Short for `self.signal().map(f)`.
    pub fn map<B>(&self, f: impl FnMut(T) -> B + 'static) -> Sig<B> {
        self.signal().map(f)
    }

    /// The variable, for those who may only read it.
    pub fn shared(&self) -> &Shared<T> {
        &self.0.value
    }

    #[inline]
    pub(crate) fn set_now(&self, value: T) {
        self.0.value.0.publish(value);
    }
}

impl<T: Clone> Variable<T> {
    #[inline]
    fn commit(&self) {
        if let Some(value) = self.written.take() {
            self.value.0.publish(value);
        }
    }
}

impl<T: Clone> Post for Variable<T> {
    fn deliver(self: Rc<Self>, _: ProgramId) {
        self.commit();
    }

    fn abandon(self: Rc<Self>, _: ProgramId) {
        self.commit();
    }
}

impl<T> Clone for Var<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone + Default> Default for Var<T> {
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
