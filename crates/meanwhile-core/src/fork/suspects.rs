//! Whether the branches that made [twins](super::twins) are polled in a random order.
//!
//! Each branch has gone on to a wait. If those are polled again and again, and their order is random,
//! it follows no pattern. Such *probes* can change a computation, so they are made in a second replay
//! that is thrown away, and only if the log gives something to a twin.

use std::collections::{HashMap, HashSet};
use std::mem;
use std::rc::Rc;

use super::port::{Key, Site};
use super::twins::Made;
use crate::kernel::Node;
use crate::observer::WaitId;

/// Two of n branches change places in one poll of n. So this misses a `select!` of eight branches
/// about once in ten thousand times.
pub(super) const PROBES: usize = 96;

/// Fair combinators such as `tokio::join!` take their branches in turns, with a period up to this.
const LONGEST_PERIOD: usize = PROBES / 4;

/// The first few probes can take a step that was due, such as the end of a yield.
const UNSETTLED_PROBES: usize = 4;

/// What some code made, with the wait that came next.
pub(super) struct Branch {
    pub(super) wait: Rc<Node>,
    /// Its place among those polled.
    pub(super) turn: usize,
    pub(super) made: Vec<Made>,
}

/// What several branches have made at one place.
#[derive(Default)]
pub(super) struct Suspects {
    keys: Vec<Key>,
    waits: Vec<Rc<Node>>,
    /// Those of their waits that each probe reached, in that order.
    orders: Vec<Vec<WaitId>>,
}

impl Suspects {
    pub(super) fn among(branches: &mut [Branch]) -> Vec<Self> {
        branches.sort_unstable_by_key(|branch| branch.turn);
        let mut by_site = HashMap::<Site, (&Rc<Node>, Self)>::new();
        for Branch { wait, made, .. } in &*branches {
            for &Made { site, key, .. } in made {
                let (last, suspects) =
                    by_site.entry(site).or_insert_with(|| (wait, Self::default()));
                suspects.keys.push(key);
                let last = mem::replace(last, wait);
                if !Rc::ptr_eq(last, wait) && !are_parted_by_a_group(last, wait) {
                    suspects.waits.pop_if(|newest| Rc::ptr_eq(newest, last));
                    suspects.waits.extend([last.clone(), wait.clone()]);
                }
            }
        }
        by_site.into_values().map(|it| it.1).filter(|it| !it.waits.is_empty()).collect()
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = Key> {
        self.keys.iter().copied()
    }

    pub(super) fn has_any_of(&self, waits: &HashSet<WaitId>) -> bool {
        self.waits.iter().any(|wait| waits.contains(&WaitId::of(wait)))
    }

    /// Keeps the waits that pass `test`, and returns whether there are several.
    pub(super) fn retain(&mut self, test: impl Fn(WaitId) -> bool) -> bool {
        self.waits.retain(|wait| test(WaitId::of(wait)));
        self.waits.len() > 1
    }

    /// Has their waits polled once more, with nothing for them to take.
    pub(super) fn mark(&self) {
        self.waits.iter().filter(|wait| !wait.is_frozen()).for_each(|wait| wait.mark());
    }

    /// Runs the shared signal that they are in, which can have lost its last reader in this instant.
    pub(super) fn run_their_signal(&self) {
        let top = self.waits.first().and_then(|wait| wait.and_ancestors().last());
        if let Some(owner) = top.and_then(|top| top.owner()) {
            owner.catch_up();
        }
    }

    /// Notes a probe, in which waits had these turns.
    pub(super) fn note_order(&mut self, turns: &HashMap<WaitId, usize>) {
        let waits = self.waits.iter().map(|wait| WaitId::of(wait));
        let mut order: Vec<_> = waits.filter(|wait| turns.contains_key(wait)).collect();
        order.sort_by_key(|wait| turns[wait]);
        self.orders.push(order);
    }

    pub(super) fn are_in_random_order(&self) -> bool {
        let orders = &self.orders[UNSETTLED_PROBES..];
        !(1..=LONGEST_PERIOD).any(|period| orders.starts_with(&orders[period..]))
    }

    /// Those that no probe reached, if there are several.
    pub(super) fn unreached(mut self) -> Option<Self> {
        let reached: HashSet<_> = self.orders.drain(..).flatten().collect();
        self.retain(|wait| !reached.contains(&wait)).then_some(self)
    }
}

/// A group takes its members in a fixed order.
fn are_parted_by_a_group(a: &Rc<Node>, b: &Rc<Node>) -> bool {
    let [a, b] = [a, b].map(|node| Vec::from_iter(node.and_ancestors()));
    let common = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| Rc::ptr_eq(a, b));
    common.last().is_some_and(|(node, _)| node.is_group())
}
