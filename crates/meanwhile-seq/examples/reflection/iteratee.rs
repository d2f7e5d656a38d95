//! Iteratees: computations that ask for their input an item at a time.

use meanwhile_seq::{Bind, Monad, Queue};

/// Each input is given once, so the queue that runs once will do.
pub(crate) enum Iteratee<I: 'static, A> {
    Done(A),
    Get(Queue<Iteratee<I, ()>, I, A>),
}

use Iteratee::{Done, Get};

impl<I> Monad for Iteratee<I, ()> {
    type Of<T: 'static> = Iteratee<I, T>;

    fn unit<T: 'static>(value: T) -> Iteratee<I, T> {
        Done(value)
    }

    fn bind<A: 'static, B: 'static>(
        first: Self::Of<A>,
        rest: Queue<Self, A, B>,
    ) -> Bind<Self, A, B> {
        match first {
            Done(value) => Bind::Ready(value, rest),
            Get(queue) => Bind::Suspended(Get(queue.append(rest))),
        }
    }
}

impl<I, A: 'static> Iteratee<I, A> {
    pub(crate) fn and_then<B: 'static>(
        self,
        next: impl FnOnce(A) -> Iteratee<I, B> + 'static,
    ) -> Iteratee<I, B> {
        match self {
            Done(value) => next(value),
            Get(queue) => Get(queue.push(next)),
        }
    }

    /// The result, unless the input runs out first.
    pub(crate) fn feed(mut self, input: impl IntoIterator<Item = I>) -> Option<A> {
        let mut input = input.into_iter();
        loop {
            match self {
                Done(result) => return Some(result),
                Get(queue) => self = queue.apply(input.next()?),
            }
        }
    }
}

/// The next item.
pub(crate) fn get<I>() -> Iteratee<I, I> {
    Get(Queue::new())
}

type Remainders<I, A, B> = (Iteratee<I, A>, Iteratee<I, B>);

/// Gives each item to both sides until one is done, and then gives what is left of both.
pub(crate) fn par<I: Clone, A: 'static, B: 'static>(
    left: Iteratee<I, A>,
    right: Iteratee<I, B>,
) -> Iteratee<I, Remainders<I, A, B>> {
    match (left, right) {
        (Get(left), Get(right)) => {
            get().and_then(|item: I| par(left.apply(item.clone()), right.apply(item)))
        }
        remainders => Done(remainders),
    }
}

/// The sum of `count` items, with every bind nested to the left.
pub(crate) fn sum_input(count: u64) -> Iteratee<u64, u64> {
    let add_next = |sum| get().and_then(move |item| Done(sum + item));
    (1..count).fold(get(), |sum, _| sum.and_then(add_next))
}
