//! Small containers for the paths that every event takes.

mod backlog;
mod queue;
mod short_vec;

pub(crate) use backlog::Backlog;
pub(crate) use queue::Queue;
pub(crate) use short_vec::ShortVec;

/// The position of something that is in no list or heap.
pub(crate) const UNLISTED: u32 = u32::MAX;
