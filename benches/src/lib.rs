//! What the benchmark groups share: measuring with criterion, and judging ratios against targets.
//!
//! Each group is a binary that makes a [`Report`], measures every contender with it, states its
//! targets, and returns [`Report::finish`] from `main`.

mod memory;
mod report;

pub use memory::{Counting, Usage, peak_bytes};
pub use report::{Figure, Report, is_apart};
