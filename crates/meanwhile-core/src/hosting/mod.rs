//! What the hosts share: the frame clock, the loop that settles a program, and virtual time.
//!
//! This is for Meanwhile's own crates, and can change in any release.

mod budget;
mod frame_clock;
mod settle;
mod virtual_time;

pub use budget::Budget;
pub use frame_clock::FrameClock;
pub(crate) use settle::settle;
pub use virtual_time::{Settling, VirtualHost};
