//! Turns [pictures](meanwhile_picture) into pixels, on the GPU or the CPU.
//!
//! ```
//! use meanwhile_picture::{Circle, Picture, colors};
//! use meanwhile_render::{Renderer, RendererChoice, Viewport};
//!
//! let dot = Picture::fill(Circle::new((50.0, 50.0), 40.0), colors::RED);
//! let pixels = Renderer::new(RendererChoice::from_env()?)?.render(&dot, Viewport::new(100, 100))?;
//! assert_eq!(pixels.get(50, 50), Some([255, 0, 0, 255]));
//! let png = pixels.to_png()?;
//! # Ok::<(), meanwhile_render::RenderError>(())
//! ```
//!
//! | To draw | Use |
//! |---|---|
//! | pixels or a PNG, with no display | [`Renderer`] |
//! | an animated PNG | [`Renderer`] and [`AnimatedPng`] |
//! | a window on the CPU, redrawing only what changed | [`CpuRenderer`] |
//! | a window on the GPU | `GpuSurface` |
//! | into your own wgpu texture | `GpuRenderer` |
//! | into your own vello scene | `append_to_scene` |
//!
//! The last three need the feature `gpu`, which is on by default.

mod animation;
mod choice;
mod cpu;
mod error;
#[cfg(feature = "gpu")]
mod gpu;
mod pixels;
mod renderer;
mod viewport;

#[cfg(feature = "gpu")]
pub use {vello, wgpu};

pub use crate::animation::AnimatedPng;
pub use crate::choice::RendererChoice;
pub use crate::cpu::{CpuRenderer, Redraw};
pub use crate::error::RenderError;
#[cfg(feature = "gpu")]
#[doc(hidden)]
pub use crate::gpu::destroy_devices;
#[cfg(feature = "gpu")]
pub use crate::gpu::{GpuRenderer, GpuSurface, Presented, append_to_scene};
pub use crate::pixels::{PixelRect, Pixels};
pub use crate::renderer::Renderer;
pub use crate::viewport::Viewport;
