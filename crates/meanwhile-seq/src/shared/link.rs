use std::rc::Rc;

use crate::release::release;

/// An optional shared pointer, of which a chain of any length drops on a bounded stack.
pub(super) struct Link<T: 'static>(Option<Rc<T>>);

impl<T> Link<T> {
    pub(super) const NONE: Self = Self(None);

    pub(super) fn new(target: T) -> Self {
        Self(Some(Rc::new(target)))
    }

    pub(super) fn get(&self) -> Option<&T> {
        self.0.as_deref()
    }

    /// The target, unless it is shared.
    pub(super) fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut().and_then(Rc::get_mut)
    }

    /// The target, copied first if it is shared.
    pub(super) fn make_mut(&mut self) -> Option<&mut T>
    where
        T: Clone,
    {
        self.0.as_mut().map(Rc::make_mut)
    }
}

impl<T> Clone for Link<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Drop for Link<T> {
    fn drop(&mut self) {
        if let Some(last) = self.0.take_if(|target| Rc::strong_count(target) == 1) {
            release(last);
        }
    }
}
