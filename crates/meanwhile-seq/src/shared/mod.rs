//! Persistent sequences, for computations that are resumed more than once.
//!
//! Cloning is O(1). Pushing, appending and taking the head are O(1) amortised, also when many
//! clones are used in turn: work that one of them does on a shared part is done for all. The
//! structure is Okasaki's catenable list (*Purely Functional Data Structures*, 1998).
//!
//! A [`Queue`] here is several times slower than the [one that runs once](crate::Queue).

mod fifo;
mod link;
mod list;
mod queue;

pub use list::List;
pub use queue::{Bind, Monad, Queue};
