//! Iteratees with no queue: direct, and under the codensity transformation.

type Next = Box<dyn FnOnce(u64) -> Direct>;

enum Direct {
    Done(u64),
    Get(Next),
}

impl Direct {
    fn and_then(self, next: Next) -> Self {
        match self {
            Self::Done(value) => next(value),
            Self::Get(step) => Self::Get(Box::new(|item| step(item).and_then(next))),
        }
    }

    fn feed(self, item: u64) -> Self {
        let Self::Get(step) = self else { panic!("it ended early") };
        step(item)
    }

    fn result(self) -> u64 {
        let Self::Done(result) = self else { panic!("it wants more") };
        result
    }
}

fn add_next(sum: u64) -> Direct {
    Direct::Get(Box::new(move |item| Direct::Done(sum + item)))
}

pub(crate) fn sum_input(count: u64) -> u64 {
    let sum = (1..count).fold(add_next(0), |sum, _| sum.and_then(Box::new(add_next)));
    (1..=count).fold(sum, Direct::feed).result()
}

/// Binds in any bracketing are cheap, but it must be made direct to be looked at.
struct Codensity(Box<dyn FnOnce(Next) -> Direct>);

impl Codensity {
    fn rep(direct: Direct) -> Self {
        Self(Box::new(|next| direct.and_then(next)))
    }

    fn abs(self) -> Direct {
        self.0(Box::new(Direct::Done))
    }

    fn and_then(self, next: fn(u64) -> Direct) -> Self {
        Self(Box::new(move |last| self.0(Box::new(move |value| next(value).and_then(last)))))
    }
}

/// Racing an iteratee that takes one item comes down to a step of each, between `abs` and `rep`.
pub(crate) fn repeated_par(count: u64) -> u64 {
    let sum = (1..count).fold(Codensity::rep(add_next(0)), |sum, _| sum.and_then(add_next));
    let race = |sum: Codensity, item| {
        assert_eq!(add_next(0).feed(item).result(), item);
        Codensity::rep(sum.abs().feed(item)).and_then(Direct::Done)
    };
    (1..=count).fold(sum, race).abs().result()
}
