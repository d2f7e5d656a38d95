//! Bytes on their way from the GPU.

use std::sync::{Arc, OnceLock};

use wgpu::{Buffer, BufferAsyncError, BufferView, CommandEncoder, Device, PollType, Queue};

use crate::RenderError;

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
    pub(super) fn poll(&self, device: &Device) -> Result<Option<BufferView>, RenderError> {
        device.poll(PollType::Poll).map_err(failed)?;
        self.mapped.get().map(|mapped| self.bytes(mapped)).transpose()
    }

    /// This is the only place where this crate waits for the GPU.
    pub(super) fn wait(&self, device: &Device) -> Result<BufferView, RenderError> {
        #[cfg(test)]
        super::tests::WAITS.with(|waits| waits.update(|waits| waits + 1));
        device.poll(PollType::wait_indefinitely()).map_err(failed)?;
        // Another thread that polls the device may be the one to report.
        self.bytes(self.mapped.wait())
    }

    fn bytes(&self, mapped: &Result<(), BufferAsyncError>) -> Result<BufferView, RenderError> {
        mapped.clone().map_err(failed)?;
        self.buffer.get_mapped_range(..).map_err(failed)
    }
}

fn failed(cause: impl std::error::Error + Send + Sync + 'static) -> RenderError {
    RenderError::Gpu(cause.into())
}
