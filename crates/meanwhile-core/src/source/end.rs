//! The end of a source's stream.

use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use super::Source;
use super::channel::Channel;
use crate::kernel::{Node, Target, Wait};
use crate::observer::{self, Event};

impl<T: Clone + 'static> Source<T> {
    /// Completes when the [stream](Self::from_stream) of this source has ended and all its items have
    /// occurred, in an instant of its own. Any other source never ends.
    ///
    /// To see the end it pulls one item ahead, which is kept until something awaits the source. It does
    /// not wait for the last item to be dealt with, so race it against the wait for an item, as here,
    /// and not against work that must finish.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source, race};
    /// let letters = Source::from_stream(futures::stream::iter(['o', 'k']));
    /// let driver = Driver::react(async move {
    ///     let mut word = String::new();
    ///     while let Some(letter) = race(letters.next(), letters.ended()).await.left() {
    ///         word.push(letter);
    ///     }
    ///     word
    /// });
    /// assert_eq!(driver.result().unwrap(), "ok");
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping or freezing it loses neither an item nor the end: a wait that begins or is resumed
    /// after the end completes too.
    #[doc(alias("closed", "eof"))]
    pub fn ended(&self) -> impl Future<Output = ()> + use<T> {
        let (end, mut wait) = (Rc::new(End(self.0.clone())), Wait::default());
        poll_fn(move |cx| {
            if wait.take_occurrence().is_some() {
                wait.end();
                return Poll::Ready(());
            }
            end.0.pass_on_panic();
            if wait.renew(cx).is_none() {
                end.clone().add(wait.begin(end.clone(), cx));
                if end.0.stream().is_some() {
                    observer::notice(|| Event::UsedUnseen(None));
                }
            }
            Poll::Pending
        })
    }

    /// Whether anything has ever awaited the end of its stream.
    #[cfg(feature = "tokio")]
    pub(crate) fn was_end_awaited(&self) -> bool {
        self.0.stream().is_some_and(|stream| stream.was_end_awaited.get())
    }
}

struct End<T>(Rc<Channel<T>>);

impl<T: Clone + 'static> Target for End<T> {
    fn add(self: Rc<Self>, wait: &Rc<Node>) {
        if let Some(stream) = self.0.stream() {
            stream.demand_end(&self.0, wait);
        }
    }

    fn remove(self: Rc<Self>, wait: &Node) {
        if let Some(stream) = self.0.stream() {
            stream.end_waits.remove(wait);
        }
    }

    fn describe(&self) -> Option<String> {
        Some(format!("the end of {}", self.0.name()))
    }
}
