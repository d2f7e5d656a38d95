//! Backtracking search that can be split into its first answer and the rest.
//!
//! Goals are ordinary closures that run only when an answer is needed, so Rust's own side effects
//! take the place of the monad under a `LogicT`.

use std::rc::Rc;

use meanwhile_seq::shared::List;

/// The sequence that is made explicit here is that of the alternatives, not of the binds.
#[derive(Clone)]
pub(crate) struct Logic<T: 'static>(List<Alternative<T>>);

#[derive(Clone)]
enum Alternative<T: 'static> {
    Answer(T),
    Goal(Rc<dyn Fn() -> Logic<T>>),
}

impl<T: Clone> Logic<T> {
    pub(crate) fn mzero() -> Self {
        Self(List::new())
    }

    pub(crate) fn unit(answer: T) -> Self {
        Self(List::new().push(Alternative::Answer(answer)))
    }

    pub(crate) fn later(goal: impl Fn() -> Self + 'static) -> Self {
        Self(List::new().push(Alternative::Goal(Rc::new(goal))))
    }

    /// Every answer of this, and then every answer of `other`.
    pub(crate) fn mplus(self, other: Self) -> Self {
        Self(self.0.append(other.0))
    }

    pub(crate) fn and_then<U: Clone>(self, next: impl Fn(T) -> Logic<U> + 'static) -> Logic<U> {
        self.bind(Rc::new(next))
    }

    fn bind<U: Clone>(self, next: Rc<dyn Fn(T) -> Logic<U>>) -> Logic<U> {
        if self.0.is_empty() {
            return Logic::mzero();
        }
        self.on_split(move |split| match split {
            Some((first, rest)) => next(first).mplus(rest.bind(next.clone())),
            None => Logic::mzero(),
        })
    }

    /// Has one answer: the first answer of this with the search for the others, if there is any.
    pub(crate) fn msplit(self) -> Logic<Option<(T, Self)>> {
        self.on_split(Logic::unit)
    }

    fn on_split<U: Clone>(
        self,
        next: impl Fn(Option<(T, Self)>) -> Logic<U> + 'static,
    ) -> Logic<U> {
        Logic::later(move || {
            let mut rest = self.clone();
            next(rest.next().map(|first| (first, rest)))
        })
    }

    /// Answers from both sides in turn, so that an endless one cannot starve the other.
    pub(crate) fn interleave(self, other: Self) -> Self {
        self.msplit().and_then(move |split| match split {
            Some((first, rest)) => Self::unit(first).mplus(other.clone().interleave(rest)),
            None => other.clone(),
        })
    }

    /// Commits to the first answer.
    pub(crate) fn cut(self) -> Self {
        self.msplit().and_then(|split| split.map_or(Self::mzero(), |(first, _)| Self::unit(first)))
    }

    /// The soft cut: goes on with every answer, or with `otherwise` if there is none.
    pub(crate) fn if_any<U: Clone>(
        self,
        then: impl Fn(T) -> Logic<U> + Clone + 'static,
        otherwise: Logic<U>,
    ) -> Logic<U> {
        self.msplit().and_then(move |split| match split {
            Some((first, rest)) => Self::unit(first).mplus(rest).and_then(then.clone()),
            None => otherwise.clone(),
        })
    }

    /// Has one answer: up to `count` answers of this. It splits the search once for each.
    pub(crate) fn seq_n(self, count: u64) -> Logic<Vec<T>> {
        self.seq_after(List::new(), count)
    }

    /// `found` has the latest answer first.
    fn seq_after(self, found: List<T>, count: u64) -> Logic<Vec<T>> {
        let search = if count == 0 { Self::mzero() } else { self };
        search.msplit().and_then(move |split| match split {
            Some((first, rest)) => {
                rest.seq_after(List::new().push(first).append(found.clone()), count - 1)
            }
            None => {
                let mut answers: Vec<_> = found.iter().collect();
                answers.reverse();
                Logic::unit(answers)
            }
        })
    }
}

impl<T: Clone> Iterator for Logic<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        loop {
            match self.0.pop()? {
                Alternative::Answer(answer) => return Some(answer),
                Alternative::Goal(goal) => self.0 = goal().0.append(self.0.clone()),
            }
        }
    }
}

pub(crate) fn naturals_from(first: u64) -> Logic<u64> {
    Logic::unit(first).mplus(Logic::later(move || naturals_from(first + 1)))
}

/// Each of `answers`, with every `mplus` nested to the left.
pub(crate) fn one_of<T: Clone>(answers: impl IntoIterator<Item = T>) -> Logic<T> {
    answers.into_iter().map(Logic::unit).fold(Logic::mzero(), Logic::mplus)
}
