//! Finding out whether vello drew a frame.
//!
//! When one of its buffers overflows, vello writes no pixel at all, and does not say so. So the
//! corner of the target is marked first. Afterwards the GPU reports whether the mark is still there,
//! and if so puts back the pixel that it replaced. The target then holds exactly the frame before,
//! and can be shown before the report is in.

use std::collections::VecDeque;

use wgpu::{BindGroup, Buffer, BufferUsages, ComputePipeline, Device};

use super::readback::Readback;
use super::target::{self, Target};
use crate::{PixelRect, RenderError};

pub(super) const CORNER: PixelRect = PixelRect { x: 0, y: 0, width: 1, height: 1 };

/// Colour but no alpha, which vello has no cause to write.
const MARK: [u8; 4] = [0x5a, 0xc3, 0x1e, 0];

/// The size of each of the two fields of the shader's `Corner`.
const WORD: u64 = 4;

pub(super) fn compile(device: &Device) -> ComputePipeline {
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some("meanwhile overflow check"),
        layout: None,
        module: &device.create_shader_module(wgpu::include_wgsl!("overflow.wgsl")),
        entry_point: None,
        compilation_options: wgpu::PipelineCompilationOptions {
            constants: &[("MARK", u32::from_le_bytes(MARK).into())],
            ..Default::default()
        },
        cache: None,
    })
}

/// Checks the frames that vello draws into one target.
pub(super) struct OverflowCheck {
    target: Target,
    pipeline: ComputePipeline,
    bindings: BindGroup,
    corner: Buffer,
    /// The reports that are not in yet, oldest first.
    awaited: VecDeque<Readback>,
    has_overflowed: bool,
}

impl OverflowCheck {
    pub(super) fn new(target: Target, pipeline: ComputePipeline) -> Self {
        let corner = target.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("meanwhile corner"),
            size: 2 * WORD,
            usage: BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let frame = wgpu::BindingResource::TextureView(&target.view);
        let bindings = target.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: frame },
                wgpu::BindGroupEntry { binding: 1, resource: corner.as_entire_binding() },
            ],
        });
        Self { target, pipeline, bindings, corner, awaited: VecDeque::new(), has_overflowed: false }
    }

    /// Asks for a report on the frame that `draw` submits.
    pub(super) fn around(
        &mut self,
        draw: impl FnOnce() -> Result<(), RenderError>,
    ) -> Result<(), RenderError> {
        let Self { target, corner, .. } = &*self;
        target.write(CORNER, &[MARK]);
        draw()?;
        let report = Readback::start(&target.device, &target.queue, WORD, |encoder, report| {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &self.bindings, &[]);
            pass.dispatch_workgroups(1, 1, 1);
            drop(pass);
            let pixel = wgpu::TexelCopyBufferInfo { buffer: corner, layout: Default::default() };
            encoder.copy_buffer_to_texture(pixel, target.at(CORNER), target::extent(CORNER));
            encoder.copy_buffer_to_buffer(corner, WORD, report, 0, WORD);
        });
        self.awaited.push_back(report);
        Ok(())
    }

    /// Something other than vello has drawn this pixel in the corner.
    pub(super) fn set_corner(&self, pixel: [u8; 4]) {
        self.target.queue.write_buffer(&self.corner, 0, &pixel);
    }

    /// Takes in the reports that have arrived.
    pub(super) fn poll(&mut self) -> Result<(), RenderError> {
        while let Some(oldest) = self.awaited.front()
            && let Some(report) = oldest.poll(&self.target.device, &self.target.queue)?
        {
            self.has_overflowed = report[0] != 0;
            self.awaited.pop_front();
        }
        Ok(())
    }

    /// Waits for the last report.
    pub(super) fn wait(&mut self) -> Result<(), RenderError> {
        if let Some(last) = self.awaited.drain(..).next_back() {
            self.has_overflowed = last.wait(&self.target.device, &self.target.queue)?[0] != 0;
        }
        Ok(())
    }

    pub(super) fn is_up_to_date(&self) -> bool {
        self.awaited.is_empty()
    }

    /// What the latest report to arrive said.
    pub(super) fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }
}
