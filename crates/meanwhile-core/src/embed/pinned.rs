//! A future that is not `Send`, as a task of a current-thread runtime.

use std::mem;
use std::pin::Pin;
use std::sync::Weak;
use std::task::{Context, Poll, Waker};

use send_wrapper::SendWrapper;

use super::Stopped;
use super::wake_queue::WakeQueue;

/// It makes its future on the thread that first polls it, and never touches that from another.
///
/// A current-thread runtime keeps its tasks on one thread only for as long as no other calls its
/// `block_on` or drops it.
pub(super) struct Pinned<M, F> {
    make: Option<M>,
    future: Option<SendWrapper<Pin<Box<F>>>>,
    wake_queue: Option<Weak<WakeQueue>>,
    /// The one for that queue, from the first poll on. A task's own waker never changes.
    waker: Option<Waker>,
}

impl<M, F> Pinned<M, F> {
    pub(super) fn new(make: M, wake_queue: Option<Weak<WakeQueue>>) -> Self {
        Self { make: Some(make), future: None, wake_queue, waker: None }
    }
}

impl<M: FnOnce() -> F, F: Future<Output = Result<R, E>>, R, E: From<Stopped>> Future
    for Pinned<M, F>
{
    type Output = Result<R, E>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        if let Some(make) = self.make.take() {
            self.future = Some(SendWrapper::new(Box::pin(make())));
            self.waker =
                self.wake_queue.take().map(|it| WakeQueue::waker_for(it, cx.waker().clone()));
        }
        let Self { future, waker, .. } = &mut *self;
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
        // Its destructors could race with what it shares with its own thread.
        mem::forget(self.future.take_if(|future| !future.valid()));
    }
}
