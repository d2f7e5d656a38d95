//! What an embedded program wakes, which also tells its host when that first happened.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::task::{Context, Wake, Waker};

use tokio::task::coop;
use tokio::time::Instant;

pub(super) struct HostWaker(Mutex<State>);

struct State {
    task: Waker,
    /// Nothing that awaits an instant arrived before this. There is none while nothing does.
    waiting_since: Option<Instant>,
}

/// Stands among the wakers that tokio has put off until the task has yielded, and goes with them.
pub(super) struct Deferred(Arc<HostWaker>);

impl HostWaker {
    pub(super) fn new(task: Waker) -> Arc<Self> {
        Arc::new(Self(Mutex::new(State { task, waiting_since: None })))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set_task(&self, task: &Waker) {
        self.state().task.clone_from(task);
    }

    /// Nothing that awaits an instant arrived before this.
    pub(super) fn waiting_since(&self) -> Option<Instant> {
        self.state().waiting_since
    }

    /// `ready_at` gives the time that the program has reached, if something still awaits an instant.
    /// Returns whether it does.
    pub(super) fn note(&self, ready_at: impl FnOnce() -> Option<Instant>) -> bool {
        let since = &mut self.state().waiting_since;
        *since = ready_at().map(|time| since.map_or(time, |since| since.min(time)));
        since.is_some()
    }

    /// For when the task's cooperative budget has run out. What this gives is gone, and the task is
    /// woken, once tokio has woken the futures that it turned away for that.
    pub(super) fn defer(self: &Arc<Self>) -> Weak<Deferred> {
        let deferred = Arc::new(Deferred(self.clone()));
        let weak = Arc::downgrade(&deferred);
        _ = coop::poll_proceed(&mut Context::from_waker(&deferred.into()));
        weak
    }
}

impl Wake for HostWaker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        let mut state = self.state();
        state.waiting_since.get_or_insert_with(Instant::now);
        state.task.wake_by_ref();
    }
}

impl Wake for Deferred {
    fn wake(self: Arc<Self>) {}
}

impl Drop for Deferred {
    fn drop(&mut self) {
        self.0.state().task.wake_by_ref();
    }
}
