//! Keeping a source's occurrences while a program is busy elsewhere.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use super::{Source, SourceId};
use crate::collections::{Backlog, ShortVec};
use crate::kernel::{self, Node, Program, Target, Wait};
use crate::observer::{self, Event, Observer, Request};
use crate::{Sig, repeat};

/// Keeps a source's occurrences until they are read. See [`Source::subscribe`].
///
/// It is frozen with the computation that made it, and keeps nothing then. Reading it from
/// elsewhere resumes it there.
pub struct Subscription<T: 'static> {
    /// It begins when it is made in a program, or else when it is first read.
    wait: Rc<OnceCell<Wait>>,
    buffer: Rc<Buffer<T>>,
}

/// Stands in for occurrences that a full queue had no room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lagged {
    /// How many there were.
    pub missed: u64,
}

struct Buffer<T> {
    source: Source<T>,
    /// For its readers, so that a read need not allocate.
    thaw: Rc<Thaw>,
    /// The observer of the code that made it.
    maker: Option<Rc<dyn Observer>>,
    /// Among the source's subscribers, while it is running.
    position: Cell<Option<u32>>,
    kept: RefCell<Backlog<T>>,
}

/// The running subscriptions of one source.
pub(super) struct Subscribers<T>(RefCell<ShortVec<Subscriber<T>>>);

type Subscriber<T> = (Rc<Node>, Rc<Buffer<T>>);

impl<T: Clone + 'static> Source<T> {
    /// Starts keeping up to `capacity` occurrences, from the next instant on, to be read at leisure.
    ///
    /// While it is full, a source made [from a stream](Self::from_stream) is not pulled, so the
    /// producer is held back. Input and sends cannot be held back: those that find it full are
    /// counted, and reported in their place as [`Lagged`]. One that is made outside a program
    /// starts when it is first read, and runs for as long as the program that reads it.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source, sleep};
    /// let key = Source::new();
    /// let keys = key.clone();
    /// let mut driver = Driver::react(async move {
    ///     let typed = keys.subscribe(16);
    ///     sleep(Duration::from_secs(1)).await;
    ///     (typed.next().await, typed.next().await)
    /// });
    /// driver.fire(&key, 'o').fire(&key, 'k').advance(Duration::from_secs(1));
    /// assert_eq!(driver.result(), Some(&(Ok('o'), Ok('k'))));
    /// ```
    ///
    /// # Panics
    ///
    /// If `capacity` is 0.
    #[track_caller]
    pub fn subscribe(&self, capacity: usize) -> Subscription<T> {
        assert!(capacity > 0, "a subscription needs room for at least one occurrence");
        let (source, maker) = (self.clone(), observer::current());
        let buffer = Buffer {
            source,
            thaw: Rc::new(Thaw),
            maker,
            position: None.into(),
            kept: Backlog::new(capacity).into(),
        };
        let subscription = Subscription { wait: Rc::default(), buffer: Rc::new(buffer) };
        if kernel::is_polling() {
            subscription.listen(true);
        }
        subscription
    }
}

impl<T: Clone> Subscription<T> {
    /// Takes the oldest occurrence, at once if there is one. On a tie between two waits, the one
    /// that is polled first takes it and the other waits on.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses nothing, and one that is resumed takes what was kept while it was
    /// frozen. The [`Subscription`] itself keeps nothing new while the computation that made it is
    /// frozen, so make it outside of what you freeze.
    pub async fn next(&self) -> Result<T, Lagged> {
        let (mut arrival, mut thaws) = (self.buffer.source.next(), Wait::default());
        poll_fn(|cx| {
            loop {
                let was_frozen = self.listen(false);
                if let Some(oldest) = self.try_next() {
                    return Poll::Ready(oldest);
                }
                self.buffer.thaw.watch(&mut thaws, cx);
                let value = ready!(Pin::new(&mut arrival).poll(cx));
                // It was frozen under this wait, and so has not kept what the wait saw.
                if was_frozen {
                    return Poll::Ready(Ok(value));
                }
                arrival = self.buffer.source.next();
            }
        })
        .await
    }

    /// Takes the oldest occurrence, if there is one.
    pub fn try_next(&self) -> Option<Result<T, Lagged>> {
        observer::notice(|| Event::UsedUnseen(self.buffer.maker.as_ref()));
        if let Some(maker) = &self.buffer.maker {
            maker.notice(Event::UsedUnseen(observer::current().as_ref()));
        }
        let was_full = self.buffer.is_full();
        let Some(oldest) = self.buffer.kept.borrow_mut().pop() else {
            self.buffer.source.0.pass_on_panic();
            return None;
        };
        if was_full
            && oldest.is_ok()
            && let Some(stream) = self.buffer.source.0.stream()
        {
            stream.go_on();
        }
        Some(oldest.map_err(Lagged::by))
    }

    /// The signal that emits all that is kept, and then each occurrence as it comes. It never ends.
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<Result<T, Lagged>> {
        let reader = Rc::new(Self { wait: self.wait.clone(), buffer: self.buffer.clone() });
        repeat(move || {
            let reader = reader.clone();
            async move { reader.next().await }
        })
    }

    /// Starts or resumes keeping occurrences. Returns whether it was frozen.
    fn listen(&self, just_made: bool) -> bool {
        let begin = || {
            let wait = Wait::standing(self.buffer.clone(), !just_made);
            wait.notice_beginning(|| Request::Source(self.buffer.source.0.clone(), 0));
            wait
        };
        self.wait.get_or_init(begin).resume()
    }
}

impl<T> Buffer<T> {
    fn is_full(&self) -> bool {
        self.kept.borrow().is_full()
    }
}

impl<T: Clone + 'static> Target for Buffer<T> {
    fn add(self: Rc<Self>, wait: &Rc<Node>) {
        let channel = &self.source.0;
        let position =
            channel.extras().subscribers.0.borrow_mut().push((wait.clone(), self.clone()));
        self.position.set(Some(position));
        if let Some(stream) = channel.stream() {
            stream.demand(channel, wait);
        }
    }

    fn remove(self: Rc<Self>, _: &Node) {
        let (channel, Some(position)) = (&self.source.0, self.position.take()) else { return };
        if let Some((_, moved)) = channel.extras().subscribers.0.borrow_mut().swap_remove(position)
        {
            moved.position.set(Some(position));
        }
        if let Some(stream) = channel.stream().filter(|_| self.is_full()) {
            stream.go_on();
        }
    }

    fn describe(&self) -> Option<String> {
        Some(format!("subscription to {}", self.source.0.name()))
    }

    fn source(&self) -> Option<SourceId> {
        (!self.is_full()).then(|| self.source.id())
    }

    fn is_consistent_with(&self, _: &Rc<Node>) -> bool {
        self.position.get().is_some()
    }
}

impl<T: Clone + 'static> Subscribers<T> {
    pub(super) fn for_each_wait(&self, mut visit: impl FnMut(&Rc<Node>)) {
        self.0.borrow().iter().for_each(|(wait, _)| visit(wait));
    }

    pub(super) fn have_room_in(&self, test: impl Fn(&Program) -> bool) -> bool {
        self.0.borrow().iter().any(|(wait, buffer)| !buffer.is_full() && wait.runs_in(&test))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    pub(super) fn any_is_full(&self) -> bool {
        self.0.borrow().iter().any(|(_, buffer)| buffer.is_full())
    }

    /// Gives an occurrence to those in the programs that it reaches. Returns whether there was any.
    pub(super) fn keep(
        &self,
        number: u64,
        value: &T,
        is_reached: impl Fn(&Program) -> bool,
    ) -> bool {
        let mut is_kept = false;
        for (wait, buffer) in self.0.borrow().iter().filter(|(wait, _)| wait.runs_in(&is_reached)) {
            let value = (!buffer.is_full()).then(|| value.clone());
            match value {
                Some(value) => drop(buffer.kept.borrow_mut().push(value)),
                None => buffer.kept.borrow_mut().miss(),
            }
            wait.receive(number);
            is_kept = true;
        }
        is_kept
    }
}

impl<T> Default for Subscribers<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

/// What a wait is for that is satisfied by being resumed.
struct Thaw;

impl Thaw {
    /// Has the caller polled whenever it is resumed after being frozen.
    fn watch(self: &Rc<Self>, wait: &mut Wait, cx: &Context<'_>) {
        wait.take_occurrence();
        if wait.renew(cx).is_none() {
            wait.begin(self.clone(), cx);
        }
    }
}

impl Target for Thaw {
    fn add(self: Rc<Self>, _: &Rc<Node>) {}

    fn remove(self: Rc<Self>, _: &Node) {}

    fn resume(self: Rc<Self>, wait: &Rc<Node>) {
        wait.satisfy();
    }

    fn describe(&self) -> Option<String> {
        None
    }
}

impl<T> fmt::Debug for Subscription<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subscription")
            .field("kept", &self.buffer.kept.borrow().len())
            .field("capacity", &self.buffer.kept.borrow().capacity())
            .finish()
    }
}

impl Lagged {
    pub(crate) fn by(missed: u64) -> Self {
        Self { missed }
    }
}

impl fmt::Display for Lagged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} values found the queue full; read it sooner, or make it larger", self.missed)
    }
}

impl std::error::Error for Lagged {}
