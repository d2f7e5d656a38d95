//! All of the workshop that a learner does not edit. `README.md` is the place to start.

// So that a solution has the same imports as its exercise.
extern crate self as workshop;

mod checks;
mod command;
pub mod given;
mod illustration;
mod scene;
#[path = "../solutions/mod.rs"]
pub mod solutions;
mod step;
mod trial;

pub use command::main;
pub use step::{Program, STEPS, Step};
pub use trial::Failure;
