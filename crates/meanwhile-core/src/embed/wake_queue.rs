//! Waking the tasks of a current-thread runtime from other threads, a batch at a time.
//!
//! Tokio signals such a runtime for each wake-up from outside, even while it is busy. With I/O
//! enabled that is a system call.

use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::task::{Context, Wake, Waker};

#[derive(Debug, Default)]
pub(super) struct WakeQueue(Mutex<Batch>);

#[derive(Debug, Default)]
struct Batch {
    tasks: Vec<Arc<QueuedWaker>>,
    /// That of the runtime's own future, until the first of a batch has called it.
    runtime: Option<Waker>,
}

#[derive(Debug)]
struct QueuedWaker {
    task: Waker,
    queue: Weak<WakeQueue>,
    is_queued: AtomicBool,
}

impl WakeQueue {
    /// One that wakes `task` by way of this queue.
    pub(super) fn waker_for(queue: &Weak<Self>, task: &Waker) -> Waker {
        let (queue, task) = (queue.clone(), task.clone());
        Arc::new(QueuedWaker { task, queue, is_queued: AtomicBool::new(false) }).into()
    }

    /// For the runtime's own future: wakes all that are queued.
    pub(super) fn wake_all(&self, cx: &Context<'_>) {
        let next = Batch { tasks: Vec::new(), runtime: Some(cx.waker().clone()) };
        let batch = mem::replace(&mut *self.batch(), next);
        for waker in batch.tasks {
            // A swap, so that the task sees what was written by those who found it queued.
            waker.is_queued.swap(false, Ordering::AcqRel);
            waker.task.wake_by_ref();
        }
    }

    fn batch(&self) -> MutexGuard<'_, Batch> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Wake for QueuedWaker {
    fn wake(self: Arc<Self>) {
        if !self.is_queued.swap(true, Ordering::AcqRel)
            && let Some(queue) = self.queue.upgrade()
        {
            let mut batch = queue.batch();
            batch.tasks.push(self);
            let runtime = batch.runtime.take();
            drop(batch);
            if let Some(runtime) = runtime {
                runtime.wake();
            }
        }
    }
}
