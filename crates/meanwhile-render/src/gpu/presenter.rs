//! Showing frames in a window, for as long as one device lasts.

use std::rc::Rc;

use meanwhile_picture::Picture;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{CurrentSurfaceTexture, Instance, PresentMode, Surface, SurfaceTexture, Texture};

use super::adapter::guarded;
use super::frames::Confirm;
use super::shared::{SharedGpu, format};
use super::target::Target;
use super::{GpuRenderer, Presented};
use crate::error::Cause;
use crate::{PixelRect, RenderError, RendererChoice, Viewport};

pub(super) trait Window: HasWindowHandle + HasDisplayHandle {}

impl<W: HasWindowHandle + HasDisplayHandle> Window for W {}

pub(super) struct Presenter {
    /// `None` once lost, until it is made again. Declared first, so that `window` outlives it.
    surface: Option<Surface<'static>>,
    /// The size that `surface` is configured for.
    configured: Option<PixelRect>,
    /// The surface's image, from when it is acquired until it is shown.
    acquired: Option<Texture>,
    /// Whether a frame should replace one that the display has not taken, and not wait behind it.
    pub(super) skips_waiting: bool,
    pub(super) renderer: GpuRenderer,
    pub(super) gpu: Rc<SharedGpu>,
    window: Rc<dyn Window>,
}

impl Presenter {
    pub(super) fn new(window: Rc<dyn Window>, choice: RendererChoice) -> Result<Self, RenderError> {
        let instance = SharedGpu::instance();
        // With no driver at all, it is making the surface that fails first.
        let surface = create_surface(&instance, &*window).map_err(RenderError::NoAdapter)?;
        let gpu = SharedGpu::serving(&surface, instance, choice)?;
        Ok(Self {
            surface: Some(surface),
            configured: None,
            acquired: None,
            skips_waiting: false,
            renderer: GpuRenderer::on(gpu.engine.clone()),
            gpu,
            window,
        })
    }

    pub(super) fn is_lost(&self) -> bool {
        self.renderer.is_lost()
    }

    pub(super) fn draw_and_show(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        confirm: Confirm,
        notify: impl FnOnce(),
    ) -> Result<Presented, RenderError> {
        self.renderer.check(viewport)?;
        if viewport.rect().area() == 0 {
            return Ok(Presented::Hidden);
        }
        // Drawing comes first, so that the window's image is held as briefly as possible.
        let drawn = self.renderer.draw(picture, viewport, confirm)?;
        let mut outcome = Ok(Presented::Busy);
        for _ in 0..3 {
            match self.acquire(viewport.rect()) {
                Ok(CurrentSurfaceTexture::Success(image)) => {
                    return self.show(&drawn, image, notify);
                }
                Ok(CurrentSurfaceTexture::Suboptimal(image)) => {
                    self.configured = None;
                    return self.show(&drawn, image, notify);
                }
                Ok(CurrentSurfaceTexture::Occluded) => return Ok(Presented::Hidden),
                Ok(CurrentSurfaceTexture::Timeout) => return Ok(Presented::Busy),
                Ok(CurrentSurfaceTexture::Outdated) => outcome = Ok(Presented::Busy),
                Ok(CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation) => {
                    outcome = Err(RenderError::Surface("the window system withdrew it".into()));
                }
                Err(error) if self.is_lost() => return Err(error),
                Err(error) => outcome = Err(error),
            }
            self.configured = None;
            if outcome.is_err() {
                self.drop_surface();
            }
        }
        outcome
    }

    fn acquire(&mut self, size: PixelRect) -> Result<CurrentSurfaceTexture, RenderError> {
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert(
                create_surface(&self.gpu.instance, &*self.window).map_err(RenderError::Surface)?,
            ),
        };
        let device = &self.gpu.engine.device;
        let blame_surface = |error| match error {
            RenderError::Gpu(cause) => RenderError::Surface(cause),
            other => other,
        };
        if self.configured != Some(size) {
            let modes = surface.get_capabilities(&self.gpu.adapter).present_modes;
            let can_skip = self.skips_waiting && modes.contains(&PresentMode::Mailbox);
            let present_mode = if can_skip { PresentMode::Mailbox } else { PresentMode::AutoVsync };
            let configuration = wgpu::SurfaceConfiguration {
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                format: format(surface, &self.gpu.adapter)?,
                color_space: wgpu::SurfaceColorSpace::Auto,
                width: size.width,
                height: size.height,
                present_mode,
                desired_maximum_frame_latency: 2,
                alpha_mode: wgpu::CompositeAlphaMode::Auto,
                view_formats: Vec::new(),
            };
            guarded(device, || {
                surface.configure(device, &configuration);
                Ok(())
            })
            .map_err(blame_surface)?;
            self.configured = Some(size);
        }
        guarded(device, || {
            let current = surface.get_current_texture();
            if let CurrentSurfaceTexture::Success(image)
            | CurrentSurfaceTexture::Suboptimal(image) = &current
            {
                self.acquired = Some(image.texture.clone());
            }
            Ok(current)
        })
        .map_err(blame_surface)
    }

    fn show(
        &mut self,
        drawn: &Target,
        image: SurfaceTexture,
        notify: impl FnOnce(),
    ) -> Result<Presented, RenderError> {
        self.gpu.engine.blit(drawn, &image.texture)?;
        notify();
        guarded(&self.gpu.engine.device, || {
            self.gpu.engine.queue.present(image);
            Ok(())
        })?;
        self.acquired = None;
        Ok(self.renderer.frames.status())
    }

    fn drop_surface(&mut self) {
        // wgpu keeps an image that a lost device did not show, and then panics as the surface goes.
        if let Some(image) = self.acquired.take() {
            image.destroy();
        }
        self.surface = None;
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        self.drop_surface();
    }
}

/// The surface must be dropped before the window.
#[expect(
    unsafe_code,
    reason = "wgpu's safe constructor refuses windows that are not `Send`, as SDL's"
)]
fn create_surface(instance: &Instance, window: &dyn Window) -> Result<Surface<'static>, Cause> {
    let target = wgpu::SurfaceTargetUnsafe::RawHandle {
        raw_display_handle: Some(window.display_handle()?.as_raw()),
        raw_window_handle: window.window_handle()?.as_raw(),
    };
    // SAFETY: The handles are valid while `window` lives, and `Presenter` keeps it and drops it
    // after the surface. So does `Presenter::new` when it fails, as the surface is a later local.
    Ok(unsafe { instance.create_surface_unsafe(target) }?)
}
