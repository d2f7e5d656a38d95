//! A future that is not `Send`, as a task of a current-thread runtime.

use std::mem;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::task::{Context, Poll, Waker};

use send_wrapper::SendWrapper;
use tokio::runtime::Handle;

use super::Stopped;
use super::threads::OwnThread;
use super::wake_queue::WakeQueue;

/// It makes its future on the thread that first polls it, and never touches that from another.
///
/// A current-thread runtime keeps its tasks on one thread only for as long as no other calls its
/// `block_on` or drops it.
pub(super) struct Pinned<M, F> {
    make: Option<M>,
    future: Option<SendWrapper<Pin<Box<F>>>>,
    /// The one for a thread of ours, from the first poll on. A task's own waker never changes.
    waker: Option<Waker>,
    thread: Option<OwnThread>,
    /// Set if the future has had to be leaked.
    pub(super) has_moved: Arc<AtomicBool>,
}

impl<M, F> Pinned<M, F> {
    pub(super) fn new(make: M, thread: Option<OwnThread>) -> Self {
        Self { make: Some(make), future: None, waker: None, thread, has_moved: Arc::default() }
    }
}

impl<M: FnOnce() -> F, F: Future<Output = Result<R, E>>, R, E: From<Stopped>> Future
    for Pinned<M, F>
{
    type Output = Result<R, E>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { make, future, waker, thread, .. } = &mut *self;
        if let Some(make) = make.take() {
            *future = Some(SendWrapper::new(Box::pin(make())));
            let queued = |it: &OwnThread| WakeQueue::waker_for(&it.wake_queue, cx.waker());
            *waker = thread.as_ref().map(queued);
        }
        let cx = &mut Context::from_waker(waker.as_ref().unwrap_or(cx.waker()));
        match future.as_mut().filter(|future| future.valid()) {
            Some(future) => future.as_mut().poll(cx),
            None => Poll::Ready(Err(Stopped::Moved.into())),
        }
    }
}

impl<M, F> Unpin for Pinned<M, F> {}

impl<M, F> Drop for Pinned<M, F> {
    fn drop(&mut self) {
        let Some(future) = self.future.take() else { return };
        if future.valid() {
            // A runtime that shuts down has entered its own context.
            let _context =
                self.thread.as_ref().and_then(|it| it.lender.as_ref()).map(Handle::enter);
            drop(future);
        } else {
            // Its destructors could race with what it shares with its own thread.
            mem::forget(future);
            self.has_moved.store(true, Relaxed);
        }
    }
}
