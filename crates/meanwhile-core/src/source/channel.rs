//! What is behind a source: its waits, the values that they have yet to take, and its sends.

use std::any::type_name;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::pin::Pin;
use std::rc::{Rc, Weak};
use std::task::{Context, Poll};

use futures_core::Stream;

use super::replay::{Held, Occurred};
use super::subscription::Buffer;
use crate::ProgramError;
use crate::fork::{Deed, Realm, Senders, Taps};
use crate::kernel::{self, Hub, Origin, Post, ProgramId, Pump};

pub(super) struct Channel<T> {
    /// The instant in which it last occurred, which also numbers that occurrence.
    pub(super) occurred: Cell<u64>,
    latest: RefCell<Option<Occurrence<T>>>,
    extras: RefCell<Option<Box<Extras<T>>>>,
    /// Made with the first wait, and so next to it in memory.
    hub: OnceCell<Hub>,
}

/// A value, kept until the waits that it satisfied have taken it.
struct Occurrence<T> {
    serial: u64,
    takers: u32,
    value: T,
}

/// What most sources never have.
struct Extras<T> {
    /// Earlier occurrences, owed to waits that have not been polled since.
    owed: Vec<Occurrence<T>>,
    /// For each program that holds a post for this source, what it has yet to be given.
    sent: Vec<(ProgramId, VecDeque<Sent<T>>)>,
    subscribers: Vec<Weak<Buffer<T>>>,
    stream: Option<Pin<Box<dyn Stream<Item = T>>>>,
    /// The realm that it was made in.
    maker: Option<Rc<Realm>>,
    taps: Taps,
}

pub(super) struct Sent<T> {
    pub(super) value: T,
    /// Whether other programs that await the source have yet to be given a copy.
    to_share: bool,
    pub(super) senders: Senders,
}

impl<T> Sent<T> {
    fn new(value: T, to_share: bool) -> Self {
        Self { value, to_share, senders: Senders::default() }
    }
}

impl<T: Clone + 'static> Channel<T> {
    pub(super) fn new() -> Rc<Self> {
        let channel = Rc::new(Self {
            occurred: Cell::new(0),
            latest: RefCell::new(None),
            extras: RefCell::new(None),
            hub: OnceCell::new(),
        });
        if let Some(realm) = Realm::current() {
            channel.with_extras(|extras| extras.maker = Some(realm));
        }
        channel
    }

    #[inline]
    pub(super) fn hub(&self) -> &Hub {
        self.hub.get_or_init(|| Hub::new(("source of", type_name::<T>())))
    }

    pub(super) fn pump_from(self: &Rc<Self>, stream: Pin<Box<dyn Stream<Item = T>>>) {
        self.with_extras(|extras| extras.stream = Some(stream));
        self.hub().pump_with(Rc::<Self>::downgrade(self));
    }

    pub(super) fn subscribe(&self, buffer: Weak<Buffer<T>>) {
        self.with_extras(|Extras { subscribers, .. }| {
            // Sweeping only when full, and then leaving as much room again, is amortised O(1).
            if subscribers.len() == subscribers.capacity() {
                subscribers.retain(|buffer| buffer.strong_count() > 0);
                subscribers.reserve(subscribers.len());
            }
            subscribers.push(buffer);
        });
    }

    /// Gives the source a port in each forkable around a wait that is beginning.
    #[inline]
    pub(super) fn tap(self: &Rc<Self>) {
        if let Some(realm) = Realm::current() {
            self.tap_from(&realm);
        }
    }

    #[inline(never)]
    fn tap_from(self: &Rc<Self>, realm: &Rc<Realm>) {
        realm.note(Deed::Listen);
        for realm in realm.chain() {
            let port = self.with_extras(|extras| extras.taps.get_or_open(realm).port);
            realm.mix(port.into());
            realm.at_port(port, |port| _ = port.get_or_insert_with(|| self.clone()));
        }
    }

    #[inline]
    pub(super) fn fire(self: &Rc<Self>, program: ProgramId, value: T) {
        if self.occurred.get() == kernel::instant() {
            self.queue(program, Sent::new(value, false), None);
        } else {
            self.occur(program, value, false, None);
        }
    }

    pub(super) fn send(self: &Rc<Self>, value: T, origin: Origin) {
        self.route(Sent::new(value, true), Realm::current().as_ref(), origin);
    }

    pub(super) fn route(
        self: &Rc<Self>,
        mut sent: Sent<T>,
        realm: Option<&Rc<Realm>>,
        origin: Origin,
    ) {
        realm.inspect(|realm| sent.senders.add(realm));
        match (realm.and_then(Realm::replaying), kernel::running_program()) {
            (Some(realm), _) => {
                realm.hold_send(Box::new(Held { channel: self.clone(), sent, origin }))
            }
            (None, Some(program)) => self.queue(program, sent, Some(origin)),
            (None, None) => self.share(&sent.value, None),
        }
    }

    #[inline]
    pub(super) fn occur(
        self: &Rc<Self>,
        program: ProgramId,
        value: T,
        to_share: bool,
        senders: Option<&Senders>,
    ) {
        let serial = kernel::instant();
        self.occurred.set(serial);
        let subscribed_elsewhere =
            self.extras.borrow().is_some() && self.tell_extras(program, &value, senders);
        let reached = self.hub().fire(program, serial);
        if to_share && (reached.strangers || subscribed_elsewhere) {
            self.share(&value, Some(program));
        }
        if reached.waits > 0 {
            let earlier =
                self.latest.replace(Some(Occurrence { serial, takers: reached.waits, value }));
            if let Some(earlier) = earlier {
                self.with_extras(|extras| extras.owed.push(earlier));
            }
        }
    }

    /// Returns whether another program has a subscription. The hub passes over one that is full.
    #[inline(never)]
    fn tell_extras(&self, program: ProgramId, value: &T, senders: Option<&Senders>) -> bool {
        self.with_extras(|Extras { subscribers, taps, .. }| {
            let mut elsewhere = false;
            subscribers.retain(|buffer| {
                let Some(buffer) = buffer.upgrade() else { return false };
                match buffer.program() {
                    Some(own) if own == program => buffer.keep(value),
                    other => elsewhere |= other.is_some(),
                }
                true
            });
            if taps.is_empty() {
                return elsewhere;
            }
            let now = Some(kernel::instant());
            self.hub().for_each_realm(program, |realm| {
                for realm in
                    realm.logging().filter(|realm| senders.is_none_or(|it| !it.include(realm)))
                {
                    if let Some(tap) = taps.get(realm).filter(|tap| tap.logged != now) {
                        tap.logged = now;
                        realm.log_item(tap.port, Rc::new(Occurred(value.clone())));
                    }
                }
            });
            elsewhere
        })
    }

    fn share(self: &Rc<Self>, value: &T, except: Option<ProgramId>) {
        for program in self.hub().programs().into_iter().filter(|&program| Some(program) != except)
        {
            self.queue(program, Sent::new(value.clone(), false), None);
        }
    }

    fn queue(self: &Rc<Self>, program: ProgramId, sent: Sent<T>, origin: Option<Origin>) {
        let waiting = self.with_extras(|Extras { sent: queues, .. }| {
            let own =
                queues.iter().position(|(owner, queue)| *owner == program && !queue.is_empty());
            let at = own.or_else(|| queues.iter().position(|(_, queue)| queue.is_empty()));
            let at = at.unwrap_or_else(|| {
                queues.push((program, VecDeque::new()));
                queues.len() - 1
            });
            queues[at].0 = program;
            queues[at].1.push_back(sent);
            queues[at].1.len()
        });
        let limit = kernel::turn_limit();
        if let Some(origin) = origin.filter(|_| waiting > limit as usize) {
            kernel::fail(ProgramError::Runaway { origin, limit });
        }
        program.post((waiting == 1).then(|| self.clone() as _), origin);
    }

    /// One taker's copy of an occurrence. The last gets the original.
    #[inline]
    pub(super) fn take(&self, serial: u64) -> T {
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
        self.with_extras(|Extras { owed, .. }| {
            let at = owed.iter().position(|occurrence| occurrence.serial == serial);
            let at = at.expect("an occurrence is kept until all its waits have taken it");
            owed[at].takers -= 1;
            if owed[at].takers == 0 { owed.swap_remove(at).value } else { owed[at].value.clone() }
        })
    }

    pub(super) fn was_made_in(&self, realm: &Rc<Realm>) -> bool {
        self.with_extras(|extras| realm.owns(extras.maker.as_ref()))
    }

    fn with_extras<R>(&self, action: impl FnOnce(&mut Extras<T>) -> R) -> R {
        let new = || {
            Box::new(Extras {
                owed: Vec::new(),
                sent: Vec::new(),
                subscribers: Vec::new(),
                stream: None,
                maker: None,
                taps: Taps::default(),
            })
        };
        action(self.extras.borrow_mut().get_or_insert_with(new))
    }

    fn with_queue<R>(
        &self,
        program: ProgramId,
        action: impl FnOnce(&mut VecDeque<Sent<T>>) -> R,
    ) -> Option<R> {
        self.with_extras(|extras| {
            let mut queues = extras.sent.iter_mut();
            let (_, queue) =
                queues.find(|(owner, queue)| *owner == program && !queue.is_empty())?;
            Some(action(queue))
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
            sent.senders.log_occurrence();
            self.occur(program, sent.value, sent.to_share, Some(&sent.senders));
        }
    }

    fn abandon(self: Rc<Self>, program: ProgramId) {
        let undelivered = self.with_queue(program, std::mem::take).into_iter().flatten();
        undelivered.filter(|sent| sent.to_share).for_each(|sent| self.share(&sent.value, None));
    }
}

impl<T: Clone + 'static> Pump for Channel<T> {
    fn pull(self: Rc<Self>, program: ProgramId, cx: &mut Context<'_>) -> bool {
        let Some(mut stream) = self.with_extras(|extras| extras.stream.take()) else {
            return false;
        };
        let item = stream.as_mut().poll_next(cx);
        if !matches!(item, Poll::Ready(None)) {
            self.with_extras(|extras| extras.stream = Some(stream));
        }
        let Poll::Ready(Some(value)) = item else { return false };
        self.occur(program, value, true, None);
        true
    }
}
