//! Sequencing on a type-aligned queue, so that any bracketing of binds costs the same.

use std::any::Any;
use std::marker::PhantomData;
use std::mem;
use std::task::Context;

use meanwhile_seq::{Bind, Monad, Queue};

use super::machine::{Machine, Step};
use super::spin::Spin;
use super::{Sig, State};

/// The head's result, whose type only the head and the first continuation know.
type Handover = Box<dyn Any>;

pub(super) struct Chain<A: 'static, R: 'static> {
    head: Machine<A, Handover>,
    rest: Option<Queue<Signals<A>, Handover, R>>,
    /// Passed on from each chain to its successor.
    spin: Spin,
}

struct Signals<A>(PhantomData<A>);

impl<A: 'static> Monad for Signals<A> {
    type Of<T: 'static> = Sig<A, T>;

    fn unit<T: 'static>(value: T) -> Sig<A, T> {
        Sig::done(value)
    }

    fn bind<T: 'static, R: 'static>(first: Sig<A, T>, rest: Queue<Self, T, R>) -> Bind<Self, T, R> {
        match first.state {
            State::Done(result) if first.form.is_none() => Bind::Ready(result, rest),
            _ => Bind::Suspended(first.followed_by(rest, Spin::new())),
        }
    }
}

impl<A, T> Sig<A, T> {
    /// Runs this signal, and then the one that `next` makes from its result.
    ///
    /// The second starts in the instant in which the first ends. Unlike nested
    /// [`Emitter::run`](crate::Emitter::run), a chain of any length or bracketing takes constant
    /// time for each link and no stack, so this is the way to write a signal that recurses for ever.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_core::{Driver, Sig, emit};
    ///
    /// fn countdown(n: u32) -> Sig<u32, &'static str> {
    ///     emit(n).and_then(move |()| if n > 1 { countdown(n - 1) } else { Sig::done("go") })
    /// }
    ///
    /// assert_eq!(Driver::new(countdown(3)).emissions(), [3, 2, 1]);
    /// ```
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn and_then<R>(self, next: impl FnOnce(T) -> Sig<A, R> + 'static) -> Sig<A, R> {
        self.followed_by(Queue::new().push(next), Spin::new())
    }

    fn followed_by<R>(self, next: Queue<Signals<A>, T, R>, spin: Spin) -> Sig<A, R> {
        let Self { form, state, scope } = self;
        let (head, rest) = match state {
            State::Chained(chain) => (chain.head, chain.rest),
            state => {
                let mut head = Self::in_state(state).into_machine();
                let hand_over = |result| Box::new(result) as Handover;
                let take_over = |result: Handover| {
                    Self::done(*result.downcast().expect("the head has just boxed this type"))
                };
                let head = Machine::from_fn(move |cx| head.step(cx).map_result(hand_over));
                (head, Some(Queue::new().push(take_over)))
            }
        };
        let chain = Chain { head, rest: rest.map(|rest| rest.append(next)), spin };
        Sig { form, state: State::Chained(Box::new(chain)), scope }
    }
}

impl<A, R> Chain<A, R> {
    /// Steps the head. When that ends, the chain ends with the signal that takes its place.
    pub(super) fn step(&mut self, cx: &mut Context<'_>) -> Step<A, Sig<A, R>> {
        self.head.step(cx).map_result(|result| {
            drop(mem::take(&mut self.head));
            let Some(rest) = self.rest.take().filter(|_| self.spin.turn()) else {
                return Sig::from_machine(Machine::default());
            };
            let mut next = rest.apply(result);
            if let State::Chained(chain) = &mut next.state {
                chain.spin = self.spin;
            }
            next
        })
    }
}
