//! The untyped machinery under every computation.
//!
//! Each thread has one [`Arena`] of nodes, which form a tree for each program. A *scope* is one side
//! of a parallel combinator or one list item; a *wait* is a leaf, listed with what it waits for. An
//! instant marks the waits it satisfies and the scopes above them, then polls from the root, and a
//! scope that is not marked does not poll what it holds.
//!
//! No user code runs while the arena is borrowed: not a closure, a destructor or a waker.

mod alarm;
mod arena;
mod clock;
mod describe;
mod freeze;
mod graph;
mod group;
mod hub;
mod mark;
mod node;
mod place;
mod program;
mod pump;
mod scope;
mod share;
mod spin;
pub(crate) mod stack;
mod timers;
mod wait;

pub(crate) use clock::Warp;
pub(crate) use graph::current_height;
pub(crate) use group::Group;
pub(crate) use hub::{Ear, Hub};
pub(crate) use node::NodeId;
pub(crate) use place::{NO_INSTANT, causes, instant, local_time, round, turn_limit};
pub(crate) use program::{Due, Post, Program, ProgramId, fail, running_program};
pub(crate) use pump::Pump;
pub(crate) use scope::Scope;
pub(crate) use share::{Engine, Share, ShareId, Status, share_status};
pub(crate) use spin::Spin;
pub(crate) use wait::{Heard, Wait};

use arena::Arena;

/// A place in the user's code, for error messages.
pub(crate) type Origin = &'static std::panic::Location<'static>;

/// Whole nanoseconds, which cover 584 years. Longer times saturate.
pub(crate) type Nanos = u64;

pub(crate) fn nanos(time: std::time::Duration) -> Nanos {
    time.as_secs().saturating_mul(1_000_000_000).saturating_add(time.subsec_nanos().into())
}
