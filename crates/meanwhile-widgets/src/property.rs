//! Properties, which take a constant or a signal alike.

use std::fmt::{self, Display};

use meanwhile_core::{IntoSig, Shared, Sig, Var, always, never, wait_for};

use crate::View;
use crate::signals::beside;

/// A value that may change. Clones follow the same signal, which runs once for all of them.
///
/// Only the author of a widget needs it, to keep what its user passed as [`IntoProperty`].
///
/// ```
/// # use {meanwhile_core::{Var, Sig}, meanwhile_input::Harness, meanwhile_widgets::*};
/// fn percentage(fraction: impl IntoProperty<f64>) -> Sig<View> {
///     label(fraction.into_property().signal().map(|it| format!("{:.0}%", 100.0 * it)))
/// }
/// let gui = Harness::gui(row((percentage(0.5), percentage(&Var::new(0.25)))));
/// assert_eq!(gui.names(Role::Label), ["50%", "25%"]);
/// ```
#[derive(Clone)]
pub struct Property<T: 'static>(Origin<T>);

#[derive(Clone)]
enum Origin<T: 'static> {
    Constant(T),
    Signal(Shared<T>),
}

impl<T: Clone> Property<T> {
    /// Its value, now and at each change. It never ends: a signal that does leaves its last value.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<T> {
        match &self.0 {
            Origin::Constant(value) => always(value.clone()),
            Origin::Signal(shared) => shared.signal(),
        }
    }

    /// Like [`signal`](Self::signal), with `default` for as long as there is no value yet.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal_or(&self, default: T) -> Sig<T> {
        match &self.0 {
            Origin::Constant(_) => self.signal(),
            Origin::Signal(_) => self.signal().starting_with(default),
        }
    }

    /// Changes each view by the value. Until there is one, views pass as they are.
    pub(crate) fn apply<R>(self, views: Sig<View, R>, change: fn(View, T) -> View) -> Sig<View, R> {
        match self.0 {
            Origin::Constant(value) => views.map(move |view| change(view, value.clone())),
            Origin::Signal(values) => beside(views, values.map(Some).starting_with(None))
                .map(move |(view, value)| value.into_iter().fold(view, change)),
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Property<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Origin::Constant(value) => value.fmt(f),
            Origin::Signal(shared) => shared.fmt(f),
        }
    }
}

/// A `T`, or any signal, variable or [`Binding`](crate::Binding) of one.
pub trait IntoProperty<T> {
    /// Makes the property.
    fn into_property(self) -> Property<T>;
}

impl<T> IntoProperty<T> for T {
    fn into_property(self) -> Property<T> {
        Property(Origin::Constant(self))
    }
}

impl<T: Clone, R> IntoProperty<T> for Sig<T, R> {
    fn into_property(self) -> Property<T> {
        Property(Origin::Signal(self.and_then(|_| wait_for(never())).share()))
    }
}

impl<T: Clone> IntoProperty<T> for &Var<T> {
    fn into_property(self) -> Property<T> {
        Property(Origin::Signal(self.shared().clone()))
    }
}

impl<T: Clone> IntoProperty<T> for Var<T> {
    fn into_property(self) -> Property<T> {
        (&self).into_property()
    }
}

impl<T: Clone> IntoProperty<T> for &Property<T> {
    fn into_property(self) -> Property<T> {
        self.clone()
    }
}

/// A string, or any signal, variable or [`Binding`](crate::Binding) of what can be displayed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a string nor a signal of what can be displayed",
    note = "for a constant such as a number, call `to_string`"
)]
pub trait IntoText {
    /// Makes the property.
    fn into_text(self) -> Property<String>;
}

impl IntoText for String {
    fn into_text(self) -> Property<String> {
        self.into_property()
    }
}

impl IntoText for &str {
    fn into_text(self) -> Property<String> {
        self.to_owned().into_property()
    }
}

impl IntoText for &String {
    fn into_text(self) -> Property<String> {
        self.as_str().into_text()
    }
}

impl IntoText for &Property<String> {
    fn into_text(self) -> Property<String> {
        self.clone()
    }
}

impl<T: Display, R> IntoText for Sig<T, R> {
    fn into_text(self) -> Property<String> {
        self.map(|value| value.to_string()).into_property()
    }
}

macro_rules! through_signal {
    ($([$($result:ident)?] $signal:ty),+) => {$(
        impl<T: Clone, $($result: Clone)?> IntoProperty<T> for $signal {
            fn into_property(self) -> Property<T> {
                self.into_sig().into_property()
            }
        }

        impl<T: Clone + Display, $($result: Clone)?> IntoText for $signal {
            fn into_text(self) -> Property<String> {
                self.into_sig().into_text()
            }
        }
    )+};
}

through_signal!([R] Shared<T, R>, [R] &Shared<T, R>, [] crate::Binding<T>, [] &crate::Binding<T>);

impl<T: Clone + Display> IntoText for Var<T> {
    fn into_text(self) -> Property<String> {
        self.signal().into_text()
    }
}

impl<T: Clone + Display> IntoText for &Var<T> {
    fn into_text(self) -> Property<String> {
        self.signal().into_text()
    }
}
