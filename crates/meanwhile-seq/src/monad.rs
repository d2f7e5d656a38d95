use std::fmt;

use crate::Queue;

/// A family of computations whose continuations can stand in a [`Queue`].
pub trait Monad: Sized + 'static {
    /// A computation that gives a `T`.
    type Of<T: 'static>: 'static;

    /// The computation that gives `value` at once.
    fn unit<T: 'static>(value: T) -> Self::Of<T>;

    /// Puts `rest` behind `first`, without running any of it.
    ///
    /// If `first` already has its value, return [`Bind::Ready`] rather than applying `rest`: the
    /// queue then goes on in a loop, where a call would use stack.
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

impl<M: Monad, A, B> fmt::Debug for Bind<M, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ready(..) => "Ready(..)",
            Self::Suspended(_) => "Suspended(..)",
        })
    }
}

/// The identity monad: a `Queue<Plain, A, B>` is a chain of plain functions.
#[derive(Debug)]
pub enum Plain {}

impl Monad for Plain {
    type Of<T: 'static> = T;

    fn unit<T: 'static>(value: T) -> T {
        value
    }

    fn bind<A: 'static, B: 'static>(first: A, rest: Queue<Self, A, B>) -> Bind<Self, A, B> {
        Bind::Ready(first, rest)
    }
}
