//! The free monad of any functor, with a bind that does not walk its left side.

use std::any::Any;

use meanwhile_seq::shared::{Bind, Monad, Queue};

/// A container with holes of any type.
pub(crate) trait Functor: 'static {
    type Of<T: 'static>: 'static;

    fn map<A: 'static, B: 'static>(layer: Self::Of<A>, f: impl Fn(A) -> B + 'static)
    -> Self::Of<B>;
}

/// What fills a hole, of a type that only the first continuation knows.
type Filling = Box<dyn Any>;

/// Layers of `F`, with values of `A` at the leaves.
pub(crate) enum Free<F: Functor, A> {
    Pure(A),
    /// A layer can have several holes, so they share the queue.
    Layer(F::Of<Filling>, Queue<Free<F, ()>, Filling, A>),
}

/// The outermost layer of a [`Free`].
pub(crate) enum View<F: Functor, A: 'static> {
    Pure(A),
    Impure(F::Of<Free<F, A>>),
}

impl<F: Functor> Monad for Free<F, ()> {
    type Of<T: 'static> = Free<F, T>;

    fn unit<T: 'static>(value: T) -> Free<F, T> {
        Free::Pure(value)
    }

    fn bind<A: 'static, B: 'static>(
        first: Free<F, A>,
        rest: Queue<Self, A, B>,
    ) -> Bind<Self, A, B> {
        match first {
            Free::Pure(value) => Bind::Ready(value, rest),
            Free::Layer(layer, queue) => Bind::Suspended(Free::Layer(layer, queue.append(rest))),
        }
    }
}

impl<F: Functor, A: 'static> Free<F, A> {
    pub(crate) fn lift(layer: F::Of<A>) -> Self {
        let unbox = |filling: Filling| Self::Pure(*filling.downcast().expect("boxed just below"));
        Self::Layer(F::map(layer, |value: A| Box::new(value) as Filling), Queue::new().push(unbox))
    }

    /// Puts what `next` makes of each leaf in its place.
    pub(crate) fn and_then<B: 'static>(
        self,
        next: impl Fn(A) -> Free<F, B> + 'static,
    ) -> Free<F, B> {
        match self {
            Self::Pure(value) => next(value),
            Self::Layer(layer, queue) => Free::Layer(layer, queue.push(next)),
        }
    }

    pub(crate) fn view(self) -> View<F, A> {
        match self {
            Self::Pure(value) => View::Pure(value),
            Self::Layer(layer, queue) => View::Impure(F::map(layer, move |x| queue.apply(x))),
        }
    }
}

/// The functor whose free monad is a binary tree, and whose bind is substitution.
pub(crate) enum Pair {}

impl Functor for Pair {
    type Of<T: 'static> = [T; 2];

    fn map<A: 'static, B: 'static>(layer: [A; 2], f: impl Fn(A) -> B + 'static) -> [B; 2] {
        layer.map(f)
    }
}

/// A tree's leaves, from left to right.
pub(crate) fn leaves<A: 'static>(tree: Free<Pair, A>) -> Vec<A> {
    let (mut leaves, mut waiting) = (Vec::new(), vec![tree]);
    while let Some(tree) = waiting.pop() {
        match tree.view() {
            View::Pure(leaf) => leaves.push(leaf),
            View::Impure([left, right]) => waiting.extend([right, left]),
        }
    }
    leaves
}
