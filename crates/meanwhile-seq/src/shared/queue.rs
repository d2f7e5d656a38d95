use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use super::List;
use crate::Plain;
use crate::hidden::Hidden;

/// A family of computations whose continuations can stand in a shared [`Queue`].
///
/// Its methods mean what those of [the other `Monad`](crate::Monad) do.
pub trait Monad: Sized + 'static {
    /// A computation that gives a `T`.
    type Of<T: 'static>: 'static;

    /// The computation that gives `value` at once.
    fn unit<T: 'static>(value: T) -> Self::Of<T>;

    /// Puts `rest` behind `first`, or hands both back if `first` already has its value.
    fn bind<A: 'static, B: 'static>(
        first: Self::Of<A>,
        rest: Queue<Self, A, B>,
    ) -> Bind<Self, A, B>;
}

/// What [`Monad::bind`] made of a computation and the queue behind it.
pub enum Bind<M: Monad, A: 'static, B: 'static> {
    /// The computation had its value, and the queue is untouched.
    Ready(A, Queue<M, A, B>),
    /// The computation has more to do, and now holds the queue.
    Suspended(M::Of<B>),
}

type Arrow<M> = Rc<dyn Fn(Hidden, Queue<M, Hidden, Hidden>) -> Bind<M, Hidden, Hidden>>;

/// A chain of continuations from `A` to `B` that can be cloned, and so run many times.
///
/// The values that pass between continuations need not be `Clone`. Running and dropping use a
/// bounded amount of stack, whatever the length.
///
/// # Examples
///
/// ```
/// use meanwhile_seq::Plain;
/// use meanwhile_seq::shared::Queue;
///
/// let length = Queue::<Plain, &str, &str>::new().push(|text| text.len());
/// let even = length.clone().append(Queue::new().push(|n: usize| n % 2 == 0));
/// assert_eq!((even.apply("four"), even.apply("one"), length.apply("one")), (true, false, 3));
/// ```
#[must_use]
pub struct Queue<M: Monad, A, B> {
    arrows: List<Arrow<M>>,
    ends: PhantomData<fn(A) -> B>,
}

impl<M: Monad, A: 'static> Queue<M, A, A> {
    /// The empty queue, which gives what it is given.
    pub fn new() -> Self {
        Self::typed(List::new())
    }
}

impl<M: Monad, A: 'static, B: 'static> Queue<M, A, B> {
    /// Whether there are no continuations.
    pub fn is_empty(&self) -> bool {
        self.arrows.is_empty()
    }

    /// Adds a continuation at the back.
    pub fn push<C: 'static>(self, next: impl Fn(B) -> M::Of<C> + 'static) -> Queue<M, A, C> {
        Queue::typed(self.arrows.push(Rc::new(move |input, rest| {
            match M::bind::<C, Hidden>(next(input.reveal()), Queue::typed(rest.arrows)) {
                Bind::Ready(value, rest) => {
                    Bind::Ready(Hidden::new(value), Queue::typed(rest.arrows))
                }
                Bind::Suspended(computation) => Bind::Suspended(computation),
            }
        })))
    }

    /// Adds all of `back` at the back.
    pub fn append<C: 'static>(self, back: Queue<M, B, C>) -> Queue<M, A, C> {
        Queue::typed(self.arrows.append(back.arrows))
    }

    /// Runs continuations from the front, until one suspends or none is left.
    pub fn apply(&self, input: A) -> M::Of<B> {
        let (mut value, mut rest) = (Hidden::new(input), self.arrows.clone());
        while let Some(head) = rest.pop() {
            (value, rest) = match head(value, Queue::typed(rest)) {
                Bind::Ready(value, rest) => (value, rest.arrows),
                // An empty queue turns the hidden result type back into `B`.
                Bind::Suspended(hidden) => match M::bind(hidden, Queue::typed(List::new())) {
                    Bind::<M, Hidden, B>::Ready(value, rest) => (value, rest.arrows),
                    Bind::Suspended(computation) => return computation,
                },
            };
        }
        M::unit(value.reveal::<B>())
    }

    fn typed(arrows: List<Arrow<M>>) -> Self {
        Self { arrows, ends: PhantomData }
    }
}

impl Monad for Plain {
    type Of<T: 'static> = T;

    fn unit<T: 'static>(value: T) -> T {
        value
    }

    fn bind<A: 'static, B: 'static>(first: A, rest: Queue<Self, A, B>) -> Bind<Self, A, B> {
        Bind::Ready(first, rest)
    }
}

impl<M: Monad, A, B> Clone for Queue<M, A, B> {
    fn clone(&self) -> Self {
        Self { arrows: self.arrows.clone(), ends: PhantomData }
    }
}

impl<M: Monad, A: 'static> Default for Queue<M, A, A> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Monad, A, B> fmt::Debug for Queue<M, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Queue").finish_non_exhaustive()
    }
}

impl<M: Monad, A, B> fmt::Debug for Bind<M, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ready(..) => f.debug_tuple("Ready").finish_non_exhaustive(),
            Self::Suspended(_) => f.debug_tuple("Suspended").finish_non_exhaustive(),
        }
    }
}
