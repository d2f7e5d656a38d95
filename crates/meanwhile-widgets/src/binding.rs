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

pub(crate) trait Slot<T> {
    fn get(&self) -> T;

    /// Writes what `change` makes of the value, counting earlier writes in this instant. Gives what
    /// will be read after the write, unless `change` or a setter refused it.
    fn modify(&self, change: &mut dyn FnMut(&T) -> Option<T>) -> Option<T>;

    /// Whether `value` would be taken, as things stood when the instant began.
    fn accepts(&self, _value: &T) -> bool {
        true
    }

    fn signal(self: Rc<Self>) -> Sig<T>;
}

impl<T: Clone> Slot<T> for Var<T> {
    fn get(&self) -> T {
        Self::get(self)
    }

    fn modify(&self, change: &mut dyn FnMut(&T) -> Option<T>) -> Option<T> {
        let mut written = None;
        self.update(|value| {
            written = change(value);
            written.iter().for_each(|new| value.clone_from(new));
        });
        written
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

impl<A: Clone, T: Clone + 'static, G, S> Slot<T> for Computed<A, G, S>
where
    G: Fn(&A) -> T + 'static,
    S: Fn(&A, T) -> Option<A> + 'static,
{
    fn get(&self) -> T {
        (self.get)(&self.whole.get())
    }

    fn modify(&self, change: &mut dyn FnMut(&T) -> Option<T>) -> Option<T> {
        let whole = self.whole.modify(|whole| (self.set)(whole, change(&(self.get)(whole))?))?;
        Some((self.get)(&whole))
    }

    fn accepts(&self, value: &T) -> bool {
        (self.set)(&self.whole.get(), value.clone()).is_some_and(|whole| self.whole.accepts(&whole))
    }

    fn signal(self: Rc<Self>) -> Sig<T> {
        self.whole.signal().map(move |whole| (self.get)(&whole))
    }
}

impl<T: Clone> Binding<T> {
    /// A binding to a new variable.
    pub fn new(value: T) -> Self {
        Self::of(Var::new(value))
    }

    /// A view of `whole`, which is read with `get`. A write gives `set` the whole, counting earlier
    /// writes in this instant, and the new value, and stores the whole that it makes. If it makes
    /// none, the write is refused.
    ///
    /// Both functions may be called any number of times. See [`Binding`] for an example.
    pub fn computed<A: Clone + 'static>(
        whole: impl Into<Binding<A>>,
        get: impl Fn(&A) -> T + 'static,
        set: impl Fn(&A, T) -> Option<A> + 'static,
    ) -> Self {
        Self::of(Computed { whole: whole.into(), get, set })
    }

    /// The part of `whole` that `part` picks out, such as a field.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_widgets::*};
    /// let person = Var::new(("Ada", 36));
    /// Binding::part(&person, |person| &mut person.1).set(37);
    /// assert_eq!(person.get(), ("Ada", 37));
    /// ```
    pub fn part<A: Clone + 'static>(
        whole: impl Into<Binding<A>>,
        part: impl Fn(&mut A) -> &mut T + Clone + 'static,
    ) -> Self {
        let read = part.clone();
        let set = move |whole: &A, value| {
            let mut whole = whole.clone();
            *part(&mut whole) = value;
            Some(whole)
        };
        Self::computed(whole, move |whole| read(&mut whole.clone()).clone(), set)
    }

    /// Its value in the current instant.
    pub fn get(&self) -> T {
        self.0.get()
    }

    /// Makes `value` its value from the next instant on, unless that is refused.
    pub fn set(&self, value: T) {
        self.write(value);
    }

    /// Writes what `change` makes of the value, counting earlier writes in this instant. If that is
    /// refused, readers see the old value again.
    ///
    /// ```
    /// # use meanwhile_widgets::*;
    /// let title = Binding::new(String::from("Notes"));
    /// title.update(|title| title.push('*'));
    /// assert_eq!(title.get(), "Notes*");
    /// ```
    pub fn update(&self, change: impl FnOnce(&mut T)) {
        let mut change = Some(change);
        self.modify(|value| {
            let mut value = value.clone();
            change.take()?(&mut value);
            Some(value)
        });
    }

    /// Its value, now and at each write. It never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<T> {
        self.0.clone().signal()
    }

    /// Short for `self.signal().map(f)`.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let name = TextField::new();
    /// let mut gui = Harness::gui(row((name.named("Name"), label(name.text().map(|it| it.len())))));
    /// assert_eq!(gui.fill("Name", "Ada").names(Role::Label), ["3"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn map<B>(&self, f: impl FnMut(T) -> B + 'static) -> Sig<B> {
        self.signal().map(f)
    }

    pub(crate) fn of(slot: impl Slot<T> + 'static) -> Self {
        Self(Rc::new(slot))
    }

    pub(crate) fn modify(&self, mut change: impl FnMut(&T) -> Option<T>) -> Option<T> {
        self.0.modify(&mut change)
    }

    pub(crate) fn accepts(&self, value: &T) -> bool {
        self.0.accepts(value)
    }

    /// Gives what will be read after the write, unless it was refused.
    pub(crate) fn write(&self, value: T) -> Option<T> {
        // Asked first, since even a refused `modify` wakes the variable's readers.
        let mut value = self.accepts(&value).then_some(Some(value))?;
        self.modify(|_| value.take())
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
        Self::of(var.clone())
    }
}

impl<T: Clone> From<Var<T>> for Binding<T> {
    fn from(var: Var<T>) -> Self {
        Self::of(var)
    }
}

impl<T: Clone + Default> Default for Binding<T> {
    fn default() -> Self {
        Self::new(T::default())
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
