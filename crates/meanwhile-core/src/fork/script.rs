//! What a copy is given in place of the outside, and kept from it, while it is being replayed.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::mem;
use std::rc::{Rc, Weak};

use super::findings::Findings;
use super::log::Log;
use super::port::{Key, Part, Site};
use super::twins::{Batch, Twins};
use crate::kernel::Origin;
use crate::observer::{Sender, Subject, Value};

#[derive(Default)]
pub(super) struct Script {
    /// The entry that is being played.
    pub(super) entry: u32,
    /// The copy's sources, variables and views.
    subjects: HashMap<Key, Weak<dyn Subject>>,
    /// A variable can be read when nothing in the copy could write it any more, but the log can.
    variables: Vec<Rc<dyn Subject>>,
    /// The copy's sends and writes, by their numbers, until the log says that they took effect.
    held: BTreeMap<(Key, u64), Held>,
    sights: HashMap<(Key, Part), Sights>,
    /// Those that the original began in that entry. All but the last under a key were given up.
    pub(super) effects: HashMap<Key, VecDeque<Value>>,
    /// There are none unless the log gives something to what the forkable made.
    pub(super) twins: Option<Twins>,
}

pub(super) struct Held {
    pub(super) subject: Rc<dyn Subject>,
    pub(super) value: Value,
    pub(super) sender: Sender,
    pub(super) origin: Origin,
    pub(super) number: u64,
    /// Whether the copy made the subject.
    pub(super) is_own: bool,
}

/// What the original saw of one thing outside.
#[derive(Default)]
struct Sights {
    /// Each with its entry, and the look in that from which it was seen.
    coming: VecDeque<((u32, u32), Value)>,
    current: Option<Value>,
    /// How many have been current.
    count: u64,
}

impl Script {
    pub(super) fn for_log(log: &Log, findings: Option<Findings>) -> Self {
        Self {
            twins: log.own_keys_given_to().next().map(|_| Twins::new(findings)),
            ..Self::default()
        }
    }

    /// Returns the effects of the last, to be dropped when the script is not borrowed.
    pub(super) fn begin_entry(&mut self, entry: u32) -> impl Sized + use<> {
        self.entry = entry;
        (!self.effects.is_empty()).then(|| mem::take(&mut self.effects))
    }

    /// The copy has made something.
    pub(super) fn add_made(&mut self, key: Key, site: Site, maker: Option<Key>) {
        if let Some(twins) = &mut self.twins {
            twins.add(key, Batch { site, entry: self.entry }, maker);
        }
    }

    pub(super) fn find_at(&mut self, key: Key, subject: &Rc<dyn Subject>) {
        self.subjects.insert(key, Rc::downgrade(subject));
        self.variables.extend(subject.is_variable().then(|| subject.clone()));
    }

    pub(super) fn subject(&self, key: Key) -> Option<Rc<dyn Subject>> {
        self.subjects.get(&key)?.upgrade()
    }

    /// Returns the write that this one replaces.
    pub(super) fn hold(&mut self, key: Key, held: Held) -> Option<Held> {
        let replaced = held.subject.is_variable().then(|| self.take_last_held(key)).flatten();
        self.held.insert((key, held.number), held);
        replaced
    }

    pub(super) fn last_held(&self, key: Key) -> Option<(Value, Sender)> {
        let (_, held) = self.held.range((key, 0)..=(key, u64::MAX)).next_back()?;
        Some((held.value.clone(), held.sender.clone()))
    }

    pub(super) fn take_last_held(&mut self, key: Key) -> Option<Held> {
        let (&at, _) = self.held.range((key, 0)..=(key, u64::MAX)).next_back()?;
        self.held.remove(&at)
    }

    pub(super) fn take_held(&mut self, key: Key, number: u64) -> Option<Held> {
        self.held.remove(&(key, number))
    }

    /// Those that the copy has still to see. The outside has the original's.
    pub(super) fn take_own_held(&mut self) -> Vec<Held> {
        self.held.extract_if(.., |_, held| held.is_own).map(|(_, held)| held).collect()
    }

    pub(super) fn add_sight(&mut self, key: Key, part: Part, nth: u32, value: Value) {
        self.sights.entry((key, part)).or_default().coming.push_back(((self.entry, nth), value));
    }

    /// What the original saw at its `nth` look in this entry, with a version that no signal has.
    /// A form or a state stands until the next, and a write is seen by one look only.
    pub(super) fn recall(&mut self, key: Key, part: Part, nth: u32) -> Option<(Value, u64)> {
        let (sights, now) = (self.sights.get_mut(&(key, part))?, (self.entry, nth));
        while let Some((from, value)) = sights.coming.pop_front_if(|(from, _)| *from <= now) {
            sights.current = Some(value).filter(|_| part != Part::Written || from.0 == now.0);
            sights.count += 1;
        }
        let value =
            if part == Part::Written { sights.current.take() } else { sights.current.clone() };
        Some((value?, u64::MAX - sights.count))
    }
}
