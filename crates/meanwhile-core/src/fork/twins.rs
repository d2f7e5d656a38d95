//! Whether a replay can have taken one thing for another.
//!
//! What a forkable makes at one place is named by its order there. Two that different branches make
//! in one instant are *twins*, and have swapped names if those branches are polled in a random order,
//! as by an unbiased `select!`. Where the branches are alike, nothing shows such a swap.
//!
//! The randomness does show. Each branch has gone on to a wait, and if those are polled again and
//! again, their order follows no pattern. Such *probes* can change a computation, so they are made in
//! a second replay that is thrown away, and only if the log gives something to a twin.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::{iter, mem};

use super::port::{Key, Site};
use crate::kernel::Node;
use crate::observer::WaitId;

/// Two of n branches change places in one poll of n. So this misses a `select!` of eight branches
/// about once in ten thousand times.
pub(super) const PROBES: usize = 96;

/// Fair combinators such as `tokio::join!` take their branches in turns, with a period up to this.
const LONGEST_PERIOD: usize = PROBES / 4;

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
    by_wait: HashMap<WaitId, Branch>,
    /// The waits that have been polled in this instant or probe, in order.
    polled: Vec<WaitId>,
    /// Those that have not been probed.
    suspects: Vec<Suspects>,
    /// The twins that were made in a random order.
    shuffled: HashSet<Key>,
    makers: HashMap<Key, Key>,
}

struct Branch {
    wait: Rc<Node>,
    /// Its place among those polled.
    turn: usize,
    made: Vec<Made>,
}

/// What several branches have made at one place.
#[derive(Default)]
pub(super) struct Suspects {
    keys: Vec<Key>,
    waits: Vec<Rc<Node>>,
    /// The order of their waits in each probe.
    orders: Vec<Vec<WaitId>>,
}

impl Twins {
    pub(super) fn add(&mut self, made: Made) {
        self.makers.extend(made.maker.map(|maker| (made.key, maker)));
        self.before_a_wait.entry(made.maker).or_default().push(made);
    }

    pub(super) fn poll(&mut self, wait: &Rc<Node>, maker: Option<Key>) {
        self.polled.push(WaitId::of(wait));
        if let Some(made) = self.before_a_wait.remove(&maker) {
            let new = || Branch { wait: wait.clone(), turn: self.polled.len(), made: Vec::new() };
            self.by_wait.entry(WaitId::of(wait)).or_insert_with(new).made.extend(made);
        }
    }

    /// The code after a wait is in the same branch.
    pub(super) fn stop(&mut self, wait: WaitId) {
        for made in self.by_wait.remove(&wait).into_iter().flat_map(|branch| branch.made) {
            self.before_a_wait.entry(made.maker).or_default().push(made);
        }
        self.suspects.retain_mut(|Suspects { waits, .. }| {
            waits.retain(|other| WaitId::of(other) != wait);
            waits.len() > 1
        });
    }

    /// Finds the twins of an instant that is over.
    pub(super) fn end_instant(&mut self) {
        self.before_a_wait.clear();
        self.polled.clear();
        let mut branches: Vec<_> = mem::take(&mut self.by_wait).into_values().collect();
        branches.sort_unstable_by_key(|branch| branch.turn);
        let mut by_site = HashMap::<Site, (Rc<Node>, Suspects)>::new();
        for Branch { wait, made, .. } in branches {
            for Made { site, key, .. } in made {
                let new = || (wait.clone(), Suspects::default());
                let (last, suspects) = by_site.entry(site).or_insert_with(new);
                suspects.keys.push(key);
                let last = mem::replace(last, wait.clone());
                if !Rc::ptr_eq(&last, &wait) && !are_parted_by_a_group(&last, &wait) {
                    suspects.waits.extend([last, wait.clone()]);
                }
            }
        }
        for (_, mut suspects) in by_site.into_values().filter(|(_, it)| !it.waits.is_empty()) {
            suspects.waits.dedup_by(|a, b| Rc::ptr_eq(a, b));
            self.suspects.push(suspects);
        }
    }

    /// Counts the suspects as shuffled, for a replay that makes no probes.
    pub(super) fn assume_the_worst(&mut self) {
        self.shuffled.extend(self.suspects.drain(..).flat_map(|suspects| suspects.keys));
    }

    /// Takes the suspects that can be polled now. The others have been handed back.
    pub(super) fn take_running(&mut self) -> Vec<Suspects> {
        let is_running = |it: &mut Suspects| it.waits.iter().all(|wait| wait.is_attached());
        self.suspects.extract_if(.., is_running).collect()
    }

    pub(super) fn end_probe(&mut self, suspects: &mut [Suspects]) {
        let turns: HashMap<_, _> = self.polled.drain(..).zip(0..).collect();
        for Suspects { waits, orders, .. } in suspects {
            let mut order: Vec<_> = waits.iter().map(|wait| WaitId::of(wait)).collect();
            order.sort_by_key(|wait| turns.get(wait));
            orders.push(order);
        }
    }

    pub(super) fn judge(&mut self, suspects: Vec<Suspects>) {
        for Suspects { keys, orders, .. } in suspects {
            // The first few can take a step that was due, such as the end of a yield.
            let orders = &orders[4..];
            if !(1..=LONGEST_PERIOD).any(|period| orders.starts_with(&orders[period..])) {
                self.shuffled.extend(keys);
            }
        }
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
        self.waits.iter().filter(|wait| !wait.is_frozen()).for_each(|wait| wait.mark());
    }
}

/// A group takes its members in a fixed order.
fn are_parted_by_a_group(a: &Rc<Node>, b: &Rc<Node>) -> bool {
    let [a, b] = [a, b].map(|node| Vec::from_iter(node.and_ancestors()));
    let common = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| Rc::ptr_eq(a, b));
    common.last().is_some_and(|(node, _)| node.is_group())
}
