//! Copying a running computation, by replaying what reached it.

mod attempts;
mod counts;
mod domain;
mod error;
mod findings;
mod history;
mod journal;
mod log;
mod port;
mod recorded;
mod replay;
mod script;
mod silence;
mod suspects;
mod tape;
mod trace;
mod twins;

use std::cell::{Cell, Ref};
use std::collections::HashSet;
use std::convert::Infallible;
use std::fmt;
use std::panic::Location;
use std::rc::Rc;
use std::time::Duration;

pub use error::ForkError;
pub use history::History;
pub use recorded::recorded;

use crate::clock::Nanos;
use crate::context::Surroundings;
use crate::kernel::Origin;
use crate::observer::{self, Event};
use crate::sig::machine::Machine;
use crate::{IntoSig, React, Shared, Sig};
use domain::Domain;
use journal::Journal;
use log::Log;
use port::{Key, Lineage};
use replay::Report;

const DEFAULT_LOG_LIMIT: usize = 256 << 20;

/// A computation that can be copied as it is, or as it was. Clones are the same computation.
///
/// It keeps its constructor and a log of what reaches it: times, occurrences, the values of
/// variables and shared signals from outside, and the results of [`recorded`] futures. A fork runs
/// the constructor again and replays the log, which takes about as long as the original spent
/// computing. So the computation must do the same when given the same, and any other effect that it
/// has, such as printing, happens again. Its writes and sends to the outside do not.
///
/// It runs as a [`Shared`] signal does: while it has a running reader, and frozen otherwise. Its
/// clock starts at zero.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Forkable, Source};
///
/// let key = Source::new();
/// let keys = key.clone();
/// let text = Forkable::new(move || keys.occurrences().scan(String::new(), |text, key| text + key));
///
/// let mut original = Driver::new(&text);
/// original.fire(&key, "c").fire(&key, "a");
/// let copy = text.fork()?;
/// original.fire(&key, "t");
/// Driver::new(&copy).fire(&key, "r");
/// assert_eq!((text.form().unwrap(), copy.form().unwrap()), ("cat".into(), "car".into()));
/// # Ok::<(), meanwhile_core::ForkError>(())
/// ```
///
/// # Cancel safety
///
/// As long as you keep a clone, the forkable keeps its state and its log when a reader or a wait is
/// dropped or frozen. While no reader is running it misses what occurs, as a [`Shared`] signal
/// does. Dropping the forkable does not stop its forks.
pub struct Forkable<A: 'static, R: 'static = ()>(Rc<Handle<A, R>>);

type SameForm<A> = fn(&A, &A) -> bool;

struct Handle<A: 'static, R: 'static> {
    shared: Shared<A, R>,
    domain: Rc<Domain>,
    make: Rc<dyn Fn() -> Sig<A, R>>,
    origin: Origin,
    same_form: Cell<Option<SameForm<A>>>,
}

/// A point in the life of a [`Forkable`], and of the forks that were taken after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    /// How many entries of the log come before it.
    entries: usize,
    /// That of the last of them.
    check: u16,
    time: Nanos,
}

impl Moment {
    /// The time on the forkable's own clock, which leaves out what it spent frozen.
    pub fn time(self) -> Duration {
        Duration::from_nanos(self.time)
    }
}

impl<T: Clone> Forkable<Infallible, T> {
    /// A forkable for the reactive computation that `make` builds. Await it for its result, as you
    /// would a [`Shared`].
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Forkable, sleep};
    /// let minute = Duration::from_secs(60);
    /// let egg = Forkable::react(move || sleep(5 * minute));
    /// let mut kitchen = Driver::react(egg.clone());
    /// kitchen.advance(2 * minute);
    /// assert_eq!(Driver::react(egg.fork()?).requests().deadline(), Some(3 * minute));
    /// # Ok::<(), meanwhile_core::ForkError>(())
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping or freezing a wait for it loses no progress, as long as you keep a clone. While
    /// nothing running awaits it, it is frozen and misses what occurs.
    #[track_caller]
    pub fn react<F>(make: impl Fn() -> F + 'static) -> Self
    where
        F: IntoFuture<Output = T, IntoFuture: 'static>,
    {
        Self::new(move || React::new(make()).0)
    }
}

impl<A: Clone, R: Clone> Forkable<A, R> {
    /// A forkable for the signal that `make` builds. `make` is called when it starts, and again
    /// for each fork.
    #[track_caller]
    pub fn new<S: IntoSig<Form = A, Output = R>>(make: impl Fn() -> S + 'static) -> Self {
        let make = Rc::new(move || make().into_sig());
        let domain = Domain::new(Log::new(DEFAULT_LOG_LIMIT), Lineage::new());
        Self::build(make, domain, Location::caller(), None)
    }

    /// Sets how many bytes the log may take. The default is 256 MiB.
    ///
    /// At the limit the computation runs on and logging stops. Forking it is then an error, and
    /// the moments before the limit can still be reached.
    pub fn with_log_limit(self, bytes: usize) -> Self {
        self.0.domain.journal.borrow_mut().log.limit = bytes;
        self
    }

    /// Makes [`fork`](Self::fork) also check that the copy's form equals the original's.
    ///
    /// A replay is always checked for what it awaits, for how long it sleeps and for when it emits.
    /// This also catches one that differs only in what it emits.
    pub fn comparing_forms(self) -> Self
    where
        A: PartialEq,
    {
        self.0.same_form.set(Some(A::eq));
        self
    }

    /// A new reader, as of a [`Shared`] signal.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<A, R> {
        self.0.shared.signal()
    }

    /// What it emitted last, unless it has not emitted yet or has ended. This does not run it.
    pub fn form(&self) -> Option<A> {
        self.0.shared.form()
    }

    /// The size of the log in bytes, leaving out what logged values hold on the heap. A frame or a
    /// timer takes 12. Forks count the part that they share with their original.
    pub fn log_size(&self) -> usize {
        self.0.domain.journal.borrow().log.bytes
    }

    /// An independent copy in the same state, with its timers part-way. It is frozen until it is
    /// run, and then starts from its current form. It keeps what was [provided](crate::provide)
    /// around this one, wherever it is run.
    ///
    /// # Errors
    ///
    /// See [`ForkError`].
    pub fn fork(&self) -> Result<Self, ForkError> {
        self.rewind(self.moment())
    }

    /// The present, to [`rewind`](Self::rewind) to later.
    pub fn moment(&self) -> Moment {
        self.0.shared.bring_up_to_date();
        let entries = self.journal().log.entries.len();
        self.present_after(entries)
    }

    /// The moment before it started, and the one after each instant that has reached it, together
    /// with the feedback that the instant caused.
    pub fn moments(&self) -> Vec<Moment> {
        let log = &self.journal().log;
        let ends = (0..=log.entries.len()).filter(|&entries| !log.is_feedback(entries));
        ends.filter_map(|entries| moment_after(log, entries)).collect()
    }

    /// Like [`fork`](Self::fork), but the copy is as this one was at `moment`.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Forkable, Source};
    /// let click = Source::new();
    /// let clicks = click.clone();
    /// let count = Forkable::new(move || clicks.occurrences().scan(0, |n, ()| n + 1));
    /// let mut driver = Driver::new(&count);
    /// driver.fire(&click, ());
    /// let saved = count.moment();
    /// driver.fire(&click, ()).fire(&click, ());
    /// assert_eq!((count.form(), count.rewind(saved)?.form()), (Some(3), Some(1)));
    /// # Ok::<(), meanwhile_core::ForkError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// See [`ForkError`].
    pub fn rewind(&self, moment: Moment) -> Result<Self, ForkError> {
        let Handle { shared, domain, make, origin, same_form } = &*self.0;
        let surroundings = shared.surroundings().ok_or(ForkError::Running)?;
        // To those around it, this log is something from outside that they have no record of.
        let own = domain.as_observer();
        observer::notice(|| Event::UsedUnseen(Some(&own)));
        let (log, is_present) = self.log_until(moment)?;
        let replay = |reserved: &HashSet<Key>, findings| {
            let new = Domain::new(log.prefix(log.entries.len()), domain.lineage.clone());
            new.turn_limit.set(domain.turn_limit.get());
            new.counts.borrow_mut().reserved.clone_from(reserved);
            let copy = Self::build(make.clone(), new, origin, surroundings.clone());
            let report =
                replay::replay(&copy.0.shared, &copy.0.domain, &log, moment.time, findings);
            (copy, report)
        };
        let replay_reserving = |mut reserved: HashSet<Key>| loop {
            let ((copy, report), known) = (replay(&reserved, None), reserved.len());
            reserved.extend(copy.0.domain.counts.borrow().to_reserve());
            if reserved.len() == known {
                break (copy, report, reserved);
            }
        };
        let known = domain.counts.borrow().reserved.clone();
        let mut attempt = replay_reserving(known);
        if let (copy, Report { diverged: Some(_), .. }, _) = &attempt {
            let guesses = copy.0.domain.counts.borrow().guesses(&domain.counts.borrow(), &log);
            let mut attempts = guesses.into_iter().map(replay_reserving);
            attempt = attempts.find(|(_, report, _)| report.diverged.is_none()).unwrap_or(attempt);
        }
        let (copy, report, reserved) = attempt;
        if let Some(time) = report.first_doubt(&log, |findings| replay(&reserved, Some(findings)).1)
        {
            return Err(ForkError::Diverged { time: Duration::from_nanos(time) });
        }
        copy.0.same_form.set(same_form.get());

        let same_traces = copy.journal().trace.hash == self.journal().trace.hash;
        let same_forms =
            || same_form.get().is_none_or(|same| shared.has_same_form(&copy.0.shared, same));
        if is_present && !(same_traces && same_forms()) {
            return Err(ForkError::Diverged { time: moment.time() });
        }
        Ok(copy)
    }

    /// Its journal, with all that has reached it in whole entries.
    fn journal(&self) -> Ref<'_, Journal> {
        self.0.domain.write(Journal::close);
        self.0.domain.journal.borrow()
    }

    /// Of a history's branches, only the current one is to undo what was done to the outside.
    fn set_undone(&self, is_undone: bool) {
        self.0.domain.is_undone.set(is_undone);
        self.0.domain.is_unrun.set(false);
    }

    /// The log up to `moment` and through any feedback after it, and whether that is all of it.
    fn log_until(&self, moment: Moment) -> Result<(Log, bool), ForkError> {
        let log = &self.journal().log;
        let Some(last) = moment_after(log, moment.entries) else {
            return Err(log.ended.clone().unwrap_or(ForkError::UnknownMoment));
        };
        let next = log.entries.get(moment.entries).map_or(Nanos::MAX, log::Entry::time);
        if last.check != moment.check || !(last.time..=next).contains(&moment.time) {
            return Err(ForkError::UnknownMoment);
        }
        let entries = (moment.entries..).find(|&next| !log.is_feedback(next)).unwrap_or_default();
        Ok((log.prefix(entries), entries == log.entries.len() && log.ended.is_none()))
    }

    /// The present, as if the current instant had not reached it.
    fn before_this_instant(&self) -> Moment {
        let entries = self.journal().entries_before_this_round();
        self.present_after(entries)
    }

    fn present_after(&self, entries: usize) -> Moment {
        let journal = self.journal();
        let beyond_the_log = Moment { entries: usize::MAX, check: 0, time: 0 };
        let last = moment_after(&journal.log, entries).filter(|_| journal.log.ended.is_none());
        Moment { time: journal.time(), ..last.unwrap_or(beyond_the_log) }
    }

    fn build(
        make: Rc<dyn Fn() -> Sig<A, R>>,
        domain: Rc<Domain>,
        origin: Origin,
        surroundings: Option<Surroundings>,
    ) -> Self {
        let (start, held, mut started) = (make.clone(), DropsHeld(domain.clone()), None);
        let machine = Machine::from_fn(move |cx| {
            let _held = &held;
            started.get_or_insert_with(|| start().into_machine()).step(cx)
        });
        let shared = Shared::running(machine, origin, Some(domain.clone()), surroundings);
        Self(Rc::new(Handle { shared, domain, make, origin, same_form: Cell::new(None) }))
    }
}

/// Goes with a forkable's computation. What a replay has held for that refers back to the domain.
struct DropsHeld(Rc<Domain>);

impl Drop for DropsHeld {
    fn drop(&mut self) {
        self.0.held.take();
    }
}

fn moment_after(log: &Log, entries: usize) -> Option<Moment> {
    let Some(last) = entries.checked_sub(1) else {
        return Some(Moment { entries, check: 0, time: 0 });
    };
    log.entries.get(last).map(|entry| Moment { entries, check: entry.check, time: entry.time() })
}

impl<A, R> Drop for Handle<A, R> {
    fn drop(&mut self) {
        self.domain.close();
    }
}

impl<A, R> Clone for Forkable<A, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Forkables are equal when they are the same computation. A fork is another.
impl<A, R> PartialEq for Forkable<A, R> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<A, R> Eq for Forkable<A, R> {}

impl<A: Clone, R: Clone> IntoSig for &Forkable<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Sig<A, R> {
        self.signal()
    }
}

impl<A: Clone, R: Clone> IntoSig for Forkable<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Sig<A, R> {
        self.signal()
    }
}

impl<A: Clone, R: Clone> IntoFuture for &Forkable<A, R> {
    type Output = R;
    type IntoFuture = React<R>;

    fn into_future(self) -> React<R> {
        self.signal().result()
    }
}

impl<A: Clone, R: Clone> IntoFuture for Forkable<A, R> {
    type Output = R;
    type IntoFuture = React<R>;

    fn into_future(self) -> React<R> {
        self.signal().result()
    }
}

impl<A, R> fmt::Debug for Forkable<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log = &self.0.domain.journal.borrow().log;
        f.debug_struct("Forkable")
            .field("origin", self.0.origin)
            .field("log_size", &log.bytes)
            .finish()
    }
}
