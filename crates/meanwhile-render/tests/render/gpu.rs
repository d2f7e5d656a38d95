use std::sync::mpsc;

use meanwhile_picture::*;
use meanwhile_render::{
    GpuRenderer, Presented, RenderError, Renderer, RendererChoice, Viewport, wgpu,
};
use pollster::block_on;

use crate::renderers::*;

fn adapter() -> wgpu::Adapter {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = wgpu::Backends::PRIMARY;
    let adapter = block_on(wgpu::Instance::new(descriptor).request_adapter(&Default::default()));
    adapter.expect("install a Vulkan driver, such as mesa-vulkan-drivers")
}

/// An application with a device of its own.
struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: GpuRenderer,
}

impl Host {
    fn new() -> Self {
        let (device, queue) = block_on(adapter().request_device(&Default::default())).unwrap();
        Self { renderer: GpuRenderer::new(&device, &queue).unwrap(), device, queue }
    }

    fn texture(&self, width: u32, height: u32, format: wgpu::TextureFormat) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        })
    }

    /// The width must be a multiple of 64.
    fn draw(&mut self, picture: &Picture, width: u32, height: u32) -> Vec<[u8; 4]> {
        let texture = self.texture(width, height, wgpu::TextureFormat::Bgra8Unorm);
        self.renderer.render_to_texture(picture, Viewport::new(width, height), &texture).unwrap();
        self.read(&texture)
    }

    /// Into a new texture, so that nothing is left of the frame before but what the renderer kept.
    fn draw_without_waiting(&mut self, picture: &Picture, side: u32) -> (Presented, Vec<[u8; 4]>) {
        let texture = self.texture(side, side, wgpu::TextureFormat::Bgra8Unorm);
        let viewport = Viewport::new(side, side);
        let presented =
            self.renderer.render_to_texture_without_waiting(picture, viewport, &texture);
        (presented.unwrap(), self.read(&texture))
    }

    /// This leaves the GPU idle, with all its reports in.
    fn read(&self, texture: &wgpu::Texture) -> Vec<[u8; 4]> {
        let (width, height) = (texture.width(), texture.height());
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(width * height * 4),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(width * 4), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        self.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        mapped.recv().unwrap().unwrap();
        let bytes = buffer.get_mapped_range(..).unwrap();
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&[blue, green, red, alpha]| [red, green, blue, alpha])
            .collect()
    }
}

fn dot(i: u32) -> Rect {
    Rect::from_origin_size((f64::from(i % 512), f64::from(i / 512 % 512)), (1.0, 1.0))
}

#[test]
fn auto_takes_the_gpu_only_if_it_is_hardware() {
    let is_hardware = adapter().get_info().device_type != wgpu::DeviceType::Cpu;
    assert_eq!(Renderer::new(RendererChoice::Auto).unwrap().is_gpu(), is_hardware);
}

#[test]
fn a_scene_that_vello_cannot_hold_is_still_drawn() {
    let dots = |count| Picture::stack((0..count).map(|i| Picture::fill(dot(i), colors::RED)));
    let sheet =
        |i| Picture::fill(Rect::new(0.0, 0.0, 512.0, 500.0), Color::from_rgb8(i as u8, 0, 0));
    let ramp = |i| {
        Gradient::new_linear((0.0, 0.0), (9.0, 0.0))
            .with_stops([colors::RED, Color::from_rgb8(i as u8, (i >> 8) as u8, 0)])
    };
    let strip =
        |width, height| Picture::image(Image::from_rgba(width, height, RED.repeat(8192)).unwrap());
    let scenes = [
        ("many small shapes", dots(140_000)),
        ("more shapes than it can describe", dots(300_000)),
        ("many large shapes", Picture::stack((0..6000).map(sheet))),
        ("many gradients", Picture::stack((0..9000).map(|i| Picture::fill(dot(i), ramp(i))))),
        ("images that do not pack", strip(8192, 1).over(strip(1, 8192)).translate((9.0, 9.0))),
        (
            "deep clips",
            (0..300).fold(sheet(255), |inner, _| inner.clip(Circle::new((9.0, 9.0), 9.0))),
        ),
    ];
    let mut host = Host::new();
    for (name, scene) in scenes {
        // The second frame redraws only its damage.
        for x in [100, 200] {
            let scene = Picture::fill(dot(x), colors::BLUE).over(scene.clone());
            let pixels = host.draw(&scene, 512, 512);
            assert!(pixels == afresh(&scene, Viewport::new(512, 512)).premultiplied(), "{name}");
            assert!(host.renderer.is_on_cpu(), "{name} no longer overflows");
        }
        assert_eq!(host.draw(&dots(1), 512, 512)[..2], [RED, WHITE], "after {name}");
        assert!(!host.renderer.is_on_cpu(), "after {name}");
    }
}

#[test]
fn an_overflow_that_is_not_waited_for_repeats_the_frame_before() {
    use Presented::{Busy, Shown, Unconfirmed};
    let plain = |color| Picture::fill(Rect::new(0.0, 0.0, 512.0, 300.0), color);
    let heavy = |color| Picture::stack((0..6000).map(|_| plain(color)));
    let circle = Circle::new(Point::ZERO, 600.0);
    let clipped = |color| (0..300).fold(plain(color), |inner, _| inner.clip(circle));
    let mut host = Host::new();
    // What is drawn, what is said at once, what is seen, and what is said afterwards.
    let frames = [
        (heavy(colors::RED), Shown, colors::RED, Shown),
        (heavy(colors::BLUE), Shown, colors::BLUE, Shown),
        (plain(colors::TEAL), Shown, colors::TEAL, Shown),
        (plain(colors::GOLD), Unconfirmed, colors::GOLD, Shown),
        (heavy(colors::RED), Unconfirmed, colors::GOLD, Busy),
        (heavy(colors::RED), Shown, colors::RED, Shown),
        (plain(colors::BLUE), Shown, colors::BLUE, Shown),
        // vello is not given this one, so its corner is one that only the CPU has drawn.
        (clipped(colors::TEAL), Shown, colors::TEAL, Shown),
        (heavy(colors::RED), Unconfirmed, colors::TEAL, Busy),
    ];
    for (frame, (picture, at_once, seen, afterwards)) in frames.into_iter().enumerate() {
        let (presented, pixels) = host.draw_without_waiting(&picture, 512);
        assert_eq!((presented, host.renderer.confirm().unwrap()), (at_once, afterwards), "{frame}");
        assert!(pixels == afresh(&plain(seen), Viewport::new(512, 512)).premultiplied(), "{frame}");
    }
}

#[test]
fn a_lost_device_is_an_error_also_without_waiting() {
    let mut host = Host::new();
    let texture = host.texture(64, 64, wgpu::TextureFormat::Rgba8Unorm);
    host.renderer.render_to_texture(&Picture::empty(), SMALL, &texture).unwrap();
    host.device.destroy();
    let drawn = host.renderer.render_to_texture_without_waiting(&Picture::empty(), SMALL, &texture);
    assert!(matches!(drawn.and_then(|_| host.renderer.confirm()), Err(RenderError::Gpu(_))));
}

#[test]
fn an_unsuitable_texture_or_a_lost_device_is_an_error() {
    use wgpu::TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};
    let mut host = Host::new();
    let nothing = Picture::empty();
    for texture in [host.texture(64, 32, Rgba8Unorm), host.texture(64, 64, Rgba8UnormSrgb)] {
        let result = host.renderer.render_to_texture(&nothing, SMALL, &texture);
        assert!(matches!(result, Err(RenderError::UnsuitableTexture)));
    }
    let texture = host.texture(64, 64, Rgba8Unorm);
    let result = host.renderer.render_to_texture(&nothing, Viewport::new(8193, 64), &texture);
    assert!(matches!(result, Err(RenderError::TooLarge { max_side: 8192, .. })));

    host.renderer.render_to_texture(&nothing, SMALL, &texture).unwrap();
    host.device.destroy();
    assert!(matches!(
        host.renderer.render_to_texture(&nothing, SMALL, &texture),
        Err(RenderError::Gpu(_))
    ));
}

#[test]
fn a_device_that_cannot_run_vello_is_an_error() {
    let required_limits = wgpu::Limits::downlevel_webgl2_defaults();
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = block_on(adapter().request_device(&descriptor)).unwrap();
    assert!(matches!(GpuRenderer::new(&device, &queue), Err(RenderError::Gpu(_))));
}

#[test]
fn the_loss_of_an_applications_own_device_is_an_error() {
    let mut host = Host::new();
    let (texture, viewport) = (host.texture(64, 64, wgpu::TextureFormat::Bgra8Unorm), SMALL);
    let Host { renderer, device, .. } = &mut host;
    let blank = Picture::empty();
    renderer.render_to_texture(&blank, viewport, &texture).unwrap();
    device.destroy();
    let errors = [
        renderer.render_to_texture_without_waiting(&blank, viewport, &texture).unwrap_err(),
        renderer.confirm().unwrap_err(),
        renderer.render_to_texture(&blank, viewport, &texture).unwrap_err(),
    ];
    for error in errors {
        assert!(matches!(error, RenderError::Gpu(_)) && error.to_string().contains("was lost"));
    }
}
