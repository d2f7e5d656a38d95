//! The GPU renderer.

mod adapter;
mod capacity;
mod scene;
mod surface;
mod target;

use meanwhile_picture::internal::unpremultiply;
use std::collections::HashMap;
use std::fmt;

use meanwhile_picture::Picture;
use vello::{AaConfig, AaSupport, RenderParams, RendererOptions, Scene};
use wgpu::util::TextureBlitter;
use wgpu::{Device, Queue, Texture, TextureFormat};

use self::adapter::guarded;
use self::capacity::Capacity;
pub use self::scene::append_to_scene;
pub use self::surface::{GpuSurface, Presented};
use self::target::Target;
use crate::{CpuRenderer, PixelRect, Pixels, RenderError, RendererChoice, Viewport};

/// The formats that store sRGB bytes as they are given.
const FORMATS: [TextureFormat; 2] = [TextureFormat::Rgba8Unorm, TextureFormat::Bgra8Unorm];

/// The pixel that shows whether vello drew anything.
const CORNER: PixelRect = PixelRect { x: 0, y: 0, width: 1, height: 1 };

/// Draws with vello on a wgpu device of your own.
///
/// vello has buffers of fixed size. A frame that does not fit in them is drawn on the CPU and
/// uploaded, so it is slower but never blank. To find that out, each frame waits for the GPU.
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
    device: Device,
    queue: Queue,
    vello: vello::Renderer,
    scene: Scene,
    capacity: Capacity,
    target: Option<Target>,
    blitters: HashMap<TextureFormat, TextureBlitter>,
    /// Present while the latest frame did not fit. `target` then holds its pixels.
    fallback: Option<CpuRenderer>,
}

impl GpuRenderer {
    /// Compiles vello's shaders for a device, which needs wgpu's default limits or better.
    ///
    /// # Errors
    ///
    /// If the device cannot run them.
    pub fn new(device: &Device, queue: &Queue) -> Result<Self, RenderError> {
        let options = RendererOptions {
            antialiasing_support: AaSupport::area_only(),
            // wgpu catches errors for one thread only, and would panic on the others.
            num_init_threads: Some(std::num::NonZeroUsize::MIN),
            ..Default::default()
        };
        let vello =
            guarded(device, || vello::Renderer::new(device, options).map_err(vello_failed))?;
        Ok(Self {
            device: device.clone(),
            queue: queue.clone(),
            vello,
            scene: Scene::new(),
            capacity: Capacity::default(),
            target: None,
            blitters: HashMap::new(),
            fallback: None,
        })
    }

    /// Replaces the contents of a texture with a picture, in sRGB and not premultiplied.
    ///
    /// The texture must have the viewport's size, the format `Rgba8Unorm` or `Bgra8Unorm`, and the
    /// usage `RENDER_ATTACHMENT`.
    ///
    /// # Errors
    ///
    /// If the texture or the viewport is unsuitable, or the device fails.
    pub fn render_to_texture(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        texture: &Texture,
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
        let drawn = self.draw(picture, viewport)?;
        self.blit(&drawn, texture)
    }

    /// Whether the latest frame was too much for vello, and was drawn on the CPU.
    pub fn is_on_cpu(&self) -> bool {
        self.fallback.is_some()
    }

    pub(crate) fn headless(choice: RendererChoice) -> Result<Option<Self>, RenderError> {
        adapter::start(choice, |instance| {
            let (_, device, queue) = adapter::connect(&instance, choice, None)?;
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
            let drawn = self.draw(picture, viewport)?;
            pixels.data = guarded(&self.device, || drawn.read(drawn.rect))?;
            pixels.data.iter_mut().for_each(premultiply);
        }
        Ok(pixels)
    }

    fn check(&self, viewport: Viewport) -> Result<(), RenderError> {
        viewport.check_within(self.device.limits().max_texture_dimension_2d)
    }

    /// Draws into the target. The viewport has been checked, and is not empty.
    fn draw(&mut self, picture: &Picture, viewport: Viewport) -> Result<Target, RenderError> {
        guarded(&self.device.clone(), || {
            let kept = self.target.take().filter(|target| target.rect == viewport.rect());
            let target = kept.unwrap_or_else(|| {
                self.fallback.iter_mut().for_each(CpuRenderer::invalidate);
                Target::new(&self.device, &self.queue, viewport.rect())
            });
            if self.draw_with_vello(picture, viewport, &target)? {
                self.fallback = None;
            } else {
                self.draw_on_cpu(picture, viewport, &target)?;
            }
            Ok(self.target.insert(target).clone())
        })
    }

    /// Returns whether the frame fitted.
    fn draw_with_vello(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        target: &Target,
    ) -> Result<bool, RenderError> {
        // When a buffer overflows vello writes no pixel at all, and does not say so. A pixel with
        // colour but no alpha, which it has no cause to write, then survives.
        const MARK: [[u8; 4]; 1] = [[0x5a, 0xc3, 0x1e, 0]];

        self.scene.reset();
        append_to_scene(picture, &mut self.scene, viewport.transform(), viewport.rect().to_rect());
        if !self.capacity.admit(&self.scene, viewport) {
            return Ok(false);
        }
        let Viewport { width, height, background: base_color, .. } = viewport;
        let params =
            RenderParams { base_color, width, height, antialiasing_method: AaConfig::Area };
        target.write(CORNER, &MARK);
        self.vello
            .render_to_texture(&self.device, &self.queue, &self.scene, &target.view, &params)
            .map_err(vello_failed)?;
        Ok(target.read(CORNER)? != MARK)
    }

    fn draw_on_cpu(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        target: &Target,
    ) -> Result<(), RenderError> {
        let frame = self.fallback.get_or_insert_default().render(picture, viewport)?;
        for &rect in frame.damage.iter().chain([&CORNER]) {
            let pixels = frame.pixels.rows(rect).flat_map(|row| &frame.pixels.data[row]);
            target.write(rect, &Vec::from_iter(pixels.copied().map(unpremultiply)));
        }
        Ok(())
    }

    fn blit(&mut self, drawn: &Target, texture: &Texture) -> Result<(), RenderError> {
        let Self { device, queue, blitters, .. } = self;
        guarded(device, || {
            let format = texture.format();
            let blitter =
                blitters.entry(format).or_insert_with(|| TextureBlitter::new(device, format));
            let mut encoder = device.create_command_encoder(&Default::default());
            blitter.copy(
                device,
                &mut encoder,
                &drawn.view,
                &texture.create_view(&Default::default()),
            );
            queue.submit([encoder.finish()]);
            Ok(())
        })
    }
}

impl fmt::Debug for GpuRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuRenderer").field("device", &self.device).finish_non_exhaustive()
    }
}

fn vello_failed(cause: vello::Error) -> RenderError {
    RenderError::Gpu(cause.to_string().into())
}

fn premultiply(pixel: &mut [u8; 4]) {
    let [color @ .., alpha] = pixel;
    if *alpha != u8::MAX {
        *color = color.map(|channel| ((u32::from(channel) * u32::from(*alpha) + 127) / 255) as u8);
    }
}
