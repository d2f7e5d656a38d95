//! What reached a forkable from outside, instant by instant.

use std::any::Any;
use std::rc::Rc;

use super::tape::Tape;
use super::{ForkError, Realm};
use crate::kernel::{Nanos, ProgramId};

/// A number for something that a forkable uses, given in the order of first use. A replay meets
/// the same things, or its own copies of them, in the same order.
pub(crate) type Port = u32;

/// Something with a value that happened at a port.
pub(crate) trait Item {
    /// Makes it happen again, at the start of an instant of `program`. `port` is what the replay
    /// has at that number. Returns `None` if that is not what the original had.
    fn replay(
        &self,
        realm: &Realm,
        port: &mut Option<Rc<dyn Any>>,
        program: ProgramId,
    ) -> Option<()>;
}

/// One instant, in 12 bytes.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    time: [u32; 2],
    /// The low bits of the trace at the end of the instant.
    pub(super) check: u16,
    pub(super) state: State,
    pub(super) causes: Causes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Running,
    /// It was frozen throughout, and one of its variables changed.
    Frozen,
    /// It was started or resumed.
    Resumed,
}

/// What an instant had that needs no value.
#[derive(Clone, Copy, Default)]
pub(crate) struct Causes(u8);

impl Causes {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const TIMERS: Self = Self(1);
    pub(crate) const FRAME: Self = Self(2);
    /// A future inside woke itself.
    pub(crate) const WAKE: Self = Self(4);
    /// It follows from the instant before, at the same time, and the two cannot be parted.
    pub(crate) const FEEDBACK: Self = Self(8);

    #[inline]
    pub(crate) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub(super) fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Entry {
    #[inline]
    pub(super) fn new(time: Nanos, check: u16, state: State, causes: Causes) -> Self {
        Self { time: [time as u32, (time >> 32) as u32], check, state, causes }
    }

    #[inline]
    pub(super) fn time(&self) -> Nanos {
        Nanos::from(self.time[0]) | Nanos::from(self.time[1]) << 32
    }
}

#[derive(Clone)]
pub(super) struct Placed {
    pub(super) entry: u32,
    pub(super) port: Port,
    pub(super) item: Rc<dyn Item>,
}

pub(super) struct Log {
    pub(super) entries: Tape<Entry>,
    pub(super) items: Tape<Placed>,
    pub(super) bytes: usize,
    pub(super) limit: usize,
    /// Why nothing more is logged. The entries are then those that can still be replayed.
    pub(super) ended: Option<ForkError>,
}

/// The counts of an `Rc`.
const OVERHEAD: usize = 2 * size_of::<usize>();

impl Placed {
    fn bytes(&self) -> usize {
        size_of::<Self>() + OVERHEAD + size_of_val(&*self.item)
    }
}

impl Log {
    pub(super) fn new(limit: usize) -> Self {
        Self { entries: Tape::default(), items: Tape::default(), bytes: 0, limit, ended: None }
    }

    #[inline]
    pub(super) fn push_entry(&mut self, entry: Entry) {
        self.entries.push(entry);
        self.grow(size_of::<Entry>());
    }

    #[inline]
    pub(super) fn push_item(&mut self, port: Port, item: Rc<dyn Item>) {
        let placed = Placed { entry: (self.entries.len() - 1) as u32, port, item };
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
            *self = Self { ended: Some(why), ..self.prefix(self.start_of_round(spoilt)) };
        }
    }

    pub(super) fn is_feedback(&self, index: usize) -> bool {
        self.entries.get(index).is_some_and(|entry| entry.causes.has(Causes::FEEDBACK))
    }

    pub(super) fn start_of_round(&self, index: usize) -> usize {
        (0..=index).rfind(|&index| !self.is_feedback(index)).unwrap_or(0)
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
