use std::cell::Cell;
use std::rc::Rc;
use std::{mem, ptr};

/// An optional `Rc` that can be changed through a shared reference, and is never left borrowed.
pub(crate) struct Link<T>(Cell<Option<Rc<T>>>);

impl<T> Link<T> {
    pub(crate) const fn new() -> Self {
        Self(Cell::new(None))
    }

    /// The link is empty while `look` runs, so that must do no more than read.
    #[inline(always)]
    pub(crate) fn peek<R>(&self, look: impl FnOnce(Option<&Rc<T>>) -> R) -> R {
        let value = self.0.take();
        let result = look(value.as_ref());
        mem::forget(self.0.replace(value));
        result
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Option<Rc<T>> {
        self.peek(|value| value.cloned())
    }

    #[inline(always)]
    pub(crate) fn address(&self) -> *const T {
        self.peek(|value| value.map_or(ptr::null(), Rc::as_ptr))
    }

    #[inline(always)]
    pub(crate) fn is_none(&self) -> bool {
        self.address().is_null()
    }

    #[inline(always)]
    pub(crate) fn replace(&self, value: Option<Rc<T>>) -> Option<Rc<T>> {
        self.0.replace(value)
    }

    #[inline(always)]
    pub(crate) fn set(&self, value: Option<Rc<T>>) {
        self.0.set(value);
    }

    #[inline(always)]
    pub(crate) fn take(&self) -> Option<Rc<T>> {
        self.0.take()
    }
}

impl<T> Default for Link<T> {
    fn default() -> Self {
        Self::new()
    }
}
