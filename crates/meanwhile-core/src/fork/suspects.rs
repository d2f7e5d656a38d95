//! Whether the branches that made [twins](super::twins) are polled in a random order.
//!
//! Each branch has gone on to a wait. If those are polled again and again, and their order is random,
//! it follows no pattern. Such *probes* can change a computation, so they are made in other replays
//! that are thrown away, and only if the log gives something to a twin.

use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use super::findings::Findings;
use super::port::Key;
use super::twins::Batch;
use crate::kernel::Node;
use crate::observer::WaitId;

/// Two of n branches change places in one poll of n. So this misses a `select!` of eight branches
/// about once in ten thousand times.
pub(super) const PROBES: usize = 96;

/// Fair combinators such as `tokio::join!` take their branches in turns. An order that comes round
/// this many times in the probes is taken for that.
const ROUNDS: usize = 4;

/// The first few probes can take a step that was due, such as the end of a yield.
const UNSETTLED_PROBES: usize = 4;

/// What some code made, with the wait that came next.
pub(super) struct Branch {
    pub(super) wait: Rc<Node>,
    /// Its place among those polled.
    pub(super) turn: usize,
    /// The inner shared signal that it is in.
    pub(super) maker: Option<Key>,
    pub(super) batches: Vec<Batch>,
}

/// Names suspects in every replay. A batch has several if parts of it are handed back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Case {
    pub(super) batch: Batch,
    pub(super) nth: u32,
}

/// Several branches that have added to one batch.
pub(super) struct Suspects {
    pub(super) case: Case,
    /// How often they could have been probed.
    pub(super) chances: u32,
    waits: Vec<Rc<Node>>,
    /// For each probe, the turn that each wait had in it, if any.
    probes: Vec<Vec<Option<u32>>>,
}

impl Suspects {
    /// Counts them in `suspected`.
    pub(super) fn among(branches: &mut [Branch], suspected: &mut HashMap<Batch, u32>) -> Vec<Self> {
        branches.sort_unstable_by_key(|branch| branch.turn);
        let mut by_batch = HashMap::<Batch, (&Rc<Node>, Vec<Rc<Node>>)>::new();
        for Branch { wait, batches, .. } in &*branches {
            for &batch in batches {
                let (last, waits) = by_batch.entry(batch).or_insert((wait, Vec::new()));
                let last = mem::replace(last, wait);
                if !Rc::ptr_eq(last, wait) && !are_parted_by_a_group(last, wait) {
                    waits.pop_if(|newest| Rc::ptr_eq(newest, last));
                    waits.extend([last.clone(), wait.clone()]);
                }
            }
        }
        let new = |(batch, (_, waits))| {
            let count = suspected.entry(batch).or_default();
            let case = Case { batch, nth: mem::replace(count, *count + 1) };
            Self { case, chances: 0, waits, probes: Vec::new() }
        };
        by_batch.into_iter().filter(|(_, (_, waits))| !waits.is_empty()).map(new).collect()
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
    pub(super) fn note_turns(&mut self, turns: &HashMap<WaitId, u32>) {
        let turns = self.waits.iter().map(|wait| turns.get(&WaitId::of(wait)).copied());
        self.probes.push(turns.collect());
    }

    /// Adds what the probes have shown to `findings`. Gives those that too few of them reached, if
    /// there are several.
    pub(super) fn judge(mut self, findings: &mut Findings) -> Option<Self> {
        let probes = mem::take(&mut self.probes).split_off(UNSETTLED_PROBES);
        let (reached, unreached): (Vec<_>, Vec<_>) = (0..self.waits.len()).partition(|&wait| {
            probes.iter().filter(|turns| turns[wait].is_some()).count() > PROBES / 2
        });
        // Two at a time, since the periods of several combinators multiply.
        let is_random = |pair: &[usize]| {
            let is_first = |turns: &Vec<Option<u32>>| Some(turns[pair[0]]? < turns[pair[1]]?);
            !is_periodic(&Vec::from_iter(probes.iter().filter_map(is_first)))
        };
        if reached.windows(2).any(is_random) {
            findings.shuffled.insert(self.case.batch);
        } else if unreached.len() > 1 {
            self.waits = unreached.into_iter().map(|wait| self.waits[wait].clone()).collect();
            return Some(self);
        }
        findings.settle(self.case);
        None
    }
}

fn is_periodic(orders: &[bool]) -> bool {
    (1..=orders.len() / ROUNDS + 1).any(|period| orders.starts_with(&orders[period..]))
}

/// Suspects that the probes did not reach, as in a future that is kept and not polled.
#[derive(Default)]
pub(super) struct Unreached {
    all: Vec<Option<Suspects>>,
    /// Each of their waits that has not stopped, with the places in `all` of those that it is in.
    by_wait: HashMap<WaitId, (Rc<Node>, Vec<usize>)>,
}

impl Unreached {
    pub(super) fn add(&mut self, suspects: Suspects) {
        for wait in &suspects.waits {
            let new = || (wait.clone(), Vec::new());
            self.by_wait.entry(WaitId::of(wait)).or_insert_with(new).1.push(self.all.len());
        }
        self.all.push(Some(suspects));
    }

    pub(super) fn stop(&mut self, wait: WaitId) {
        self.by_wait.remove(&wait);
    }

    pub(super) fn waits(&self) -> impl ExactSizeIterator<Item = &Rc<Node>> {
        self.by_wait.values().map(|(wait, _)| wait)
    }

    /// Leaves out the waits that have stopped, and the suspects that then have only one.
    pub(super) fn take_with_any_of(&mut self, waits: &[WaitId]) -> Vec<Suspects> {
        let known = waits.iter().filter_map(|wait| self.by_wait.get(wait));
        let places = Vec::from_iter(known.flat_map(|(_, places)| places).copied());
        let take = |place: usize| {
            let mut suspects = self.all[place].take()?;
            suspects.waits.retain(|wait| {
                let known = self.by_wait.get_mut(&WaitId::of(wait));
                known.is_some_and(|(_, all)| all.extract_if(.., |&mut it| it == place).count() > 0)
            });
            (suspects.waits.len() > 1).then_some(suspects)
        };
        places.into_iter().filter_map(take).collect()
    }
}

/// A group takes its members in a fixed order.
fn are_parted_by_a_group(a: &Rc<Node>, b: &Rc<Node>) -> bool {
    let [a, b] = [a, b].map(|node| Vec::from_iter(node.and_ancestors()));
    let common = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| Rc::ptr_eq(a, b));
    common.last().is_some_and(|(node, _)| node.is_group())
}
