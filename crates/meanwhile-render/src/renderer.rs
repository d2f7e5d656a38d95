//! Drawing with no display, on whichever renderer was chosen.

use meanwhile_picture::Picture;

#[cfg(feature = "gpu")]
use crate::gpu::{GpuRenderer, Losses};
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
    Gpu {
        renderer: Box<GpuRenderer>,
        choice: RendererChoice,
        losses: Losses,
    },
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
            return Ok(Self(Backend::Gpu {
                renderer: Box::new(gpu),
                choice,
                losses: Losses::default(),
            }));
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

    /// Draws a picture. If the GPU's device is lost, it goes on with a new one or else on the CPU.
    ///
    /// # Errors
    ///
    /// If the viewport is too large or its scale factor unusable, or the GPU refuses the work.
    pub fn render(&mut self, picture: &Picture, viewport: Viewport) -> Result<Pixels, RenderError> {
        match &mut self.0 {
            Backend::Cpu(cpu) => Ok(cpu.render(picture, viewport)?.pixels.clone()),
            #[cfg(feature = "gpu")]
            Backend::Gpu { renderer, .. } => match renderer.render(picture, viewport) {
                Err(_) if renderer.is_lost() => {
                    self.replace_device();
                    self.render(picture, viewport)
                }
                drawn => drawn,
            },
        }
    }

    #[cfg(feature = "gpu")]
    fn replace_device(&mut self) {
        let lost = std::mem::replace(&mut self.0, Backend::Cpu(Box::default()));
        let Backend::Gpu { renderer, choice, mut losses } = lost else { return };
        drop(renderer);
        if let Ok(Some(gpu)) = losses.admit_one().and_then(|()| GpuRenderer::headless(choice)) {
            self.0 = Backend::Gpu { renderer: Box::new(gpu), choice, losses };
        }
    }
}

#[cfg(all(test, feature = "gpu"))]
mod tests {
    use meanwhile_picture::{Rect, colors};

    use super::*;

    #[test]
    fn a_lost_device_gives_a_new_one_and_in_the_end_the_cpu() {
        let mut renderer = Renderer::new(RendererChoice::Gpu).unwrap();
        let red = Picture::fill(Rect::new(0.0, 0.0, 8.0, 8.0), colors::RED);
        for is_too_often in [false, true] {
            let Backend::Gpu { renderer: gpu, losses, .. } = &mut renderer.0 else {
                panic!("it left the GPU at the first loss");
            };
            while is_too_often && losses.admit_one().is_ok() {}
            gpu.destroy_device();
            let pixels = renderer.render(&red, Viewport::new(8, 8)).unwrap();
            assert_eq!(pixels.get(4, 4), Some([255, 0, 0, 255]));
        }
        assert!(!renderer.is_gpu());
    }
}
