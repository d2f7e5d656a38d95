//! Drawing with no display, on whichever renderer was chosen.

use meanwhile_picture::Picture;

#[cfg(feature = "gpu")]
use crate::GpuRenderer;
use crate::{CpuRenderer, Pixels, RenderError, RendererChoice, Viewport};

/// Draws pictures to [`Pixels`], with no display. See the [crate's example](crate).
///
/// Making one can take a second on the GPU, so keep it for all the pictures that you draw.
#[derive(Debug)]
pub struct Renderer(Backend);

#[derive(Debug)]
enum Backend {
    Cpu(Box<CpuRenderer>),
    #[cfg(feature = "gpu")]
    Gpu(Box<GpuRenderer>),
}

impl Renderer {
    /// Starts the chosen renderer.
    ///
    /// # Errors
    ///
    /// Only if the choice is [`RendererChoice::Gpu`], and there is none or it is not compiled in.
    pub fn new(choice: RendererChoice) -> Result<Self, RenderError> {
        #[cfg(feature = "gpu")]
        if let Some(gpu) = GpuRenderer::headless(choice)? {
            return Ok(Self(Backend::Gpu(Box::new(gpu))));
        }
        match choice {
            RendererChoice::Gpu => Err(RenderError::GpuNotCompiled),
            RendererChoice::Auto | RendererChoice::Cpu => Ok(Self(Backend::Cpu(Box::default()))),
        }
    }

    /// Whether it is the GPU renderer.
    pub fn is_gpu(&self) -> bool {
        !matches!(self.0, Backend::Cpu(_))
    }

    /// Draws a picture.
    ///
    /// # Errors
    ///
    /// If the viewport is too large or its scale factor unusable, or the GPU fails.
    pub fn render(&mut self, picture: &Picture, viewport: Viewport) -> Result<Pixels, RenderError> {
        match &mut self.0 {
            Backend::Cpu(cpu) => Ok(cpu.render(picture, viewport)?.pixels.clone()),
            #[cfg(feature = "gpu")]
            Backend::Gpu(gpu) => gpu.render(picture, viewport),
        }
    }
}
