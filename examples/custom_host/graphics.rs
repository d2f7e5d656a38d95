//! The application's side of the GPU: it owns the device, the texture and the surface.

use std::sync::Arc;

use meanwhile::picture::Picture;
use meanwhile::render::{GpuRenderer, Viewport, wgpu};
use meanwhile::window::winit::window::Window;
use pollster::block_on;
use wgpu::util::TextureBlitter;
use wgpu::{CurrentSurfaceTexture, TextureFormat, TextureUsages};

use crate::Result;

pub(crate) struct Graphics {
    window: Arc<Window>,
    device: wgpu::Device,
    queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    /// What the program is drawn into. There is none while the surface has to be configured.
    texture: Option<wgpu::Texture>,
    renderer: GpuRenderer,
    blitter: TextureBlitter,
}

impl Graphics {
    pub(crate) fn new(window: Arc<Window>) -> Result<Self> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        let instance = wgpu::Instance::new(descriptor.with_env());
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = block_on(instance.request_adapter(&options))?;
        let (device, queue) = block_on(adapter.request_device(&Default::default()))?;

        let configuration = surface.get_default_config(&adapter, 1, 1);
        let mut configuration = configuration.ok_or("the GPU cannot draw to this window")?;
        // The renderer's bytes are sRGB already, and must not be encoded a second time.
        configuration.format = configuration.format.remove_srgb_suffix();
        // Presenting then waits for the display, which paces the frames.
        configuration.present_mode = wgpu::PresentMode::AutoVsync;

        let renderer = GpuRenderer::new(&device, &queue)?;
        let blitter = TextureBlitter::new(&device, configuration.format);
        Ok(Self { window, device, queue, surface, configuration, texture: None, renderer, blitter })
    }

    pub(crate) fn draw(&mut self, picture: &Picture, viewport: Viewport) -> Result {
        let (width, height) = (viewport.width(), viewport.height());
        if width == 0 || height == 0 {
            return Ok(());
        }
        let kept = self.texture.take().filter(|it| (it.width(), it.height()) == (width, height));
        let texture = kept.unwrap_or_else(|| self.resize(width, height));
        self.renderer.render_to_texture(picture, viewport, &texture)?;

        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(image) | CurrentSurfaceTexture::Suboptimal(image) => {
                self.compose(&texture, &image.texture);
                self.window.pre_present_notify();
                self.queue.present(image);
                self.texture = Some(texture);
            }
            CurrentSurfaceTexture::Occluded => {}
            CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Timeout => {
                self.window.request_redraw();
            }
            _ => return Err("the window's surface is lost".into()),
        }
        Ok(())
    }

    /// The application's own passes go here, with the program's picture as one of their textures.
    fn compose(&self, picture: &wgpu::Texture, screen: &wgpu::Texture) {
        let [from, to] = [picture, screen].map(|it| it.create_view(&Default::default()));
        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.blitter.copy(&self.device, &mut encoder, &from, &to);
        self.queue.submit([encoder.finish()]);
    }

    fn resize(&mut self, width: u32, height: u32) -> wgpu::Texture {
        (self.configuration.width, self.configuration.height) = (width, height);
        self.surface.configure(&self.device, &self.configuration);
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("program"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: TextureFormat::Rgba8Unorm,
            usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        })
    }
}
