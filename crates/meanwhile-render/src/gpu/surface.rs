//! Presenting to a window from the GPU.

use std::fmt;
use std::rc::Rc;

use meanwhile_picture::Picture;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle};

use super::frames::Confirm;
use super::presenter::{Presenter, Window};
use super::{Losses, Presented, adapter};
use crate::{RenderError, RendererChoice, Viewport};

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
    /// `None` from the loss of its device until the next frame.
    presenter: Option<Presenter>,
    /// What became of the latest frame.
    latest: Presented,
    pub(super) losses: Losses,
    choice: RendererChoice,
    skips_waiting: bool,
    window: Rc<dyn Window>,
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
        let window: Rc<dyn Window> = Rc::new(window);
        let presenter = adapter::start(choice, || Presenter::new(window.clone(), choice))?;
        Ok(presenter.map(|presenter| Self {
            presenter: Some(presenter),
            latest: Presented::Busy,
            losses: Losses::default(),
            choice,
            skips_waiting: false,
            window,
        }))
    }

    /// Draws a picture and shows it at the display's next refresh. The viewport should have the
    /// window's size in physical pixels, which may be zero.
    ///
    /// A surface that is outdated or lost is made again, and so is a device that is lost.
    ///
    /// This waits for the GPU, to see that the frame was not too much for vello. A loop that draws
    /// frame after frame should use [`present_without_waiting`](Self::present_without_waiting).
    ///
    /// # Errors
    ///
    /// If the viewport is unsuitable, the GPU fails, or the surface cannot be recovered; or if the
    /// device is lost and there is no other, or it is the third to be lost within a minute. A
    /// [`CpuRenderer`](crate::CpuRenderer) can then take over.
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
        if let (Some(presenter), Presented::Unconfirmed) = (&mut self.presenter, self.latest) {
            match presenter.renderer.confirm() {
                Err(_) if presenter.is_lost() => self.give_up_device()?,
                confirmed => self.latest = confirmed?,
            }
        }
        Ok(self.latest)
    }

    /// For a host that keeps to the display's rate by itself. On Wayland, a frame then never waits
    /// for the one before to be shown, which in a window that is out of sight it never is.
    #[doc(hidden)]
    #[must_use]
    pub fn paced_by_caller(mut self) -> Self {
        let display = self.window.display_handle().map(|display| display.as_raw());
        self.skips_waiting = matches!(display, Ok(RawDisplayHandle::Wayland(_)));
        self
    }

    fn draw_and_show(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        confirm: Confirm,
        notify: impl FnOnce(),
    ) -> Result<Presented, RenderError> {
        let mut notify = Some(notify);
        loop {
            let presenter = match &mut self.presenter {
                Some(presenter) => presenter,
                lost => lost.insert(Presenter::new(self.window.clone(), self.choice)?),
            };
            presenter.skips_waiting = self.skips_waiting;
            let shown = presenter.draw_and_show(picture, viewport, confirm, || {
                if let Some(notify) = notify.take() {
                    notify();
                }
            });
            if shown.is_ok() || !presenter.is_lost() {
                return shown;
            }
            self.give_up_device()?;
        }
    }

    /// The old surface must go first, since a window takes only one at a time.
    fn give_up_device(&mut self) -> Result<(), RenderError> {
        (self.presenter, self.latest) = (None, Presented::Busy);
        self.losses.admit_one()
    }
}

impl fmt::Debug for GpuSurface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let adapter = self.presenter.as_ref().map(|it| it.gpu.adapter.get_info().name);
        f.debug_struct("GpuSurface").field("adapter", &adapter).finish_non_exhaustive()
    }
}
