use std::task::Context;

use super::reader::Reader;
use super::{Shared, Var};
use crate::Sig;
use crate::sealed::Sealed;
use crate::sig::machine::Step;

/// A shared value that is computed from the current forms of other shared signals.
///
/// `f` is called once all the inputs have a form, and then at most once an instant, after all that
/// change in that instant have done so. When it gives what it gave before, nothing is emitted and
/// no reader is polled. The value ends when any input ends.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Var, derive};
///
/// let (width, height) = (Var::new(2), Var::new(6));
/// let area = derive((&width, &height), |(width, height)| width * height);
///
/// let mut driver = Driver::new(area);
/// width.set(3);
/// height.set(4);
/// driver.settle();
/// width.set(5);
/// assert_eq!(driver.settle().emissions(), [12, 20]);
/// ```
#[track_caller]
pub fn derive<I: Inputs, T>(inputs: I, mut f: impl FnMut(I::Forms) -> T + 'static) -> Shared<T>
where
    T: Clone + PartialEq,
{
    let (mut readers, mut last, mut started) = (inputs.readers(), None, false);
    let signal = Sig::from_fn(move |cx| {
        let mut news = News { changed: !std::mem::replace(&mut started, true), ended: false };
        readers.refresh(cx, &mut news);
        let value = news.changed.then(|| readers.forms()).flatten().map(&mut f);
        match value.filter(|value| last.as_ref() != Some(value)) {
            Some(value) if news.ended => Step::Emit(last.insert(value).clone()),
            Some(value) => Step::Last(last.insert(value).clone()),
            None if news.ended => Step::End(()),
            None => Step::Pending,
        }
    });
    signal.share()
}

/// What [`derive()`] can read: a reference to a [`Shared`] or a [`Var`], or a tuple, `Vec` or slice
/// of them. It is sealed.
pub trait Inputs: Sealed {
    /// Their forms, in the same arrangement. A `Vec` or a slice gives a `Vec`.
    type Forms;

    #[doc(hidden)]
    type Readers: Readers<Forms = Self::Forms> + 'static;

    #[doc(hidden)]
    fn readers(self) -> Self::Readers;
}

#[derive(Debug)]
pub struct News {
    changed: bool,
    ended: bool,
}

pub trait Readers {
    type Forms;

    fn refresh(&mut self, cx: &Context<'_>, news: &mut News);
    fn forms(&self) -> Option<Self::Forms>;
}

impl<A: Clone + 'static, R: Clone + 'static> Readers for Reader<A, R> {
    type Forms = A;

    #[inline]
    fn refresh(&mut self, cx: &Context<'_>, news: &mut News) {
        let (changed, ended) = self.skip(cx);
        news.changed |= changed;
        news.ended |= ended;
    }

    #[inline]
    fn forms(&self) -> Option<A> {
        self.latest()
    }
}

impl<T: Readers> Readers for Vec<T> {
    type Forms = Vec<T::Forms>;

    fn refresh(&mut self, cx: &Context<'_>, news: &mut News) {
        self.iter_mut().for_each(|reader| reader.refresh(cx, news));
    }

    fn forms(&self) -> Option<Self::Forms> {
        self.iter().map(T::forms).collect()
    }
}

impl<A, R> Sealed for &Shared<A, R> {}
impl<A, R> Sealed for &[Shared<A, R>] {}
impl<T> Sealed for &Var<T> {}
impl<T> Sealed for &[Var<T>] {}
impl<T> Sealed for Vec<T> {}

impl<A: Clone, R: Clone> Inputs for &Shared<A, R> {
    type Forms = A;
    type Readers = Reader<A, R>;

    fn readers(self) -> Self::Readers {
        Reader::new(self.0.clone())
    }
}

impl<T: Clone> Inputs for &Var<T> {
    type Forms = T;
    type Readers = Reader<T, ()>;

    fn readers(self) -> Self::Readers {
        self.shared().readers()
    }
}

impl<T: Inputs> Inputs for Vec<T> {
    type Forms = Vec<T::Forms>;
    type Readers = Vec<T::Readers>;

    fn readers(self) -> Self::Readers {
        self.into_iter().map(T::readers).collect()
    }
}

impl<A: Clone, R: Clone> Inputs for &[Shared<A, R>] {
    type Forms = Vec<A>;
    type Readers = Vec<Reader<A, R>>;

    fn readers(self) -> Self::Readers {
        self.iter().map(Inputs::readers).collect()
    }
}

impl<T: Clone> Inputs for &[Var<T>] {
    type Forms = Vec<T>;
    type Readers = Vec<Reader<T, ()>>;

    fn readers(self) -> Self::Readers {
        self.iter().map(Inputs::readers).collect()
    }
}

macro_rules! tuples {
    ($(($($input:ident $at:tt),+))+) => {$(
        impl<$($input),+> Sealed for ($($input,)+) {}

        impl<$($input: Inputs),+> Inputs for ($($input,)+) {
            type Forms = ($($input::Forms,)+);
            type Readers = ($($input::Readers,)+);

            fn readers(self) -> Self::Readers {
                ($(self.$at.readers(),)+)
            }
        }

        impl<$($input: Readers),+> Readers for ($($input,)+) {
            type Forms = ($($input::Forms,)+);

            #[inline]
            fn refresh(&mut self, cx: &Context<'_>, news: &mut News) {
                $(self.$at.refresh(cx, news);)+
            }

            #[inline]
            fn forms(&self) -> Option<Self::Forms> {
                Some(($(self.$at.forms()?,)+))
            }
        }
    )+};
}

tuples! {
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}
