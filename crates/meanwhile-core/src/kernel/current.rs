//! Which instant the thread is running, and which scope it is polling.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::rc::{Rc, Weak};
use std::task::Waker;

use super::{Node, Owner, Program};
use crate::clock::Nanos;
use crate::collections::Link;
use crate::{ProgramError, stack};

/// What [`instant`] and [`round`] give between instants.
pub(crate) const NO_INSTANT: u64 = 0;

/// No waker has this address. Some have zero.
pub(super) const NO_WAKER: usize = usize::MAX;

pub(super) struct Current {
    pub(super) scope: Link<Node>,
    /// The identity of the waker that the scope has handed down.
    pub(super) waker: Cell<usize>,
    pub(super) program: Link<Program>,
    pub(super) instant: Cell<u64>,
    pub(super) round: Cell<u64>,
    pub(super) turn_limit: Cell<u32>,
    serials: Cell<u64>,
}

thread_local! {
    // Its links are empty between instants, so nothing leaks.
    static CURRENT: ManuallyDrop<Current> = const {
        ManuallyDrop::new(Current {
            scope: Link::new(),
            waker: Cell::new(NO_WAKER),
            program: Link::new(),
            instant: Cell::new(NO_INSTANT),
            round: Cell::new(NO_INSTANT),
            turn_limit: Cell::new(u32::MAX),
            serials: Cell::new(0),
        })
    };
}

impl Current {
    #[inline(always)]
    pub(super) fn set_instant(
        &self,
        program: Option<Rc<Program>>,
        instant: u64,
        round: u64,
        turn_limit: u32,
    ) {
        self.instant.set(instant);
        self.round.set(round);
        self.turn_limit.set(turn_limit);
        self.program.set(program);
    }
}

// `try_with` is inlined into other crates, and `with` is not.
#[inline(always)]
pub(super) fn with<T>(action: impl FnOnce(&Current) -> T) -> T {
    let result = CURRENT.try_with(
        #[inline(always)]
        |current| action(current),
    );
    result.expect("a thread-local with no destructor is always there")
}

/// Makes a node the current scope, until it is dropped.
pub(super) struct Visit(Option<Rc<Node>>, usize);

impl Visit {
    #[inline(always)]
    pub(super) fn to(scope: &Rc<Node>, waker: &Waker) -> Self {
        let (scope, waker) = (Some(scope.clone()), waker.data().addr());
        with(|current| Self(current.scope.replace(scope), current.waker.replace(waker)))
    }
}

impl Drop for Visit {
    #[inline(always)]
    fn drop(&mut self) {
        with(|current| {
            current.waker.set(self.1);
            current.scope.replace(self.0.take())
        });
    }
}

#[inline]
#[track_caller]
pub(super) fn scope() -> Rc<Node> {
    match with(|current| current.scope.get()) {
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

/// The current scope, if `waker` is its own, so that marking it is as good as calling that.
#[inline(always)]
pub(super) fn scope_of(waker: &Waker) -> Option<*const Node> {
    with(|current| (current.waker.get() == waker.data().addr()).then(|| current.scope.address()))
}

/// Whether there is a current scope.
#[inline]
pub(crate) fn is_polling() -> bool {
    with(|current| !current.scope.is_none())
}

/// A number above zero, and above every other that this thread has been given.
#[inline]
pub(crate) fn next_serial() -> u64 {
    with(|current| {
        current.serials.update(|serial| serial + 1);
        current.serials.get()
    })
}

/// A number that tells the current instant from every other on this thread.
#[inline]
pub(crate) fn instant() -> u64 {
    with(|current| current.instant.get())
}

/// The instant that the current one is feedback from, through any number of others, or else itself.
#[inline]
pub(crate) fn round() -> u64 {
    with(|current| current.round.get())
}

/// How often a loop may go round in the current instant.
#[inline]
pub(crate) fn turn_limit() -> u32 {
    with(|current| current.turn_limit.get())
}

/// The program whose instant it is.
#[inline]
pub(crate) fn running_program() -> Option<Rc<Program>> {
    with(|current| current.program.get())
}

/// The program that the current scope lives in. It is the running one, or one that that includes.
#[inline]
pub(crate) fn scope_program() -> Option<Rc<Program>> {
    with(|current| current.scope.get()).and_then(|scope| scope.program())
}

/// The current scope's own time.
#[track_caller]
pub(crate) fn local_time() -> Nanos {
    scope().local_time()
}

/// Makes the running program fail when the instant ends, and stops every loop until then.
#[cold]
pub(crate) fn fail(error: ProgramError) {
    let Some(program) = running_program() else { outside() };
    with(|current| current.turn_limit.set(0));
    program.chores().failure.get_or_insert(error);
}

/// Has `owner` [review](Owner::review) itself when the instant ends, or now if there is none.
pub(crate) fn at_end_of_instant(owner: Weak<dyn Owner>) {
    if let Some(program) = running_program() {
        program.chores().reviews.push(owner);
    } else if let Some(owner) = owner.upgrade() {
        stack::with_room(|| owner.review());
    }
}
