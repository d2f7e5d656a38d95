use std::panic::Location;
use std::rc::{Rc, Weak};

use super::forms::Forms;
use super::vertex::{Body, Vertex};
use super::{Shared, Var};
use crate::context::Surroundings;
use crate::observer::{self, Event};
use crate::sealed::Sealed;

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
pub fn derive<I: Inputs, T>(inputs: I, f: impl FnMut(I::Forms) -> T + 'static) -> Shared<T>
where
    T: Clone + PartialEq,
{
    let (inputs, mut vertices) = (inputs.readers(), Vertices(Vec::new()));
    inputs.list(&mut vertices);
    let body = |forms| Derived {
        function: Some((inputs, f)),
        forms,
        seen: NEVER_COMPUTED,
        surroundings: Surroundings::default(),
    };
    Shared::computing(Location::caller(), None, vertices.0, body)
}

const NEVER_COMPUTED: u64 = u64::MAX;

struct Derived<I, F, T> {
    /// They are dropped when it ends.
    function: Option<(I, F)>,
    forms: Rc<Forms<T, ()>>,
    /// [`Progress::emissions`] when it was last computed.
    seen: u64,
    /// Those of its first reader, once it has had one.
    surroundings: Surroundings,
}

impl<I, F, T> Body for Derived<I, F, T>
where
    I: Readers + 'static,
    F: FnMut(I::Forms) -> T + 'static,
    T: PartialEq + 'static,
{
    #[inline(always)]
    fn run(&mut self, vertex: &Rc<Vertex>) {
        let Some((inputs, f)) = &mut self.function else { return };
        let mut progress =
            Progress { is_linked: vertex.is_linked(), emissions: 0, has_ended: false };
        if !progress.is_linked {
            vertex.pull_inputs();
            if self.seen == NEVER_COMPUTED {
                self.surroundings = Surroundings::current();
            }
        }
        inputs.pull(&mut progress);
        if self.seen != progress.emissions {
            let _surroundings = self.surroundings.enter();
            if let Some(forms) = inputs.forms() {
                let is_new = self.forms.replace_if_new(vertex, f(forms));
                observer::notice(|| if is_new { Event::Emitted } else { Event::Stirred });
            }
            self.seen = progress.emissions;
        }
        if progress.has_ended {
            self.end(vertex);
        }
    }
}

impl<I, F, T> Derived<I, F, T> {
    #[cold]
    fn end(&mut self, vertex: &Vertex) {
        let _surroundings = self.surroundings.enter();
        self.forms.result.get_or_init(|| ());
        vertex.end();
        self.function = None;
    }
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

/// Public only to be named by [`Readers`].
#[expect(missing_debug_implementations, reason = "it cannot be named outside the crate")]
pub struct Vertices(Vec<Weak<Vertex>>);

/// How far the inputs have come. Public only to be named by [`Readers`].
#[derive(Debug)]
pub struct Progress {
    /// If not, they have been pulled already.
    is_linked: bool,
    /// Of all of them together, so it is another whenever any has emitted.
    emissions: u64,
    has_ended: bool,
}

/// The inputs of a derived value, which it owns.
pub trait Readers {
    type Forms;

    fn list(&self, vertices: &mut Vertices);
    fn pull(&self, progress: &mut Progress);
    fn forms(&self) -> Option<Self::Forms>;
}

/// Public only to be named by [`Inputs`].
#[expect(missing_debug_implementations, reason = "it cannot be named outside the crate")]
pub struct Input<A: 'static, R: 'static>(Shared<A, R>);

impl<A: Clone, R: Clone> Readers for Input<A, R> {
    type Forms = A;

    fn list(&self, vertices: &mut Vertices) {
        vertices.0.push(Rc::downgrade(&self.0.vertex));
    }

    #[inline(always)]
    fn pull(&self, progress: &mut Progress) {
        let vertex = &self.0.vertex;
        if progress.is_linked {
            vertex.pull();
        }
        progress.emissions += vertex.count.get();
        progress.has_ended |= vertex.has_ended();
    }

    #[inline]
    fn forms(&self) -> Option<A> {
        self.0.forms.latest()
    }
}

impl<T: Readers> Readers for Vec<T> {
    type Forms = Vec<T::Forms>;

    fn list(&self, vertices: &mut Vertices) {
        self.iter().for_each(|input| input.list(vertices));
    }

    #[inline]
    fn pull(&self, progress: &mut Progress) {
        self.iter().for_each(|input| input.pull(progress));
    }

    #[inline]
    fn forms(&self) -> Option<Self::Forms> {
        // Collecting into an `Option` would not know how much room to take.
        let mut forms = Vec::with_capacity(self.len());
        for input in self {
            forms.push(input.forms()?);
        }
        Some(forms)
    }
}

impl<A, R> Sealed for &Shared<A, R> {}
impl<A, R> Sealed for &[Shared<A, R>] {}
impl<T> Sealed for &Var<T> {}
impl<T> Sealed for &[Var<T>] {}
impl<T> Sealed for Vec<T> {}

impl<A: Clone, R: Clone> Inputs for &Shared<A, R> {
    type Forms = A;
    type Readers = Input<A, R>;

    fn readers(self) -> Self::Readers {
        Input(self.as_observed().unwrap_or_else(|| self.clone()))
    }
}

impl<T: Clone> Inputs for &Var<T> {
    type Forms = T;
    type Readers = Input<T, ()>;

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
    type Readers = Vec<Input<A, R>>;

    fn readers(self) -> Self::Readers {
        self.iter().map(Inputs::readers).collect()
    }
}

impl<T: Clone> Inputs for &[Var<T>] {
    type Forms = Vec<T>;
    type Readers = Vec<Input<T, ()>>;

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

            fn list(&self, vertices: &mut Vertices) {
                $(self.$at.list(vertices);)+
            }

            #[inline(always)]
            fn pull(&self, progress: &mut Progress) {
                $(self.$at.pull(progress);)+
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
