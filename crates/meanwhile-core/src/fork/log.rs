//! What reached a forkable from outside, instant by instant.

use super::ForkError;
use super::port::{Key, Part, Site};
use super::tape::Tape;
use crate::clock::Nanos;
use crate::observer::Value;

/// Something with a value that happened at a port.
#[derive(Clone)]
pub(super) enum Item {
    /// An occurrence, or a variable's new value, that came from outside.
    Arrived { value: Value, from_host: bool },
    /// The forkable's own send or write with this number took effect. A replay makes the value
    /// again, so that it is the copy's own and not a piece of the original.
    Delivered(u64),
    /// What the computation saw of something outside, from its `nth` look in the instant on.
    Seen { value: Value, part: Part, nth: u32 },
    /// A [`recorded`](super::recorded) future was begun.
    Effect(Value),
    /// How many things were made with a variable that the outside writes. If a replay makes another
    /// number, the variable's key can name a different one.
    Counted { site: Site, count: u64 },
}

/// One instant, in 12 bytes.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    time: [u32; 2],
    /// The low bits of the trace at the end of the instant.
    pub(super) check: u16,
    pub(super) state: State,
    pub(super) facts: Facts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Running,
    /// It was frozen throughout, and one of its variables changed or its sends was delivered.
    Frozen,
    /// It was started or resumed.
    Resumed,
}

/// What an instant had that needs no value.
#[derive(Clone, Copy)]
pub(super) struct Facts(u8);

impl Facts {
    pub(super) const NONE: Self = Self(0);
    pub(super) const TIMERS: Self = Self(1);
    pub(super) const FRAME: Self = Self(2);
    /// A future inside had woken itself.
    pub(super) const WAKE: Self = Self(4);
    /// It follows from the instant before, at the same time, and the two cannot be parted.
    pub(super) const FEEDBACK: Self = Self(8);
    /// The forkable had its turn. If not, what reached it was kept for a later one.
    pub(super) const RAN: Self = Self(16);

    #[inline]
    pub(super) fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    #[inline]
    pub(super) fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Entry {
    #[inline]
    pub(super) fn new(time: Nanos, state: State, facts: Facts) -> Self {
        Self { time: [time as u32, (time >> 32) as u32], check: 0, state, facts }
    }

    #[inline]
    pub(super) fn time(&self) -> Nanos {
        Nanos::from(self.time[0]) | Nanos::from(self.time[1]) << 32
    }
}

#[derive(Clone)]
pub(super) struct Placed {
    pub(super) entry: u32,
    pub(super) key: Key,
    pub(super) item: Item,
}

pub(super) struct Log {
    pub(super) entries: Tape<Entry>,
    pub(super) items: Tape<Placed>,
    pub(super) bytes: usize,
    pub(super) limit: usize,
    /// Why nothing more is logged. The entries are then those that can still be replayed.
    pub(super) ended: Option<ForkError>,
    /// The items as they were before it ended, for its owner to drop when it is not borrowed.
    pub(super) forgotten: Option<Box<Tape<Placed>>>,
}

/// The counts of an `Rc`.
const OVERHEAD: usize = 2 * size_of::<usize>();

impl Placed {
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + match &self.item {
                Item::Arrived { value, .. } | Item::Seen { value, .. } | Item::Effect(value) => {
                    OVERHEAD + size_of_val(&**value)
                }
                Item::Delivered(_) | Item::Counted { .. } => 0,
            }
    }
}

impl Log {
    pub(super) fn new(limit: usize) -> Self {
        let (entries, items) = (Tape::default(), Tape::default());
        Self { entries, items, bytes: 0, limit, ended: None, forgotten: None }
    }

    #[inline]
    pub(super) fn push_entry(&mut self, entry: Entry) {
        self.entries.push(entry);
        self.grow(size_of::<Entry>());
    }

    #[inline]
    pub(super) fn push_item(&mut self, key: Key, item: Item) {
        let placed = Placed { entry: (self.entries.len() - 1) as u32, key, item };
        let bytes = placed.bytes();
        self.items.push(placed);
        self.grow(bytes);
    }

    #[inline]
    fn grow(&mut self, bytes: usize) {
        self.bytes += bytes;
        if self.bytes > self.limit || self.entries.len() == u32::MAX as usize {
            self.end(ForkError::LogFull { limit: self.limit }, self.entries.len() - 1);
        }
    }

    /// Stops logging, and forgets the entry `spoilt` and all that go with it.
    #[cold]
    pub(super) fn end(&mut self, why: ForkError, spoilt: usize) {
        if self.ended.is_none() {
            let kept = self.prefix(self.start_of_round(spoilt));
            let forgotten = Some(Box::new(std::mem::take(&mut self.items)));
            *self = Self { ended: Some(why), forgotten, ..kept };
        }
    }

    pub(super) fn is_feedback(&self, index: usize) -> bool {
        self.entries.get(index).is_some_and(|entry| entry.facts.has(Facts::FEEDBACK))
    }

    pub(super) fn start_of_round(&self, index: usize) -> usize {
        (0..=index).rfind(|&index| !self.is_feedback(index)).unwrap_or(0)
    }

    /// The keys that were given something from outside, each with the entry in which it was.
    pub(super) fn own_keys_given_to(&self) -> impl Iterator<Item = (Key, usize)> {
        let given = self.items.iter().filter(|placed| !matches!(placed.item, Item::Delivered(_)));
        given.filter(|placed| placed.key.is_own()).map(|placed| (placed.key, placed.entry as usize))
    }

    /// The first `len` entries, with their items.
    pub(super) fn prefix(&self, len: usize) -> Self {
        let kept = self.items.iter().take_while(|placed| (placed.entry as usize) < len);
        let (items, bytes) =
            kept.fold((0, 0), |(n, bytes), placed| (n + 1, bytes + placed.bytes()));
        Self {
            entries: self.entries.prefix(len),
            items: self.items.prefix(items),
            bytes: bytes + len * size_of::<Entry>(),
            ..Self::new(self.limit)
        }
    }
}
