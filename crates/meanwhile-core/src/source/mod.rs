//! Typed events.

mod channel;
mod end;
mod sends;
mod stream;
mod subscription;

use std::panic::Location;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};
use std::{fmt, ptr};

pub use subscription::{Lagged, Subscription};

use crate::Sig;
use crate::kernel::{Program, Target, Wait};
use crate::observer::{self, Request};
use crate::sig::leaf::Leaf;
use crate::sig::machine::{Machine, Step};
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
pub struct SourceId(u64);

impl<T: Clone + 'static> Source<T> {
    /// A new source, distinct from all others.
    #[track_caller]
    pub fn new() -> Self {
        Self(Channel::new(Location::caller()))
    }

    /// Gives it a name for the [tree of requests](crate::Requests), in place of its type's.
    pub fn named(self, name: &'static str) -> Self {
        self.0.extras().name.set(Some(name));
        self
    }

    /// Waits for the first occurrence after the instant in which it is first polled.
    ///
    /// All running waits for the source tie, and each gets a clone of the value.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source, both};
    /// let key = Source::new();
    /// let mut driver = Driver::react(both(key.next(), key.next()));
    /// assert_eq!(driver.fire(&key, 'a').result(), Some(&('a', 'a')));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects no other wait, but a source does not keep an occurrence that nobody
    /// awaits. So you miss what occurs while the wait is frozen, or between one wait and the next.
    /// A source made [from a stream](Self::from_stream) is the exception: an item stays in the
    /// stream until a running wait asks for it.
    ///
    /// This loop misses the key that comes while it sleeps:
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Sig, Source, sleep};
    /// let (key, second) = (Source::new(), Duration::from_secs(1));
    /// let keys = key.clone();
    /// let mut driver = Driver::new(Sig::new(async move |out| {
    ///     loop {
    ///         out.emit(keys.next().await).await;
    ///         sleep(second).await;
    ///     }
    /// }));
    /// driver.fire(&key, 'a').fire(&key, 'b').advance(2 * second).fire(&key, 'c');
    /// assert_eq!(driver.emissions(), ['a', 'c']);
    /// ```
    ///
    /// This one misses none, because a [subscription](Self::subscribe) keeps them while it is busy:
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Sig, Source, sleep};
    /// # let (key, second) = (Source::new(), Duration::from_secs(1));
    /// # let keys = key.clone();
    /// let mut driver = Driver::new(Sig::new(async move |out| {
    ///     let typed = keys.subscribe(16);
    ///     while let Ok(key) = typed.next().await {
    ///         out.emit(key).await;
    ///         sleep(second).await;
    ///     }
    /// }));
    /// driver.fire(&key, 'a').fire(&key, 'b').advance(2 * second).fire(&key, 'c');
    /// assert_eq!(driver.emissions(), ['a', 'b', 'c']);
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
        Sig::from_machine(Machine::from_leaf(self.next()))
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
        self.0.id
    }

    pub(crate) fn is_awaited_by(&self, program: &Program) -> bool {
        self.0.is_awaited_in(|own| own.hears(program))
    }

    /// Makes it occur in the instant that `program` has begun, or the next if it already has.
    #[inline]
    pub(crate) fn fire(&self, program: &Rc<Program>, value: T) {
        self.0.fire(program, value);
    }
}

impl<T> Clone for Source<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone + 'static> Default for Source<T> {
    #[track_caller]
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
///
/// # Cancel safety
///
/// Dropping or freezing it affects no other wait; [`Source::next`] says what is missed. One that is
/// only lent to a race, as `&mut next`, runs on and keeps the first occurrence that it sees.
/// Dropping it then loses that occurrence, even if it is an item of a stream.
#[must_use = "a wait does not begin until it is awaited"]
pub struct Next<T: Clone + 'static> {
    wait: Wait,
    channel: Rc<Channel<T>>,
}

impl<T: Clone> Leaf<T, ()> for Next<T> {
    /// Takes an occurrence and goes on waiting.
    #[inline(always)]
    fn step(&mut self, cx: &Context<'_>) -> Step<T, ()> {
        if self.wait.in_place(cx).is_none() || self.channel.stream().is_some() {
            return self.step_in_any_state(cx);
        }
        self.wait
            .take_occurrence()
            .map_or(Step::Pending, |number| Step::Last(self.channel.take(number)))
    }
}

impl<T: Clone> Next<T> {
    #[inline(never)]
    fn step_in_any_state(&mut self, cx: &Context<'_>) -> Step<T, ()> {
        let number = self.wait.take_occurrence();
        self.go_on_waiting(cx);
        if let Some(stream) = self.channel.stream().filter(|_| number.is_some()) {
            stream.go_on();
        }
        number.map_or(Step::Pending, |number| Step::Last(self.channel.take(number)))
    }

    #[inline]
    fn go_on_waiting(&mut self, cx: &Context<'_>) {
        self.channel.pass_on_panic();
        if self.wait.renew(cx).is_none() {
            self.begin(cx);
        }
    }

    #[inline(never)]
    fn begin(&mut self, cx: &Context<'_>) {
        self.channel.waiter.set(ptr::from_ref(self).addr());
        self.channel.clone().add(self.wait.begin(self.channel.clone(), cx));
        self.wait
            .notice_beginning(|| Request::Source(self.channel.clone(), observer::offset_of(self)));
    }
}

impl<T: Clone> Future for Next<T> {
    type Output = T;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T> {
        let Some(number) = self.wait.take_occurrence() else {
            self.go_on_waiting(cx);
            return Poll::Pending;
        };
        self.wait.end();
        Poll::Ready(self.channel.take(number))
    }
}

impl<T: Clone> Drop for Next<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(number) = self.wait.take_occurrence() {
            self.channel.release(number);
        }
    }
}

impl<T: Clone> fmt::Debug for Next<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Next<{}>", std::any::type_name::<T>())
    }
}
