//! Devices that are lost, as when a driver is reset or updated, or a GPU is unplugged.

use std::time::{Duration, Instant};

use wgpu::{BufferUsages, Device};

use super::shared::in_use;
use crate::RenderError;

/// A picture that hangs the GPU would do so again on each new device, and stall the whole desktop.
const MOST_LOSSES: usize = 2;

/// How long a loss counts towards [`MOST_LOSSES`].
const REMEMBERED_FOR: Duration = Duration::from_secs(60);

/// wgpu's callback is of no use here: a device has only one, which may be the application's, and
/// for a destroyed device it waits for a poll. But a lost device gives no memory.
pub(super) fn is_lost(device: &Device) -> bool {
    // With no scope, to be out of memory would be a panic. That counts as lost too.
    let _scope = device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
    let probe = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("meanwhile probe"),
        size: wgpu::MAP_ALIGNMENT,
        usage: BufferUsages::MAP_WRITE,
        mapped_at_creation: true,
    });
    probe.get_mapped_range_mut(..).is_err()
}

pub(super) fn check_alive(device: &Device) -> Result<(), RenderError> {
    if is_lost(device) { Err(RenderError::Gpu("its device was lost".into())) } else { Ok(()) }
}

/// When one window or renderer has lately lost its devices.
#[derive(Debug, Default)]
pub(crate) struct Losses(Vec<Instant>);

impl Losses {
    /// Counts a loss, and fails if there have been too many to try another device.
    pub(crate) fn admit_one(&mut self) -> Result<(), RenderError> {
        self.admit_at(Instant::now())
    }

    fn admit_at(&mut self, now: Instant) -> Result<(), RenderError> {
        self.0.retain(|&loss| now < loss + REMEMBERED_FOR);
        self.0.push(now);
        if self.0.len() > MOST_LOSSES {
            return Err(RenderError::Gpu("its device keeps being lost".into()));
        }
        Ok(())
    }
}

/// Destroys the devices of this thread's windows, for tests of what a program does then.
pub fn destroy_devices() {
    for gpu in in_use() {
        gpu.engine.device.destroy();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_third_loss_within_a_minute_is_refused() {
        let (start, mut losses) = (Instant::now(), Losses::default());
        let admitted = [0, 50, 70, 100, 200]
            .map(|seconds| losses.admit_at(start + Duration::from_secs(seconds)).is_ok());
        assert_eq!(admitted, [true, true, true, false, true]);
    }
}
