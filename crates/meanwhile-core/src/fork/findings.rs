//! What the replays that probe a fork's [suspects](super::suspects) have found so far.
//!
//! Probes can lead a replay astray, so that it never meets later suspects. Those are left to another
//! replay, which repeats none of the earlier probes.

use std::collections::{HashMap, HashSet};

use super::suspects::{Case, Suspects};
use super::twins::Batch;

#[derive(Default)]
pub(super) struct Findings {
    /// Those that were made in a random order.
    pub(super) shuffled: HashSet<Batch>,
    settled: HashSet<Case>,
    /// Each with the number of a chance to probe it.
    tried: HashSet<(Case, u32)>,
}

impl Findings {
    pub(super) fn settle(&mut self, case: Case) {
        self.settled.insert(case);
    }

    pub(super) fn has_settled(&self, case: Case) -> bool {
        self.settled.contains(&case)
    }

    /// Given how often each batch has had suspects.
    pub(super) fn has_settled_all(&self, suspected: &HashMap<Batch, u32>) -> bool {
        let cases = |(&batch, &count)| (0..count).map(move |nth| Case { batch, nth });
        suspected.iter().flat_map(cases).all(|case| self.has_settled(case))
    }

    /// Counts a chance to probe them, and returns whether no replay has taken it before.
    pub(super) fn try_once(&mut self, suspects: &mut Suspects) -> bool {
        suspects.chances += 1;
        self.tried.insert((suspects.case, suspects.chances))
    }

    pub(super) fn tries(&self) -> usize {
        self.tried.len()
    }
}
