//! Where in which instant the thread is polling.

use std::cell::Cell;
use std::task::Waker;
use std::thread::LocalKey;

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

/// The instant being run. Its fields are cells of their own, since each is written and soon read on its own.
struct Turn {
    /// Unique on the thread.
    instant: Cell<u64>,
    /// The instant that it is feedback from, through any number of others, or else itself.
    round: Cell<u64>,
    /// How often a loop may go round in it.
    limit: Cell<u32>,
    causes: Cell<Causes>,
    /// How many instants the thread has begun.
    count: Cell<u64>,
}

thread_local! {
    static PLACE: Cell<Place> = const { Cell::new(Place { scope: None, waker: 0 }) };
    static TURN: Turn = const {
        Turn {
            instant: Cell::new(NO_INSTANT),
            round: Cell::new(NO_INSTANT),
            limit: Cell::new(u32::MAX),
            causes: Cell::new(Causes::NONE),
            count: Cell::new(0),
        }
    };
}

/// `LocalKey::with`, in a form that is inlined into other crates.
#[inline(always)]
fn peek<K, T>(key: &'static LocalKey<K>, action: impl FnOnce(&K) -> T) -> T {
    key.try_with(action).expect("a thread-local with no destructor is always there")
}

/// An instant in progress. Dropping it restores the one around it, if there is one.
pub(crate) struct Ongoing {
    instant: u64,
    round: u64,
    limit: u32,
    causes: Causes,
}

impl Ongoing {
    /// `round` is the program's last, and becomes this instant's.
    #[inline]
    pub(super) fn begin(round: &mut u64, is_feedback: bool, limit: u32) -> Self {
        peek(&TURN, |turn| {
            let instant = turn.count.get() + 1;
            turn.count.set(instant);
            if !is_feedback || *round == NO_INSTANT {
                *round = instant;
            }
            Self {
                instant: turn.instant.replace(instant),
                round: turn.round.replace(*round),
                limit: turn.limit.replace(limit),
                causes: turn.causes.replace(Causes::NONE),
            }
        })
    }
}

impl Drop for Ongoing {
    #[inline]
    fn drop(&mut self) {
        peek(&TURN, |turn| {
            turn.instant.set(self.instant);
            turn.round.set(self.round);
            turn.limit.set(self.limit);
            turn.causes.set(self.causes);
        });
    }
}

/// Stops every loop for the rest of the instant.
pub(super) fn forbid_turns() {
    peek(&TURN, |turn| turn.limit.set(0));
}

/// Restores the previous place when dropped.
pub(super) struct Visit(Place);

impl Visit {
    #[inline]
    pub(super) fn to(scope: NodeId, waker: &Waker) -> Self {
        let here = Place { scope: Some(scope), waker: waker.data().addr() };
        Self(peek(&PLACE, |place| place.replace(here)))
    }
}

impl Drop for Visit {
    #[inline]
    fn drop(&mut self) {
        peek(&PLACE, |place| place.set(self.0));
    }
}

#[inline]
pub(super) fn scope_if_any() -> Option<NodeId> {
    peek(&PLACE, Cell::get).scope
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
    waker.data().addr() == peek(&PLACE, Cell::get).waker
}

/// A number that tells the current instant from every other on this thread.
#[inline]
pub(crate) fn instant() -> u64 {
    peek(&TURN, |turn| turn.instant.get())
}

#[inline]
pub(crate) fn round() -> u64 {
    peek(&TURN, |turn| turn.round.get())
}

/// Whether timers rang in the current instant, and whether it is a frame.
#[inline]
pub(crate) fn causes() -> Causes {
    peek(&TURN, |turn| turn.causes.get())
}

pub(super) fn add_cause(cause: Causes) {
    peek(&TURN, |turn| turn.causes.set(causes().with(cause)));
}

/// How often a loop may go round in the current instant.
#[inline]
pub(crate) fn turn_limit() -> u32 {
    peek(&TURN, |turn| turn.limit.get())
}

/// The reading of the current scope's clock.
#[track_caller]
pub(crate) fn local_time() -> Nanos {
    let scope = scope();
    Arena::with(|arena| arena.time(arena[scope].home).wrapping_sub(arena[scope].stamp))
}
