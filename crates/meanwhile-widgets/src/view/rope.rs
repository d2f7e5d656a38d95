//! A sequence of fixed length whose versions share all that they have in common.

use std::rc::Rc;

/// An item of a [`Rope`], which keeps a summary of each run of them.
pub(crate) trait Summed: Clone {
    type Summary: Clone + Default;

    fn summary(&self) -> &Self::Summary;
    fn sum<'a>(parts: impl Iterator<Item = &'a Self::Summary>) -> Self::Summary
    where
        Self::Summary: 'a;
}

const FAN_OUT: usize = 8;

/// Its shape depends only on its length, so two of one length can be compared part by part.
#[derive(Clone)]
pub(crate) struct Rope<T: Summed>(Option<Rc<Run<T>>>);

#[derive(Clone)]
struct Run<T: Summed> {
    len: usize,
    summary: T::Summary,
    parts: Parts<T>,
}

#[derive(Clone)]
enum Parts<T: Summed> {
    Items(Vec<T>),
    /// All but the last have the length of the first.
    Runs(Vec<Rc<Run<T>>>),
}

impl<T: Summed> Rope<T> {
    pub(crate) const EMPTY: Self = Self(None);

    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |run| run.len)
    }

    pub(crate) fn summary(&self) -> Option<&T::Summary> {
        self.0.as_ref().map(|run| &run.summary)
    }

    pub(crate) fn get(&self, mut index: usize) -> Option<&T> {
        let mut run = self.0.as_ref()?;
        loop {
            match &run.parts {
                Parts::Items(items) => return items.get(index),
                Parts::Runs(runs) => {
                    (run, index) = (runs.get(index / runs[0].len)?, index % runs[0].len)
                }
            }
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    pub(crate) fn set(&mut self, index: usize, item: T) {
        Run::set(self.0.as_mut().expect("the index is in range"), index, item);
    }

    /// The places where this may differ from a rope of the same length, with both items.
    pub(crate) fn differences<'a>(
        &'a self,
        other: &'a Self,
        mut visit: impl FnMut(usize, &'a T, &'a T),
    ) {
        if let Some((ours, theirs)) = self.0.as_ref().zip(other.0.as_ref()) {
            Run::differences(ours, theirs, 0, &mut visit);
        }
    }

    /// The first thing that `look` finds, among the items whose every summary `may_hold` it.
    pub(crate) fn find<'a, F>(
        &'a self,
        may_hold: &impl Fn(&T::Summary) -> bool,
        look: &mut impl FnMut(usize, &'a T) -> Option<F>,
    ) -> Option<F> {
        self.0.as_ref()?.find(0, may_hold, look)
    }
}

impl<T: Summed> Run<T> {
    fn new(len: usize, items: &mut impl Iterator<Item = T>) -> Rc<Self> {
        let parts = if len <= FAN_OUT {
            Parts::Items(items.take(len).collect())
        } else {
            let span = FAN_OUT.pow((len - 1).ilog(FAN_OUT));
            Parts::Runs(
                (0..len).step_by(span).map(|at| Self::new(span.min(len - at), items)).collect(),
            )
        };
        Rc::new(Self { len, summary: parts.sum(), parts })
    }

    fn set(this: &mut Rc<Self>, index: usize, item: T) {
        let run = Rc::make_mut(this);
        match &mut run.parts {
            Parts::Items(items) => items[index] = item,
            Parts::Runs(runs) => {
                let span = runs[0].len;
                Self::set(&mut runs[index / span], index % span, item);
            }
        }
        run.summary = run.parts.sum();
    }

    fn differences<'a>(
        ours: &'a Rc<Self>,
        theirs: &'a Rc<Self>,
        start: usize,
        visit: &mut impl FnMut(usize, &'a T, &'a T),
    ) {
        match (&ours.parts, &theirs.parts) {
            _ if Rc::ptr_eq(ours, theirs) => {}
            (Parts::Items(ours), Parts::Items(theirs)) => {
                (start..).zip(ours.iter().zip(theirs)).for_each(|(at, (a, b))| visit(at, a, b));
            }
            (Parts::Runs(ours), Parts::Runs(theirs)) => {
                for (at, (a, b)) in (start..).step_by(ours[0].len).zip(ours.iter().zip(theirs)) {
                    Self::differences(a, b, at, visit);
                }
            }
            _ => unreachable!("ropes of one length have one shape"),
        }
    }

    fn find<'a, F>(
        &'a self,
        start: usize,
        may_hold: &impl Fn(&T::Summary) -> bool,
        look: &mut impl FnMut(usize, &'a T) -> Option<F>,
    ) -> Option<F> {
        match &self.parts {
            _ if !may_hold(&self.summary) => None,
            Parts::Items(items) => (start..)
                .zip(items)
                .filter(|(_, item)| may_hold(item.summary()))
                .find_map(|(at, item)| look(at, item)),
            Parts::Runs(runs) => (start..)
                .step_by(runs[0].len)
                .zip(runs)
                .find_map(|(at, run)| run.find(at, may_hold, look)),
        }
    }
}

impl<T: Summed> Parts<T> {
    fn sum(&self) -> T::Summary {
        match self {
            Self::Items(items) => T::sum(items.iter().map(T::summary)),
            Self::Runs(runs) => T::sum(runs.iter().map(|run| &run.summary)),
        }
    }
}

impl<T: Summed> FromIterator<T> for Rope<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = Vec::from_iter(items);
        Self((!items.is_empty()).then(|| Run::new(items.len(), &mut items.into_iter())))
    }
}
