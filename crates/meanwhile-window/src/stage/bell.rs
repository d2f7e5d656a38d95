//! Waking a host from other threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Wake;

/// Rings once until it is answered, so that a flood of wake-ups cannot fill the host's event queue.
pub(super) struct Bell {
    is_ringing: AtomicBool,
    ring: Box<dyn Fn() + Send + Sync>,
}

impl Bell {
    pub(super) fn new(ring: impl Fn() + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self { is_ringing: AtomicBool::new(false), ring: Box::new(ring) })
    }

    /// Call this before looking for work: what comes later then rings again.
    pub(super) fn answer(&self) {
        // A swap, to acquire the work of a waker that found it ringing.
        self.is_ringing.swap(false, Ordering::AcqRel);
    }
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if !self.is_ringing.swap(true, Ordering::AcqRel) {
            (self.ring)();
        }
    }
}
