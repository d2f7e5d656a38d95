//! A waker that costs nothing until it is kept or called, which in most scopes is never.
//!
//! A real waker for each scope would take allocations and a table entry. This is the core's only
//! `unsafe`, and `docs/architecture.md` has what it saves.
//!
//! Invariant: a waker with [`VTABLE`] exists only inside [`lend`], points at that call's `Slot`, and
//! is only ever lent by reference. A clone of it is an ordinary waker that owns its alarm.

#![expect(unsafe_code, reason = "only a raw waker can borrow its data")]

use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::{Arc, OnceLock};
use std::task::{RawWaker, RawWakerVTable, Wake, Waker};

use super::Alarm;

/// It is `Sync`, as it must be: a `&Waker` can be lent on to another thread.
type Slot = OnceLock<Arc<Alarm>>;

static VTABLE: RawWakerVTable = RawWakerVTable::new(clone, never_owned, wake_by_ref, never_owned);

/// Calls `poll` with a waker, and gives its alarm if that was cloned or called.
#[inline(always)]
pub(crate) fn lend<T>(poll: impl FnOnce(&Waker) -> T) -> (T, Option<Arc<Alarm>>) {
    let slot = Slot::new();
    // SAFETY: the functions of `VTABLE` are thread-safe, and need only that `slot` is alive. It
    // outlives the borrow that `poll` gets, and the waker is neither moved out nor dropped.
    let waker = ManuallyDrop::new(unsafe { Waker::new(ptr::from_ref(&slot).cast(), &VTABLE) });
    (poll(&waker), slot.into_inner())
}

/// # Safety
///
/// `slot` must point at a `Slot` that lives for `'a`.
unsafe fn alarm<'a>(slot: *const ()) -> &'a Arc<Alarm> {
    // SAFETY: the caller says so.
    unsafe { &*slot.cast::<Slot>() }.get_or_init(Arc::default)
}

unsafe fn clone(slot: *const ()) -> RawWaker {
    // SAFETY: the module's invariant.
    unsafe { alarm(slot) }.clone().into()
}

unsafe fn wake_by_ref(slot: *const ()) {
    // SAFETY: the module's invariant.
    unsafe { alarm(slot) }.wake_by_ref();
}

fn never_owned(_: *const ()) {
    unreachable!("a lent waker is only ever borrowed");
}
