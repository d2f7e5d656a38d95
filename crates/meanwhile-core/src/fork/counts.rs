//! Numbering what a forkable makes at one place in one instant.
//!
//! A replay can make fewer or more there than the original: a lazy static is made only once, and it
//! is chance whether a branch of a `select!` that loses at once was ever polled.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::mem;
use std::rc::Rc;

use super::log::{Item, Log};
use super::port::{Key, Site};

/// Each costs a replay.
const MOST_GUESSES: u64 = 16;

/// How many numbers a site has used.
type Count = Rc<Cell<u64>>;

#[derive(Clone)]
pub(super) struct Number {
    pub(super) site: Site,
    nth: u64,
    count: Count,
}

impl Number {
    /// One that needs no counting.
    pub(super) fn unique(site: Site, nth: u64) -> Self {
        Self { site, nth, count: Count::default() }
    }

    pub(super) fn key(&self) -> Key {
        self.site.key(self.nth)
    }

    /// How many things it is among.
    pub(super) fn out_of(&self) -> u64 {
        self.count.get()
    }
}

#[derive(Default)]
pub(super) struct Counts {
    /// A count is forgotten some time after nothing else has it.
    by_site: HashMap<Site, Count>,
    /// The last instant that made something, and the counts that it began.
    latest: (u64, Vec<Count>),
    claimed: Vec<Count>,
    /// The names of what the original made and a replay is known to find outside.
    pub(super) reserved: HashSet<Key>,
    /// The numbers of what it found only when it had given them to others.
    refused: Vec<Number>,
}

impl Counts {
    pub(super) fn at(&self, site: Site) -> u64 {
        self.by_site.get(&site).map_or(0, |count| count.get())
    }

    pub(super) fn next(&mut self, site: Site, instant: u64) -> Number {
        if mem::replace(&mut self.latest.0, instant) != instant {
            self.latest.1.clear();
        }
        if self.by_site.len() == self.by_site.capacity() {
            self.by_site.retain(|_, count| Rc::strong_count(count) > 1);
            self.by_site.reserve(self.by_site.len());
        }
        let count = self.by_site.entry(site).or_default().clone();
        let mut nth = count.get();
        if nth == 0 {
            self.latest.1.push(count.clone());
        }
        while self.reserved.contains(&site.key(nth)) {
            nth += 1;
        }
        count.set(nth + 1);
        Number { site, nth, count }
    }

    /// Counts as if it had made this one, unless it has made its own with that number.
    pub(super) fn claim(&mut self, number: &Number) -> Option<Key> {
        if self.at(number.site) > number.nth && !self.reserved.contains(&number.key()) {
            self.refused.push(number.clone());
            return None;
        }
        let count = self.by_site.entry(number.site).or_default();
        count.update(|count| count.max(number.nth + 1));
        self.claimed.push(count.clone());
        Some(number.key())
    }

    /// The names that another replay should reserve. Where this one made as many as the original,
    /// what it found was not made in place of its own.
    pub(super) fn to_reserve(&self) -> impl Iterator<Item = Key> {
        self.refused.iter().filter(|it| self.at(it.site) < it.out_of()).map(Number::key)
    }

    /// Names to try reserving, for a replay that made fewer than the `original` and went astray before
    /// it found them. Each guess has the missing ones at another place in the order.
    pub(super) fn guesses(&self, original: &Self, log: &Log) -> Vec<HashSet<Key>> {
        // The trace shows a wrong guess at a source, but not at a variable that the outside writes.
        let counted = HashSet::<_>::from_iter(log.items.iter().filter_map(|it| match it.item {
            Item::Counted { site, .. } => Some(site),
            _ => None,
        }));
        let counts = self.by_site.iter().map(|(&site, made)| (site, made.get(), original.at(site)));
        let is_short = |(site, made, all): &(Site, u64, u64)| made < all && !counted.contains(site);
        let short = Vec::from_iter(counts.filter(is_short));
        let guess = |place: u64| {
            let missing = short.iter().flat_map(|&(site, made, all)| {
                (0..all - made).map(move |nth| site.key(place.min(made) + nth))
            });
            missing.chain(self.reserved.iter().copied()).collect()
        };
        let places = short.iter().map(|&(_, made, _)| made).max().unwrap_or(0);
        (0..places.min(MOST_GUESSES)).map(guess).collect()
    }
}
