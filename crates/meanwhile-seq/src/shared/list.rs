use std::cell::RefCell;
use std::{fmt, iter, mem};

use super::fifo::Fifo;
use super::link::Link;

/// A persistent catenable list, whose items all have one type.
///
/// Items are cloned as the list is taken apart, so they should be cheap to clone. Those that were
/// pushed in a row may be kept until the last of them is taken.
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

#[derive(Clone)]
struct Node<T: 'static> {
    first: T,
    /// Items that were pushed while nothing shared the node, which follow `first` from the index
    /// `taken` on. In a long list, cells for each would scatter and miss the cache.
    run: Link<Vec<T>>,
    taken: usize,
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
    pub fn push(mut self, item: T) -> Self {
        if let Some(run) = self.open_run() {
            run.push(item);
            return self;
        }
        let node = Node { first: item, run: Link::NONE, taken: 0, rest: Fifo::EMPTY };
        self.ending_with(Self(Link::new(node)))
    }

    /// Adds all of `back` at the back.
    pub fn append(mut self, back: Self) -> Self {
        let Some(Node { first, run, rest, .. }) = back.0.get() else { return self };
        if run.get().is_none()
            && rest.is_empty()
            && let Some(run) = self.open_run()
        {
            run.push(first.clone());
            return self;
        }
        self.ending_with(back)
    }

    /// Takes the first item off.
    pub fn pop(&mut self) -> Option<T> {
        let Node { first, run, taken, rest } = self.0.get()?;
        if let Some(next) = run.get().and_then(|run| run.get(*taken)).cloned() {
            let node = self.0.make_mut()?;
            node.taken += 1;
            return Some(mem::replace(&mut node.first, next));
        }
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

    /// The run, if it is the end of the list and no other list can see it grow.
    fn open_run(&mut self) -> Option<&mut Vec<T>> {
        let node = self.0.get_mut().filter(|node| node.taken == 0 && node.rest.is_empty())?;
        if node.run.get().is_none() {
            node.run = Link::new(Vec::new());
        }
        node.run.get_mut()
    }

    fn ending_with(mut self, back: Self) -> Self {
        let Some(node) = self.0.make_mut() else { return back };
        node.rest.push(Part::List(back));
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

    fn then_lazily(mut self, parts: Fifo<Part<T>>) -> Self {
        if !parts.is_empty() {
            let node = self.0.make_mut().expect("no part is empty");
            node.rest.push(Part::Lazy(Link::new(RefCell::new(Lazy::Apart(parts)))));
        }
        self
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
