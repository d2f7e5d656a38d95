//! Machines that read a source or a shared signal. One that is only watched takes the watcher in.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::Context;

use super::machine::{self, Machine, Step, Stepper};

/// A machine that has no other inside it.
pub(crate) trait Leaf<A, R>: Unpin + 'static {
    fn step(&mut self, cx: &Context<'_>) -> Step<A, R>;
}

/// A leaf with its type left out.
pub(crate) trait Watchable<A, R> {
    /// Takes the leaf, for a machine that passes its emissions to `watcher`.
    fn watched_by(&mut self, watcher: Box<dyn FnMut(A)>) -> Machine<Infallible, R>;
}

struct Alone<L>(Option<L>);

impl<A: 'static, R: 'static> Machine<A, R> {
    pub(crate) fn from_leaf(leaf: impl Leaf<A, R>) -> Self {
        Self::new(Alone(Some(leaf)))
    }
}

impl<A: 'static, R: 'static, L: Leaf<A, R>> Stepper<A, R> for Alone<L> {
    fn step(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Step<A, R> {
        self.get_mut().0.as_mut().map_or(Step::Pending, |leaf| leaf.step(cx))
    }

    fn as_watchable(self: Pin<&mut Self>) -> Option<&mut dyn Watchable<A, R>> {
        Some(self.get_mut())
    }
}

impl<A: 'static, R: 'static, L: Leaf<A, R>> Watchable<A, R> for Alone<L> {
    fn watched_by(&mut self, mut watcher: Box<dyn FnMut(A)>) -> Machine<Infallible, R> {
        let mut leaf = self.0.take().expect("a leaf is taken once");
        Machine::from_fn(move |cx| machine::drain(inlined!(|| leaf.step(cx)), &mut watcher).into())
    }
}
