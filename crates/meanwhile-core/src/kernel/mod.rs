//! The untyped machinery under every computation.
//!
//! A program is a tree of [`Node`]s that mirrors its parallel branches, and each shared signal has
//! a [`Tree`] of its own. A node has room for one wait, which is listed with what it waits for.
//! An instant has three steps:
//!
//! 1. **Mark** the waits that it satisfies, and all above them. The reader of a shared signal that
//!    only may have changed is *doubted* instead.
//! 2. **Poll** from the root. A node first resolves its doubts, by bringing those signals up to
//!    date, and polls what it holds only if it is then marked.
//! 3. **Finish**: freeze what was handed back or lost its last reader, and announce the writes and
//!    sends.
//!
//! Read [`node`], [`marks`], [`scope`], [`wait`] and [`instant`](mod@instant) first, in that order.
//!
//! # Invariants
//!
//! A debug build [checks](check) the first five after each instant.
//!
//! 1. A node's children name it as their parent, and each other as siblings.
//! 2. A node is running if it has a [`Home`], and frozen if not. It has its parent's home, but for
//!    the clock under a [`SpeedScope`]. So what is frozen hangs under nothing that runs.
//! 3. A running wait that is not satisfied is listed, at its `position`, and a frozen one is not.
//!    The exception is a reader that is in doubt, which is listed again when that is resolved.
//! 4. A doubtful node is among the doubts of its parent, which is doubtful too, unless it is a
//!    branch whose guard is marked, or a marked barrier. A marked member is in its group's queue.
//! 5. No deadline in a heap is earlier than the one above it.
//! 6. Every time in a node is a reading of its home's clock. A frozen node's clock reads zero.
//! 7. Links between nodes are strong, and whoever owns a node cuts them: a [`Scope`], a [`Wait`],
//!    or of the two the one that is dropped last.
//! 8. No closure or destructor of the user's runs while anything here is borrowed, and no
//!    thread-local has a destructor. So a destructor can do anything at any time.

mod check;
mod current;
mod freeze;
mod group;
mod instant;
mod marks;
mod node;
mod program;
mod scope;
mod speed;
mod tree;
mod wait;
mod wakers;

pub(crate) use current::{
    NO_INSTANT, at_end_of_instant, fail, instant, is_polling, local_time, next_serial, round,
    running_program, scope_program, turn_limit,
};
pub(crate) use group::Group;
pub(crate) use instant::{Instant, Root, before_next_instant};
#[cfg(doc)]
use node::Home;
pub(crate) use node::Node;
pub(crate) use program::{Keeper, Post, Program};
pub(crate) use scope::Scope;
pub(crate) use speed::SpeedScope;
pub(crate) use tree::{Owner, Stopwatch, Tree};
pub(crate) use wait::{Awaited, Target, Wait, WaitList};

/// A place in the user's code, for error messages.
pub(crate) type Origin = &'static std::panic::Location<'static>;
