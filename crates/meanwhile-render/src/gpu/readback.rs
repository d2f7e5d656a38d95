//! Bytes on their way from the GPU.

use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use wgpu::{Buffer, BufferAsyncError, BufferView, CommandEncoder, Device, Queue};

use super::loss::check_alive;
use crate::RenderError;

const LONGEST_PAUSE: Duration = Duration::from_millis(10);

pub(super) struct Readback {
    buffer: Buffer,
    mapped: Arc<OnceLock<Result<(), BufferAsyncError>>>,
}

impl Readback {
    /// Submits the commands that `fill` encodes, which are to fill a buffer of `size` bytes.
    pub(super) fn start(
        device: &Device,
        queue: &Queue,
        size: u64,
        fill: impl FnOnce(&mut CommandEncoder, &Buffer),
    ) -> Self {
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("meanwhile readback"),
            size,
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        fill(&mut encoder, &buffer);
        queue.submit([encoder.finish()]);
        let mapped = Arc::new(OnceLock::new());
        let report = mapped.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = report.set(result));
        Self { buffer, mapped }
    }

    /// The bytes, if the GPU has got that far.
    pub(super) fn poll(
        &self,
        device: &Device,
        queue: &Queue,
    ) -> Result<Option<BufferView>, RenderError> {
        if self.mapped.get().is_none() {
            // This collects finished work as `Device::poll` does, which panics if the GPU is gone.
            queue.submit([]);
            check_alive(device)?;
        }
        self.mapped.get().map(|mapped| self.bytes(mapped)).transpose()
    }

    /// This is the only place where this crate waits for the GPU.
    pub(super) fn wait(&self, device: &Device, queue: &Queue) -> Result<BufferView, RenderError> {
        #[cfg(test)]
        super::tests::WAITS.with(|waits| waits.update(|waits| waits + 1));
        let start = Instant::now();
        loop {
            if let Some(bytes) = self.poll(device, queue)? {
                return Ok(bytes);
            }
            // A short wait is prolonged by little, and a long one does not keep a core busy.
            thread::sleep((start.elapsed() / 8).min(LONGEST_PAUSE));
        }
    }

    fn bytes(&self, mapped: &Result<(), BufferAsyncError>) -> Result<BufferView, RenderError> {
        mapped.clone().map_err(failed)?;
        self.buffer.get_mapped_range(..).map_err(failed)
    }
}

fn failed(cause: impl std::error::Error + Send + Sync + 'static) -> RenderError {
    RenderError::Gpu(cause.into())
}
