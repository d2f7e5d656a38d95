//! Whether a replay can have taken one thing for another.
//!
//! What a forkable makes at one place is named by its order there. Two that it makes in one instant
//! are *twins*, and have swapped names if the branches that made them are polled in a random order,
//! as by an unbiased `select!`. Nothing shows such a swap. The randomness does show, though: each
//! branch has gone on to a wait, and if those are polled again and again, their order changes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::{iter, mem};

use super::port::{Key, Site};
use crate::kernel::Node;
use crate::observer::WaitId;

/// Two of n branches change places in one poll of n. So this misses a `select!` of four branches
/// once in a hundred million times, and one of eight once in five thousand.
pub(super) const PROBES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Made {
    pub(super) site: Site,
    pub(super) key: Key,
    /// The inner shared signal whose code made it.
    pub(super) maker: Option<Key>,
}

#[derive(Default)]
pub(super) struct Twins {
    /// What has been made in this instant by code that has yet to wait, by its maker.
    before_a_wait: HashMap<Option<Key>, Vec<Made>>,
    /// The rest, with the wait that came next.
    by_wait: BTreeMap<WaitId, (Rc<Node>, Vec<Made>)>,
    /// The waits that have been polled since the last probe.
    polled: Vec<WaitId>,
    /// The twins that were made in a random order.
    shuffled: HashSet<Key>,
    makers: HashMap<Key, Key>,
}

/// What several branches have made at one place.
pub(super) struct Suspects {
    keys: Vec<Key>,
    waits: BTreeMap<WaitId, Rc<Node>>,
    /// The order of their waits in the first probe.
    order: Option<Vec<WaitId>>,
}

impl Twins {
    pub(super) fn add(&mut self, made: Made) {
        self.makers.extend(made.maker.map(|maker| (made.key, maker)));
        self.before_a_wait.entry(made.maker).or_default().push(made);
    }

    pub(super) fn poll(&mut self, wait: &Rc<Node>, maker: Option<Key>) {
        self.polled.push(WaitId::of(wait));
        if let Some(made) = self.before_a_wait.remove(&maker) {
            let new = || (wait.clone(), Vec::new());
            self.by_wait.entry(WaitId::of(wait)).or_insert_with(new).1.extend(made);
        }
    }

    /// The code after a wait is in the same branch.
    pub(super) fn stop(&mut self, wait: WaitId) {
        for made in self.by_wait.remove(&wait).into_iter().flat_map(|(_, made)| made) {
            self.before_a_wait.entry(made.maker).or_default().push(made);
        }
    }

    /// Ends an instant, and gives its twins.
    pub(super) fn take_suspects(&mut self) -> Vec<Suspects> {
        self.before_a_wait.clear();
        self.polled.clear();
        let mut by_site = HashMap::<Site, Suspects>::new();
        for (id, (wait, made)) in mem::take(&mut self.by_wait) {
            for Made { site, key, .. } in made {
                let new = || Suspects { keys: Vec::new(), waits: BTreeMap::new(), order: None };
                let suspects = by_site.entry(site).or_insert_with(new);
                suspects.keys.push(key);
                suspects.waits.insert(id, wait.clone());
            }
        }
        by_site.into_values().filter(|suspects| suspects.waits.len() > 1).collect()
    }

    /// Ends a probe, and keeps the suspects whose order has not changed so far.
    pub(super) fn compare_orders(&mut self, suspects: &mut Vec<Suspects>) {
        let polled = mem::take(&mut self.polled);
        let turns: HashMap<_, _> = polled.into_iter().zip(0..).collect();
        suspects.retain_mut(|Suspects { keys, waits, order }| {
            let mut new: Vec<_> = waits.keys().copied().collect();
            new.sort_by_key(|wait| turns.get(wait));
            let is_steady = *order.get_or_insert_with(|| new.clone()) == new;
            if !is_steady {
                self.shuffled.extend(&*keys);
            }
            is_steady
        });
    }

    /// Whether `key` can name something else in the replay than it did in the original.
    pub(super) fn is_uncertain(&self, key: Key) -> bool {
        iter::successors(Some(key), |key| self.makers.get(key).copied())
            .any(|key| self.shuffled.contains(&key))
    }
}

impl Suspects {
    /// Has their waits polled once more, with nothing for them to take.
    pub(super) fn mark(&self) {
        self.waits.values().filter(|wait| !wait.is_frozen()).for_each(|wait| wait.mark());
    }
}
