//! Borrowing for the length of one call, so that marking and polling count no references and
//! allocate nothing. This is the core's only `unsafe`, and `docs/architecture.md` has what it saves.
//! Everything that it exports is safe, whatever the kernel does with it.
//!
//! # Invariants
//!
//! - A [`Loan`] is set only by [`Loan::lend`], from a borrow, and gets its last value back when that
//!   call returns or unwinds.
//! - No [`Link`] changes while its thread is [`reading`].
//! - A waker with [`VTABLE`] exists only inside [`lend_waker`], and is only ever lent by reference.
//!   A clone of it is an ordinary waker that owns its alarm.

#![expect(unsafe_code, reason = "cells, thread-locals and wakers lend only through raw pointers")]

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use std::task::{RawWaker, RawWakerVTable, Wake, Waker};

use crate::wake::Alarm;

/// What the innermost call of [`lend`](Self::lend) was given. It is neither `Send` nor `Sync`.
pub(crate) struct Loan<T>(Cell<*const T>);

impl<T> Loan<T> {
    pub(crate) const fn new() -> Self {
        Self(Cell::new(ptr::null()))
    }

    #[inline(always)]
    pub(crate) fn lend<R>(&self, value: Option<&Rc<T>>, action: impl FnOnce() -> R) -> R {
        struct Restore<'a, T>(&'a Cell<*const T>, *const T);

        impl<T> Drop for Restore<'_, T> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }

        let _restore = Restore(&self.0, self.0.replace(value.map_or(ptr::null(), Rc::as_ptr)));
        action()
    }

    #[inline(always)]
    pub(crate) fn address(&self) -> *const T {
        self.0.get()
    }

    #[inline(always)]
    pub(crate) fn peek<R>(&self, look: impl FnOnce(Option<&Rc<T>>) -> R) -> R {
        let address = self.0.get();
        // SAFETY: it is the pointer of an `Rc` that a caller further up this stack has borrowed, so
        // that outlives `look`. The copy is never dropped, and so leaves the count as it is.
        let value =
            (!address.is_null()).then(|| ManuallyDrop::new(unsafe { Rc::from_raw(address) }));
        look(value.as_deref())
    }
}

thread_local! {
    static IS_READING: Cell<bool> = const { Cell::new(false) };
}

/// Shows that no link on this thread can change. It is neither `Send` nor `Sync`.
pub(crate) struct Reading(PhantomData<*const ()>);

/// Calls `read`, which can borrow from links and must not change any. All the links of a thread are
/// thus like one `RefCell`, and a walk along them needs no guard for each step.
#[inline(always)]
pub(crate) fn reading<T>(read: impl FnOnce(&Reading) -> T) -> T {
    struct Restore(bool);

    impl Drop for Restore {
        #[inline(always)]
        fn drop(&mut self) {
            with!(IS_READING, |is_reading| is_reading.set(self.0));
        }
    }

    let _restore = Restore(with!(IS_READING, |is_reading| is_reading.replace(true)));
    read(&Reading(PhantomData))
}

/// An optional `Rc` that can be changed through a shared reference.
pub(crate) struct Link<T: ?Sized>(Cell<Option<Rc<T>>>);

impl<T: ?Sized> Link<T> {
    pub(crate) const fn new() -> Self {
        Self(Cell::new(None))
    }

    #[inline(always)]
    pub(crate) fn borrow<'a>(&'a self, _: &'a Reading) -> Option<&'a Rc<T>> {
        // SAFETY: only `replace` writes to the cell, and it refuses to while there is a `Reading`.
        unsafe { &*self.0.as_ptr() }.as_ref()
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Option<Rc<T>> {
        reading(|reading| self.borrow(reading).cloned())
    }

    #[inline(always)]
    pub(crate) fn address(&self) -> *const T
    where
        T: Sized,
    {
        reading(|reading| self.borrow(reading).map_or(ptr::null(), Rc::as_ptr))
    }

    #[inline(always)]
    pub(crate) fn is_none(&self) -> bool {
        reading(|reading| self.borrow(reading).is_none())
    }

    #[inline(always)]
    pub(crate) fn replace(&self, value: Option<Rc<T>>) -> Option<Rc<T>> {
        assert!(!with!(IS_READING, |is_reading| is_reading.get()), "links are being read");
        self.0.replace(value)
    }

    #[inline(always)]
    pub(crate) fn set(&self, value: Option<Rc<T>>) {
        self.replace(value);
    }

    #[inline(always)]
    pub(crate) fn take(&self) -> Option<Rc<T>> {
        self.replace(None)
    }
}

impl<T: ?Sized> Default for Link<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Asks the processor to fetch what is at `address`, which need not be anything.
#[inline(always)]
pub(crate) fn prefetch(address: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: it reads nothing and cannot fault, and every such processor has the instruction.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(ptr::without_provenance(address)) };
    }
    _ = address;
}

/// It is `Sync`, as it must be: a `&Waker` can be lent on to another thread.
pub(crate) type Slot = OnceLock<Arc<Alarm>>;

static VTABLE: RawWakerVTable = RawWakerVTable::new(clone, never_owned, wake_by_ref, never_owned);

/// Calls `poll` with a waker that costs nothing until it is cloned or called, which in most scopes
/// is never. Its data is the address of `slot`, which then gets its alarm.
#[inline(always)]
pub(crate) fn lend_waker<T>(slot: &Slot, poll: impl FnOnce(&Waker) -> T) -> T {
    // SAFETY: the functions of `VTABLE` are thread-safe, and need only that `slot` is alive. It
    // outlives the borrow that `poll` gets, and the waker is neither moved out nor dropped.
    poll(&ManuallyDrop::new(unsafe { Waker::new(ptr::from_ref(slot).cast(), &VTABLE) }))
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
