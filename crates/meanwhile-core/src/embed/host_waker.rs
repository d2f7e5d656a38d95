//! What an embedded program wakes, which also tells its host when that first happened.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::task::{Context, Wake, Waker};
use std::time::Duration;

use tokio::task::coop;
use tokio::time::Instant;

use crate::clock::{Nanos, nanos};

const NOTHING_WAITS: Nanos = Nanos::MAX;

pub(super) struct HostWaker {
    pub(super) task: Waker,
    /// The moment of the program's time zero.
    pub(super) start: Instant,
    /// Nothing that awaits an instant arrived before this time of the program's.
    waiting_since: AtomicU64,
}

impl HostWaker {
    pub(super) fn new(task: Waker, start: Instant) -> Arc<Self> {
        Arc::new(Self { task, start, waiting_since: NOTHING_WAITS.into() })
    }

    /// One that takes over from this, for another task.
    pub(super) fn for_task(&self, task: Waker) -> Arc<Self> {
        let waiting_since = self.waiting_since.load(Relaxed).into();
        Arc::new(Self { task, start: self.start, waiting_since })
    }

    /// Nothing that awaits an instant arrived before this.
    pub(super) fn waiting_since(&self) -> Option<Duration> {
        let since = self.waiting_since.load(Relaxed);
        (since != NOTHING_WAITS).then(|| Duration::from_nanos(since))
    }

    /// Notes whether something still awaits an instant, now that the program has reached `time`.
    #[inline]
    pub(super) fn note(&self, is_ready: bool, time: Duration) {
        if is_ready {
            self.waiting_since.fetch_min(nanos(time), Relaxed);
        } else {
            self.waiting_since.store(NOTHING_WAITS, Relaxed);
        }
    }
}

impl Wake for HostWaker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if self.waiting_since.load(Relaxed) == NOTHING_WAITS {
            self.waiting_since.fetch_min(nanos(self.start.elapsed()), Relaxed);
        }
        self.task.wake_by_ref();
    }
}

/// Stands among the wakers that tokio has put off until the task has yielded, and goes with them.
pub(super) struct Deferred(Mutex<Waker>);

impl Deferred {
    /// For when the task's cooperative budget has run out. What this gives is gone, and `task` is
    /// woken, once tokio has woken the futures that it turned away for that.
    pub(super) fn begin(task: &Waker) -> Weak<Self> {
        let deferred = Arc::new(Self(task.clone().into()));
        let weak = Arc::downgrade(&deferred);
        _ = coop::poll_proceed(&mut Context::from_waker(&deferred.into()));
        weak
    }

    pub(super) fn set_task(&self, task: &Waker) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone_from(task);
    }
}

impl Wake for Deferred {
    fn wake(self: Arc<Self>) {}
}

impl Drop for Deferred {
    fn drop(&mut self) {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner).wake_by_ref();
    }
}
