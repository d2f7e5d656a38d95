//! `map`. A run of maps that keep the type is one machine, which calls them in a loop.

use std::any::TypeId;
use std::pin::Pin;
use std::task::Context;

use meanwhile_seq::same_type;

use super::machine::{Machine, Step, Stepper};

/// A function that a machine applies to what it emits.
pub(crate) type Stage<A> = Box<dyn FnMut(A) -> A>;

struct Map<A, R, F, B> {
    inner: Machine<A, R>,
    f: F,
    /// Nested machines would each cost a return that the processor cannot predict.
    #[expect(clippy::box_collection, reason = "keeps the many maps that stand alone small")]
    later: Option<Box<Vec<Stage<B>>>>,
}

impl<A: 'static, R: 'static> Machine<A, R> {
    pub(super) fn map<B: 'static>(mut self, f: impl FnMut(A) -> B + 'static) -> Machine<B, R> {
        if TypeId::of::<A>() == TypeId::of::<B>()
            && let Some(stages) = self.stages()
        {
            let stage: Box<dyn FnMut(A) -> B> = Box::new(f);
            stages.extend(same_type::<_, Stage<A>>(stage).ok());
            return same_type(self).unwrap_or_else(|_| unreachable!("`A` is `B`"));
        }
        Machine::new(Map { inner: self, f, later: None })
    }
}

impl<A, R, F, B> Unpin for Map<A, R, F, B> {}

impl<A, R, F: FnMut(A) -> B, B> Stepper<B, R> for Map<A, R, F, B> {
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<B, R> {
        let Self { inner, f, later } = self.get_mut();
        inner.step(cx).map(|form| {
            let stages = later.as_deref_mut().map_or(&mut [][..], Vec::as_mut_slice);
            stages.iter_mut().fold(f(form), |form, stage| stage(form))
        })
    }

    fn stages(self: Pin<&mut Self>) -> Option<&mut Vec<Stage<B>>> {
        Some(self.get_mut().later.get_or_insert_default())
    }
}
