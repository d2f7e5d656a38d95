//! The texture that vello draws into, and moving pixels in and out of it.

use wgpu::{Device, Extent3d, Queue, Texture, TextureUsages, TextureView};

use super::readback::Readback;
use crate::{PixelRect, RenderError};

/// Holds red, green, blue and alpha, not premultiplied.
#[derive(Clone)]
pub(super) struct Target {
    pub(super) device: Device,
    pub(super) queue: Queue,
    texture: Texture,
    pub(super) view: TextureView,
    pub(super) rect: PixelRect,
}

impl Target {
    pub(super) fn new(device: &Device, queue: &Queue, rect: PixelRect) -> Self {
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: Some("meanwhile target"),
            size: extent(rect),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: TextureUsages::STORAGE_BINDING
                | TextureUsages::TEXTURE_BINDING
                | TextureUsages::COPY_SRC
                | TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let view = texture.create_view(&Default::default());
        Self { device: device.clone(), queue: queue.clone(), texture, view, rect }
    }

    pub(super) fn write(&self, rect: PixelRect, pixels: &[[u8; 4]]) {
        self.queue.write_texture(
            self.at(rect),
            pixels.as_flattened(),
            layout(rect.width * 4),
            extent(rect),
        );
    }

    /// Waits for the GPU to finish, and returns the pixels of a rectangle.
    pub(super) fn read(&self, rect: PixelRect) -> Result<Vec<[u8; 4]>, RenderError> {
        let stride = (rect.width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let max_rows =
            (self.device.limits().max_buffer_size / u64::from(stride)).min(rect.height.into());
        let mut pixels = Vec::with_capacity(rect.area() as usize);
        let bottom = rect.y + rect.height;
        for y in (rect.y..bottom).step_by(max_rows as usize) {
            let band = PixelRect { y, height: (bottom - y).min(max_rows as u32), ..rect };
            self.read_band(band, stride, &mut pixels)?;
        }
        Ok(pixels)
    }

    fn read_band(
        &self,
        band: PixelRect,
        stride: u32,
        pixels: &mut Vec<[u8; 4]>,
    ) -> Result<(), RenderError> {
        let size = u64::from(stride) * u64::from(band.height);
        let rows = Readback::start(&self.device, &self.queue, size, |encoder, buffer| {
            let destination = wgpu::TexelCopyBufferInfo { buffer, layout: layout(stride) };
            encoder.copy_texture_to_buffer(self.at(band), destination, extent(band));
        });
        for row in rows.wait(&self.device, &self.queue)?.chunks(stride as usize) {
            pixels.extend_from_slice(&row.as_chunks().0[..band.width as usize]);
        }
        Ok(())
    }

    pub(super) fn at(&self, rect: PixelRect) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x: rect.x, y: rect.y, z: 0 };
        wgpu::TexelCopyTextureInfo { origin, ..self.texture.as_image_copy() }
    }
}

pub(super) fn extent(rect: PixelRect) -> Extent3d {
    Extent3d { width: rect.width, height: rect.height, depth_or_array_layers: 1 }
}

fn layout(stride: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None }
}
