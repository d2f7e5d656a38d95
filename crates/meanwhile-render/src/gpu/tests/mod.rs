//! Counting the waits for the GPU and the devices, which the public interface does not show.

#[cfg(target_os = "linux")]
mod loss;
#[cfg(target_os = "linux")]
mod windows;
#[cfg(target_os = "linux")]
#[expect(dead_code, reason = "the other tests use the rest")]
#[path = "../../../tests/render/x11.rs"]
mod x11;

use std::cell::Cell;

thread_local! {
    pub(super) static WAITS: Cell<u32> = const { Cell::new(0) };
    pub(super) static DEVICES: Cell<u32> = const { Cell::new(0) };
}
