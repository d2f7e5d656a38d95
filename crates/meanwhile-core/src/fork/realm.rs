//! Everything that runs on behalf of one forkable, and the log that it keeps.
//!
//! A realm is the forkable's own tree and those of the shared signals made inside it. Realms nest,
//! and what happens in one happens in all around it. A copy that is being replayed stands between
//! its inside and those further out: they log nothing of the replay, since a replay of theirs
//! would repeat it.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::iter;
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::log::{Causes, Entry, Item, Log, Port, State};
use super::{ForkError, HeldSend};
use crate::kernel::{self, Nanos, ShareId, Status};

pub(crate) struct Realm {
    pub(super) outer: Option<Rc<Self>>,
    /// The forkable's own tree, for as long as it exists.
    pub(crate) root: Cell<Option<ShareId>>,
    pub(super) log: RefCell<Log>,
    /// The instant, round and thaw count of the last entry.
    open: Cell<(u64, u64, u32)>,
    /// A hash of all that the computation has done. A faithful replay has the same.
    pub(super) trace: Cell<u64>,
    /// The highest limit on loops that it has run under.
    pub(super) turn_limit: Cell<u32>,
    ports: Cell<Port>,
    sends: Cell<u64>,
    pub(super) replay: RefCell<Option<Replay>>,
    /// What the replay held back, such as writes and sends, for when the copy first runs for real.
    held_back: RefCell<Vec<Box<dyn FnOnce()>>>,
}

/// What a realm has while it is being replayed.
#[derive(Default)]
pub(super) struct Replay {
    pub(super) ports: Vec<Option<Rc<dyn Any>>>,
    /// The sends that the copy has made, by number, until the log says that they occurred.
    pub(super) sends: BTreeMap<u64, Box<dyn HeldSend>>,
}

thread_local! {
    static CURRENT: Cell<Option<Rc<Realm>>> = const { Cell::new(None) };
    /// Whether there is a current realm. This is all that other programs ever look at.
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub(crate) fn is_inside() -> bool {
    INSIDE.get()
}

fn make_current(realm: Option<Rc<Realm>>) -> Option<Rc<Realm>> {
    INSIDE.set(realm.is_some());
    CURRENT.replace(realm)
}

pub(crate) struct Restore(Option<Rc<Realm>>);

impl Drop for Restore {
    fn drop(&mut self) {
        make_current(self.0.take());
    }
}

impl Realm {
    pub(super) fn new(log: Log) -> Rc<Self> {
        Rc::new(Self {
            outer: Self::current(),
            root: Cell::new(None),
            log: RefCell::new(log),
            open: Cell::default(),
            trace: Cell::new(0),
            turn_limit: Cell::new(0),
            ports: Cell::new(0),
            sends: Cell::new(0),
            replay: RefCell::new(None),
            held_back: RefCell::default(),
        })
    }

    /// The realm whose code is running.
    #[inline]
    pub(crate) fn current() -> Option<Rc<Self>> {
        is_inside().then(|| {
            let current = CURRENT.take();
            CURRENT.set(current.clone());
            current
        })?
    }

    /// Makes `realm` the current one, until the guard is dropped.
    #[inline]
    pub(crate) fn enter(realm: Option<&Rc<Self>>) -> Option<Restore> {
        (realm.is_some() || is_inside()).then(|| Restore(make_current(realm.cloned())))
    }

    /// This realm and those around it, innermost first.
    #[inline]
    pub(crate) fn chain(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        iter::successors(Some(self), |realm| realm.outer.as_ref())
    }

    /// The part of the chain that logs what happens here.
    #[inline]
    pub(crate) fn logging(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        self.chain().take_while(|realm| !realm.is_replaying())
    }

    /// The innermost realm of the chain that is being replayed.
    #[inline]
    pub(crate) fn replaying(self: &Rc<Self>) -> Option<&Rc<Self>> {
        self.chain().find(|realm| realm.is_replaying())
    }

    #[inline]
    fn is_replaying(&self) -> bool {
        self.replay.borrow().is_some()
    }

    /// Whether something made in `maker` was made inside this realm.
    pub(crate) fn owns(self: &Rc<Self>, maker: Option<&Rc<Self>>) -> bool {
        maker.is_some_and(|maker| maker.chain().any(|realm| Rc::ptr_eq(realm, self)))
    }

    /// Adds something that the computation did to the trace.
    #[inline]
    pub(crate) fn note(self: &Rc<Self>, deed: Deed) {
        let word = match deed {
            Deed::Listen => 1,
            Deed::AwaitFrame => 2,
            Deed::Emit => 3,
            Deed::End => 4,
            Deed::Sleep(time) => time.wrapping_add(5),
        };
        self.chain().for_each(|realm| realm.mix(word));
    }

    #[inline]
    pub(crate) fn mix(&self, word: u64) {
        let mixed = (self.trace.get() ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.trace.set(mixed.rotate_left(29));
    }

    /// Numbers something that is used for the first time.
    pub(crate) fn open_port(&self) -> Port {
        self.ports.replace(self.ports.get().wrapping_add(1))
    }

    /// Calls `action` on what the replay has at `port`, if this realm is being replayed.
    pub(crate) fn at_port<T>(
        &self,
        port: Port,
        action: impl FnOnce(&mut Option<Rc<dyn Any>>) -> T,
    ) -> Option<T> {
        let at = port as usize;
        let mut slot = {
            let mut replay = self.replay.borrow_mut();
            let ports = &mut replay.as_mut()?.ports;
            ports.resize(ports.len().max(at + 1), None);
            ports[at].take()
        };
        let result = action(&mut slot);
        self.replay.borrow_mut().as_mut()?.ports[at] = slot;
        Some(result)
    }

    pub(super) fn status(&self) -> Option<Status> {
        kernel::share_status(self.root.get()?)
    }

    /// Calls `write` on the log, with an entry open for this instant, unless logging has ended.
    #[inline]
    fn write(&self, write: impl FnOnce(&mut Log, &Status)) {
        let mut log = self.log.borrow_mut();
        let Some(status) = self.status().filter(|_| log.ended.is_none()) else { return };
        let (instant, round) = (kernel::instant(), kernel::round());
        let (last_instant, last_round, last_thaws) =
            self.open.replace((instant, round, status.thaws));
        if (last_instant, last_thaws) != (instant, status.thaws) || instant == kernel::NO_INSTANT {
            let state = match status {
                Status { frozen: true, .. } => State::Frozen,
                Status { thaws, .. } if thaws != last_thaws => State::Resumed,
                _ => State::Running,
            };
            let follows = round == last_round && instant != kernel::NO_INSTANT;
            let causes = if follows { Causes::FEEDBACK } else { Causes::NONE };
            log.push_entry(Entry::new(status.time, self.trace.get() as u16, state, causes));
        }
        if log.ended.is_none() {
            write(&mut log, &status);
        }
    }

    #[inline]
    pub(crate) fn log_item(&self, port: Port, item: Rc<dyn Item>) {
        self.write(|log, _| log.push_item(port, item));
    }

    /// Logs that something inside has run, or been woken, for these reasons.
    #[inline]
    pub(crate) fn log_run(self: &Rc<Self>, causes: Causes) {
        for realm in self.logging() {
            realm.write(|log, status| {
                if let Some(entry) = log.entries.last_mut() {
                    let causes =
                        if status.stopped { causes.without(Causes::FRAME) } else { causes };
                    (entry.causes, entry.check) =
                        (entry.causes.with(causes), realm.trace.get() as u16);
                }
            });
        }
    }

    /// How many entries the log had before the current round of instants.
    pub(super) fn entries_before_this_round(&self) -> usize {
        let log = self.log.borrow();
        let is_open =
            kernel::instant() != kernel::NO_INSTANT && self.open.get().1 == kernel::round();
        match log.entries.len() {
            len @ 1.. if is_open => log.start_of_round(len - 1),
            len => len,
        }
    }

    /// Something has happened that no replay could repeat.
    #[cold]
    pub(crate) fn spoil(self: &Rc<Self>) {
        self.chain().for_each(|realm| realm.spoil_alone());
    }

    pub(crate) fn spoil_alone(&self) {
        let time = Duration::from_nanos(self.status().map_or(0, |status| status.time));
        let sound = self.entries_before_this_round();
        self.log.borrow_mut().end(ForkError::Unrecorded { time }, sound);
    }

    pub(super) fn number_send(&self) -> u64 {
        self.sends.replace(self.sends.get() + 1)
    }

    pub(crate) fn hold_back(&self, action: impl FnOnce() + 'static) {
        self.held_back.borrow_mut().push(Box::new(action));
    }

    /// Something inside is about to run.
    #[inline]
    pub(crate) fn begin_run(&self) {
        self.turn_limit.set(self.turn_limit.get().max(kernel::turn_limit()));
        if !self.held_back.borrow().is_empty() && !self.is_replaying() {
            self.held_back.take().into_iter().for_each(|action| action());
        }
    }

    /// Readies a copy that has been replayed for its first entry of its own.
    pub(super) fn resume_logging(&self) {
        self.open.set((0, 0, self.status().map_or(0, |status| status.thaws)));
    }

    /// Frees all that could hold on to the realm, once nobody can fork it any more.
    pub(super) fn close(&self) {
        let ended = Some(ForkError::UnknownMoment);
        drop((self.log.replace(Log { ended, ..Log::new(0) }), self.replay.take()));
    }

    /// The forkable's own tree has gone.
    pub(crate) fn forget_root(&self) {
        self.root.set(None);
        drop(self.held_back.take());
    }
}

/// Something that a computation does, and that a faithful replay does too.
pub(crate) enum Deed {
    Listen,
    AwaitFrame,
    Sleep(Nanos),
    Emit,
    End,
}

/// Notes a deed in the current realm, if there is one.
#[inline]
pub(crate) fn note(deed: Deed) {
    if let Some(realm) = Realm::current() {
        realm.note(deed);
    }
}

/// The running code uses something made in `maker` that no log records. That spoils each realm
/// around the code that it is outside of.
#[inline]
pub(crate) fn use_unlogged(maker: Option<&Rc<Realm>>) {
    if let Some(realm) = Realm::current() {
        realm.chain().filter(|it| !it.owns(maker)).for_each(|it| it.spoil_alone());
    }
}

/// The ports that one source, variable or shared signal has in the realms that use it.
#[derive(Default)]
pub(crate) struct Taps(Vec<Tap>);

pub(crate) struct Tap {
    realm: Weak<Realm>,
    pub(crate) port: Port,
    /// What the realm's log has of it last, in its owner's terms.
    pub(crate) logged: Option<u64>,
}

impl Taps {
    #[inline]
    pub(crate) fn get(&mut self, realm: &Rc<Realm>) -> Option<&mut Tap> {
        self.0.iter_mut().find(|tap| tap.realm.as_ptr() == Rc::as_ptr(realm))
    }

    #[inline]
    pub(crate) fn get_or_open(&mut self, realm: &Rc<Realm>) -> &mut Tap {
        let known = self.0.iter().position(|tap| tap.realm.as_ptr() == Rc::as_ptr(realm));
        let at = known.unwrap_or_else(|| {
            self.0.retain(|tap| tap.realm.strong_count() > 0);
            self.0.push(Tap { realm: Rc::downgrade(realm), port: realm.open_port(), logged: None });
            self.0.len() - 1
        });
        &mut self.0[at]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
