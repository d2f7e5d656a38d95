//! Zipping several signals into flat tuples.

use super::{IntoSig, Sig};
use crate::sealed::Sealed;

/// Emits the forms of two to six signals whenever any of them changes, and ends when any ends.
///
/// It is [`Sig::zip`] with flat tuples, and it drops what `zip` would hand back. On a tie, signals
/// that change together are seen together. Freezing or dropping it does the same to all of them.
///
/// ```
/// # use meanwhile_core::{Driver, Source, Var, always, combine};
/// let (moved, zoom) = (Source::new(), Var::new(2));
/// let mut driver = Driver::new(combine((always("cursor"), moved.occurrences(), &zoom)));
/// assert_eq!(driver.fire(&moved, 5).emissions(), [("cursor", 5, 2)]);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn combine<S: Signals>(signals: S) -> Sig<S::Forms> {
    signals.zipped()
}

/// What [`combine`] takes: a tuple of two to six signals whose forms are `Clone`. It is sealed.
pub trait Signals: Sealed {
    /// The tuple of their forms.
    type Forms: 'static;

    #[doc(hidden)]
    fn zipped(self) -> Sig<Self::Forms>;
}

macro_rules! tuple {
    ($nested:pat => $first:ident: $First:ident, $($name:ident: $Type:ident),+) => {
        impl<$First: IntoSig<Form: Clone>, $($Type: IntoSig<Form: Clone>),+> Signals
            for ($First, $($Type),+)
        {
            type Forms = ($First::Form, $($Type::Form),+);

            fn zipped(self) -> Sig<Self::Forms> {
                let ($first, $($name),+) = self;
                let nested = $first.into_sig()$(.zip($name))+;
                nested.map(|$nested| ($first, $($name),+)).map_result(drop)
            }
        }
    };
}

tuple!((a, b) => a: A, b: B);
tuple!(((a, b), c) => a: A, b: B, c: C);
tuple!((((a, b), c), d) => a: A, b: B, c: C, d: D);
tuple!(((((a, b), c), d), e) => a: A, b: B, c: C, d: D, e: E);
tuple!((((((a, b), c), d), e), f) => a: A, b: B, c: C, d: D, e: E, f: F);
