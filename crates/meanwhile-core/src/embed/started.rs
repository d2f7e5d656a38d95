//! A program that runs as a task.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::task::{Context, Poll};

use tokio::task::JoinHandle;
use tracing::{Instrument, Span};

use super::Stopped;
use super::pinned::Pinned;
use super::threads::Place;
use crate::Panicked;

/// A running program, from [`start`](super::start) or [`connect`](super::connect). Awaiting it gives
/// its result.
///
/// It is `Send` and `Sync`, so it can be passed to `tokio::spawn`, a `JoinSet` or a `TaskTracker`. By
/// the time that it gives an outcome other than [`Stopped::Moved`], the program has been dropped and
/// its destructors have run.
///
/// # Cancel safety
///
/// Dropping it cancels the program, with all its timers and I/O. To use it in a `select!` and keep
/// the program running, await `&mut started`. Inside another program it is a foreign future: it ties
/// with nothing, and freezing a wait for it does not freeze the program behind it.
#[must_use = "dropping it cancels the program; await it, or pass it to `tokio::spawn`"]
pub struct Started<R, E = Stopped> {
    task: JoinHandle<Result<R, E>>,
    /// It was cancelled before its task had finished.
    is_cancelled: AtomicBool,
    has_moved: Arc<AtomicBool>,
}

impl<R: Send + 'static, E: From<Stopped> + Send + 'static> Started<R, E> {
    /// The future is made and dropped inside its task, so that this learns of a panic in either, and
    /// has no outcome until both are over.
    pub(super) fn on<F: Future<Output = Result<R, E>> + 'static>(
        place: Place,
        span: Span,
        make: impl FnOnce() -> F + Send + 'static,
    ) -> Self {
        let pinned = Pinned::new(make, place.thread);
        let has_moved = pinned.has_moved.clone();
        let task = place.runtime.spawn(pinned.instrument(span));
        Self { task, is_cancelled: AtomicBool::new(false), has_moved }
    }
}

impl<R, E> Started<R, E> {
    /// Has the program dropped as soon as it yields its thread. Awaiting this waits for that, and
    /// gives [`Stopped::Cancelled`] unless the program had ended already.
    pub fn cancel(&self) {
        self.is_cancelled.fetch_or(!self.is_done(), Relaxed);
        self.task.abort();
    }

    /// Whether the program has been dropped, so that awaiting this would not wait.
    pub fn is_done(&self) -> bool {
        self.task.is_finished()
    }
}

impl<R, E: From<Stopped>> Future for Started<R, E> {
    type Output = Result<R, E>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.task).poll(cx).map(|joined| match joined {
            _ if self.has_moved.load(Relaxed) => Err(Stopped::Moved.into()),
            Ok(outcome) if !self.is_cancelled.load(Relaxed) => outcome,
            Err(error) if error.is_panic() => {
                Err(Stopped::Panicked(Panicked::with(error.into_panic()).message).into())
            }
            _ => Err(Stopped::Cancelled.into()),
        })
    }
}

impl<R, E> Drop for Started<R, E> {
    fn drop(&mut self) {
        self.task.abort();
    }
}

impl<R, E> fmt::Debug for Started<R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Started").field("is_done", &self.is_done()).finish_non_exhaustive()
    }
}
