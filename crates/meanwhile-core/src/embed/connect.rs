//! A program between a stream and a sink.

use std::{error, fmt};

use futures_core::Stream;
use futures_sink::Sink;

use super::{StartOptions, Started, Stopped};
use crate::{IntoSig, Source};

/// [Starts](super::start) a program that reads from `transport` and writes its emissions there.
///
/// The transport is a `Stream` and a `Sink`, such as a `Framed` socket or a WebSocket. For two
/// separate halves, use [`connect_halves`].
///
/// - Await the end of the input with [`Source::ended`], or the program outlives its peer: it runs on,
///   since a peer that has stopped writing may still be reading.
/// - A message is read only while the program awaits one, and the program's next instant waits until
///   the sink has taken the emissions of the last. So a flood makes nothing pile up, and nor does a
///   peer that does not read. To be rid of that one, set a
///   [write timeout](StartOptions::with_write_timeout).
/// - A loop that emits and never waits is one instant. Send a long answer as a
///   [`Sig::from_stream`](crate::Sig::from_stream), which has an instant for each item.
/// - What it emits is flushed whenever it waits. When it ends, fails or panics, the rest is flushed
///   and the sink is closed, and only then is there an outcome.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Source, embed};
/// # use tokio::io::{AsyncReadExt, AsyncWriteExt};
/// use tokio_util::codec::{Framed, LinesCodec};
///
/// # #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let (socket, mut client) = tokio::io::duplex(64);
/// let lines = Framed::new(socket, LinesCodec::new_with_max_length(1024));
/// let shouting = embed::connect(lines, |line: Source<String>| {
///     line.occurrences().map(|line| line.to_uppercase()).during(line.ended())
/// });
///
/// client.write_all(b"hello\n").await?;
/// client.shutdown().await?;
/// let mut answer = String::new();
/// client.read_to_string(&mut answer).await?;
/// assert_eq!(answer, "HELLO\n");
/// shouting.await?;
/// # Ok(()) }
/// ```
///
/// # Errors
///
/// An error in writing drops the program at once. An error in reading ends its input: a program that
/// has ever awaited [`ended`](Source::ended) is then left to finish, and any other is dropped. Either
/// way the outcome is the first error.
///
/// # Cancel safety
///
/// Dropping what it gives drops the program and the transport, and flushes nothing. To let the
/// program say goodbye, have it await a `CancellationToken`.
///
/// # Panics
///
/// Outside a tokio runtime.
#[doc(alias("serve", "framed", "websocket"))]
#[track_caller]
pub fn connect<T, I, Read, S>(
    transport: T,
    make: impl FnOnce(Source<I>) -> S + Send + 'static,
) -> Started<S::Output, ConnectionError<Read, T::Error>>
where
    T: Stream<Item = Result<I, Read>> + Sink<S::Form, Error: Send> + Send + 'static,
    I: Clone + 'static,
    Read: Send + 'static,
    S: IntoSig<Output: Send> + 'static,
{
    StartOptions::new().connect(transport, make)
}

/// Like [`connect`], for a stream and a sink that are two things, such as a child process's output
/// and input.
///
/// ```
/// # use futures::{StreamExt, channel::mpsc, stream};
/// # use meanwhile_core::{Source, embed};
/// # #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let numbers = stream::iter([1, 2, 3]).map(Ok::<_, std::io::Error>);
/// let (sink, sums) = mpsc::unbounded();
/// let add = |n: Source<u32>| n.occurrences().scan(0, |sum, n| sum + n).during(n.ended());
/// embed::connect_halves(numbers, sink, add).await?;
/// assert_eq!(sums.collect::<Vec<_>>().await, [0, 1, 3, 6]);
/// # Ok(()) }
/// ```
///
/// # Cancel safety
///
/// As for `connect`.
///
/// # Panics
///
/// Outside a tokio runtime.
#[track_caller]
pub fn connect_halves<W, I, Read, S>(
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
    StartOptions::new().connect_halves(stream, sink, make)
}

/// Why a [connected](connect) program gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConnectionError<Read, Write = Read> {
    /// The stream gave this error.
    Read(Read),
    /// The sink gave this error.
    Write(Write),
    /// The sink held the program up for longer than its
    /// [write timeout](StartOptions::with_write_timeout).
    WriteTimedOut,
    /// The program was cancelled, panicked or failed.
    Stopped(Stopped),
}

impl<Read, Write> From<Stopped> for ConnectionError<Read, Write> {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl<Read: fmt::Display, Write: fmt::Display> fmt::Display for ConnectionError<Read, Write> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(cause) => write!(f, "cannot read from the connection: {cause}"),
            Self::Write(cause) => write!(f, "cannot write to the connection: {cause}"),
            Self::WriteTimedOut => f.write_str("a write timed out, as the peer is not reading"),
            Self::Stopped(stopped) => stopped.fmt(f),
        }
    }
}

impl<Read, Write> error::Error for ConnectionError<Read, Write>
where
    Read: fmt::Debug + fmt::Display,
    Write: fmt::Debug + fmt::Display,
{
}
