//! A program on another thread.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::sync::mpsc;

use super::{Pool, Started, Stopped};

/// A program that a [`Pool`] runs. It takes events of type `E`, and awaiting it gives its result.
///
/// It is `Send` and `Sync`. By the time that it gives any outcome, the program has been dropped and
/// its destructors have run.
///
/// # Cancel safety
///
/// Dropping it cancels the program, with all its timers and I/O; await `&mut handle` to keep it.
/// Inside another program it is a foreign future: it ties with nothing, and freezing a wait for it
/// does not freeze the program behind it.
#[must_use = "dropping the handle cancels the program"]
pub struct Handle<E, R = ()> {
    pub(super) events: mpsc::Sender<E>,
    pub(super) program: Started<R>,
    /// Keeps the threads alive.
    pub(super) _pool: Pool,
}

impl<E, R> Handle<E, R> {
    /// Sends an event, which occurs in an instant of its own as soon as the program awaits one.
    ///
    /// Events never tie. It waits while the program's queue is full.
    ///
    /// # Cancel safety
    ///
    /// If this future is dropped, the event is not sent. If it is frozen, it keeps its place in the
    /// queue.
    ///
    /// # Errors
    ///
    /// Gives the event back if the program has stopped, or has dropped its source.
    pub async fn send(&self, event: E) -> Result<(), Closed<E>> {
        self.events.send(event).await.map_err(|error| Closed(error.0))
    }

    /// The program's queue of events, to be cloned into other tasks. It does not keep the program
    /// alive.
    pub fn sender(&self) -> &mpsc::Sender<E> {
        &self.events
    }

    /// Has the program dropped as soon as it yields its thread. Awaiting the handle waits for that,
    /// and gives [`Stopped::Cancelled`] unless the program had ended already.
    pub fn cancel(&self) {
        self.program.cancel();
    }

    /// Whether the program has been dropped, so that awaiting the handle would not wait.
    pub fn is_done(&self) -> bool {
        self.program.is_done()
    }
}

impl<E, R> Future for Handle<E, R> {
    type Output = Result<R, Stopped>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.program).poll(cx)
    }
}

impl<E, R> fmt::Debug for Handle<E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").field("is_done", &self.is_done()).finish_non_exhaustive()
    }
}

/// An event that could not be sent, because nothing is left to receive it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Closed<E>(pub E);

impl<E> fmt::Debug for Closed<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<E> fmt::Display for Closed<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the program takes no more events; await its handle to learn why")
    }
}

impl<E> std::error::Error for Closed<E> {}
