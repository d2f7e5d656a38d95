//! Which program the thread is running, and which scope it is polling.

use std::cell::Cell;
use std::rc::{Rc, Weak};

use super::{Node, Owner, Program};
use crate::clock::Nanos;
use crate::loan::Loan;
use crate::wake::HoldHosts;
use crate::{ProgramError, stack};

/// What [`instant`] and [`round`] give between instants.
pub(crate) const NO_INSTANT: u64 = 0;

thread_local! {
    static PROGRAM: Loan<Program> = const { Loan::new() };
    static SCOPE: Loan<Node> = const { Loan::new() };
    static SERIALS: Cell<u64> = const { Cell::new(0) };
}

/// Calls `run` with `program` running, and in no scope.
#[inline(always)]
pub(super) fn run<T>(program: &Rc<Program>, run: impl FnOnce() -> T) -> T {
    with!(PROGRAM, |current| current.lend(Some(program), inlined!(|| visit(None, run))))
}

/// Calls `poll` in a scope, or in none.
#[inline(always)]
pub(super) fn visit<T>(scope: Option<&Rc<Node>>, poll: impl FnOnce() -> T) -> T {
    with!(SCOPE, |current| current.lend(scope, poll))
}

/// Calls `action` with the program whose instant it is, if there is one.
#[inline(always)]
pub(super) fn with_program<T>(action: impl FnOnce(&Rc<Program>) -> T) -> Option<T> {
    with!(PROGRAM, |current| current.peek(inlined!(|program| program.map(action))))
}

#[inline(always)]
pub(super) fn with_scope<T>(action: impl FnOnce(&Rc<Node>) -> T) -> T {
    with!(SCOPE, |current| current.peek(inlined!(|it| action(it.unwrap_or_else(|| outside())))))
}

#[inline]
#[track_caller]
pub(super) fn scope() -> Rc<Node> {
    if is_polling() { with_scope(Rc::clone) } else { outside() }
}

#[cold]
#[track_caller]
fn outside() -> ! {
    panic!(
        "a Meanwhile computation was polled outside a Meanwhile runtime, where nothing could wake \
         it; run it in a `Window`, a `Driver`, an `Interpreter`, or with `meanwhile::embed::run`"
    )
}

/// Whether there is a current scope.
#[inline]
pub(crate) fn is_polling() -> bool {
    !with!(SCOPE, |scope| scope.address()).is_null()
}

/// A number above zero, and above every other that this thread has been given.
#[inline]
pub(crate) fn next_serial() -> u64 {
    with!(SERIALS, |serials| serials.replace(serials.get() + 1) + 1)
}

/// A number that tells the current instant from every other on this thread.
#[inline]
pub(crate) fn instant() -> u64 {
    with_program(|program| program.instant.get()).unwrap_or(NO_INSTANT)
}

/// The instant that the current one is feedback from, through any number of others, or else itself.
#[inline]
pub(crate) fn round() -> u64 {
    with_program(|program| program.round.get()).unwrap_or(NO_INSTANT)
}

/// How often a loop may go round in the current instant.
#[inline]
pub(crate) fn turn_limit() -> u32 {
    with_program(|program| program.turn_limit.get()).unwrap_or(u32::MAX)
}

#[inline]
pub(crate) fn running_program() -> Option<Rc<Program>> {
    with_program(Rc::clone)
}

/// The program that the current scope lives in. It is the running one, or one that that includes.
#[inline]
pub(crate) fn scope_program() -> Option<Rc<Program>> {
    is_polling().then(|| with_scope(|scope| scope.program()))?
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
    program.turn_limit.set(0);
    program.chores().failure.get_or_insert_with(|| error.into());
}

/// Has `owner` [review](Owner::review) itself when the instant ends, or now if there is none.
pub(crate) fn at_end_of_instant(owner: Weak<dyn Owner>) {
    if let Some(program) = running_program() {
        program.chores().reviews.push(owner);
    } else if let Some(owner) = owner.upgrade() {
        let _hold = HoldHosts::new();
        stack::with_room(|| owner.review());
    }
}
