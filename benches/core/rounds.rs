//! Playing a workload, and the check that every contender does the same work.

use std::cell::Cell;
use std::ops::Range;
use std::time::Duration;

use meanwhile_benches::timed;

use crate::workload::Workload;

/// A library's name, and how it plays a workload if it can express it.
pub(crate) type Library = (&'static str, fn(Workload) -> Option<Rounds>);

/// Plays the given rounds.
pub(crate) type Rounds = Box<dyn FnMut(Range<u64>)>;

pub(crate) fn each_round(mut round: impl FnMut(u64) + 'static) -> Option<Rounds> {
    Some(Box::new(move |rounds| rounds.for_each(&mut round)))
}

/// Keeps `watchers` alive for as long as the rounds are.
pub(crate) fn keeping<T: 'static>(
    watchers: T,
    mut round: impl FnMut(u64) + 'static,
) -> Option<Rounds> {
    each_round(move |n| {
        let _keep = &watchers;
        round(n);
    })
}

thread_local! {
    static SEEN: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

/// What every watcher does.
#[inline]
pub(crate) fn watch(value: u64) {
    let (count, sum) = SEEN.get();
    SEEN.set((count + 1, sum.wrapping_add(value)));
}

pub(crate) fn watched() -> u64 {
    SEEN.get().0
}

/// Times the next rounds, and then checks how many values the watchers saw and their sum.
pub(crate) fn checked(workload: Workload, mut play: Rounds) -> impl FnMut(u64) -> Duration {
    let mut next = 1;
    move |count| {
        let rounds = next..next + count;
        next = rounds.end;
        SEEN.set((0, 0));
        let time = timed(|| play(rounds.clone()));
        let sum = rounds.map(|n| workload.expected(n)).fold(0, u64::wrapping_add);
        assert_eq!(SEEN.get(), (count * workload.watchers() as u64, sum), "it did other work");
        time
    }
}
