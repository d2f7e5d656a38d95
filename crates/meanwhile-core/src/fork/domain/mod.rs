//! The observer of one forkable: of its own tree, and those of the shared signals made inside it.
//!
//! Domains nest, and what happens in one happens in all around it. A copy that is being replayed
//! stands between its inside and those further out: they log nothing of the replay, since a replay
//! of theirs would repeat it.

mod looks;
mod sends;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::iter;
use std::rc::{Rc, Weak};

use super::ForkError;
use super::attempts::Attempts;
use super::counts::Counts;
use super::journal::Journal;
use super::log::{Facts, Log};
use super::port::{Lineage, Part};
use super::script::{Held, Script};
use super::trace::Deed;
use super::twins::Twins;
use crate::kernel::{self, Origin};
use crate::observer::{
    self, Event, Look, MakeView, Notes, Observer, Request, Sender, Subject, Value, WaitId,
};
use sends::Receipt;

pub(super) struct Domain {
    pub(super) weak: Weak<Self>,
    outer: Option<Rc<Self>>,
    pub(super) lineage: Rc<Lineage>,
    pub(super) journal: RefCell<Journal>,
    pub(super) counts: RefCell<Counts>,
    pub(super) attempts: RefCell<Attempts>,
    /// How many turns it has had.
    runs: Cell<u64>,
    /// The highest limit on loops that it has run under.
    pub(super) turn_limit: Cell<u32>,
    /// It has one while it is being replayed.
    pub(super) script: RefCell<Option<Script>>,
    /// The sends and writes that were still on their way when the replay ended.
    pub(super) held: RefCell<Vec<Held>>,
    /// It is a copy that has yet to run, or a branch that a history has left. Its destructors are
    /// then to leave the outside alone, since what they would undo there is another's doing.
    pub(super) is_unrun: Cell<bool>,
    pub(super) is_undone: Cell<bool>,
    is_being_dropped_muted: Cell<bool>,
}

impl Domain {
    pub(super) fn new(log: Log, lineage: Rc<Lineage>) -> Rc<Self> {
        Rc::new_cyclic(|weak| Self {
            weak: weak.clone(),
            outer: Self::current(),
            lineage,
            journal: RefCell::new(Journal::new(log)),
            counts: RefCell::default(),
            attempts: RefCell::default(),
            runs: Cell::new(1),
            turn_limit: Cell::new(0),
            script: RefCell::new(None),
            held: RefCell::default(),
            is_unrun: Cell::new(false),
            is_undone: Cell::new(false),
            is_being_dropped_muted: Cell::new(false),
        })
    }

    /// The domain whose code is running.
    pub(super) fn current() -> Option<Rc<Self>> {
        (observer::current()? as Rc<dyn Any>).downcast().ok()
    }

    pub(super) fn as_observer(&self) -> Rc<dyn Observer> {
        self.weak.upgrade().expect("it is not being dropped")
    }

    /// This domain and those around it, innermost first.
    #[inline]
    pub(super) fn chain(&self) -> impl Iterator<Item = &Self> {
        iter::successors(Some(self), |domain| domain.outer.as_deref())
    }

    /// The part of the chain that logs what happens here.
    #[inline]
    pub(super) fn logging(&self) -> impl Iterator<Item = &Self> {
        self.chain().take_while(|domain| !domain.is_replaying())
    }

    /// The innermost domain of the chain that is being replayed.
    #[inline]
    pub(super) fn replaying(&self) -> Option<&Self> {
        self.chain().find(|domain| domain.is_replaying())
    }

    #[inline]
    fn is_replaying(&self) -> bool {
        self.script.borrow().is_some()
    }

    /// Calls `action` on its script, if it is being replayed.
    pub(super) fn with_script<T>(&self, action: impl FnOnce(&mut Script) -> T) -> Option<T> {
        self.script.borrow_mut().as_mut().map(action)
    }

    /// Likewise on its twins, if the replay looks for them.
    pub(super) fn with_twins<T>(&self, action: impl FnOnce(&mut Twins) -> T) -> Option<T> {
        self.with_script(|script| script.twins.as_mut().map(action))?
    }

    /// Writes to the journal. What a log that has ended forgets is dropped afterwards.
    #[inline(always)]
    pub(super) fn write(&self, write: impl FnOnce(&mut Journal)) {
        let mut journal = self.journal.borrow_mut();
        write(&mut journal);
        if journal.log.forgotten.is_some() {
            let forgotten = journal.log.forgotten.take();
            drop(journal);
            drop(forgotten);
        }
    }

    /// Frees all that could hold on to the domain, once nobody can fork it any more.
    pub(super) fn close(&self) {
        let closed = Log { ended: Some(ForkError::UnknownMoment), ..Log::new(0) };
        let log = std::mem::replace(&mut self.journal.borrow_mut().log, closed);
        drop(log);
    }

    /// The domains whose traces have what happens here.
    #[inline]
    pub(super) fn tracing(&self) -> impl Iterator<Item = &Self> {
        iter::successors(Some(self), |it| it.outer.as_deref().filter(|_| !it.is_replaying()))
    }

    #[inline]
    fn trace(&self, deed: Deed) {
        for domain in self.tracing() {
            domain.write(|journal| journal.add_deed(deed, None));
        }
    }

    #[inline]
    fn log_facts(&self, facts: Facts) {
        for domain in self.logging() {
            domain.write(|journal| journal.add(facts));
        }
    }

    #[inline]
    fn begin_run(&self) {
        self.runs.update(|runs| runs + 1);
        self.turn_limit.update(|limit| limit.max(kernel::turn_limit()));
        self.write(Journal::begin_run);
        if !self.held.borrow().is_empty() {
            self.held.take().into_iter().for_each(|held| self.release(held));
        }
    }

    #[inline]
    fn end_run(&self) {
        if !self.attempts.borrow().is_empty() {
            let deeds = self.attempts.borrow_mut().end_turn();
            self.write(|journal| deeds.into_iter().for_each(|deed| journal.add_deed(deed, None)));
        }
        self.write(Journal::end_run);
    }

    fn make(&self, subject: &Rc<dyn Subject>, origin: Origin) {
        for domain in self.chain() {
            let key = domain.open_own_port(subject.notes(), origin);
            domain.with_script(|script| script.find_at(key, subject));
        }
    }

    fn begin_wait(&self, wait: WaitId, request: &Request) {
        if let Request::Source(source, _) = request {
            for domain in self.chain() {
                let key = domain.port(source.notes()).key;
                domain.with_script(|script| script.find_at(key, source));
            }
        }
        for domain in self.tracing() {
            let deed = match request {
                Request::Timer(time) => Deed::Sleep(*time),
                Request::Frame => Deed::AwaitFrame,
                Request::Source(source, offset) => {
                    // Two that were made at one place in a random order can have swapped keys.
                    let port = domain.port(source.notes());
                    Deed::Listen(port.key, if port.key.is_own() { *offset } else { 0 })
                }
            };
            domain.write(|journal| journal.add_deed(deed, Some(wait)));
        }
    }

    /// The running code uses something made in `maker` that no log records. That spoils each domain
    /// around the code that it is outside of.
    #[cold]
    fn use_unseen(&self, maker: Option<&Self>) {
        for domain in self.chain() {
            if !maker.is_some_and(|maker| maker.chain().any(|it| it.weak.ptr_eq(&domain.weak))) {
                domain.write(Journal::spoil);
            }
        }
    }
}

impl Observer for Domain {
    fn notice(&self, event: Event<'_>) {
        match event {
            Event::Resumed(stopwatch) => {
                self.is_unrun.set(false);
                self.write(|journal| journal.resume(stopwatch));
            }
            Event::Running => self.begin_run(),
            Event::Ran => self.end_run(),
            Event::Frozen => self.write(Journal::freeze),
            Event::Made(subject, origin) => self.make(&subject, origin),
            Event::Began(wait, request) => self.begin_wait(wait, &request),
            Event::Stopped(wait) => {
                self.tracing().for_each(|domain| domain.journal.borrow_mut().trace.stop(wait));
                self.replaying().and_then(|domain| domain.with_twins(|twins| twins.stop(wait)));
            }
            Event::Polled(wait) => {
                if let Some(domain) = self.replaying() {
                    let maker = domain.maker();
                    domain.with_twins(|twins| twins.poll(wait, maker));
                }
            }
            Event::HandedBack(scope, poll) => {
                if let Some(domain) = self.replaying() {
                    domain.check_twins_in(scope, poll);
                }
            }
            Event::Stirred => self.log_facts(Facts::NONE),
            Event::Emitted => self.trace(Deed::Emit),
            Event::Ended => self.trace(Deed::End),
            Event::UsedUnseen(maker) => {
                self.use_unseen(maker.and_then(|maker| (&**maker as &dyn Any).downcast_ref()));
            }
            Event::Rang => self.log_facts(Facts::TIMERS),
            Event::Framed => self.log_facts(Facts::FRAME),
            Event::Woken => self.log_facts(Facts::WAKE),
            Event::Arrived { subject, number, sender, value } => {
                self.log_arrival(subject, number, sender, value);
            }
        }
    }

    fn send(
        &self,
        subject: Rc<dyn Subject>,
        origin: Origin,
        take: &mut dyn FnMut() -> Value,
    ) -> Option<Sender> {
        let stops =
            |it: &Self| it.is_being_dropped_muted.get() && !it.port(subject.notes()).is_own();
        if self.chain().any(stops) {
            return None;
        }
        self.route(None, Receipt::default(), (subject, origin), take)
    }

    fn look(&self, notes: &Notes, look: Look<'_>, value: &dyn Fn() -> Value) -> Option<Value> {
        match look {
            Look::Form(version) => self.look_at_form(notes, version, value),
            Look::Written(writer) => self.look_at_written(notes, writer, value),
            Look::State(_) if self.is_replaying() => Some(self.recall(notes, Part::State)?.0),
            Look::State(version) => {
                self.log_look(notes, Part::State, Some(version()), value);
                None
            }
        }
    }

    fn view(&self, signal: Rc<dyn Subject>, make: MakeView) -> Rc<dyn Subject> {
        let port = self.port(signal.notes());
        let (key, is_own, view) =
            (port.key, port.is_own(), port.view.as_ref().and_then(Weak::upgrade));
        drop(port);
        if is_own {
            return signal;
        }
        view.unwrap_or_else(|| {
            let input =
                self.outer.as_ref().map_or(signal.clone(), |it| it.view(signal.clone(), make));
            let view = make(signal.clone(), input, self.as_observer());
            self.port(signal.notes()).view = Some(Rc::downgrade(&view));
            self.with_script(|script| script.find_at(key, &view));
            view
        })
    }

    fn around_drop(&self, drop: &mut dyn FnMut()) {
        struct Muting<'a>(&'a Cell<bool>, bool);

        impl Drop for Muting<'_> {
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }

        let is_muted = |domain: &&Self| {
            (domain.is_unrun.get() || domain.is_undone.get()) && domain.journal.borrow().is_frozen
        };
        let Some(muted) = self.chain().find(is_muted) else { return drop() };
        let _muting =
            Muting(&muted.is_being_dropped_muted, muted.is_being_dropped_muted.replace(true));
        let _observer = observer::enter(Some(&self.as_observer()));
        drop();
    }
}
