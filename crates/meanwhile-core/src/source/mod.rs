//! Typed events.

mod channel;
mod replay;
mod stream;
mod subscription;

use std::fmt;
use std::panic::Location;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};

pub use subscription::{Lagged, Subscription};

use crate::Sig;
use crate::kernel::{NodeId, ProgramId, Wait};
use crate::sig::machine::Step;
use channel::Channel;

/// A kind of event, whose occurrences carry a `T`. Clones are the same source.
///
/// A host makes it occur with [`Occurrences::fire`](crate::Occurrences::fire), and a program with
/// [`send`](Self::send). Every running wait sees an occurrence; one that nobody awaits is not kept.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Source};
///
/// let key = Source::new();
/// let keys = key.clone();
/// let mut driver = Driver::react(async move { [keys.next().await, keys.next().await] });
/// assert_eq!(driver.fire(&key, 'o').fire(&key, 'k').result(), Some(&['o', 'k']));
/// ```
pub struct Source<T>(Rc<Channel<T>>);

/// Tells a source from every other that exists on its thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub(crate) NodeId);

impl<T: Clone + 'static> Source<T> {
    /// A new source, distinct from all others.
    pub fn new() -> Self {
        Self(Channel::new())
    }

    /// Gives it a name for the [tree of requests](crate::Requests), in place of its type's.
    pub fn named(self, name: &'static str) -> Self {
        self.0.hub().rename(("source", name));
        self
    }

    /// Waits for the first occurrence after the instant in which it is first polled.
    ///
    /// All running waits for the source tie, and each gets a clone of the value. While it is frozen
    /// it sees none. Dropping it withdraws the request, and affects no other wait.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source, both};
    /// let key = Source::new();
    /// let mut driver = Driver::react(both(key.next(), key.next()));
    /// assert_eq!(driver.fire(&key, 'a').result(), Some(&('a', 'a')));
    /// ```
    pub fn next(&self) -> Next<T> {
        Next { wait: Wait::default(), channel: self.0.clone() }
    }

    /// The signal that emits each occurrence, and never ends.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let key = Source::new();
    /// assert_eq!(Driver::new(key.occurrences()).fire(&key, 'o').fire(&key, 'k').emissions(), ['o', 'k']);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn occurrences(&self) -> Sig<T> {
        let mut next = self.next();
        Sig::from_fn(move |cx| next.step(cx))
    }

    /// Makes the source occur in the next instant, at the same time.
    ///
    /// A source occurs at most once an instant, so several sends take as many instants, in order.
    /// It reaches every program on this thread that awaits the source, and can be called from
    /// outside them. A program fails if more than [`Limits::turns`](crate::Limits::turns) of its
    /// sends are waiting on one source.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let n = Source::new();
    /// let own = n.clone();
    /// let mut driver = Driver::react(async move {
    ///     own.send(1);
    ///     own.send(2);
    ///     [own.next().await, own.next().await]
    /// });
    /// assert_eq!(driver.result(), Some(&[1, 2]));
    /// ```
    #[track_caller]
    pub fn send(&self, value: T) {
        self.0.send(value, Location::caller());
    }

    /// Its identity in [`Requests::sources`](crate::Requests::sources).
    pub fn id(&self) -> SourceId {
        SourceId(self.0.hub().id())
    }

    pub(crate) fn is_awaited_by(&self, program: ProgramId) -> bool {
        self.0.hub().is_awaited_by(program)
    }

    /// Whether a stream that fed this source would be pulled now.
    #[cfg(feature = "tokio")]
    pub(crate) fn wants_item(&self, program: ProgramId) -> bool {
        self.0.hub().wants_item(program)
    }

    /// Whether nothing else could ever await it.
    #[cfg(feature = "tokio")]
    pub(crate) fn is_unshared(&self) -> bool {
        Rc::strong_count(&self.0) == 1
    }

    /// Makes it occur in the instant that `program` has begun, or the next if it already has.
    #[inline]
    pub(crate) fn fire(&self, program: ProgramId, value: T) {
        self.0.fire(program, value);
    }
}

impl<T> Clone for Source<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone + 'static> Default for Source<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Source<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source<{}>", std::any::type_name::<T>())
    }
}

/// The future of [`Source::next`].
#[must_use = "a wait does not begin until it is awaited"]
pub struct Next<T: Clone + 'static> {
    // Dropped before the hub that it is listed with.
    wait: Wait,
    channel: Rc<Channel<T>>,
}

impl<T: Clone> Next<T> {
    /// Takes an occurrence and goes on waiting.
    #[inline]
    fn step(&mut self, cx: &Context<'_>) -> Step<T, ()> {
        if !self.wait.has_begun() {
            self.channel.tap();
        }
        match self.wait.occurrences(self.channel.hub(), cx) {
            Poll::Ready(serial) => Step::Last(self.channel.take(serial)),
            Poll::Pending => Step::Pending,
        }
    }
}

impl<T: Clone> Future for Next<T> {
    type Output = T;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T> {
        let Self { wait, channel } = self.get_mut();
        if !wait.has_begun() {
            channel.tap();
        }
        wait.occurrence(channel.hub(), cx).map(|serial| channel.take(serial))
    }
}

impl<T: Clone> Drop for Next<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(serial) = self.wait.untaken() {
            drop(self.channel.take(serial));
        }
    }
}

impl<T: Clone> fmt::Debug for Next<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Next<{}>", std::any::type_name::<T>())
    }
}
