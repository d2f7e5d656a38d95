use std::cell::RefCell;
use std::{fmt, iter};

use super::fifo::Fifo;
use super::link::Link;

/// A persistent catenable list, whose items all have one type.
///
/// Items are cloned as the list is taken apart, so they should be cheap to clone.
///
/// # Examples
///
/// ```
/// use meanwhile_seq::shared::List;
///
/// let start = List::new().push(1).push(2);
/// let mut twice = start.clone().append(start.clone());
/// assert_eq!(twice.pop(), Some(1));
/// assert!(twice.iter().eq([2, 1, 2]));
/// assert!(start.iter().eq([1, 2]));
/// ```
#[must_use]
pub struct List<T: 'static>(Link<Node<T>>);

struct Node<T: 'static> {
    first: T,
    /// None of these is empty.
    rest: Fifo<Part<T>>,
}

#[derive(Clone)]
enum Part<T: 'static> {
    List(List<T>),
    /// Joined when first needed, for every list that shares it.
    Lazy(Link<RefCell<Lazy<T>>>),
}

#[derive(Clone)]
enum Lazy<T: 'static> {
    Apart(Fifo<Part<T>>),
    Joined(List<T>),
}

impl<T: Clone> List<T> {
    /// The empty list.
    pub const fn new() -> Self {
        Self(Link::NONE)
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.0.get().is_none()
    }

    /// Adds an item at the back.
    pub fn push(self, item: T) -> Self {
        self.append(Self(Link::new(Node { first: item, rest: Fifo::EMPTY })))
    }

    /// Adds all of `back` at the back.
    pub fn append(self, back: Self) -> Self {
        match (self.is_empty(), back.is_empty()) {
            (true, _) => back,
            (_, true) => self,
            _ => self.ending_with(Part::List(back)),
        }
    }

    /// Takes the first item off.
    pub fn pop(&mut self) -> Option<T> {
        let Node { first, rest } = self.0.get()?;
        let (first, rest) = (first.clone(), rest.clone());
        // Letting go first leaves parts unshared, so that they can be changed in place.
        *self = Self::new();
        *self = Self::join(rest);
        Some(first)
    }

    /// Clones of the items, from the front.
    pub fn iter(&self) -> impl Iterator<Item = T> + use<T> {
        let mut rest = self.clone();
        iter::from_fn(move || rest.pop())
    }

    fn ending_with(mut self, part: Part<T>) -> Self {
        if self.0.get_mut().is_none() {
            let Node { first, rest } = self.0.get().expect("only a list with a head has parts");
            self.0 = Link::new(Node { first: first.clone(), rest: rest.clone() });
        }
        self.0.get_mut().expect("a fresh copy is not shared").rest.push(part);
        self
    }

    /// The first part, ending lazily with the others. That part can itself be lazy, to any depth.
    fn join(mut parts: Fifo<Part<T>>) -> Self {
        let mut waiting = Vec::new();
        let first = loop {
            let lazy = match parts.pop() {
                None => return Self::new(),
                Some(Part::List(list)) => break list,
                Some(Part::Lazy(lazy)) => lazy,
            };
            let state = lazy.get().expect("a lazy part has a state").borrow().clone();
            match state {
                Lazy::Joined(list) => break list,
                Lazy::Apart(inner) => {
                    waiting.push((lazy, parts));
                    parts = inner;
                }
            }
        };
        waiting.into_iter().rfold(first.then_lazily(parts), |list, (lazy, others)| {
            lazy.get().expect("a lazy part has a state").replace(Lazy::Joined(list.clone()));
            drop(lazy);
            list.then_lazily(others)
        })
    }

    fn then_lazily(self, parts: Fifo<Part<T>>) -> Self {
        if parts.is_empty() {
            return self;
        }
        self.ending_with(Part::Lazy(Link::new(RefCell::new(Lazy::Apart(parts)))))
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().fold(Self::new(), Self::push)
    }
}

impl<T: Clone + fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
