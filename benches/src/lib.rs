//! What the benchmark groups share: timing contenders in turns, counting their instructions, and
//! judging ratios against targets.
//!
//! Each group is a binary that makes a [`Report`], gives it the [`Contender`]s of each workload,
//! states its targets, and returns [`Report::finish`] from `main`.

mod contender;
mod figure;
mod instructions;
mod memory;
mod options;
mod process;
mod ratio;
mod report;
mod sampling;

pub use contender::{Contender, timed};
pub use figure::Figure;
pub use memory::{Counting, Usage, peak_bytes};
pub use process::Assignment;
pub use ratio::Ratio;
pub use report::Report;
