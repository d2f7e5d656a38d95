//! What runs a behaviour.
//!
//! A behaviour is an immutable description: its numbers are [`Expr`]s, and its other values are
//! [`Recipe`]s. Each run compiles the description afresh, to a [`Tape`] of operations on registers
//! and a tree of [`Node`]s that read them. Both can be evaluated at a time or over a span of time.
//!
//! Between two changes of its inputs a run is a pure function of time, so it can be searched ahead.
//! A change takes three moves: the [`Feed`]s gather it, a committing [`Pass`] lets all that has a
//! state note the present under the old inputs, and the feeds apply it.

mod build;
mod code;
mod dormand_prince;
mod expr;
mod feed;
mod interval;
mod node;
mod run;
mod running;
mod search;
mod slopes;
mod stepper;
mod system;
mod tape;
#[cfg(test)]
mod tests;

pub(crate) use build::Builder;
pub(crate) use code::Code;
pub(crate) use expr::{Equations, Expr, Form, deeper};
pub(crate) use feed::{Feed, Input, Pace};
pub(crate) use interval::Interval;
pub(crate) use node::{Body, Layout, Node, Recipe};
pub(crate) use run::Run;
pub(crate) use running::Running;
pub(crate) use search::{Finding, Nanos, Question, Search, Verdict, seconds};
pub(crate) use tape::{Block, Pass, Register, Registers, Tape};
