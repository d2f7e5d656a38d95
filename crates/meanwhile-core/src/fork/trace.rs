//! A hash of all that a computation has done. A faithful replay has the same.

use std::collections::BTreeMap;

use super::port::Key;
use crate::clock::Nanos;
use crate::observer::WaitId;

/// Within an instant it takes no account of order, nor of waits that were dropped again. Both differ
/// from run to run under an unbiased `select!`.
#[derive(Default)]
pub(super) struct Trace {
    /// Of the instants that are over.
    pub(super) hash: u64,
    /// Of all deeds, also the waits that were dropped again.
    pub(super) deeds: u64,
    /// Of what was emitted and ended in this one.
    sum: u64,
    /// The waits that have begun in this one, and go on.
    waits: BTreeMap<WaitId, u64>,
}

#[derive(Clone, Copy)]
pub(super) enum Deed {
    Emit,
    End,
    AwaitFrame,
    Sleep(Nanos),
    /// With the offset of the future that waits, if that is needed to tell which source it is.
    Listen(Key, usize),
    /// The identity of a recorded future's effect, and a sum of other deeds that it followed.
    Record(Key, u64),
}

impl Deed {
    fn hash(self) -> u64 {
        let (kind, detail) = match self {
            Self::Emit => (1, 0),
            Self::End => (2, 0),
            Self::AwaitFrame => (3, 0),
            Self::Sleep(time) => (4, time),
            Self::Listen(key, offset) => (5 + offset as u64, key.0),
            Self::Record(effect, deeds) => (scramble(deeds), effect.0),
        };
        scramble(scramble(kind).wrapping_add(detail))
    }
}

impl Trace {
    #[inline]
    pub(super) fn add(&mut self, deed: Deed, wait: Option<WaitId>) {
        let hash = deed.hash();
        self.deeds = self.deeds.wrapping_add(hash);
        match wait {
            Some(wait) => _ = self.waits.insert(wait, hash),
            None => self.sum = self.sum.wrapping_add(hash),
        }
    }

    pub(super) fn stop(&mut self, wait: WaitId) {
        self.waits.remove(&wait);
    }

    /// Ends an instant, and gives the bits that its entry keeps.
    #[inline]
    pub(super) fn end_instant(&mut self) -> u16 {
        while !self.waits.is_empty()
            && let Some((_, hash)) = self.waits.pop_first()
        {
            self.sum = self.sum.wrapping_add(hash);
        }
        self.hash = scramble(self.hash.wrapping_add(std::mem::take(&mut self.sum)));
        self.hash as u16
    }
}

/// Spreads each bit of `word` over all of the result.
#[inline]
pub(super) fn scramble(word: u64) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let word = (word ^ word >> 32).wrapping_mul(ODD);
    let word = (word ^ word >> 29).wrapping_mul(ODD);
    word ^ word >> 32
}
