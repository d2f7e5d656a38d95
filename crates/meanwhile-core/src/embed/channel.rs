//! Tokio's channels as sources and signals.

use futures_core::Stream;
use tokio::sync::{broadcast, mpsc, watch};
use tokio_stream::StreamExt;
use tokio_stream::wrappers::errors::BroadcastStreamRecvError;
use tokio_stream::wrappers::{
    BroadcastStream, ReceiverStream, UnboundedReceiverStream, WatchStream,
};

use crate::sealed::Sealed;
use crate::{Lagged, Sig, Source};

/// The receiving end of one of tokio's channels. It is sealed.
///
/// | Channel | Gives | When the program is slower than the sender |
/// |---|---|---|
/// | `mpsc` | every message | the sender waits, if the channel is bounded |
/// | `watch` | the current value, then each new one | values in between are skipped |
/// | `broadcast` | every message as `Ok` | an `Err(`[`Lagged`]`)` stands in for those it missed |
pub trait Receiver: Sealed {
    /// What it gives.
    type Item: Clone + 'static;

    #[doc(hidden)]
    fn into_stream(self) -> impl Stream<Item = Self::Item> + 'static;
}

/// A source that occurs once for each message, as by [`Source::from_stream`].
///
/// ```
/// # use meanwhile_core::{both, embed::{run, source}};
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() {
/// let (sender, receiver) = tokio::sync::mpsc::channel(1);
/// sender.send("hello").await.unwrap();
/// let message = source(receiver);
/// assert_eq!(run(both(message.next(), message.next())).await, Ok(("hello", "hello")));
/// # }
/// ```
pub fn source<C: Receiver>(receiver: C) -> Source<C::Item> {
    Source::pulling(receiver.into_stream(), usize::MAX)
}

/// A signal that emits each message and ends when the channel closes, as by [`Sig::from_stream`].
///
/// ```
/// # use meanwhile_core::embed::{run, signal};
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() {
/// let (_sender, volume) = tokio::sync::watch::channel(11);
/// assert_eq!(run(signal(volume).find(|&volume| volume > 10)).await, Ok(Some(11)));
/// # }
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn signal<C: Receiver>(receiver: C) -> Sig<C::Item> {
    Sig::pulling(receiver.into_stream(), usize::MAX)
}

impl<T> Sealed for mpsc::Receiver<T> {}
impl<T> Sealed for mpsc::UnboundedReceiver<T> {}
impl<T> Sealed for watch::Receiver<T> {}
impl<T> Sealed for broadcast::Receiver<T> {}

impl<T: Clone + 'static> Receiver for mpsc::Receiver<T> {
    type Item = T;

    fn into_stream(self) -> impl Stream<Item = T> + 'static {
        ReceiverStream::new(self)
    }
}

impl<T: Clone + 'static> Receiver for mpsc::UnboundedReceiver<T> {
    type Item = T;

    fn into_stream(self) -> impl Stream<Item = T> + 'static {
        UnboundedReceiverStream::new(self)
    }
}

impl<T: Clone + Send + Sync + 'static> Receiver for watch::Receiver<T> {
    type Item = T;

    fn into_stream(self) -> impl Stream<Item = T> + 'static {
        WatchStream::new(self)
    }
}

impl<T: Clone + Send + 'static> Receiver for broadcast::Receiver<T> {
    type Item = Result<T, Lagged>;

    fn into_stream(self) -> impl Stream<Item = Self::Item> + 'static {
        let lagged = |BroadcastStreamRecvError::Lagged(missed)| Lagged::by(missed);
        BroadcastStream::new(self).map(move |message| message.map_err(lagged))
    }
}
