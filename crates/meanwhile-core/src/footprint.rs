//! Where a program lies in memory, so that all of it can be fetched at once.
//!
//! Among thousands of programs, one that is woken is out of the cache. It is some thirty small
//! allocations that point to each other, and following those would be one miss after another.

use std::ops::Range;
use std::ptr;

use crate::loan;

const LINE: usize = 64;

/// Of one allocation, no more is worth fetching on a guess.
const MOST_BYTES: usize = 6 * LINE;

/// Runs of cache lines, each as its address plus its length. They may be stale, which costs only time.
#[derive(Default)]
pub(crate) struct Footprint([usize; 16]);

/// A footprint in the making.
#[derive(Default)]
pub(crate) struct Parts(Vec<Range<usize>>);

impl Parts {
    pub(crate) fn add<T: ?Sized>(&mut self, part: &T) {
        // An `Rc` or `Arc` has its counts just before what it holds.
        let start = ptr::from_ref(part).addr();
        let bytes =
            start.saturating_sub(2 * size_of::<usize>())..start + size_of_val(part).min(MOST_BYTES);
        if size_of_val(part) > 0 {
            self.0.push(bytes.start / LINE..bytes.end.div_ceil(LINE));
        }
    }

    /// The start of a buffer, which may be empty for now.
    pub(crate) fn add_buffer<T>(&mut self, buffer: &[T]) {
        let line = buffer.as_ptr().addr() / LINE;
        self.0.extend((line > 0).then_some(line..line + 1));
    }
}

impl From<Parts> for Footprint {
    fn from(Parts(mut runs): Parts) -> Self {
        runs.sort_unstable_by_key(|run| run.start);
        runs.dedup_by(|next, run| {
            let joins = next.start <= run.end + 1 && next.end - run.start < LINE;
            if joins {
                run.end = run.end.max(next.end);
            }
            joins
        });
        let mut runs = runs.into_iter().map(|run| run.start * LINE + run.len());
        Self(std::array::from_fn(|_| runs.next().unwrap_or(0)))
    }
}

impl Footprint {
    #[inline]
    pub(crate) fn prefetch(&self) {
        for run in self.0.into_iter().take_while(|&run| run != 0) {
            (0..run % LINE).for_each(|line| loan::prefetch(run + line * LINE));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_are_one_run_and_no_run_overflows_its_length() {
        let near = (0..30).map(|part| 1000 + 3 * part..1002 + 3 * part);
        let Footprint(runs) = Parts(near.chain([5000..5001, 10..16, 12..13]).collect()).into();
        let runs = runs.map(|run| (run / LINE, run % LINE));
        assert_eq!(runs[..5], [(10, 6), (1000, 62), (1063, 26), (5000, 1), (0, 0)]);
    }
}
