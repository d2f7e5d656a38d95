//! Streams from outside, as sources and signals.

use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::Stream;
use pin_project_lite::pin_project;

use super::Source;
use crate::Sig;
use crate::fork::Realm;
use crate::sig::machine::Step;

impl<T: Clone + 'static> Source<T> {
    /// A source that occurs once for each item of `stream`, each in an instant of its own.
    ///
    /// An item is pulled only while something running awaits the source, so none is lost to a busy
    /// or frozen program, or to a race that the wait loses, and a bounded channel holds its
    /// producer back. After the stream's end the source does not occur again; use
    /// [`Sig::from_stream`] to see the end.
    ///
    /// The stream is for one program at a time. It is polled between instants, so it cannot itself
    /// await sources, timers or frames of Meanwhile.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source, sleep};
    /// let letters = Source::from_stream(futures::stream::iter(['a', 'b', 'c']));
    /// let mut driver = Driver::react(async move {
    ///     let first = letters.next().await;
    ///     sleep(Duration::from_secs(1)).await;
    ///     [first, letters.next().await]
    /// });
    /// assert_eq!(driver.advance(Duration::from_secs(1)).result(), Some(&['a', 'b']));
    /// ```
    pub fn from_stream(stream: impl Stream<Item = T> + 'static) -> Self {
        Realm::current().inspect(|realm| realm.spoil());
        let source = Self::new();
        source.0.pump_from(Box::pin(stream));
        source
    }
}

impl<A: Clone> Sig<A> {
    /// The signal that emits each item of `stream` in an instant of its own, and ends with it.
    ///
    /// Items are pulled as for [`Source::from_stream`], so a frozen signal leaves them in the stream.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Sig};
    /// let mut driver = Driver::new(Sig::from_stream(futures::stream::iter([1, 2])));
    /// assert_eq!((driver.emissions(), driver.result()), (vec![1, 2], Some(&())));
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn from_stream(stream: impl Stream<Item = A> + 'static) -> Self {
        let source = Source::from_stream(WithEnd { stream: Some(stream) }).named("from a stream");
        let mut items = source.occurrences().into_machine();
        Self::from_fn(move |cx| match items.step(cx) {
            Step::Emit(item) | Step::Last(item) => item.map_or(Step::End(()), Step::Last),
            Step::Pending | Step::End(()) => Step::Pending,
        })
    }
}

pin_project! {
    /// Gives each item as `Some`, and then one `None`.
    struct WithEnd<S> {
        #[pin]
        stream: Option<S>,
    }
}

impl<S: Stream> Stream for WithEnd<S> {
    type Item = Option<S::Item>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut slot = self.project().stream;
        let Some(stream) = slot.as_mut().as_pin_mut() else { return Poll::Ready(None) };
        stream.poll_next(cx).map(|item| {
            if item.is_none() {
                slot.set(None);
            }
            Some(item)
        })
    }
}
