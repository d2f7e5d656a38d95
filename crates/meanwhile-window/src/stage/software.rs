//! Showing the CPU renderer's pixels in a window.

use std::num::NonZeroU32;

use meanwhile_picture::Picture;
use meanwhile_render::{CpuRenderer, PixelRect, Redraw, Viewport};
use softbuffer::{Context, SoftBufferError, Surface};

use super::surface::NativeWindow;
use crate::{Error, Result};

pub(super) struct SoftwareSurface {
    renderer: CpuRenderer,
    surface: Surface<NativeWindow, NativeWindow>,
    /// What changed in the frame before, which the other of two buffers also lacks.
    earlier_damage: Vec<PixelRect>,
}

impl SoftwareSurface {
    pub(super) fn new(window: NativeWindow) -> Result<Self> {
        let context = Context::new(window.clone()).map_err(lost)?;
        let surface = Surface::new(&context, window).map_err(lost)?;
        Ok(Self { renderer: CpuRenderer::new(), surface, earlier_damage: Vec::new() })
    }

    pub(super) fn present(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        notify: impl FnOnce(),
    ) -> Result<()> {
        let Redraw { pixels, damage, .. } = self.renderer.render(picture, viewport)?;
        let [Some(width), Some(height)] = [pixels.width(), pixels.height()].map(NonZeroU32::new)
        else {
            return Ok(());
        };
        self.surface.resize(width, height).map_err(lost)?;
        let mut buffer = self.surface.buffer_mut().map_err(lost)?;
        let stale = match buffer.age() {
            1 => damage.to_vec(),
            2 if !damage.contains(&pixels.rect())
                && !self.earlier_damage.contains(&pixels.rect()) =>
            {
                [damage, &self.earlier_damage].concat()
            }
            _ => vec![pixels.rect()],
        };
        stale.into_iter().for_each(|rect| pixels.copy_to_0rgb(rect, &mut buffer));
        damage.clone_into(&mut self.earlier_damage);
        notify();
        // All of it, because winit does not say whether the window has lost what it showed.
        buffer.present().map_err(lost)
    }
}

fn lost(cause: SoftBufferError) -> Error {
    Error::SurfaceLost(cause.to_string())
}
