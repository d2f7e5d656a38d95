//! Showing a picture in a window, on whichever renderer was chosen.

use std::rc::Rc;

use meanwhile_picture::Picture;
#[cfg(feature = "gpu")]
use meanwhile_render::{GpuSurface, Presented};
use meanwhile_render::{RendererChoice, Viewport};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::software::SoftwareSurface;
use crate::Result;

pub(crate) trait HasHandles: HasWindowHandle + HasDisplayHandle {}

impl<W: HasWindowHandle + HasDisplayHandle> HasHandles for W {}

/// Any host's window.
pub(crate) type NativeWindow = Rc<dyn HasHandles>;

pub(super) enum Surface {
    Cpu(Box<SoftwareSurface>),
    #[cfg(feature = "gpu")]
    Gpu(Box<GpuSurface>),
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
            return Ok(Self::Gpu(Box::new(surface)));
        }
        if choice == RendererChoice::Gpu {
            return Err(meanwhile_render::RenderError::GpuNotCompiled.into());
        }
        Ok(Self::Cpu(Box::new(SoftwareSurface::new(window)?)))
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
            Self::Gpu(surface) => {
                Ok(surface.present_without_waiting(picture, viewport, notify)?.into())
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
            Self::Gpu(surface) => Ok(surface.confirm()?.into()),
            #[cfg(test)]
            Self::Fake(outcome) => Ok(*outcome),
        }
    }
}
