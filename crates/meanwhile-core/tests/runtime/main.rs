//! The runtime's behaviour, one topic a file.

mod combinators;
mod context;
mod foreign;
mod fork_errors;
mod forking;
mod freezing;
mod lists;
mod memory;
mod misuse;
mod pacing;
mod polling;
mod probes;
mod requests;
mod sharing;
mod speed;
mod stack;
mod streams;
mod time;
mod variables;
