//! How a log names sources, variables and shared signals, so that a replay finds the same.
//!
//! What was made outside the forkable is the very same thing in a replay, and is named by its
//! identity. What was made inside is made again, and is named by the place in the code that made it,
//! the shared signal that ran that code, and a count for the two. Neither depends on the order in
//! which waits begin, but for [twins](super::twins).

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;
use std::ptr;
use std::rc::{Rc, Weak};

use super::domain::Domain;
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

/// How many things a forkable has made at each site.
#[derive(Default)]
pub(super) struct Counts(RefCell<HashMap<Site, u64>>);

impl Counts {
    fn next(&self, site: Site) -> u64 {
        *self.0.borrow_mut().entry(site).and_modify(|count| *count += 1).or_insert(0)
    }

    /// Counts as if it had made this one, unless it has made its own with that number.
    fn claim(&self, site: Site, number: u64) -> Option<Key> {
        let mut counts = self.0.borrow_mut();
        let is_free = counts.get(&site).is_none_or(|&last| last < number);
        is_free.then(|| counts.insert(site, number)).map(|_| site.key(number))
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
    birth: Option<Birth>,
    /// How many sends or writes the forkable has made to it.
    pub(super) sends: u64,
    /// The number of the last arrival that was logged.
    pub(super) arrival: u64,
    /// By [`Part`].
    pub(super) looks: [Looks; 3],
    pub(super) view: Option<Weak<dyn Subject>>,
}

#[derive(Clone, Copy)]
struct Birth {
    /// That of the forkable, which its copies share.
    lineage: u64,
    site: Site,
    number: u64,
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
            let mut births = ports.iter().filter_map(|port| port.birth);
            let birth = births.find(|birth| birth.lineage == self.lineage.id);
            let claimed = birth.and_then(|it| self.counts.claim(it.site, it.number));
            (claimed.or_else(|| self.lineage.key_from_around(ports)).unwrap_or(identity), None)
        })
    }

    /// Opens its port at a subject that it has just made.
    pub(super) fn open_own_port(&self, notes: &Notes, origin: Origin) -> Key {
        let maker = self.maker();
        let site = Site::new(origin, 0, maker);
        // The counts would grow for ever, and a log that has ended needs no more names.
        let is_named = self.journal.borrow().log.ended.is_none();
        let number = if is_named { self.counts.next(site) } else { kernel::next_serial() };
        let (key, birth) = (site.key(number), Birth { lineage: self.lineage.id, site, number });
        self.with_script(|script| script.add_made(key, site, maker));
        self.port_or(notes, |_, _| (key, Some(birth))).key
    }

    /// The shared signal whose code is running, if this domain made it.
    pub(super) fn maker(&self) -> Option<Key> {
        let signal = observer::running_signal()?;
        let port = self.port(signal.notes());
        port.is_own().then_some(port.key)
    }

    #[inline]
    fn port_or<'a>(
        &self,
        notes: &'a Notes,
        new: impl FnOnce(&[Port], Key) -> (Key, Option<Birth>),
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
