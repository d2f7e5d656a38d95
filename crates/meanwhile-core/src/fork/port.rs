//! How a log names sources, variables and shared signals, so that a replay finds the same.
//!
//! What was made outside the forkable is the very same thing in a replay, and is named by its
//! identity. What was made inside is made again, and is named by the place in the code that made it,
//! the shared signal that ran that code, the instant, and a count for the three. Neither depends on
//! the order in which waits begin, but for [twins](super::twins).

use std::cell::{Cell, RefCell, RefMut};
use std::rc::{Rc, Weak};
use std::{iter, ptr};

use super::counts::Number;
use super::domain::Domain;
use super::log::Item;
use super::trace::scramble;
use crate::kernel::{self, Origin};
use crate::observer::{self, Notes, Subject};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(pub(super) u64);

const OWN: u64 = 1 << 63;

impl Key {
    /// A new one, for something outside.
    pub(super) fn unique() -> Self {
        Self(kernel::next_serial())
    }

    /// Whether it names something that a forkable made. Unique keys count up from zero.
    pub(super) fn is_own(self) -> bool {
        self.0 & OWN != 0
    }
}

/// A place in the code where things are made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site(u64);

impl Site {
    /// `offset` tells apart the futures that got there from one place.
    pub(super) fn new(origin: Origin, offset: usize, maker: Option<Key>) -> Self {
        let place = scramble(ptr::from_ref(origin).addr() as u64).wrapping_add(offset as u64);
        Self(scramble(place).wrapping_add(maker.map_or(0, |maker| maker.0)))
    }

    /// That place in the instant which follows `trace`.
    fn after(self, trace: u64) -> Self {
        Self(scramble(self.0).wrapping_add(trace))
    }

    pub(super) fn key(self, number: u64) -> Key {
        Key(scramble(scramble(self.0).wrapping_add(number)) | OWN)
    }
}

/// What a forkable and all its copies have in common.
pub(super) struct Lineage {
    id: u64,
    /// The domains that the first was made in.
    around: Vec<Weak<Domain>>,
}

impl Lineage {
    pub(super) fn new() -> Rc<Self> {
        let current = Domain::current();
        let around = current.iter().flat_map(|it| it.chain()).map(|it| it.weak.clone()).collect();
        Rc::new(Self { id: kernel::next_serial(), around })
    }

    /// What those domains made is named by its key there, which is the same in their copies.
    fn key_from_around(&self, ports: &[Port]) -> Option<Key> {
        self.around.iter().zip(1..).find_map(|(domain, depth)| {
            let port = ports.iter().find(|port| port.is_own() && port.domain.ptr_eq(domain))?;
            Some(Site(port.key.0).key(depth))
        })
    }
}

/// What a computation can look at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Form,
    Written,
    State,
}

/// What one forkable knows of one subject.
pub(super) struct Port {
    domain: Weak<Domain>,
    pub(super) key: Key,
    /// If the subject was made inside the forkable.
    birth: Option<Rc<Birth>>,
    /// How many sends or writes the forkable has made to it.
    pub(super) sends: u64,
    /// The number of the last arrival that was logged.
    pub(super) arrival: u64,
    /// By [`Part`].
    pub(super) looks: [Looks; 3],
    pub(super) view: Option<Weak<dyn Subject>>,
}

struct Birth {
    /// That of the forkable, which its copies share.
    lineage: u64,
    number: Number,
    /// The log says how many things it was numbered among.
    is_counted: Cell<bool>,
    /// That of the shared signal which made it, whose number is part of its name.
    maker: Option<Rc<Self>>,
}

impl Drop for Birth {
    /// Each shared signal of a long chain can have been made by the one before.
    fn drop(&mut self) {
        while let Some(mut maker) = self.maker.take().and_then(Rc::into_inner) {
            self.maker = maker.maker.take();
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Looks {
    /// The version that was last logged.
    pub(super) version: Option<u64>,
    /// The forkable's run in which it last looked, and how often it has in that.
    run: u64,
    count: u32,
}

impl Looks {
    /// Counts a look, and gives how many came before it in this run.
    pub(super) fn count(&mut self, run: u64) -> u32 {
        self.count = if self.run == run { self.count.saturating_add(1) } else { 0 };
        self.run = run;
        self.count
    }
}

impl Port {
    pub(super) fn is_own(&self) -> bool {
        self.birth.is_some()
    }

    /// The items that check its number and those of its makers, unless they were taken before.
    pub(super) fn take_counts(&self) -> Vec<Item> {
        iter::successors(self.birth.as_deref(), |birth| birth.maker.as_deref())
            .take_while(|birth| !birth.is_counted.replace(true))
            .map(|Birth { number, .. }| Item::Counted { site: number.site, count: number.out_of() })
            .collect()
    }
}

/// A subject's [`Notes`].
struct Ports {
    identity: Key,
    ports: RefCell<Vec<Port>>,
}

/// Gives a subject that no forkable knows yet the identity of another that it stands for.
pub(super) fn identify(notes: &Notes, identity: Key) {
    notes.get_or_init(|| Box::new(Ports { identity, ports: RefCell::default() }));
}

impl Domain {
    /// Its port at a subject, which is taken to come from outside if it has none yet.
    #[inline]
    pub(super) fn port<'a>(&self, notes: &'a Notes) -> RefMut<'a, Port> {
        self.port_or(notes, |ports, identity| {
            // The original made it and kept it outside, as in a lazy static, where copies find it.
            let mut births = ports.iter().filter_map(|port| port.birth.as_ref());
            let birth = births.find(|birth| birth.lineage == self.lineage.id);
            let claimed = birth.and_then(|it| self.counts.borrow_mut().claim(&it.number));
            (claimed.or_else(|| self.lineage.key_from_around(ports)).unwrap_or(identity), None)
        })
    }

    /// Opens its port at a subject that it has just made.
    pub(super) fn open_own_port(&self, notes: &Notes, origin: Origin) -> Key {
        let parent = self.makers_birth();
        let maker = parent.as_ref().map(|birth| birth.number.key());
        let journal = self.journal.borrow();
        let site = Site::new(origin, 0, maker).after(journal.trace.hash);
        // The counts would grow for ever, and a log that has ended needs no more names.
        let (number, parent) = match journal.log.ended {
            None => (self.counts.borrow_mut().next(site, journal.trace.hash), parent),
            Some(_) => (Number::unique(site, kernel::next_serial()), None),
        };
        drop(journal);
        let (key, lineage) = (number.key(), self.lineage.id);
        let birth = Birth { lineage, number, is_counted: Cell::new(false), maker: parent };
        self.with_script(|script| script.add_made(key, site, maker));
        self.port_or(notes, |_, _| (key, Some(Rc::new(birth)))).key
    }

    /// The shared signal whose code is running, if this domain made it.
    pub(super) fn maker(&self) -> Option<Key> {
        self.makers_birth().map(|birth| birth.number.key())
    }

    fn makers_birth(&self) -> Option<Rc<Birth>> {
        let signal = observer::running_signal()?;
        self.port(signal.notes()).birth.clone()
    }

    #[inline]
    fn port_or<'a>(
        &self,
        notes: &'a Notes,
        new: impl FnOnce(&[Port], Key) -> (Key, Option<Rc<Birth>>),
    ) -> RefMut<'a, Port> {
        let fresh = || Box::new(Ports { identity: Key::unique(), ports: RefCell::default() }) as _;
        let Ports { identity, ports } =
            notes.get_or_init(fresh).downcast_ref().expect("only forkables keep notes");
        let mut ports = ports.borrow_mut();
        let at = ports.iter().position(|port| ptr::eq(port.domain.as_ptr(), self)).unwrap_or_else(
            || {
                ports.retain(|port| port.domain.strong_count() > 0 || port.is_own());
                let ((key, birth), domain) = (new(&ports, *identity), self.weak.clone());
                let looks = Default::default();
                ports.reserve_exact(1);
                ports.push(Port { domain, key, birth, sends: 0, arrival: 0, looks, view: None });
                ports.len() - 1
            },
        );
        RefMut::map(ports, |ports| &mut ports[at])
    }
}
