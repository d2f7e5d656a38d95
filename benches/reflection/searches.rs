//! Backtracking with no queue: by two continuations, as a stream, and as a direct free monad.

use std::iter;
use std::rc::Rc;

type Split = Option<(u64, TwoContinuations)>;
type Failure = Box<dyn FnOnce() -> Split>;
type Success = fn(u64, Failure) -> Split;

/// `LogicT` as Kiselyov, Shan, Friedman and Sabry (2005) have it.
struct TwoContinuations(Box<dyn FnOnce(Success, Failure) -> Split>);

impl TwoContinuations {
    fn naturals_from(first: u64) -> Self {
        Self(Box::new(move |succeed, fail| {
            succeed(first, Box::new(move || Self::naturals_from(first + 1).0(succeed, fail)))
        }))
    }

    fn reflect(split: Failure) -> Self {
        Self(Box::new(|succeed, fail| match split() {
            Some((first, rest)) => succeed(first, Box::new(move || rest.0(succeed, fail))),
            None => fail(),
        }))
    }

    fn msplit(self) -> Split {
        self.0(|first, rest| Some((first, Self::reflect(rest))), Box::new(|| None))
    }
}

pub(crate) fn seq_n(count: u64) -> u64 {
    let naturals = TwoContinuations::naturals_from(1);
    let take_one = |(sum, rest): (u64, TwoContinuations), _| {
        rest.msplit().map(|(first, rest)| (sum + first, rest)).unwrap()
    };
    (0..count).fold((0, naturals), take_one).0
}

struct Stream(Box<dyn FnOnce() -> Option<(u64, Self)>>);

impl Stream {
    fn mzero() -> Self {
        Self(Box::new(|| None))
    }

    fn unit(answer: u64) -> Self {
        Self(Box::new(move || Some((answer, Self::mzero()))))
    }

    fn mplus(self, other: Self) -> Self {
        Self(Box::new(|| match self.0() {
            Some((first, rest)) => Some((first, rest.mplus(other))),
            None => other.0(),
        }))
    }
}

pub(crate) fn left_mplus(count: u64) -> u64 {
    let mut rest = Some((1..=count).map(Stream::unit).fold(Stream::mzero(), Stream::mplus));
    let answers = iter::from_fn(|| {
        let (first, others) = rest.take()?.0()?;
        rest = Some(others);
        Some(first)
    });
    answers.sum()
}

type Next = Rc<dyn Fn(u64) -> Effects>;

enum Effects {
    Pure(u64),
    Choose(u64, Next),
    Cut(Next),
}

impl Effects {
    fn and_then(self, next: Next) -> Self {
        let behind = |first: Next, next: Next| Rc::new(move |n| first(n).and_then(next.clone()));
        match self {
            Self::Pure(value) => next(value),
            Self::Choose(count, first) => Self::Choose(count, behind(first, next)),
            Self::Cut(first) => Self::Cut(behind(first, next)),
        }
    }
}

pub(crate) fn cut(count: u64) -> u64 {
    let step = |sum: u64, n: u64| {
        let take = move |option| match option {
            0 => Effects::Choose(0, Rc::new(Effects::Pure)),
            _ => Effects::Cut(Rc::new(move |_| Effects::Pure(sum + n * option))),
        };
        Effects::Choose(3, Rc::new(take))
    };
    let search = (1..=count)
        .fold(Effects::Pure(0), |search, n| search.and_then(Rc::new(move |sum| step(sum, n))));
    let (mut total, mut untried) = (0, Vec::new());
    let mut body = Some(search);
    while let Some(request) = body {
        match request {
            Effects::Pure(result) => total += result,
            Effects::Choose(count, next) => {
                untried.extend((0..count).rev().map(|n| (n, next.clone())))
            }
            Effects::Cut(next) => untried = vec![(0, next)],
        }
        body = untried.pop().map(|(option, next)| next(option));
    }
    total
}
