//! State that a widget and a program both read and write.

use std::fmt;
use std::rc::Rc;

use meanwhile_core::{IntoSig, Sig, Var};

/// A [`Var`], or a computed view of one. Clones are the same binding.
///
/// Widgets keep their state in bindings, and their `bind` methods take a `&Var` or a binding. As
/// with a variable, a write shows from the next instant on.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Var;
/// use meanwhile_widgets::Binding;
///
/// let meters = Var::new(1.5);
/// let centimeters = Binding::computed(&meters, |m| m * 100.0, |_, cm| Some(cm / 100.0));
/// assert_eq!(centimeters.get(), 150.0);
/// centimeters.set(25.0);
/// assert_eq!(meters.get(), 0.25);
/// ```
pub struct Binding<T: 'static>(Rc<dyn Slot<T>>);

trait Slot<T> {
    fn get(&self) -> T;
    /// Gives what will be read after the write, unless it was refused.
    fn set(&self, value: T) -> Option<T>;
    fn signal(self: Rc<Self>) -> Sig<T>;
}

impl<T: Clone> Slot<T> for Var<T> {
    fn get(&self) -> T {
        Self::get(self)
    }

    fn set(&self, value: T) -> Option<T> {
        Self::set(self, value.clone());
        Some(value)
    }

    fn signal(self: Rc<Self>) -> Sig<T> {
        Self::signal(&self)
    }
}

struct Computed<A: 'static, G, S> {
    whole: Binding<A>,
    get: G,
    set: S,
}

impl<A: Clone, T: 'static, G, S> Slot<T> for Computed<A, G, S>
where
    G: Fn(&A) -> T + 'static,
    S: Fn(&A, T) -> Option<A> + 'static,
{
    fn get(&self) -> T {
        (self.get)(&self.whole.get())
    }

    fn set(&self, value: T) -> Option<T> {
        let whole = self.whole.write((self.set)(&self.whole.get(), value)?)?;
        Some((self.get)(&whole))
    }

    fn signal(self: Rc<Self>) -> Sig<T> {
        self.whole.signal().map(move |whole| (self.get)(&whole))
    }
}

impl<T: Clone> Binding<T> {
    /// A binding to a new variable.
    pub fn new(value: T) -> Self {
        Self(Rc::new(Var::new(value)))
    }

    /// A view of `whole`, which is read with `get`. A write gives `set` the present whole and the
    /// new part, and stores the whole that it makes. If it makes none, nothing is written.
    pub fn computed<A: Clone + 'static>(
        whole: impl Into<Binding<A>>,
        get: impl Fn(&A) -> T + 'static,
        set: impl Fn(&A, T) -> Option<A> + 'static,
    ) -> Self {
        Self(Rc::new(Computed { whole: whole.into(), get, set }))
    }

    /// Its value in the current instant.
    pub fn get(&self) -> T {
        self.0.get()
    }

    /// Writes a value.
    pub fn set(&self, value: impl Into<T>) {
        self.write(value.into());
    }

    /// Its value, now and at each write. It never ends.
    pub fn signal(&self) -> Sig<T> {
        self.0.clone().signal()
    }

    /// Short for `self.signal().map(f)`.
    pub fn map<B>(&self, f: impl FnMut(T) -> B + 'static) -> Sig<B> {
        self.signal().map(f)
    }

    pub(crate) fn write(&self, value: T) -> Option<T> {
        self.0.set(value)
    }

    pub(crate) fn change(&self, value: T)
    where
        T: PartialEq,
    {
        if self.get() != value {
            self.write(value);
        }
    }
}

impl<T> Clone for Binding<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone> From<&Var<T>> for Binding<T> {
    fn from(var: &Var<T>) -> Self {
        Self(Rc::new(var.clone()))
    }
}

impl<T> From<&Self> for Binding<T> {
    fn from(binding: &Self) -> Self {
        binding.clone()
    }
}

impl<T: Clone> IntoSig for &Binding<T> {
    type Form = T;
    type Output = ();

    fn into_sig(self) -> Sig<T> {
        self.signal()
    }
}

impl<T: Clone> IntoSig for Binding<T> {
    type Form = T;
    type Output = ();

    fn into_sig(self) -> Sig<T> {
        self.signal()
    }
}

impl<T: Clone + fmt::Debug> fmt::Debug for Binding<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Binding").field(&self.get()).finish()
    }
}
