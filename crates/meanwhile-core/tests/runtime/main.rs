//! The runtime's behaviour, one topic a file.

mod context;
mod foreign;
mod freezing;
mod lists;
mod memory;
mod misuse;
mod pacing;
mod polling;
mod probes;
mod sharing;
mod stack;
mod time;
mod variables;
