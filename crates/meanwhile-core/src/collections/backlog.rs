use std::collections::VecDeque;
use std::mem;

/// A bounded queue that counts what it had no room for, and reports that in its place.
pub(crate) struct Backlog<T> {
    /// Each with the number missed just before it.
    values: VecDeque<(u64, T)>,
    missed_since: u64,
    capacity: usize,
}

impl<T> Backlog<T> {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { values: VecDeque::new(), missed_since: 0, capacity }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn capacity(&self) -> usize {
        self.capacity
    }

    pub(crate) fn is_full(&self) -> bool {
        self.values.len() == self.capacity
    }

    /// Gives the value back if it is full, for the caller to drop.
    pub(crate) fn push(&mut self, value: T) -> Option<T> {
        if self.is_full() {
            self.miss();
            return Some(value);
        }
        self.values.push_back((mem::take(&mut self.missed_since), value));
        None
    }

    /// Counts a value that there was no room for.
    pub(crate) fn miss(&mut self) {
        self.missed_since += 1;
    }

    /// The oldest value, or how many were missed before it.
    pub(crate) fn pop(&mut self) -> Option<Result<T, u64>> {
        let missed = self.values.front_mut().map_or(&mut self.missed_since, |(missed, _)| missed);
        match mem::take(missed) {
            0 => self.values.pop_front().map(|(_, value)| Ok(value)),
            missed => Some(Err(missed)),
        }
    }
}
