//! A solution for each step. Any of them can be copied over its exercise.

pub mod step_1;
pub mod step_2;
pub mod step_3;
pub mod step_4;
pub mod step_5;
pub mod step_6;
pub mod step_7;
pub mod step_8;
