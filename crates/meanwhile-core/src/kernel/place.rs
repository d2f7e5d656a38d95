//! Where in which instant the thread is polling.

use std::cell::Cell;
use std::task::Waker;

use super::node::NodeId;
use super::{Arena, Nanos};
use crate::fork::Causes;

/// What [`instant`] gives between instants.
pub(crate) const NO_INSTANT: u64 = 0;

/// The scope being polled, and the identity of the waker it handed down.
#[derive(Clone, Copy)]
pub(super) struct Place {
    scope: Option<NodeId>,
    waker: usize,
}

/// The instant being run.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// Unique on the thread.
    pub(super) instant: u64,
    /// The instant that it is feedback from, through any number of others, or else itself.
    pub(super) round: u64,
    /// How often a loop may go round in it.
    pub(super) limit: u32,
    pub(super) causes: Causes,
}

thread_local! {
    static PLACE: Cell<Place> = const { Cell::new(Place { scope: None, waker: 0 }) };
    pub(super) static TURN: Cell<Turn> = const { Cell::new(Turn { instant: NO_INSTANT, round: NO_INSTANT, limit: u32::MAX, causes: Causes::NONE }) };
}

/// Restores the previous place when dropped.
pub(super) struct Visit(Place);

impl Visit {
    #[inline]
    pub(super) fn to(scope: NodeId, waker: &Waker) -> Self {
        Self(PLACE.replace(Place { scope: Some(scope), waker: waker.data().addr() }))
    }
}

impl Drop for Visit {
    #[inline]
    fn drop(&mut self) {
        PLACE.set(self.0);
    }
}

#[inline]
pub(super) fn scope_if_any() -> Option<NodeId> {
    PLACE.get().scope
}

#[inline]
#[track_caller]
pub(super) fn scope() -> NodeId {
    match scope_if_any() {
        Some(scope) => scope,
        None => outside(),
    }
}

#[cold]
#[track_caller]
fn outside() -> ! {
    panic!(
        "a Meanwhile computation was polled outside a Meanwhile runtime, where nothing could wake \
         it; run it in a `Window`, a `Driver`, an `Interpreter`, or with `meanwhile::embed::run`"
    )
}

/// Whether `waker` is the current scope's own, so that marking the scope is as good as calling it.
#[inline]
pub(super) fn is_own(waker: &Waker) -> bool {
    waker.data().addr() == PLACE.get().waker
}

/// A number that tells the current instant from every other on this thread.
#[inline]
pub(crate) fn instant() -> u64 {
    TURN.get().instant
}

#[inline]
pub(crate) fn round() -> u64 {
    TURN.get().round
}

/// Whether timers rang in the current instant, and whether it is a frame.
#[inline]
pub(crate) fn causes() -> Causes {
    TURN.get().causes
}

pub(super) fn add_cause(cause: Causes) {
    TURN.set(Turn { causes: causes().with(cause), ..TURN.get() });
}

/// How often a loop may go round in the current instant.
#[inline]
pub(crate) fn turn_limit() -> u32 {
    TURN.get().limit
}

/// The reading of the current scope's clock.
#[track_caller]
pub(crate) fn local_time() -> Nanos {
    let scope = scope();
    Arena::with(|arena| arena.time(arena[scope].home).wrapping_sub(arena[scope].stamp))
}
