//! Whether a replay can have taken one thing for another.
//!
//! What a forkable makes at one place is named by its order there. Two that different branches make
//! in one instant are *twins*, and have swapped names if those branches are polled in a random order,
//! as by an unbiased `select!`. Where the branches are alike, nothing shows such a swap, so they are
//! [suspects](super::suspects).

use std::collections::HashMap;
use std::rc::Rc;
use std::{iter, mem};

use super::domain::Domain;
use super::findings::Findings;
use super::port::{Key, Site};
use super::suspects::{Branch, PROBES, Suspects, Unreached};
use crate::kernel::Node;
use crate::observer::WaitId;

/// All that is made at one place in one entry of the log.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Batch {
    pub(super) site: Site,
    pub(super) entry: u32,
}

#[derive(Clone, Copy)]
struct Made {
    batch: Batch,
    /// The inner shared signal whose code made it.
    maker: Option<Key>,
}

#[derive(Default)]
pub(super) struct Twins {
    /// A replay has these if it is to probe its suspects. That spoils the copy.
    pub(super) findings: Option<Findings>,
    /// What code that has yet to wait has added to in this instant, by its maker.
    before_a_wait: HashMap<Option<Key>, Vec<Batch>>,
    /// The rest, with the wait that came next.
    by_wait: HashMap<WaitId, Branch>,
    /// The waits that have been polled in this instant, in order.
    polled: Vec<WaitId>,
    unreached: Unreached,
    /// How often each batch has had suspects.
    pub(super) suspected: HashMap<Batch, u32>,
    /// A recorded future is here under the identity of its effect.
    made: HashMap<Key, Made>,
    /// The effects that have had or may yet have a result, with the entries in which they began.
    pub(super) effects: HashMap<Key, usize>,
}

impl Twins {
    pub(super) fn new(findings: Option<Findings>) -> Self {
        Self { findings, ..Self::default() }
    }

    pub(super) fn add(&mut self, key: Key, batch: Batch, maker: Option<Key>) {
        self.made.insert(key, Made { batch, maker });
        unite(self.before_a_wait.entry(maker).or_default(), [batch]);
    }

    pub(super) fn poll(&mut self, wait: &Rc<Node>, maker: Option<Key>) {
        self.polled.push(WaitId::of(wait));
        if let Some(batches) = self.before_a_wait.remove(&maker) {
            let turn = self.polled.len();
            let new = || Branch { wait: wait.clone(), turn, maker, batches: Vec::new() };
            unite(&mut self.by_wait.entry(WaitId::of(wait)).or_insert_with(new).batches, batches);
        }
    }

    pub(super) fn stop(&mut self, wait: WaitId) {
        if let Some(branch) = self.by_wait.remove(&wait) {
            self.go_on(branch);
        }
        self.unreached.stop(wait);
    }

    /// The code after a wait that has ended or been handed back is in the same branch.
    fn go_on(&mut self, branch: Branch) {
        unite(self.before_a_wait.entry(branch.maker).or_default(), branch.batches);
    }

    fn hand_back(&mut self, scope: &Rc<Node>) -> Vec<Suspects> {
        let waits = self.waits_in(scope);
        let mut branches = Vec::from_iter(waits.iter().filter_map(|it| self.by_wait.remove(it)));
        let suspects = self.suspects_among(&mut branches, &waits);
        branches.into_iter().for_each(|branch| self.go_on(branch));
        suspects
    }

    /// At least those of its waits that are in `scope`. It looks through whichever is smaller, since
    /// a stream can hand back a large scope many times in an instant.
    fn waits_in(&self, scope: &Rc<Node>) -> Vec<WaitId> {
        let known = self.by_wait.len() + self.unreached.waits().len();
        if scope.subtree().nth(known).is_none() {
            return scope.subtree().map(|node| WaitId::of(&node)).collect();
        }
        let waits = self.by_wait.values().map(|branch| &branch.wait).chain(self.unreached.waits());
        let inside = waits.filter(|wait| wait.and_ancestors().any(|it| Rc::ptr_eq(&it, scope)));
        inside.map(|wait| WaitId::of(wait)).collect()
    }

    fn end_instant(&mut self) -> Vec<Suspects> {
        self.before_a_wait.clear();
        let polled = mem::take(&mut self.polled);
        let mut branches = Vec::from_iter(mem::take(&mut self.by_wait).into_values());
        self.suspects_among(&mut branches, &polled)
    }

    /// Those to probe now: of new `branches`, and of older ones if they have any of `in_reach`.
    fn suspects_among(&mut self, branches: &mut [Branch], in_reach: &[WaitId]) -> Vec<Suspects> {
        let mut all = Suspects::among(branches, &mut self.suspected);
        let Some(findings) = &mut self.findings else { return Vec::new() };
        all.extend(self.unreached.take_with_any_of(in_reach));
        all.retain(|suspects| !findings.has_settled(suspects.case));
        // An earlier replay has probed those here in vain, and that may have led it astray.
        let tried = all.extract_if(.., |suspects| !findings.try_once(suspects));
        tried.for_each(|suspects| self.unreached.add(suspects));
        all
    }

    /// The first entry that gives something to what can have another's name, given the entries that
    /// give something to each source and variable, and the batches that were made in a random order.
    pub(super) fn first_mistakable(
        &self,
        given: impl Iterator<Item = (Key, usize)>,
        is_shuffled: impl Fn(&Batch) -> bool,
    ) -> Option<usize> {
        let is_uncertain = |key| {
            iter::successors(self.made.get(&key), |made| self.made.get(&made.maker?))
                .any(|made| is_shuffled(&made.batch))
        };
        let given = given.chain(self.effects.iter().map(|(&key, &entry)| (key, entry)));
        given.filter(|&(key, _)| is_uncertain(key)).map(|(_, entry)| entry).min()
    }
}

/// There are few, since each is at another place in the code.
fn unite(batches: &mut Vec<Batch>, more: impl IntoIterator<Item = Batch>) {
    for batch in more {
        if !batches.contains(&batch) {
            batches.push(batch);
        }
    }
}

impl Domain {
    /// Deals with the twins of an instant that has been polled. `poll` polls the copy again.
    pub(super) fn check_twins(&self, poll: &mut dyn FnMut(&[Suspects])) {
        if let Some(suspects) = self.with_twins(Twins::end_instant) {
            self.probe(suspects, poll);
        }
    }

    /// Likewise for those in a scope that is being handed back, which is the last chance to poll it.
    pub(super) fn check_twins_in(&self, scope: &Rc<Node>, poll: &mut dyn FnMut()) {
        if let Some(suspects) = self.with_twins(|twins| twins.hand_back(scope)) {
            self.probe(suspects, &mut |_| poll());
        }
    }

    fn probe(&self, mut suspects: Vec<Suspects>, poll: &mut dyn FnMut(&[Suspects])) {
        if suspects.is_empty() {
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
            suspects.iter_mut().for_each(|suspects| suspects.note_turns(&turns));
        }
        self.with_twins(|twins| {
            twins.before_a_wait = before_a_wait;
            let Some(findings) = &mut twins.findings else { return };
            for suspects in suspects {
                if let Some(unreached) = suspects.judge(findings) {
                    twins.unreached.add(unreached);
                }
            }
        });
    }
}
