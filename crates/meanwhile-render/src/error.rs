//! What can go wrong.

use std::path::PathBuf;
use std::{fmt, io};

/// A failure in a library or driver underneath.
pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why a picture could not be drawn or saved.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// No renderer has this name.
    #[error("there is no renderer called {0:?}: set MEANWHILE_RENDERER to auto, gpu or cpu")]
    UnknownRenderer(String),

    /// The GPU was demanded of a build without the feature `gpu`.
    #[error(
        "the GPU renderer is not compiled in: enable the cargo feature `gpu`, or set \
         MEANWHILE_RENDERER=cpu"
    )]
    GpuNotCompiled,

    /// The GPU was demanded, and there is no adapter that vello can run on.
    #[error(
        "no usable GPU adapter was found ({0}): install a Vulkan, Metal or DirectX 12 driver, or \
         set MEANWHILE_RENDERER=cpu"
    )]
    NoAdapter(Cause),

    /// The GPU refused the work, or was lost.
    #[error("the GPU failed ({0}): start again, or set MEANWHILE_RENDERER=cpu")]
    Gpu(Cause),

    /// The GPU cannot present to the window, and making a new surface did not help.
    #[error(
        "the window's surface is lost or unusable ({0}): open the window again, or set \
         MEANWHILE_RENDERER=cpu"
    )]
    Surface(Cause),

    /// A side of the viewport is too long.
    #[error(
        "a picture of {width}×{height} pixels is too large: this renderer draws at most {max_side} \
         a side, so lower the size or the scale factor, or draw it in tiles"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
        /// The longest side possible.
        max_side: u32,
    },

    /// The viewport's scale factor is not a positive, finite number.
    #[error("{0} cannot be a scale factor: use a positive, finite number such as 1.0")]
    ScaleFactor(f64),

    /// The texture cannot be drawn into.
    #[error(
        "this texture cannot be drawn into: make it a single 2D image of the viewport's size, with \
         the format Rgba8Unorm or Bgra8Unorm and the usage RENDER_ATTACHMENT"
    )]
    UnsuitableTexture,

    /// There is nothing to put in a PNG.
    #[error("a PNG cannot be empty: give it at least one frame of at least 1×1 pixels")]
    EmptyPng,

    /// A frame of an animation differs in size from the first.
    #[error(
        "a frame of {}×{} pixels does not fit an animation of {}×{}: draw all frames with one \
         viewport",
        found.0, found.1, expected.0, expected.1
    )]
    #[non_exhaustive]
    FrameSize {
        /// The width and height of the first frame.
        expected: (u32, u32),
        /// The width and height of this one.
        found: (u32, u32),
    },

    /// A file could not be written.
    #[error("cannot write {} ({cause}): check that its folder exists and is writable", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for RenderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
