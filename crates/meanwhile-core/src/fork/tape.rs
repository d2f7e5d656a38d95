//! An append-only sequence whose copies share all but their last part.

use std::rc::Rc;

const CHUNK: usize = 1024;

pub(super) struct Tape<T> {
    full: Vec<Rc<[T]>>,
    /// Empty only if the tape is, so the last element can always be changed.
    tail: Vec<T>,
}

impl<T: Clone> Tape<T> {
    pub(super) fn len(&self) -> usize {
        self.full.len() * CHUNK + self.tail.len()
    }

    #[inline]
    pub(super) fn push(&mut self, value: T) {
        if self.tail.len() == CHUNK {
            self.full.push(self.tail.drain(..).collect());
        }
        self.tail.push(value);
    }

    #[inline]
    pub(super) fn last_mut(&mut self) -> Option<&mut T> {
        self.tail.last_mut()
    }

    pub(super) fn get(&self, index: usize) -> Option<&T> {
        match self.full.get(index / CHUNK) {
            Some(chunk) => chunk.get(index % CHUNK),
            None => self.tail.get(index - self.full.len() * CHUNK),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        self.full.iter().flat_map(|chunk| chunk.iter()).chain(&self.tail)
    }

    /// The first `len` elements.
    pub(super) fn prefix(&self, len: usize) -> Self {
        let chunks = len.saturating_sub(1) / CHUNK;
        let last = self.full.get(chunks).map_or(&self.tail[..], |chunk| chunk);
        Self { full: self.full[..chunks].to_vec(), tail: last[..len - chunks * CHUNK].to_vec() }
    }
}

impl<T> Default for Tape<T> {
    fn default() -> Self {
        Self { full: Vec::new(), tail: Vec::new() }
    }
}
