//! Input, through the public harness.

mod clipboard;
mod gestures;
mod inside_tokio;
mod keyboard;
mod layers;
mod log;
mod pointer;
mod recording;
mod recording_faults;
mod slow_clipboard;
mod thread_exit;
mod time_travel;
mod window;
