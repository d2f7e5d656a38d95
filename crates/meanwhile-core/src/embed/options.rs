//! Starting a program with other settings than the defaults.

use std::future::poll_fn;
use std::time::Duration;

use futures_core::Stream;
use futures_sink::Sink;

use super::connection::serve;
use super::start::start_task;
use super::transport::Half;
use super::{ConnectionError, Embedded, Started, Stopped};
use crate::{Interpreter, IntoSig, Limits, Source};

/// Settings for [`start`](super::start) and [`connect`](super::connect).
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::embed::{ConnectionError, StartOptions};
/// # use meanwhile_core::emit;
/// # use tokio_util::codec::{Framed, LinesCodec};
/// # #[tokio::main(flavor = "current_thread", start_paused = true)]
/// # async fn main() {
/// let (socket, _never_read) = tokio::io::duplex(4);
/// let options = StartOptions::new().with_write_timeout(Duration::from_secs(30));
/// let program = options.connect(Framed::new(socket, LinesCodec::new()), |_| emit("Hello?"));
/// assert!(matches!(program.await, Err(ConnectionError::WriteTimedOut)));
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct StartOptions {
    pub(super) limits: Limits,
    pub(super) write_timeout: Option<Duration>,
}

impl StartOptions {
    /// The default limits, and no write timeout.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Ends a connection with [`ConnectionError::WriteTimedOut`] when its sink has had no room for a
    /// message for this long, or takes this long to close.
    ///
    /// A program does not run while its sink is full, so none of its own timeouts can do this.
    ///
    /// # Panics
    ///
    /// The connection panics at its first full sink if the runtime was built without timers.
    #[must_use]
    pub fn with_write_timeout(self, timeout: Duration) -> Self {
        Self { write_timeout: Some(timeout), ..self }
    }

    /// Like [`start`](super::start), with these settings.
    ///
    /// # Cancel safety
    ///
    /// Dropping what it gives cancels the program.
    #[track_caller]
    pub fn start<F>(self, make: impl FnOnce() -> F + Send + 'static) -> Started<F::Output>
    where
        F: IntoFuture<Output: Send + 'static, IntoFuture: 'static> + 'static,
    {
        start_task(move || {
            let mut program = Embedded::from(Interpreter::react(make()).with_limits(self.limits));
            poll_fn(move |cx| program.poll_finish(cx).map_err(Stopped::Failed))
        })
    }

    /// Like [`connect`](super::connect), with these settings.
    ///
    /// # Cancel safety
    ///
    /// Dropping what it gives drops the program and the transport, and flushes nothing.
    #[track_caller]
    pub fn connect<T, I, Read, S>(
        self,
        transport: T,
        make: impl FnOnce(Source<I>) -> S + Send + 'static,
    ) -> Started<S::Output, ConnectionError<Read, T::Error>>
    where
        T: Stream<Item = Result<I, Read>> + Sink<S::Form, Error: Send> + Send + 'static,
        I: Clone + 'static,
        Read: Send + 'static,
        S: IntoSig<Output: Send> + 'static,
    {
        start_task(move || {
            let half = Half::new(transport);
            serve((half.other(), half), self, make)
        })
    }

    /// Like [`connect_halves`](super::connect_halves), with these settings.
    ///
    /// # Cancel safety
    ///
    /// As for `connect`.
    #[track_caller]
    pub fn connect_halves<W, I, Read, S>(
        self,
        stream: impl Stream<Item = Result<I, Read>> + Send + 'static,
        sink: W,
        make: impl FnOnce(Source<I>) -> S + Send + 'static,
    ) -> Started<S::Output, ConnectionError<Read, W::Error>>
    where
        W: Sink<S::Form, Error: Send> + Send + 'static,
        I: Clone + 'static,
        Read: Send + 'static,
        S: IntoSig<Output: Send> + 'static,
    {
        start_task(move || serve((Half::new(stream), Half::new(sink)), self, make))
    }
}
