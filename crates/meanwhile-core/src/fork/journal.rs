//! Writing a log: which entry each thing that happens belongs to.
//!
//! An entry is opened by the first thing that reaches the forkable, and closed when that has had its
//! turn. If it is frozen first, or another round of instants begins, the entry is closed as one in
//! which it did not run.

use std::time::Duration;

use super::ForkError;
use super::log::{Entry, Facts, Item, Log, State};
use super::port::Key;
use super::trace::{Deed, Trace};
use crate::clock::Nanos;
use crate::kernel::{self, NO_INSTANT, Stopwatch};
use crate::observer::WaitId;

pub(super) struct Journal {
    pub(super) log: Log,
    pub(super) trace: Trace,
    /// There is none before the forkable starts.
    stopwatch: Option<Stopwatch>,
    pub(super) is_frozen: bool,
    is_running: bool,
    /// The last entry can still be added to.
    is_open: bool,
    /// The round of the last entry.
    round: u64,
    /// The log is being replayed, and not written.
    pub(super) is_replaying: bool,
}

impl Journal {
    pub(super) fn new(log: Log) -> Self {
        Self {
            log,
            trace: Trace::default(),
            stopwatch: None,
            is_frozen: true,
            is_running: false,
            is_open: false,
            round: NO_INSTANT,
            is_replaying: false,
        }
    }

    /// The time on the forkable's own clock.
    #[inline]
    pub(super) fn time(&self) -> Nanos {
        self.stopwatch.as_ref().map_or(0, Stopwatch::time)
    }

    #[inline]
    pub(super) fn is_writing(&self) -> bool {
        !self.is_replaying && self.log.ended.is_none()
    }

    pub(super) fn resume(&mut self, stopwatch: Stopwatch) {
        self.close();
        (self.stopwatch, self.is_frozen) = (Some(stopwatch), false);
        if let Some(entry) = self.entry() {
            entry.state = State::Resumed;
        }
    }

    pub(super) fn freeze(&mut self) {
        self.close();
        self.is_frozen = true;
    }

    #[inline]
    pub(super) fn begin_run(&mut self) {
        if self.is_open && self.round != kernel::round() {
            // What has reached it is still to be seen, and so this run counts.
            self.entry();
        }
        self.is_running = true;
    }

    #[inline]
    pub(super) fn end_run(&mut self) {
        if self.is_open {
            self.add(Facts::RAN);
        }
        self.is_running = false;
        self.close();
    }

    #[inline]
    pub(super) fn add(&mut self, facts: Facts) {
        if let Some(entry) = self.entry() {
            entry.facts.add(facts);
        }
    }

    #[inline]
    pub(super) fn push(&mut self, key: Key, item: Item) {
        if self.entry().is_some() {
            self.log.push_item(key, item);
        }
    }

    /// `wait` is the one that the deed has begun, if any.
    #[inline]
    pub(super) fn add_deed(&mut self, deed: Deed, wait: Option<WaitId>) {
        if self.is_replaying || self.entry().is_some() {
            self.trace.add(deed, wait);
        }
    }

    /// Closes the last entry, unless the forkable is in the middle of its turn.
    #[inline]
    pub(super) fn close(&mut self) {
        if !self.is_running && std::mem::take(&mut self.is_open) && self.is_writing() {
            let check = self.trace.end_instant();
            if let Some(entry) = self.log.entries.last_mut() {
                entry.check = check;
            }
        }
    }

    /// How many entries the log had before the current round of instants.
    pub(super) fn entries_before_this_round(&self) -> usize {
        match self.log.entries.len() {
            len @ 1.. if self.is_in_this_round() => self.log.start_of_round(len - 1),
            len => len,
        }
    }

    /// Something has happened that no replay could repeat.
    #[cold]
    pub(super) fn spoil(&mut self) {
        self.close();
        let time = Duration::from_nanos(self.time());
        self.log.end(ForkError::Unrecorded { time }, self.entries_before_this_round());
    }

    #[inline]
    fn is_in_this_round(&self) -> bool {
        self.round != NO_INSTANT && self.round == kernel::round()
    }

    /// The entry for what happens now, unless nothing is being written.
    #[inline(always)]
    fn entry(&mut self) -> Option<&mut Entry> {
        if !(self.is_open && self.is_running) {
            self.open();
        }
        if self.is_writing() { self.log.entries.last_mut() } else { None }
    }

    /// Opens an entry, unless the last is open and of this round.
    fn open(&mut self) {
        let follows = self.is_in_this_round();
        if !follows {
            self.close();
        }
        if !self.is_open && self.is_writing() {
            let state = if self.is_frozen { State::Frozen } else { State::Running };
            let facts = if follows { Facts::FEEDBACK } else { Facts::NONE };
            self.log.push_entry(Entry::new(self.time(), state, facts));
            (self.is_open, self.round) = (true, kernel::round());
        }
    }
}
