//! What a shared signal has emitted.

use std::cell::{OnceCell, RefCell};

use super::vertex::Vertex;

/// The emissions of the last instant that had any, and the result.
///
/// A form is never dropped while these are borrowed, since its destructor may read them.
#[derive(Clone)]
pub(super) struct Forms<A, R> {
    pub(super) latest: RefCell<Option<A>>,
    pub(super) earlier: RefCell<Vec<A>>,
    pub(super) result: OnceCell<R>,
}

impl<A, R> Forms<A, R> {
    pub(super) fn new(latest: Option<A>) -> Self {
        Self { latest: latest.into(), earlier: RefCell::default(), result: OnceCell::new() }
    }

    /// Adds the first emission of an instant. Returns the form that it replaces.
    #[inline]
    pub(super) fn replace(&self, vertex: &Vertex, form: A) -> Option<A> {
        while !self.earlier.borrow().is_empty() {
            let forgotten = self.earlier.borrow_mut().pop();
            drop(forgotten);
        }
        self.replace_only(vertex, form)
    }

    /// Likewise for a signal that emits at most once an instant, and so has no earlier forms.
    #[inline(always)]
    pub(super) fn replace_only(&self, vertex: &Vertex, form: A) -> Option<A> {
        vertex.count.update(|count| count + 1);
        self.latest.replace(Some(form))
    }

    /// Adds another emission of the same instant.
    pub(super) fn push(&self, vertex: &Vertex, form: A) {
        vertex.count.update(|count| count + 1);
        let previous = self.latest.replace(Some(form));
        self.earlier.borrow_mut().extend(previous);
    }

    /// Does that unless `form` equals the latest. Returns whether it did.
    #[inline(always)]
    pub(super) fn replace_if_new(&self, vertex: &Vertex, form: A) -> bool
    where
        A: PartialEq,
    {
        let is_new = self.latest.borrow().as_ref() != Some(&form);
        if is_new {
            self.replace_only(vertex, form);
        }
        is_new
    }

    #[inline]
    pub(super) fn latest(&self) -> Option<A>
    where
        A: Clone,
    {
        self.latest.borrow().clone()
    }
}
