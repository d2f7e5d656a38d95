//! Okasaki's real-time queue: persistent, and O(1) at worst for each operation.

use std::cell::RefCell;
use std::mem;

use super::link::Link;

type Stream<T> = Link<Cell<T>>;

struct Cell<T: 'static> {
    item: T,
    next: RefCell<Next<T>>,
}

enum Next<T: 'static> {
    Known(Stream<T>),
    /// What [`rotate`] will make of these.
    Rotation(Stream<T>, Stream<T>, Stream<T>),
}

fn cell<T>(item: T, next: Next<T>) -> Stream<T> {
    Link::new(Cell { item, next: RefCell::new(next) })
}

/// `front`, then `back` reversed, then `end`, a cell at a time. `back` is one longer than `front`.
fn rotate<T: Clone>(front: &Stream<T>, back: &Stream<T>, end: Stream<T>) -> Stream<T> {
    let last = back.get().expect("the back is longer than the front");
    let end = cell(last.item.clone(), Next::Known(end));
    match front.get() {
        Some(first) => cell(first.item.clone(), Next::Rotation(first.next(), last.next(), end)),
        None => end,
    }
}

impl<T: Clone> Cell<T> {
    fn next(&self) -> Stream<T> {
        let next = match &*self.next.borrow() {
            Next::Known(next) => return next.clone(),
            Next::Rotation(front, back, end) => rotate(front, back, end.clone()),
        };
        self.next.replace(Next::Known(next.clone()));
        next
    }
}

#[derive(Clone)]
pub(super) struct Fifo<T: 'static> {
    front: Stream<T>,
    /// Newest first.
    back: Stream<T>,
    /// The part of `front` that may still hold rotations. It is as long as `front` less `back`.
    unforced: Stream<T>,
}

impl<T: Clone> Fifo<T> {
    pub(super) const EMPTY: Self =
        Self { front: Link::NONE, back: Link::NONE, unforced: Link::NONE };

    pub(super) fn is_empty(&self) -> bool {
        self.front.get().is_none()
    }

    pub(super) fn push(&mut self, item: T) {
        if self.is_empty() {
            self.front = cell(item, Next::Known(Link::NONE));
            self.unforced = self.front.clone();
            return;
        }
        self.back = cell(item, Next::Known(mem::replace(&mut self.back, Link::NONE)));
        self.keep_up();
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        let first = self.front.get()?;
        let item = first.item.clone();
        self.front = first.next();
        self.keep_up();
        Some(item)
    }

    /// Forces one cell, so that a rotation is finished before the next one begins.
    fn keep_up(&mut self) {
        if let Some(first) = self.unforced.get() {
            self.unforced = first.next();
        } else {
            self.front = rotate(&self.front, &mem::replace(&mut self.back, Link::NONE), Link::NONE);
            self.unforced = self.front.clone();
        }
    }
}
