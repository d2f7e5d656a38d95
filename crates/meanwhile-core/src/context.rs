//! Values that a computation inherits from those around it.

use std::any::Any;
use std::iter;
use std::mem::ManuallyDrop;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};

use pin_project_lite::pin_project;

use crate::Sig;
use crate::loan::Link;

/// The values provided around a point in a program, innermost first.
#[derive(Clone, Default)]
pub(crate) struct Surroundings(Option<Rc<Layer>>);

struct Layer {
    value: Rc<dyn Any>,
    outer: Surroundings,
}

thread_local! {
    // It has no destructor, so that others can use it, and is empty between polls.
    static CURRENT: ManuallyDrop<Link<Layer>> = const { ManuallyDrop::new(Link::new()) };
}

impl Surroundings {
    #[inline]
    pub(crate) fn current() -> Self {
        Self(with!(CURRENT, |current| current.get()))
    }

    /// Whether anything is provided around the running code.
    #[inline(always)]
    pub(crate) fn any() -> bool {
        !with!(CURRENT, |current| current.is_none())
    }

    /// Makes these the current ones, until the guard is dropped.
    #[inline(always)]
    pub(crate) fn enter(&self) -> Option<Restore> {
        (self.0.is_some() || Self::any()).then(|| Restore(self.make_current()))
    }

    fn make_current(&self) -> Self {
        Self(with!(CURRENT, |current| current.replace(self.0.clone())))
    }

    fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

pub(crate) struct Restore(Surroundings);

impl Drop for Restore {
    #[inline(never)]
    fn drop(&mut self) {
        self.0.make_current();
    }
}

impl Drop for Layer {
    fn drop(&mut self) {
        while let Some(mut outer) = self.outer.0.take().and_then(Rc::into_inner) {
            self.outer = std::mem::take(&mut outer.outer);
        }
    }
}

/// One provided value, laid over whatever surrounds it at each poll.
struct Provision(Rc<Layer>);

impl Provision {
    fn new(value: impl Any) -> Self {
        Self(Rc::new(Layer { value: Rc::new(value), outer: Surroundings(None) }))
    }

    fn around<T>(&mut self, action: impl FnOnce() -> T) -> T {
        let outer = Surroundings::current();
        if !self.0.outer.is(&outer) {
            self.0 = Rc::new(Layer { value: self.0.value.clone(), outer });
        }
        let _inside = Surroundings(Some(self.0.clone())).enter();
        action()
    }
}

/// Runs `future` with `value` available to it, and to all inside it, through [`provided`].
///
/// It hides any value of the same type from further out. Ties are as without it.
///
/// ```
/// # use meanwhile_core::{Driver, provide, provided};
/// #[derive(Clone, Debug, PartialEq)]
/// struct Language(&'static str);
///
/// let driver = Driver::react(provide(Language("nl"), async { provided::<Language>() }));
/// assert_eq!(driver.result(), Some(&Some(Language("nl"))));
/// ```
///
/// # Cancel safety
///
/// Dropping or freezing it does the same to `future`, and loses only what that loses.
pub fn provide<F: IntoFuture>(value: impl Any, future: F) -> impl Future<Output = F::Output> {
    Provide { future: future.into_future(), provision: Provision::new(value) }
}

/// The innermost value of type `T` that was [provided](provide) around the running computation.
///
/// A computation that is resumed elsewhere sees what is provided there. A
/// [shared](Sig::share) signal sees what was provided around its first reader.
pub fn provided<T: Clone + 'static>() -> Option<T> {
    let current = Surroundings::current();
    iter::successors(current.0.as_deref(), |layer| layer.outer.0.as_deref())
        .find_map(|layer| layer.value.downcast_ref().cloned())
}

impl<A, R> Sig<A, R> {
    /// Like [`provide`], for a signal.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Sig, provided};
    /// let width = Sig::new(async |out| out.emit(provided::<u32>()).await);
    /// assert_eq!(Driver::new(width.provide(80_u32)).emissions(), [Some(80)]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn provide(self, value: impl Any) -> Self {
        let (mut inner, mut provision) = (self.into_machine(), Provision::new(value));
        Self::from_fn(move |cx| provision.around(|| inner.step(cx)))
    }
}

pin_project! {
    struct Provide<F> {
        #[pin]
        future: F,
        provision: Provision,
    }
}

impl<F: Future> Future for Provide<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let this = self.project();
        this.provision.around(|| this.future.poll(cx))
    }
}
