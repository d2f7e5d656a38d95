//! Any number of signals as one.

use std::collections::VecDeque;
use std::mem;
use std::task::Poll;

use super::machine::{Step, drain};
use super::{IntoSig, Sig};
use crate::kernel::{Group, Scope};

/// Emits what any of the signals emits, and ends with their results when all have ended.
///
/// On a tie the emissions are in the order of the signals. With none, it ends at once. Freezing or
/// dropping it does the same to all of them. An instant costs only as much as those that await it.
///
/// ```
/// # use meanwhile_core::{Driver, Source, merge_all};
/// let doors = [Source::new(), Source::new(), Source::new()];
/// let knocks = doors.iter().zip(1..).map(|(door, n)| door.occurrences().map(move |()| n));
/// let mut driver = Driver::new(merge_all(knocks));
/// assert_eq!(driver.fire(&doors[2], ()).fire(&doors[0], ()).emissions(), [3, 1]);
/// ```
#[doc(alias = "select_all")]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn merge_all<S: IntoSig>(signals: impl IntoIterator<Item = S>) -> Sig<S::Form, Vec<S::Output>> {
    let mut unstarted: Vec<_> = signals.into_iter().map(S::into_sig).collect();
    let mut results: Vec<_> = unstarted.iter().map(|_| None).collect();
    let (mut running, mut group, mut forms) = (unstarted.len(), Group::new(), VecDeque::new());
    Sig::from_fn(move |cx| {
        let mut run = |group: &mut Group<Sig<_, _>>, slot| {
            let end = group.run(slot, |it, cx| drain(|| it.step(cx), |form| forms.push_back(form)));
            if let Some(Poll::Ready(result)) = end {
                group.remove(slot);
                (results[slot], running) = (Some(result), running - 1);
            }
        };
        group.run_marked(cx, &mut run);
        // All get their slots before any can end, so that a slot is a position.
        let insert = |signal| group.insert(signal, Scope::default());
        let slots: Vec<_> = mem::take(&mut unstarted).into_iter().map(insert).collect();
        slots.into_iter().for_each(|slot| run(&mut group, slot));
        match forms.pop_front() {
            Some(form) => Step::emit(form, forms.is_empty() && running > 0),
            None if running == 0 => Step::End(results.drain(..).flatten().collect()),
            None => Step::Pending,
        }
    })
}
