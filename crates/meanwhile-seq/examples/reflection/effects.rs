//! Extensible effects: a computation sends requests, and each handler answers the ones it knows.
//!
//! The open union of requests is `dyn Any`, so a missing handler shows when the program runs.

use std::any::Any;
use std::rc::Rc;

use meanwhile_seq::shared::{Bind, List, Monad, Queue};

/// A request. Any type can be one.
pub(crate) trait Effect: 'static {
    type Reply: 'static;
}

type Reply = Box<dyn Any>;
type Continuation<A> = Queue<Eff<()>, Reply, A>;

#[derive(Clone)]
pub(crate) enum Eff<A> {
    Pure(A),
    Request(Rc<dyn Any>, Continuation<A>),
}

use Eff::{Pure, Request};

impl Monad for Eff<()> {
    type Of<T: 'static> = Eff<T>;

    fn unit<T: 'static>(value: T) -> Eff<T> {
        Pure(value)
    }

    fn bind<A: 'static, B: 'static>(first: Eff<A>, rest: Queue<Self, A, B>) -> Bind<Self, A, B> {
        match first {
            Pure(value) => Bind::Ready(value, rest),
            Request(request, queue) => Bind::Suspended(Request(request, queue.append(rest))),
        }
    }
}

impl<A: 'static> Eff<A> {
    pub(crate) fn and_then<B: 'static>(self, next: impl Fn(A) -> Eff<B> + 'static) -> Eff<B> {
        match self {
            Pure(value) => next(value),
            Request(request, queue) => Request(request, queue.push(next)),
        }
    }

    /// The result, unless a request is left that no handler took.
    pub(crate) fn run(self) -> Option<A> {
        if let Pure(result) = self { Some(result) } else { None }
    }
}

pub(crate) fn send<E: Effect>(request: E) -> Eff<E::Reply> {
    let unbox = |reply: Reply| Pure(*reply.downcast().expect("a handler replies in kind"));
    Request(Rc::new(request), Queue::new().push(unbox))
}

/// Passes a request on to the next handler, and goes on handling after its reply.
fn relay<A: 'static, B: 'static>(
    request: Rc<dyn Any>,
    rest: Continuation<A>,
    handler: impl Fn(Eff<A>) -> Eff<B> + 'static,
) -> Eff<B> {
    Request(request, Queue::new().push(move |reply| handler(rest.apply(reply))))
}

/// Changes the state, and replies with the new one.
struct Modify<S>(Box<dyn Fn(S) -> S>);

impl<S: 'static> Effect for Modify<S> {
    type Reply = S;
}

pub(crate) fn modify<S: 'static>(change: impl Fn(S) -> S + 'static) -> Eff<S> {
    send(Modify(Box::new(change)))
}

/// Handles [`modify`], and gives the last state beside the result.
pub(crate) fn with_state<S: Clone + 'static, A: 'static>(
    mut state: S,
    mut body: Eff<A>,
) -> Eff<(A, S)> {
    loop {
        let (request, rest) = match body {
            Pure(result) => return Pure((result, state)),
            Request(request, rest) => (request, rest),
        };
        let Some(Modify::<S>(change)) = request.downcast_ref() else {
            return relay(request, rest, move |body| with_state(state.clone(), body));
        };
        state = change(state);
        body = rest.apply(Box::new(state.clone()));
    }
}

/// Is answered once with each number below this one.
struct Choose(usize);

impl Effect for Choose {
    type Reply = usize;
}

/// Goes on with each of `options`. With none, this branch fails.
pub(crate) fn choose<T: Clone + 'static>(options: impl IntoIterator<Item = T>) -> Eff<T> {
    let options: Vec<T> = options.into_iter().collect();
    send(Choose(options.len())).and_then(move |chosen| Pure(options[chosen].clone()))
}

/// Drops the options still untried inside the nearest [`call`], like Prolog's `!`.
pub(crate) struct Cut;

impl Effect for Cut {
    type Reply = ();
}

/// The options that are left, each with the continuation that takes it.
#[derive(Clone)]
struct Untried<A: 'static>(List<(usize, Continuation<A>)>);

impl<A: Clone> Untried<A> {
    /// Runs until there is a result, a request of another kind, or nothing left to try.
    fn search(&mut self, mut body: Eff<A>) -> Option<Eff<A>> {
        while let Request(request, rest) = &body
            && let Some(&Choose(count)) = request.downcast_ref()
        {
            let options: List<_> = (0..count).map(|option| (option, rest.clone())).collect();
            self.0 = options.append(self.0.clone());
            let (option, rest) = self.0.pop()?;
            body = rest.apply(Box::new(option));
        }
        Some(body)
    }
}

/// Handles [`choose`], and gives every result, depth first.
pub(crate) fn all_results<A: Clone + 'static>(body: Eff<A>) -> Eff<Vec<A>> {
    fn go<A: Clone>(mut found: List<A>, mut untried: Untried<A>, mut body: Eff<A>) -> Eff<Vec<A>> {
        loop {
            match untried.search(body) {
                None => return Pure(found.iter().collect()),
                Some(Pure(result)) => (found, body) = (found.push(result), choose([])),
                Some(Request(request, rest)) => {
                    return relay(request, rest, move |body| {
                        go(found.clone(), untried.clone(), body)
                    });
                }
            }
        }
    }
    go(List::new(), Untried(List::new()), body)
}

/// Handles [`Cut`]. It reflects on the choices in `body`, and offers those that survive onwards.
pub(crate) fn call<A: Clone + 'static>(body: Eff<A>) -> Eff<A> {
    fn go<A: Clone>(mut untried: Untried<A>, mut body: Eff<A>) -> Eff<A> {
        loop {
            match untried.search(body) {
                None => return choose([]),
                Some(Pure(result)) => {
                    return choose([Some(result), None]).and_then(move |result| {
                        result.map_or_else(|| go(untried.clone(), choose([])), Pure)
                    });
                }
                Some(Request(request, rest)) if request.is::<Cut>() => {
                    (untried, body) = (Untried(List::new()), rest.apply(Box::new(())));
                }
                Some(Request(request, rest)) => {
                    return relay(request, rest, move |body| go(untried.clone(), body));
                }
            }
        }
    }
    go(Untried(List::new()), body)
}
