//! Whether a replay can have taken one thing for another.
//!
//! What a forkable makes at one place is named by its order there. Two that different branches make
//! in one instant are *twins*, and have swapped names if those branches are polled in a random order,
//! as by an unbiased `select!`. Where the branches are alike, nothing shows such a swap, so they are
//! [suspects](super::suspects).

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::{iter, mem};

use super::domain::Domain;
use super::port::{Key, Site};
use super::replay::Purpose;
use super::suspects::{Branch, PROBES, Suspects};
use crate::kernel::Node;
use crate::observer::WaitId;

#[derive(Clone, Copy)]
pub(super) struct Made {
    pub(super) site: Site,
    /// For a recorded future, the identity of its effect.
    pub(super) key: Key,
    /// The inner shared signal whose code made it.
    pub(super) maker: Option<Key>,
}

pub(super) struct Twins {
    purpose: Purpose,
    /// What has been made in this instant by code that has yet to wait, by its maker.
    before_a_wait: HashMap<Option<Key>, Vec<Made>>,
    /// The rest, with the wait that came next.
    by_wait: HashMap<WaitId, Branch>,
    /// The waits that have been polled in this instant, in order.
    polled: Vec<WaitId>,
    /// Those that no probe reached, since they are in a future that is kept and not polled.
    unreached: Vec<Suspects>,
    /// The twins that were made in a random order.
    shuffled: HashSet<Key>,
    makers: HashMap<Key, Key>,
    /// The effects that have had or may yet have a result, with the entries in which they began.
    pub(super) effects: HashMap<Key, usize>,
}

impl Twins {
    pub(super) fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            before_a_wait: HashMap::new(),
            by_wait: HashMap::new(),
            polled: Vec::new(),
            unreached: Vec::new(),
            shuffled: HashSet::new(),
            makers: HashMap::new(),
            effects: HashMap::new(),
        }
    }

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

    pub(super) fn stop(&mut self, wait: WaitId) {
        if let Some(branch) = self.by_wait.remove(&wait) {
            self.go_on(branch);
        }
        self.unreached.retain_mut(|suspects| suspects.retain(|other| other != wait));
    }

    /// The code after a wait that has ended or been handed back is in the same branch.
    fn go_on(&mut self, branch: Branch) {
        branch.made.into_iter().for_each(|made| self.add(made));
    }

    fn take_branches_in(&mut self, scope: &Rc<Node>) -> Vec<Branch> {
        if self.by_wait.is_empty() {
            return Vec::new();
        }
        scope.subtree().filter_map(|node| self.by_wait.remove(&WaitId::of(&node))).collect()
    }

    fn end_instant(&mut self) -> Vec<Suspects> {
        self.before_a_wait.clear();
        let polled = mem::take(&mut self.polled);
        let mut suspects =
            Suspects::among(&mut Vec::from_iter(self.by_wait.drain().map(|it| it.1)));
        if !self.unreached.is_empty() {
            let polled = HashSet::from_iter(polled);
            suspects.extend(self.unreached.extract_if(.., |it| it.has_any_of(&polled)));
        }
        suspects
    }

    /// The first entry that gives something to what can have another's name, given the entries that
    /// give something to each source and variable.
    pub(super) fn first_mistakable(
        &self,
        given: impl Iterator<Item = (Key, usize)>,
    ) -> Option<usize> {
        let is_uncertain = |key| {
            iter::successors(Some(key), |key| self.makers.get(key).copied())
                .any(|key| self.shuffled.contains(&key))
        };
        let given = given.chain(self.effects.iter().map(|(&key, &entry)| (key, entry)));
        given.filter(|&(key, _)| is_uncertain(key)).map(|(_, entry)| entry).min()
    }
}

impl Domain {
    /// Deals with the twins of an instant that has been polled. `poll` polls the copy again.
    pub(super) fn check_twins(&self, poll: &mut dyn FnMut(&[Suspects])) {
        if let Some(suspects) = self.with_twins(Twins::end_instant) {
            self.examine(suspects, poll);
        }
    }

    /// Likewise for those in a scope that is being handed back, which is the last chance to poll it.
    pub(super) fn check_twins_in(&self, scope: &Rc<Node>, poll: &mut dyn FnMut()) {
        let Some(mut branches) = self.with_twins(|twins| twins.take_branches_in(scope)) else {
            return;
        };
        self.examine(Suspects::among(&mut branches), &mut |_| poll());
        self.with_twins(|twins| branches.into_iter().for_each(|branch| twins.go_on(branch)));
    }

    fn examine(&self, mut suspects: Vec<Suspects>, poll: &mut dyn FnMut(&[Suspects])) {
        if suspects.is_empty() {
            return;
        }
        if self.with_twins(|twins| twins.purpose) == Some(Purpose::Copy) {
            let keys = suspects.iter().flat_map(Suspects::keys);
            self.with_twins(|twins| twins.shuffled.extend(keys));
            return;
        }
        let set_aside =
            |twins: &mut Twins| (mem::take(&mut twins.before_a_wait), twins.polled.len());
        let Some((before_a_wait, start)) = self.with_twins(set_aside) else { return };
        for _ in 0..PROBES {
            suspects.iter().for_each(Suspects::mark);
            poll(&suspects);
            let turns = self.with_twins(|twins| twins.polled.drain(start..).zip(0..).collect());
            let turns = turns.unwrap_or_default();
            suspects.iter_mut().for_each(|suspects| suspects.note_order(&turns));
        }
        self.with_twins(|twins| {
            twins.before_a_wait = before_a_wait;
            for suspects in suspects {
                if suspects.are_in_random_order() {
                    twins.shuffled.extend(suspects.keys());
                } else {
                    twins.unreached.extend(suspects.unreached());
                }
            }
        });
    }
}
