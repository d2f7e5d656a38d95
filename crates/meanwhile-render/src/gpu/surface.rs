//! Presenting to a window from the GPU.

use std::fmt;
use std::rc::Rc;

use meanwhile_picture::Picture;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{CurrentSurfaceTexture, Instance, Surface, SurfaceTexture};

use super::adapter::{self, guarded};
use super::frames::Confirm;
use super::shared::{SharedGpu, format};
use super::{GpuRenderer, Presented};
use crate::error::Cause;
use crate::{PixelRect, RenderError, RendererChoice, Viewport};

trait Window: HasWindowHandle + HasDisplayHandle {}

impl<W: HasWindowHandle + HasDisplayHandle> Window for W {}

/// A window that the GPU draws into. It works with any windowing library that implements
/// `raw-window-handle`.
///
/// It takes its size from each viewport that it presents, so a resize needs only a new frame.
///
/// The surfaces of a thread share one device, so only the first takes time to compile shaders. A
/// window that this device cannot draw to gets another.
///
/// ```no_run
/// # use meanwhile_render::wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
/// use meanwhile_picture::Picture;
/// use meanwhile_render::{RenderError, GpuSurface, RendererChoice, Viewport};
///
/// fn clear(window: impl HasWindowHandle + HasDisplayHandle + 'static) -> Result<(), RenderError> {
///     let viewport = Viewport::new(800, 600);
///     match GpuSurface::new(window, RendererChoice::from_env()?)? {
///         Some(mut surface) => println!("{:?}", surface.present(&Picture::empty(), viewport)?),
///         None => println!("use a CpuRenderer"),
///     }
///     Ok(())
/// }
/// ```
pub struct GpuSurface {
    /// `None` once lost, until it is made again. Declared first, so that `window` outlives it.
    surface: Option<Surface<'static>>,
    /// The size that `surface` is configured for.
    configured: Option<PixelRect>,
    renderer: GpuRenderer,
    /// What became of the latest frame.
    latest: Presented,
    gpu: Rc<SharedGpu>,
    window: Box<dyn Window>,
}

impl GpuSurface {
    /// Connects to a window, or returns `None` if the choice comes down to the CPU.
    ///
    /// Pass a shared handle, such as an `Arc` or `Rc` of the window. It is kept until the surface
    /// is dropped.
    ///
    /// # Errors
    ///
    /// Only if the choice is [`RendererChoice::Gpu`], and no adapter can draw to this window.
    pub fn new(
        window: impl HasWindowHandle + HasDisplayHandle + 'static,
        choice: RendererChoice,
    ) -> Result<Option<Self>, RenderError> {
        let window: Box<dyn Window> = Box::new(window);
        adapter::start(choice, || {
            let instance = SharedGpu::instance();
            // With no driver at all, it is making the surface that fails first.
            let surface = create_surface(&instance, &*window).map_err(RenderError::NoAdapter)?;
            let gpu = SharedGpu::serving(&surface, instance, choice)?;
            Ok(Self {
                surface: Some(surface),
                configured: None,
                renderer: GpuRenderer::on(gpu.engine.clone()),
                latest: Presented::Busy,
                gpu,
                window,
            })
        })
    }

    /// Draws a picture and shows it at the display's next refresh. The viewport should have the
    /// window's size in physical pixels, which may be zero.
    ///
    /// A surface that is outdated or lost is made again.
    ///
    /// This waits for the GPU, to see that the frame was not too much for vello. A loop that draws
    /// frame after frame should use [`present_without_waiting`](Self::present_without_waiting).
    ///
    /// # Errors
    ///
    /// If the viewport is unsuitable, the GPU fails, or the surface cannot be recovered.
    pub fn present(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
    ) -> Result<Presented, RenderError> {
        self.present_with(picture, viewport, || {})
    }

    /// Like [`present`](Self::present), and calls `notify` just before the frame is shown, but not
    /// if it is not. winit's `pre_present_notify` needs that, or Wayland sends no more redraws.
    ///
    /// # Errors
    ///
    /// As for `present`.
    pub fn present_with(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        notify: impl FnOnce(),
    ) -> Result<Presented, RenderError> {
        self.latest = self.draw_and_show(picture, viewport, Confirm::Now, notify)?;
        Ok(self.latest)
    }

    /// Like [`present_with`](Self::present_with), but waits for the GPU only on the first frame and
    /// when the size changes.
    ///
    /// It may return [`Presented::Unconfirmed`]. If that frame is too much for vello, the window
    /// goes on showing the frame before. Later frames are then drawn on the CPU for as long as they
    /// need it, so only the last one before a pause has to be [confirmed](Self::confirm).
    ///
    /// ```no_run
    /// use meanwhile_picture::Picture;
    /// use meanwhile_render::{GpuSurface, Presented, RenderError, Viewport};
    ///
    /// /// Returns whether to call this at the next frame, even with the same picture.
    /// fn frame(surface: &mut GpuSurface, picture: &Picture, is_new: bool) -> Result<bool, RenderError> {
    ///     let mut presented = surface.confirm()?;
    ///     if is_new || presented == Presented::Busy {
    ///         presented = surface.present_without_waiting(picture, Viewport::new(800, 600), || {})?;
    ///     }
    ///     Ok(matches!(presented, Presented::Busy | Presented::Unconfirmed))
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// As for `present`.
    pub fn present_without_waiting(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        notify: impl FnOnce(),
    ) -> Result<Presented, RenderError> {
        self.latest = self.draw_and_show(picture, viewport, Confirm::Later, notify)?;
        Ok(self.latest)
    }

    /// Asks, without waiting, what became of the latest frame.
    ///
    /// On [`Presented::Unconfirmed`] ask again later, and on [`Presented::Busy`] present it again.
    ///
    /// # Errors
    ///
    /// If the GPU has failed.
    pub fn confirm(&mut self) -> Result<Presented, RenderError> {
        if self.latest == Presented::Unconfirmed {
            self.latest = self.renderer.confirm()?;
        }
        Ok(self.latest)
    }

    fn draw_and_show(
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
                Err(error) => outcome = Err(error),
            }
            self.configured = None;
            if outcome.is_err() {
                self.surface = None;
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
            let configuration = wgpu::SurfaceConfiguration {
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                format: format(surface, &self.gpu.adapter)?,
                color_space: wgpu::SurfaceColorSpace::Auto,
                width: size.width,
                height: size.height,
                present_mode: wgpu::PresentMode::AutoVsync,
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
        guarded(device, || Ok(surface.get_current_texture())).map_err(blame_surface)
    }

    fn show(
        &mut self,
        drawn: &super::Target,
        image: SurfaceTexture,
        notify: impl FnOnce(),
    ) -> Result<Presented, RenderError> {
        self.gpu.engine.blit(drawn, &image.texture)?;
        notify();
        guarded(&self.gpu.engine.device, || {
            self.gpu.engine.queue.present(image);
            Ok(self.renderer.frames.status())
        })
    }
}

impl fmt::Debug for GpuSurface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuSurface")
            .field("adapter", &self.gpu.adapter.get_info().name)
            .finish_non_exhaustive()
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
    // SAFETY: The handles are valid while `window` lives, and `GpuSurface` owns it and drops it
    // after the surface. So does `GpuSurface::new` when it fails, as the surface is a later local.
    Ok(unsafe { instance.create_surface_unsafe(target) }?)
}
