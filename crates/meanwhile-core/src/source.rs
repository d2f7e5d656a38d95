//! Typed events.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt;
use std::panic::Location;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};

use crate::Sig;
use crate::kernel::{self, Hub, NodeId, Origin, Post, ProgramId, Wait};
use crate::sig::machine::Step;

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

struct Channel<T> {
    hub: Hub,
    /// The instant in which it last occurred, which also numbers that occurrence.
    occurred: Cell<u64>,
    latest: RefCell<Option<Occurrence<T>>>,
    backlog: RefCell<Option<Box<Backlog<T>>>>,
}

/// A value, kept until the waits that it satisfied have taken it.
struct Occurrence<T> {
    serial: u64,
    takers: u32,
    value: T,
}

/// What most sources never have.
struct Backlog<T> {
    /// Earlier occurrences, owed to waits that have not been polled since.
    owed: Vec<Occurrence<T>>,
    /// For each program that holds a post for this source, what it has yet to be given.
    sent: Vec<(ProgramId, VecDeque<Sent<T>>)>,
}

struct Sent<T> {
    value: T,
    /// Whether other programs that await the source have yet to be given a copy.
    to_share: bool,
}

impl<T: Clone + 'static> Source<T> {
    /// A new source, distinct from all others.
    pub fn new() -> Self {
        Self(Rc::new(Channel {
            hub: Hub::new(),
            occurred: Cell::new(0),
            latest: RefCell::new(None),
            backlog: RefCell::new(None),
        }))
    }

    /// Waits for the first occurrence after the instant in which it is first polled.
    ///
    /// While it is frozen it sees none.
    pub fn next(&self) -> Next<T> {
        Next { wait: Wait::default(), channel: self.0.clone() }
    }

    /// The signal that emits each occurrence, and never ends.
    pub fn occurrences(&self) -> Sig<T> {
        let mut next = self.next();
        Sig::from_fn(move |cx| next.step(cx))
    }

    /// Makes the source occur in the next instant, at the same time.
    ///
    /// A source occurs at most once an instant, so several sends take as many instants, in order.
    /// It reaches every program on this thread that awaits the source, and can be called from
    /// outside them.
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
        match kernel::running_program() {
            Some(program) => {
                self.0.queue(program, Sent { value, to_share: true }, Some(Location::caller()));
            }
            None => self.0.share(&value, None),
        }
    }

    /// Its identity in [`Requests::sources`](crate::Requests::sources).
    pub fn id(&self) -> SourceId {
        SourceId(self.0.hub.id())
    }

    pub(crate) fn is_awaited_by(&self, program: ProgramId) -> bool {
        self.0.hub.is_awaited_by(program)
    }

    /// Makes it occur in the instant that `program` has begun, or the next if it already has.
    #[inline]
    pub(crate) fn fire(&self, program: ProgramId, value: T) {
        let sent = Sent { value, to_share: false };
        if self.0.occurred.get() == kernel::instant() {
            self.0.queue(program, sent, None);
        } else {
            self.0.occur(program, sent);
        }
    }
}

impl<T: Clone + 'static> Channel<T> {
    #[inline]
    fn occur(self: &Rc<Self>, program: ProgramId, Sent { value, to_share }: Sent<T>) {
        let serial = kernel::instant();
        self.occurred.set(serial);
        let reached = self.hub.fire(program, serial);
        if reached.strangers && to_share {
            self.share(&value, Some(program));
        }
        if reached.waits > 0 {
            let earlier =
                self.latest.replace(Some(Occurrence { serial, takers: reached.waits, value }));
            if let Some(earlier) = earlier {
                self.with_backlog(|backlog| backlog.owed.push(earlier));
            }
        }
    }

    fn share(self: &Rc<Self>, value: &T, except: Option<ProgramId>) {
        for program in self.hub.programs().into_iter().filter(|&program| Some(program) != except) {
            self.queue(program, Sent { value: value.clone(), to_share: false }, None);
        }
    }

    fn queue(self: &Rc<Self>, program: ProgramId, sent: Sent<T>, origin: Option<Origin>) {
        let posted = self.with_backlog(|Backlog { sent: queues, .. }| {
            let own =
                queues.iter().position(|(owner, queue)| *owner == program && !queue.is_empty());
            let at = own.or_else(|| queues.iter().position(|(_, queue)| queue.is_empty()));
            let at = at.unwrap_or_else(|| {
                queues.push((program, VecDeque::new()));
                queues.len() - 1
            });
            queues[at].0 = program;
            queues[at].1.push_back(sent);
            own.is_some()
        });
        program.post((!posted).then(|| self.clone() as _), origin);
    }

    /// One taker's copy of an occurrence. The last gets the original.
    #[inline]
    fn take(&self, serial: u64) -> T {
        let mut latest = self.latest.borrow_mut();
        match &mut *latest {
            Some(occurrence) if occurrence.serial == serial && occurrence.takers > 1 => {
                occurrence.takers -= 1;
                occurrence.value.clone()
            }
            _ => match latest.take_if(|occurrence| occurrence.serial == serial) {
                Some(occurrence) => occurrence.value,
                None => self.take_owed(serial),
            },
        }
    }

    #[cold]
    fn take_owed(&self, serial: u64) -> T {
        self.with_backlog(|Backlog { owed, .. }| {
            let at = owed.iter().position(|occurrence| occurrence.serial == serial);
            let at = at.expect("an occurrence is kept until all its waits have taken it");
            owed[at].takers -= 1;
            if owed[at].takers == 0 { owed.swap_remove(at).value } else { owed[at].value.clone() }
        })
    }

    fn with_backlog<R>(&self, action: impl FnOnce(&mut Backlog<T>) -> R) -> R {
        let new = || Box::new(Backlog { owed: Vec::new(), sent: Vec::new() });
        action(self.backlog.borrow_mut().get_or_insert_with(new))
    }

    fn with_queue<R>(
        &self,
        program: ProgramId,
        action: impl FnOnce(&mut VecDeque<Sent<T>>) -> R,
    ) -> Option<R> {
        self.with_backlog(|backlog| {
            let mut queues = backlog.sent.iter_mut();
            queues
                .find(|(owner, queue)| *owner == program && !queue.is_empty())
                .map(|(_, q)| action(q))
        })
    }
}

impl<T: Clone + 'static> Post for Channel<T> {
    fn deliver(self: Rc<Self>, program: ProgramId) {
        let next = self.with_queue(program, |queue| (queue.pop_front(), !queue.is_empty()));
        if let Some((Some(sent), more)) = next {
            if more {
                program.post(Some(self.clone()), None);
            }
            self.occur(program, sent);
        }
    }

    fn abandon(self: Rc<Self>, program: ProgramId) {
        let undelivered = self.with_queue(program, std::mem::take).into_iter().flatten();
        undelivered.filter(|sent| sent.to_share).for_each(|sent| self.share(&sent.value, None));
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
        match self.wait.occurrences(&self.channel.hub, cx) {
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
        wait.occurrence(&channel.hub, cx).map(|serial| channel.take(serial))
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
