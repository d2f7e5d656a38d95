//! A program on another thread.

use std::any::Any;
use std::convert::Infallible;
use std::fmt;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinHandle;

use super::Pool;
use crate::ProgramError;

/// A program that a [`Pool`] runs. It takes events of type `E`, and awaiting it gives its result.
///
/// It is `Send` and `Sync`. Dropping it cancels the program, with all its timers and I/O. By the
/// time that it gives any outcome, the program has been dropped and its destructors have run.
///
/// Inside another program it is a foreign future: it ties with nothing, and freezing a wait for it
/// does not freeze the program behind it.
#[must_use = "dropping the handle cancels the program"]
pub struct Handle<E, R = ()> {
    pub(super) events: mpsc::Sender<E>,
    /// It is never aborted: it only watches the program's own task, and would end before that.
    pub(super) task: JoinHandle<Result<R, Stopped>>,
    /// The program runs for as long as this is kept.
    pub(super) keep_running: Mutex<Option<oneshot::Sender<Infallible>>>,
    /// Keeps the threads alive.
    pub(super) _pool: Pool,
}

impl<E, R> Handle<E, R> {
    /// Sends an event, which occurs in an instant of its own as soon as the program awaits one.
    ///
    /// Events never tie. It waits while the program's queue is full, and keeps its place if it is
    /// frozen then. If this future is dropped, the event is not sent.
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
        self.keep_running.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    /// Whether the program has been dropped, so that awaiting the handle would not wait.
    pub fn is_done(&self) -> bool {
        self.task.is_finished()
    }
}

impl<E, R> Future for Handle<E, R> {
    type Output = Result<R, Stopped>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.task).poll(cx).map(|joined| match joined {
            Ok(outcome) => outcome,
            Err(error) => {
                Err(error.try_into_panic().map_or(Stopped::Cancelled, Stopped::from_panic))
            }
        })
    }
}

impl<E, R> fmt::Debug for Handle<E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").field("is_done", &self.is_done()).finish_non_exhaustive()
    }
}

/// Why a program gave no result.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// [`Handle::cancel`] was called.
    Cancelled,
    /// It panicked with this message. Other programs on its thread are unharmed.
    Panicked(String),
    /// The interpreter gave up on it.
    Failed(ProgramError),
}

impl Stopped {
    fn from_panic(payload: Box<dyn Any + Send>) -> Self {
        let text = payload.downcast_ref::<&str>().copied();
        let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
        Self::Panicked(text.unwrap_or("a panic with no message").into())
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cancelled => f.write_str("the program was cancelled"),
            Self::Panicked(message) => write!(f, "the program panicked: {message}"),
            Self::Failed(error) => write!(f, "the program failed: {error}"),
        }
    }
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Stopped {}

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
