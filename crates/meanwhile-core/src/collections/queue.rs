use std::cell::RefCell;
use std::collections::VecDeque;

/// A queue that can be added to while its elements are being taken.
pub(crate) struct Queue<T>(RefCell<VecDeque<T>>);

impl<T> Queue<T> {
    pub(crate) const fn new() -> Self {
        Self(RefCell::new(VecDeque::new()))
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.borrow().len()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        // Asking for the right to write is the cheaper test.
        self.0.borrow_mut().is_empty()
    }

    #[inline]
    pub(crate) fn push(&self, value: T) {
        self.0.borrow_mut().push_back(value);
    }

    pub(crate) fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.0.borrow().iter().cloned().collect()
    }

    /// Takes those that are there now. Any that `each` adds stay for the next time.
    #[inline]
    pub(crate) fn take_each(&self, each: impl FnMut(T)) {
        (0..self.len()).map_while(|_| self.0.borrow_mut().pop_front()).for_each(each);
    }

    /// Takes them until there are none, and frees the room that they took.
    pub(crate) fn take_all(&self, mut each: impl FnMut(T)) {
        while !self.is_empty() {
            self.take_each(&mut each);
        }
        self.0.take();
    }
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self::new()
    }
}
