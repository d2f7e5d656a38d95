//! What is behind a source: its waits, and the values that they have yet to take.

use std::any::type_name;
use std::cell::{Cell, OnceCell, RefCell};
use std::ptr;
use std::rc::Rc;

use super::SourceId;
use super::sends::Sends;
use super::stream::StreamDriver;
use super::subscription::Subscribers;
use crate::kernel::{self, Node, Origin, Program, Target, WaitList};
use crate::loan;
use crate::name::without_paths;
use crate::observer::{self, Event, Notes, Sender, Subject, Value};

pub(super) struct Channel<T> {
    pub(super) waits: WaitList,
    latest: RefCell<Option<Occurrence<T>>>,
    /// The instant in which a host last fired it.
    fired: Cell<u64>,
    /// The address of the future that last began to wait. Among many sources it is out of the cache,
    /// and can be fetched while the way to it is marked and polled.
    pub(super) waiter: Cell<usize>,
    extras: OnceCell<Box<Extras<T>>>,
    pub(super) id: SourceId,
}

/// A value, kept until the waits that it satisfied have taken it.
struct Occurrence<T> {
    number: u64,
    takers: u32,
    value: T,
}

/// What most sources never have.
pub(super) struct Extras<T> {
    pub(super) name: Cell<Option<&'static str>>,
    /// Earlier occurrences, owed to waits that have not been polled since.
    owed: RefCell<Vec<Occurrence<T>>>,
    pub(super) sends: Sends<T>,
    pub(super) subscribers: Subscribers<T>,
    pub(super) stream: OnceCell<StreamDriver<T>>,
    notes: Notes,
}

impl<T: Clone + 'static> Channel<T> {
    pub(super) fn new(origin: Origin) -> Rc<Self> {
        let channel = Rc::new(Self {
            waits: WaitList::default(),
            latest: RefCell::new(None),
            fired: Cell::new(kernel::NO_INSTANT),
            waiter: Cell::new(0),
            extras: OnceCell::new(),
            id: SourceId(kernel::next_serial()),
        });
        observer::notice(|| Event::Made(channel.clone(), origin));
        channel
    }

    pub(super) fn extras(&self) -> &Extras<T> {
        self.extras.get_or_init(|| {
            Box::new(Extras {
                name: Cell::new(None),
                owed: RefCell::default(),
                sends: Sends::default(),
                subscribers: Subscribers::default(),
                stream: OnceCell::new(),
                notes: Notes::new(),
            })
        })
    }

    /// Whether a wait in a program for which `test` holds, or a subscription with room, wants it.
    pub(super) fn is_awaited_in(&self, test: impl Fn(&Program) -> bool) -> bool {
        self.waits.any(|wait| !wait.is_satisfied() && wait.runs_in(&test))
            || self.extras.get().is_some_and(|extras| extras.subscribers.have_room_in(&test))
    }

    /// Calls `visit` with every running wait and subscription.
    pub(super) fn for_each_wait(&self, mut visit: impl FnMut(&Rc<Node>)) {
        self.waits.for_each(&mut visit);
        if let Some(extras) = self.extras.get() {
            extras.subscribers.for_each_wait(visit);
        }
    }

    /// For a host. A second occurrence in one instant waits for the next.
    #[inline]
    pub(super) fn fire(self: &Rc<Self>, program: &Rc<Program>, value: T) {
        if self.fired.replace(program.instant()) == program.instant() {
            self.enqueue(program, value, Sender::Host);
        } else {
            let program = &**program;
            self.occur(move |own| own.hears(program), value, &Sender::Host);
        }
    }

    /// Makes it occur in `program`, and what a host fires also in those that hear that.
    pub(super) fn occur_in(&self, program: &Program, value: T, sender: &Sender) -> bool {
        let is_input = matches!(sender, Sender::Host);
        self.occur(|own| ptr::eq(own, program) || is_input && own.hears(program), value, sender)
    }

    /// Satisfies the waits in the programs that it reaches. Returns whether anything saw it.
    #[inline(always)]
    pub(super) fn occur(
        &self,
        is_reached: impl Fn(&Program) -> bool + Copy,
        value: T,
        sender: &Sender,
    ) -> bool {
        loan::prefetch(self.waiter.get());
        let (number, mut takers) = (kernel::next_serial(), 0);
        self.waits.for_each(inlined!(|wait| {
            if !wait.is_satisfied() && wait.runs_in(is_reached) {
                wait.receive(number);
                wait.satisfy();
                takers += 1;
            }
        }));
        let (value, is_kept) = match self.extras.get() {
            Some(_) => self.tell_extras(number, value, sender, is_reached),
            None => (value, false),
        };
        if takers > 0 {
            let mut latest = self.latest.borrow_mut();
            if latest.is_some() {
                self.owe(latest.take());
            }
            *latest = Some(Occurrence { number, takers, value });
        }
        takers > 0 || is_kept
    }

    #[cold]
    fn owe(&self, earlier: Option<Occurrence<T>>) {
        self.extras().owed.borrow_mut().extend(earlier);
    }

    /// Tells subscriptions and observers. Gives the value back, and whether a subscription was reached.
    #[inline(never)]
    fn tell_extras(
        &self,
        number: u64,
        value: T,
        sender: &Sender,
        is_reached: impl Fn(&Program) -> bool,
    ) -> (T, bool) {
        let extras = self.extras();
        let is_kept =
            !extras.subscribers.is_empty() && extras.subscribers.keep(number, &value, &is_reached);
        if extras.notes.get().is_some() {
            let value = &|| Rc::new(value.clone()) as _;
            let arrived = || Event::Arrived { subject: self, number, sender, value };
            if let Sender::Observed(observer, _) = sender {
                observer.notice(arrived());
            }
            self.for_each_wait(|wait| {
                if wait.received() == number
                    && let Some(observer) = wait.observer()
                {
                    observer.notice(arrived());
                }
            });
        }
        (value, is_kept)
    }

    /// One taker's copy of an occurrence. The last gets the original.
    #[inline(always)]
    pub(super) fn take(&self, number: u64) -> T {
        let mut latest = self.latest.borrow_mut();
        match &mut *latest {
            Some(occurrence) if occurrence.number == number && occurrence.takers > 1 => {
                occurrence.takers -= 1;
                occurrence.value.clone()
            }
            _ => match latest.take_if(|occurrence| occurrence.number == number) {
                Some(occurrence) => occurrence.value,
                None => self.take_owed(number),
            },
        }
    }

    /// For a taker that has gone. This clones nothing, and allows for an occurrence that a panic kept
    /// from being stored, since it can be called while unwinding.
    #[cold]
    pub(super) fn release(&self, number: u64) {
        let is_last = |occurrence: &mut Occurrence<T>| {
            occurrence.takers -= u32::from(occurrence.number == number);
            occurrence.takers == 0
        };
        let _latest = self.latest.borrow_mut().take_if(is_last);
        if let Some(extras) = self.extras.get() {
            let _owed = extras.owed.borrow_mut().extract_if(.., is_last).next();
        }
    }

    #[cold]
    fn take_owed(&self, number: u64) -> T {
        let mut owed = self.extras().owed.borrow_mut();
        let at = owed.iter().rposition(|occurrence| occurrence.number == number);
        let at = at.expect("an occurrence is kept until all its waits have taken it");
        owed[at].takers -= 1;
        if owed[at].takers == 0 { owed.swap_remove(at).value } else { owed[at].value.clone() }
    }

    pub(super) fn name(&self) -> String {
        match self.extras.get().and_then(|extras| extras.name.get()) {
            Some(name) => format!("source {name}"),
            None => format!("source of {}", without_paths(type_name::<T>())),
        }
    }

    #[inline]
    pub(super) fn stream(&self) -> Option<&StreamDriver<T>> {
        self.extras.get()?.stream.get()
    }
}

impl<T: Clone + 'static> Target for Channel<T> {
    #[inline]
    fn add(self: Rc<Self>, wait: &Rc<Node>) {
        self.waits.add(wait);
        if let Some(stream) = self.stream() {
            stream.demand(&self, wait);
        }
    }

    #[inline]
    fn remove(self: Rc<Self>, wait: &Node) {
        self.waits.remove(wait);
    }

    fn describe(&self) -> Option<String> {
        Some(self.name())
    }

    fn source(&self) -> Option<SourceId> {
        Some(self.id)
    }

    fn is_consistent_with(&self, wait: &Rc<Node>) -> bool {
        self.waits.contains(wait)
    }
}

impl<T: Clone + 'static> Subject for Channel<T> {
    fn notes(&self) -> &Notes {
        &self.extras().notes
    }

    fn arrive(self: Rc<Self>, value: Value, sender: Sender) -> bool {
        let occurrence = observer::unpack(value).zip(kernel::running_program());
        occurrence.is_some_and(|(value, program)| self.occur_in(&program, value, &sender))
    }

    fn submit(self: Rc<Self>, value: Value, sender: Sender, origin: Origin) {
        if let Some(value) = observer::unpack(value) {
            self.send_as(value, sender, origin);
        }
    }
}
