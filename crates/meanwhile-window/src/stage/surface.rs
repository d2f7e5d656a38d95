//! Showing a picture in a window, on whichever renderer was chosen.

use std::rc::Rc;

use meanwhile_picture::Picture;
#[cfg(feature = "gpu")]
use meanwhile_render::{GpuSurface, Presented};
use meanwhile_render::{RenderError, RendererChoice, Viewport};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::software::SoftwareSurface;
use crate::{Error, Result};

pub(crate) trait HasHandles: HasWindowHandle + HasDisplayHandle {}

impl<W: HasWindowHandle + HasDisplayHandle> HasHandles for W {}

/// Any host's window.
pub(crate) type NativeWindow = Rc<dyn HasHandles>;

pub(super) enum Surface {
    Cpu(Box<SoftwareSurface>),
    #[cfg(feature = "gpu")]
    Gpu(Box<GpuSurface>, NativeWindow),
    /// Gives this outcome. A software adapter finishes each frame as it is presented, so no real
    /// surface in a test stays unconfirmed.
    #[cfg(test)]
    Fake(Outcome),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Shown,
    /// Draw again when the window is exposed.
    Hidden,
    /// Draw again at the next frame.
    Busy,
    /// [Confirm](Surface::confirm) it at the next frame.
    Unconfirmed,
}

#[cfg(feature = "gpu")]
impl From<Presented> for Outcome {
    fn from(presented: Presented) -> Self {
        match presented {
            Presented::Shown => Self::Shown,
            Presented::Hidden => Self::Hidden,
            Presented::Unconfirmed => Self::Unconfirmed,
            _ => Self::Busy,
        }
    }
}

impl Surface {
    pub(super) fn new(window: NativeWindow, choice: RendererChoice) -> Result<Self> {
        #[cfg(feature = "gpu")]
        if let Some(surface) = GpuSurface::new(window.clone(), choice)? {
            return Ok(Self::Gpu(Box::new(surface.paced_by_caller()), window));
        }
        if choice == RendererChoice::Gpu {
            return Err(RenderError::GpuNotCompiled.into());
        }
        Ok(Self::Cpu(Box::new(SoftwareSurface::new(window)?)))
    }

    /// For a program that is under way, and should not end because the GPU has gone since it began.
    pub(super) fn or_software(window: NativeWindow, choice: RendererChoice) -> Result<Self> {
        Self::new(window.clone(), choice).or_else(|error| match error {
            Error::Render(failure) => {
                excuse(failure)?;
                Self::new(window, RendererChoice::Cpu)
            }
            other => Err(other),
        })
    }

    pub(super) fn present(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        notify: impl FnOnce(),
    ) -> Result<Outcome> {
        match self {
            Self::Cpu(surface) => {
                surface.present(picture, viewport, notify).map(|()| Outcome::Shown)
            }
            #[cfg(feature = "gpu")]
            Self::Gpu(surface, _) => {
                let mut notify = Some(notify);
                let mut notify_once = || {
                    if let Some(notify) = notify.take() {
                        notify();
                    }
                };
                match surface.present_without_waiting(picture, viewport, &mut notify_once) {
                    Ok(presented) => Ok(presented.into()),
                    // At once: if the host has been notified, it waits for this frame to be shown.
                    Err(error) => {
                        self.leave_gpu(error)?;
                        self.present(picture, viewport, &mut notify_once as &mut dyn FnMut())
                    }
                }
            }
            #[cfg(test)]
            Self::Fake(outcome) => Ok(*outcome),
        }
    }

    /// What has become of the latest frame by now.
    pub(super) fn confirm(&mut self) -> Result<Outcome> {
        match self {
            Self::Cpu(_) => Ok(Outcome::Shown),
            #[cfg(feature = "gpu")]
            Self::Gpu(surface, _) => match surface.confirm() {
                Ok(presented) => Ok(presented.into()),
                Err(error) => self.leave_gpu(error).map(|()| Outcome::Busy),
            },
            #[cfg(test)]
            Self::Fake(outcome) => Ok(*outcome),
        }
    }

    /// Changes to the CPU, if the error is one that the CPU would not have.
    #[cfg(feature = "gpu")]
    fn leave_gpu(&mut self, error: RenderError) -> Result<()> {
        excuse(error)?;
        if let Self::Gpu(_, window) = self {
            *self = Self::new(window.clone(), RendererChoice::Cpu)?;
        }
        Ok(())
    }
}

/// Turns a failure of the GPU into a warning. Any other error stays one.
fn excuse(error: RenderError) -> Result<()> {
    use RenderError::{Gpu, NoAdapter, Surface};
    let (Gpu(cause) | NoAdapter(cause) | Surface(cause)) = error else { return Err(error.into()) };
    eprintln!("warning: the GPU failed ({cause}), so a window is drawn on the CPU from now on");
    Ok(())
}
