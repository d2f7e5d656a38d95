//! Behaviours, through the public API.

mod bad_input;
mod displays;
mod events;
mod forking;
mod integrals;
mod memory;
mod switching;
mod time_transformation;
mod transitions;
