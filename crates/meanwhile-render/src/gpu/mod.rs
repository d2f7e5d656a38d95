//! The GPU renderer.

mod adapter;
mod atlas;
mod capacity;
mod engine;
mod frames;
mod loss;
mod overflow;
mod presented;
mod presenter;
mod readback;
mod scene;
mod shared;
mod surface;
mod target;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use meanwhile_picture::Picture;
use wgpu::{Device, Queue, Texture, TextureFormat};

use self::adapter::guarded;
use self::engine::Engine;
use self::frames::{Confirm, Frames};
pub(crate) use self::loss::Losses;
pub use self::loss::destroy_devices;
pub use self::presented::Presented;
pub use self::scene::append_to_scene;
pub use self::surface::GpuSurface;
use self::target::Target;
use crate::{Pixels, RenderError, RendererChoice, Viewport};

/// The formats that store sRGB bytes as they are given.
const FORMATS: [TextureFormat; 2] = [TextureFormat::Rgba8Unorm, TextureFormat::Bgra8Unorm];

/// Draws with vello on a wgpu device of your own.
///
/// vello has buffers of fixed size. A frame that does not fit in them is drawn on the CPU and
/// uploaded, so it is slower but never blank. To find that out,
/// [`render_to_texture`](Self::render_to_texture) waits for the GPU. A loop that draws frame after
/// frame should use [`render_to_texture_without_waiting`](Self::render_to_texture_without_waiting).
///
/// ```no_run
/// use meanwhile_picture::Picture;
/// use meanwhile_render::wgpu::{Device, Queue, Texture};
/// use meanwhile_render::{RenderError, GpuRenderer, Viewport};
///
/// fn clear(device: &Device, queue: &Queue, texture: &Texture) -> Result<(), RenderError> {
///     let viewport = Viewport::new(texture.width(), texture.height());
///     GpuRenderer::new(device, queue)?.render_to_texture(&Picture::empty(), viewport, texture)
/// }
/// ```
pub struct GpuRenderer {
    engine: Arc<Engine>,
    frames: Frames,
}

impl GpuRenderer {
    /// Compiles vello's shaders for a device, which needs wgpu's default limits or better.
    ///
    /// # Errors
    ///
    /// If the device cannot run them.
    pub fn new(device: &Device, queue: &Queue) -> Result<Self, RenderError> {
        Ok(Self::on(Arc::new(Engine::new(device, queue)?)))
    }

    fn on(engine: Arc<Engine>) -> Self {
        Self { engine, frames: Frames::default() }
    }

    /// Replaces the contents of a texture with a picture, in sRGB and not premultiplied.
    ///
    /// The texture must have the viewport's size, the format `Rgba8Unorm` or `Bgra8Unorm`, and the
    /// usage `RENDER_ATTACHMENT`.
    ///
    /// # Errors
    ///
    /// If the texture or the viewport is unsuitable, or the device fails. The device is yours, so
    /// if it is lost, it is for you to make another, and a renderer for that.
    pub fn render_to_texture(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        texture: &Texture,
    ) -> Result<(), RenderError> {
        self.draw_to_texture(picture, viewport, texture, Confirm::Now)
    }

    /// Like [`render_to_texture`](Self::render_to_texture), but waits for the GPU only on the first
    /// frame and when the size changes.
    ///
    /// It returns [`Presented::Shown`] or [`Presented::Unconfirmed`]. If an unconfirmed frame is too
    /// much for vello, the texture receives the frame before. Later frames are then drawn on the CPU
    /// for as long as they need it, so only the last one before a pause has to be
    /// [confirmed](Self::confirm).
    ///
    /// # Errors
    ///
    /// As for `render_to_texture`.
    pub fn render_to_texture_without_waiting(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        texture: &Texture,
    ) -> Result<Presented, RenderError> {
        self.draw_to_texture(picture, viewport, texture, Confirm::Later)?;
        Ok(self.frames.status())
    }

    /// Asks, without waiting, what became of the latest frame.
    ///
    /// On [`Presented::Unconfirmed`] ask again later, and on [`Presented::Busy`] draw it again.
    ///
    /// # Errors
    ///
    /// If the device has failed.
    pub fn confirm(&mut self) -> Result<Presented, RenderError> {
        guarded(&self.engine.device, || self.frames.poll())?;
        Ok(self.frames.status())
    }

    /// Whether the latest frame was drawn on the CPU, because it or one just before it was too much
    /// for vello.
    pub fn is_on_cpu(&self) -> bool {
        self.frames.is_on_cpu()
    }

    fn draw_to_texture(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        texture: &Texture,
        confirm: Confirm,
    ) -> Result<(), RenderError> {
        self.check(viewport)?;
        let is_suitable = texture.size() == target::extent(viewport.rect())
            && texture.dimension() == wgpu::TextureDimension::D2
            && (texture.mip_level_count(), texture.sample_count()) == (1, 1)
            && FORMATS.contains(&texture.format())
            && texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT);
        if !is_suitable {
            return Err(RenderError::UnsuitableTexture);
        }
        let drawn = self.draw(picture, viewport, confirm)?;
        self.engine.blit(&drawn, texture)
    }

    pub(crate) fn headless(choice: RendererChoice) -> Result<Option<Self>, RenderError> {
        adapter::start(choice, || {
            let (_, device, queue) = adapter::connect(&adapter::instance(), choice, None)?;
            Self::new(&device, &queue)
        })
    }

    pub(crate) fn render(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
    ) -> Result<Pixels, RenderError> {
        self.check(viewport)?;
        let mut pixels = Pixels::transparent(viewport.width, viewport.height);
        if !pixels.data.is_empty() {
            let drawn = self.draw(picture, viewport, Confirm::Now)?;
            pixels.data = guarded(&self.engine.device, || drawn.read(drawn.rect))?;
            pixels.data.iter_mut().for_each(premultiply);
        }
        Ok(pixels)
    }

    pub(crate) fn is_lost(&self) -> bool {
        loss::is_lost(&self.engine.device)
    }

    #[cfg(test)]
    pub(crate) fn destroy_device(&self) {
        self.engine.device.destroy();
    }

    fn check(&self, viewport: Viewport) -> Result<(), RenderError> {
        viewport.check_within(self.engine.device.limits().max_texture_dimension_2d)
    }

    /// The viewport has been checked, and is not empty.
    fn draw(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        confirm: Confirm,
    ) -> Result<Target, RenderError> {
        guarded(&self.engine.device, || self.frames.draw(&self.engine, picture, viewport, confirm))
    }
}

impl fmt::Debug for GpuRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuRenderer").field("device", &self.engine.device).finish_non_exhaustive()
    }
}

fn premultiply(pixel: &mut [u8; 4]) {
    let [color @ .., alpha] = pixel;
    if *alpha != u8::MAX {
        *color = color.map(|channel| ((u32::from(channel) * u32::from(*alpha) + 127) / 255) as u8);
    }
}
