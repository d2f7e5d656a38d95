/// A vector with its first element inline, since most sources and signals have one waiter.
pub(crate) struct ShortVec<T> {
    first: Option<T>,
    #[expect(clippy::box_collection, reason = "keeps the many that have one element small")]
    rest: Option<Box<Vec<T>>>,
}

impl<T> ShortVec<T> {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    #[inline]
    pub(crate) fn get(&self, position: u32) -> Option<&T> {
        position.checked_sub(1).map_or(self.first.as_ref(), |at| self.rest().get(at as usize))
    }

    /// The first element, and the others.
    #[inline]
    pub(crate) fn split_first(&self) -> Option<(&T, &[T])> {
        Some((self.first.as_ref()?, self.rest()))
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.first.iter().chain(self.rest())
    }

    /// Returns the element's position.
    #[inline]
    pub(crate) fn push(&mut self, value: T) -> u32 {
        if self.first.is_none() {
            self.first = Some(value);
            return 0;
        }
        let rest = self.rest.get_or_insert_default();
        rest.push(value);
        u32::try_from(rest.len()).expect("at most 4 billion waits can await one thing")
    }

    /// Removes an element, and returns the one that has moved to its position.
    #[inline]
    pub(crate) fn swap_remove(&mut self, position: u32) -> Option<&T> {
        match position.checked_sub(1) {
            Some(at) => drop(self.rest.as_mut()?.swap_remove(at as usize)),
            None => self.first = self.rest.as_mut().and_then(|rest| rest.pop()),
        }
        self.get(position)
    }

    #[inline]
    fn rest(&self) -> &[T] {
        self.rest.as_deref().map_or(&[], Vec::as_slice)
    }
}

impl<T> Default for ShortVec<T> {
    fn default() -> Self {
        Self { first: None, rest: None }
    }
}
