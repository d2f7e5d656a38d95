//! The recorded futures that a forkable begins in one turn, and the names that they get.
//!
//! A name is a place in the code and a count within the turn. A future that is dropped in the same
//! turn, with no result, gives its name back: under an unbiased `select!` it is chance whether a
//! branch that loses at once was ever polled.

use std::collections::HashMap;

use super::port::{Key, Site};
use super::trace::Deed;

#[derive(Default)]
pub(super) struct Attempts {
    by_site: HashMap<Site, Vec<Attempt>>,
    turn: u64,
}

struct Attempt {
    /// The identity of its effect. There is none once it has been given up.
    effect: Option<Key>,
    /// The sum of the forkable's deeds before it.
    deeds: u64,
}

/// Names an attempt for as long as its turn lasts.
#[derive(Clone, Copy)]
pub(super) struct Ticket {
    site: Site,
    number: usize,
    turn: u64,
}

impl Attempts {
    pub(super) fn next_key(&self, site: Site) -> Key {
        site.key(self.by_site.get(&site).map_or(0, Vec::len) as u64)
    }

    pub(super) fn begin(&mut self, site: Site, effect: Key, deeds: u64) -> Ticket {
        let attempts = self.by_site.entry(site).or_default();
        attempts.push(Attempt { effect: Some(effect), deeds });
        Ticket { site, number: attempts.len() - 1, turn: self.turn }
    }

    pub(super) fn is_in_turn(&self, ticket: Ticket) -> bool {
        ticket.turn == self.turn
    }

    pub(super) fn give_up(&mut self, ticket: Ticket) {
        if self.is_in_turn(ticket)
            && let Some(attempts) = self.by_site.get_mut(&ticket.site)
        {
            attempts[ticket.number].effect = None;
            while attempts.pop_if(|attempt| attempt.effect.is_none()).is_some() {}
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.by_site.is_empty()
    }

    /// Gives a deed for each attempt. It has what was done since the one before at that place, which
    /// shows if two branches that differ have changed places.
    pub(super) fn end_turn(&mut self) -> Vec<Deed> {
        self.turn += 1;
        let mut deeds = Vec::new();
        for (_, attempts) in self.by_site.drain() {
            let mut before = None;
            for Attempt { effect, deeds: now } in attempts {
                let between = now.wrapping_sub(before.replace(now).unwrap_or(now));
                deeds.extend(effect.map(|effect| Deed::Record(effect, between)));
            }
        }
        deeds
    }
}
