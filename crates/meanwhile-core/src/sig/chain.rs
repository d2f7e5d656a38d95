//! Sequencing on a type-aligned queue, so that a bind takes constant time for any bracketing.

use std::marker::PhantomData;
use std::mem;
use std::task::Context;

use meanwhile_seq::{Bind, Hidden, Monad, Queue};

use super::machine::{Machine, Step};
use super::spin::Spin;
use super::{Sig, State};

/// A head that is running, and what follows it.
pub(super) trait Chain<A: 'static, R: 'static> {
    /// Steps the head. When that ends, the chain ends with the signal that takes its place.
    fn step(&mut self, cx: &mut Context<'_>) -> Step<A, Sig<A, R>>;

    /// Passed on from each chain to its successor.
    fn spin(&mut self) -> &mut Spin;

    /// The same chain, in the form that more can be added to.
    fn into_queued(self: Box<Self>) -> Box<Queued<A>>;
}

/// A chain with one continuation, which needs no queue and hides no type. Recursion and binds that
/// nest to the right make only these.
struct Single<A: 'static, T: 'static, R: 'static, F: FnOnce(T) -> Sig<A, R> + 'static> {
    head: Machine<A, T>,
    next: Option<F>,
    spin: Spin,
}

/// A chain with any number of continuations. Only the signal around it knows the type of its result,
/// so that it can stay in its box as it grows.
pub(super) struct Queued<A: 'static> {
    head: Machine<A, Hidden>,
    rest: Option<Queue<Signals<A>, Hidden, Hidden>>,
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
        if let State::Chained(_) = self.state {
            return self.followed_by(Queue::new().push(next), Spin::new());
        }
        let Self { form, state, scope } = self;
        let head = Self::in_state(state).into_machine();
        let chain = Single { head, next: Some(next), spin: Spin::new() };
        Sig { form, state: State::Chained(Box::new(chain)), scope }
    }

    fn followed_by<R>(self, next: Queue<Signals<A>, T, R>, spin: Spin) -> Sig<A, R> {
        let Self { form, state, scope } = self;
        let mut chain = match state {
            State::Chained(chain) => chain.into_queued(),
            state => Queued::new(Self::in_state(state).into_machine(), Some(Queue::new()), spin),
        };
        chain.rest = chain.rest.take().map(|rest| rest.append(next.retyped()));
        chain.spin = spin;
        Sig { form, state: State::Chained(chain), scope }
    }
}

impl<A, T, R, F: FnOnce(T) -> Sig<A, R>> Chain<A, R> for Single<A, T, R, F> {
    fn step(&mut self, cx: &mut Context<'_>) -> Step<A, Sig<A, R>> {
        self.head.step(cx).map_result(|result| {
            drop(mem::take(&mut self.head));
            successor(&mut self.spin, self.next.take().map(|next| || next(result)))
        })
    }

    fn spin(&mut self) -> &mut Spin {
        &mut self.spin
    }

    fn into_queued(mut self: Box<Self>) -> Box<Queued<A>> {
        let rest = self.next.take().map(|next| Queue::new().push(next));
        Queued::new(mem::take(&mut self.head), rest, self.spin)
    }
}

impl<A, T, R, F: FnOnce(T) -> Sig<A, R>> Drop for Single<A, T, R, F> {
    fn drop(&mut self) {
        // The continuation can own a chain, and so on. A queue drops those on a bounded stack.
        if let Some(next) = self.next.take() {
            let rest = Queue::<Signals<A>, T, T>::new().push(next);
            drop(mem::take(&mut self.head));
            drop(rest);
        }
    }
}

impl<A> Queued<A> {
    fn new<T: 'static, R: 'static>(
        mut head: Machine<A, T>,
        rest: Option<Queue<Signals<A>, T, R>>,
        spin: Spin,
    ) -> Box<Self> {
        let head = Machine::from_fn(move |cx| head.step(cx).map_result(Hidden::new));
        Box::new(Self { head, rest: rest.map(Queue::retyped), spin })
    }
}

impl<A, R: 'static> Chain<A, R> for Queued<A> {
    fn step(&mut self, cx: &mut Context<'_>) -> Step<A, Sig<A, R>> {
        self.head.step(cx).map_result(|result| {
            drop(mem::take(&mut self.head));
            let rest = self.rest.take().map(Queue::retyped::<Hidden, R>);
            successor(&mut self.spin, rest.map(|rest| || rest.apply(result)))
        })
    }

    fn spin(&mut self) -> &mut Spin {
        &mut self.spin
    }

    fn into_queued(self: Box<Self>) -> Box<Self> {
        self
    }
}

/// The signal that `make` makes, or an idle one if the program has failed.
fn successor<A, R>(spin: &mut Spin, make: Option<impl FnOnce() -> Sig<A, R>>) -> Sig<A, R> {
    let Some(make) = make.filter(|_| spin.turn()) else {
        return Sig::from_machine(Machine::default());
    };
    let mut next = make();
    if let State::Chained(chain) = &mut next.state {
        *chain.spin() = *spin;
    }
    next
}
