//! Input, through the public harness.

mod keyboard;
mod log;
mod pointer;
mod window;
