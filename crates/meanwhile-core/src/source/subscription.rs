//! Keeping a source's occurrences while a program is busy elsewhere.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Poll, ready};

use super::Source;
use crate::fork::{self, Realm};
use crate::kernel::{self, Ear, ProgramId, Wait};
use crate::{Sig, repeat};

/// Keeps a source's occurrences until they are read. See [`Source::subscribe`].
///
/// It is frozen with the computation that made it, and keeps nothing then. Reading it from
/// elsewhere resumes it there.
pub struct Subscription<T: 'static> {
    // Dropped before the source that it is listed with.
    buffer: Rc<Buffer<T>>,
    source: Source<T>,
}

/// Stands in for occurrences that a full queue had no room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lagged {
    /// How many there were.
    pub missed: u64,
}

pub(super) struct Buffer<T> {
    ear: OnceCell<Ear>,
    capacity: usize,
    /// The realm that it was made in.
    maker: Option<Rc<Realm>>,
    /// Each value with the number missed just before it, and the number missed since the last.
    kept: RefCell<(VecDeque<(u64, T)>, u64)>,
}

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
        let buffer = Rc::new(Buffer {
            ear: OnceCell::new(),
            capacity,
            maker: Realm::current(),
            kept: RefCell::default(),
        });
        self.0.subscribe(Rc::downgrade(&buffer));
        let subscription = Subscription { buffer, source: self.clone() };
        if kernel::running_program().is_some() {
            subscription.listen(true);
        }
        subscription
    }
}

impl<T: Clone> Subscription<T> {
    /// Takes the oldest occurrence, at once if there is one. On a tie between two waits, the one
    /// that is polled first takes it and the other waits on. Dropping the wait loses nothing, and one
    /// that is resumed takes what was kept while it was frozen.
    pub async fn next(&self) -> Result<T, Lagged> {
        let (mut arrival, mut thaws) = (self.source.next(), Wait::default());
        poll_fn(|cx| {
            loop {
                let was_frozen = self.listen(false);
                if let Some(oldest) = self.try_next() {
                    return Poll::Ready(oldest);
                }
                thaws.watch_thaws(cx);
                let value = ready!(Pin::new(&mut arrival).poll(cx));
                // It was frozen under this wait, and so has not kept what the wait saw.
                if was_frozen {
                    return Poll::Ready(Ok(value));
                }
                arrival = self.source.next();
            }
        })
        .await
    }

    /// Takes the oldest occurrence, if there is one.
    pub fn try_next(&self) -> Option<Result<T, Lagged>> {
        fork::use_unlogged(self.buffer.maker.as_ref());
        let (values, missed_last) = &mut *self.buffer.kept.borrow_mut();
        let missed = std::mem::take(values.front_mut().map_or(missed_last, |(missed, _)| missed));
        if missed > 0 {
            return Some(Err(Lagged { missed }));
        }
        let (_, value) = values.pop_front()?;
        self.buffer.ear.get().inspect(|ear| ear.set_full(false));
        Some(Ok(value))
    }

    /// The signal that emits all that is kept, and then each occurrence as it comes. It never ends.
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<Result<T, Lagged>> {
        let (buffer, source) = (self.buffer.clone(), self.source.clone());
        let reader = Rc::new(Self { buffer, source });
        repeat(move || {
            let reader = reader.clone();
            async move { reader.next().await }
        })
    }

    /// Starts or resumes keeping occurrences. Returns whether it was frozen.
    fn listen(&self, just_made: bool) -> bool {
        let open = || {
            self.source.0.tap();
            Ear::new(self.source.0.hub(), just_made)
        };
        self.buffer.ear.get_or_init(open).resume()
    }
}

impl<T: Clone> Buffer<T> {
    /// The program that it keeps occurrences in, if it is running.
    pub(super) fn program(&self) -> Option<ProgramId> {
        self.ear.get()?.program()
    }

    pub(super) fn keep(&self, value: &T) {
        let Some(ear) = self.ear.get() else { return };
        let (values, missed) = &mut *self.kept.borrow_mut();
        if values.len() == self.capacity {
            *missed += 1;
        } else {
            values.push_back((std::mem::take(missed), value.clone()));
            ear.set_full(values.len() == self.capacity);
        }
    }
}

impl<T> fmt::Debug for Subscription<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subscription")
            .field("kept", &self.buffer.kept.borrow().0.len())
            .field("capacity", &self.buffer.capacity)
            .finish()
    }
}

impl Lagged {
    #[cfg(feature = "tokio")]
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
