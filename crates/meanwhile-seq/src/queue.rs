use std::collections::LinkedList;
use std::fmt;
use std::marker::PhantomData;

use crate::arrows::{Arrow, Arrows};
use crate::hidden::Hidden;
use crate::{Bind, Monad};

/// A chain of continuations from `A` to `B`, each taking what the one before it gives.
///
/// Pushing, appending and taking the head are O(1). Running and dropping use a bounded amount of
/// stack, whatever the length.
///
/// # Examples
///
/// ```
/// use meanwhile_seq::{Plain, Queue};
///
/// let length = Queue::<Plain, String, String>::new().push(|text| text.len());
/// let even = Queue::<Plain, usize, usize>::new().push(|n| n % 2 == 0);
/// assert!(length.append(even).apply("four".into()));
/// ```
///
/// A misaligned chain does not compile:
///
/// ```compile_fail,E0308
/// use meanwhile_seq::{Plain, Queue};
///
/// let length = Queue::<Plain, String, String>::new().push(|text| text.len());
/// let even = Queue::<Plain, usize, usize>::new().push(|n| n % 2 == 0);
/// even.append(length);
/// ```
#[must_use]
pub struct Queue<M: Monad, A, B> {
    arrows: Arrows<M>,
    ends: PhantomData<fn(A) -> B>,
}

impl<M: Monad, A: 'static> Queue<M, A, A> {
    /// The empty queue, which gives what it is given.
    pub fn new() -> Self {
        Self::of([])
    }
}

impl<M: Monad, A: 'static, B: 'static> Queue<M, A, B> {
    /// The number of continuations.
    pub fn len(&self) -> usize {
        self.arrows.0.len()
    }

    /// Whether there are no continuations.
    pub fn is_empty(&self) -> bool {
        self.arrows.0.is_empty()
    }

    /// Adds a continuation at the back.
    pub fn push<C: 'static>(
        mut self,
        next: impl FnOnce(B) -> M::Of<C> + 'static,
    ) -> Queue<M, A, C> {
        self.arrows.0.push_back(Box::new(|input, rest| {
            match M::bind::<C, Hidden>(next(input.reveal()), Queue::typed(rest)) {
                Bind::Ready(value, rest) => {
                    Bind::Ready(Hidden::new(value), Queue::typed(rest.arrows))
                }
                Bind::Suspended(computation) => Bind::Suspended(computation),
            }
        }));
        Queue::typed(self.arrows)
    }

    /// Adds all of `back` at the back.
    pub fn append<C: 'static>(mut self, mut back: Queue<M, B, C>) -> Queue<M, A, C> {
        self.arrows.0.append(&mut back.arrows.0);
        Queue::typed(self.arrows)
    }

    /// Runs continuations from the front, until one suspends or none is left.
    pub fn apply(self, input: A) -> M::Of<B> {
        let (mut value, mut arrows) = (Hidden::new(input), self.arrows);
        while let Some(head) = arrows.0.pop_front() {
            (value, arrows) = match head(value, arrows) {
                Bind::Ready(value, rest) => (value, rest.arrows),
                Bind::Suspended(hidden) => match M::bind::<Hidden, B>(hidden, Queue::of([])) {
                    Bind::Ready(value, rest) => (value, rest.arrows),
                    Bind::Suspended(computation) => return computation,
                },
            };
        }
        M::unit(value.reveal::<B>())
    }

    /// Takes the head off, and shows it and the rest to `visitor`. An empty queue is given back.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_seq::{Plain, Queue, Split};
    ///
    /// struct RunHeadOn(u8);
    ///
    /// impl Split<Plain, u8, String> for RunHeadOn {
    ///     type Output = (usize, String);
    ///
    ///     fn split<X: 'static>(
    ///         self,
    ///         head: Queue<Plain, u8, X>,
    ///         rest: Queue<Plain, X, String>,
    ///     ) -> Self::Output {
    ///         (rest.len(), rest.apply(head.apply(self.0)))
    ///     }
    /// }
    ///
    /// let queue = Queue::new().push(char::from).push(|letter: char| letter.to_string());
    /// assert_eq!(queue.split_first(RunHeadOn(b'a')).unwrap(), (1, "a".into()));
    /// ```
    pub fn split_first<V: Split<M, A, B>>(mut self, visitor: V) -> Result<V::Output, Self> {
        match self.arrows.0.pop_front() {
            Some(head) => Ok(visitor.split::<Hidden>(Queue::of([head]), Queue::typed(self.arrows))),
            None => Err(self),
        }
    }

    /// Hides or reveals the types of its ends, for `meanwhile-core`. Running it panics unless each
    /// is its real type or `Hidden`.
    #[doc(hidden)]
    pub fn retyped<C: 'static, D: 'static>(self) -> Queue<M, C, D> {
        Queue::typed(self.arrows)
    }

    fn of<const N: usize>(arrows: [Arrow<M>; N]) -> Self {
        Self::typed(Arrows(LinkedList::from(arrows)))
    }

    fn typed(arrows: Arrows<M>) -> Self {
        Self { arrows, ends: PhantomData }
    }
}

/// Receives the two parts of a queue from [`Queue::split_first`].
///
/// This is a trait and not a pair because only the queue knows the type between the parts.
pub trait Split<M: Monad, A, B> {
    /// What the visitor makes of the parts.
    type Output;

    /// Takes the first continuation, as a queue of one, and those after it.
    fn split<X: 'static>(self, head: Queue<M, A, X>, rest: Queue<M, X, B>) -> Self::Output;
}

impl<M: Monad, A: 'static> Default for Queue<M, A, A> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Monad, A, B> fmt::Debug for Queue<M, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Queue").field("len", &self.arrows.0.len()).finish()
    }
}
