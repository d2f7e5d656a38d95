//! The parts of wakers and queues that other threads hold.

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Wake, Waker};

use slab::Slab;

use super::{Registration, Ticket};
use crate::observer;

/// The half of a waker that other threads hold.
#[derive(Default)]
pub(crate) struct Alarm {
    /// A program has at most one ticket of each task in its queue.
    pub(super) is_queued: AtomicBool,
    /// It has been called by code that has no observer.
    pub(super) was_woken_unobserved: AtomicBool,
    pub(super) address: Mutex<Option<(Arc<Inbox>, Ticket)>>,
}

/// The half of a program's queue that other threads hold.
#[derive(Default)]
pub(super) struct Inbox {
    pub(super) has_tickets: AtomicBool,
    pub(super) contents: Mutex<(Vec<Ticket>, Option<Waker>)>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Inbox {
    pub(super) fn push(&self, ticket: Ticket) {
        let host = {
            let (tickets, host) = &mut *lock(&self.contents);
            tickets.push(ticket);
            self.has_tickets.store(true, Ordering::Release);
            host.clone()
        };
        if let Some(host) = host {
            host.wake();
        }
    }
}

thread_local! {
    /// The alarm of the scope that is about to be polled, which its relays need not ring.
    static RELAYING: Cell<*const Alarm> = const { Cell::new(ptr::null()) };
}

/// Calls the wakers of foreign combinators inside the scope that has `own`.
pub(crate) fn relay(own: Option<&Registration>, relays: impl Iterator<Item = Waker>) {
    struct Restore(*const Alarm);

    impl Drop for Restore {
        fn drop(&mut self) {
            RELAYING.set(self.0);
        }
    }

    let _restore = Restore(RELAYING.replace(own.map_or(ptr::null(), |it| Arc::as_ptr(&it.alarm))));
    relays.for_each(Waker::wake);
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if RELAYING.get() == Arc::as_ptr(self) {
            return;
        }
        if !observer::is_present() {
            self.was_woken_unobserved.store(true, Ordering::Relaxed);
        }
        if !self.is_queued.swap(true, Ordering::AcqRel) {
            let address = lock(&self.address).clone();
            if let Some((inbox, ticket)) = address {
                inbox.push(ticket);
            }
        }
    }
}

/// A waker that calls those of the tasks in several programs.
#[derive(Default)]
pub(crate) struct FanOut(Mutex<Slab<Waker>>);

impl FanOut {
    /// Returns the key to remove it by.
    pub(crate) fn add(&self, task: &Registration) -> usize {
        lock(&self.0).insert(task.waker.clone())
    }

    pub(crate) fn remove(&self, key: usize) {
        lock(&self.0).remove(key);
    }
}

impl Wake for FanOut {
    fn wake(self: Arc<Self>) {
        lock(&self.0).iter().for_each(|(_, waker)| waker.wake_by_ref());
    }
}
