//! What can go wrong.

use std::{fmt, io};

use meanwhile_input::RecordingError;
use meanwhile_picture::{FontError, ImageError, OpenCurveError, SvgSizeError};

/// The result of running a window, and of a `main` that does so.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a window could not open or had to close, or what it was to show could not be made.
///
/// The errors of pictures, renderers and files convert to it, so `?` works on them in `main`.
/// `Debug` gives the same sentence as `Display`, because that is what `main` prints.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no display to open a window on.
    #[error(
        "there is no display to open a window on ({0}): set DISPLAY or WAYLAND_DISPLAY to a \
         running one, use xvfb-run, or run the program in a `Harness`, which needs none"
    )]
    NoDisplay(String),

    /// No host has this name.
    #[error("there is no host called {0:?}: set MEANWHILE_HOST to winit or sdl")]
    UnknownHost(String),

    /// SDL was demanded of a build without the feature `sdl`.
    #[error(
        "the SDL host is not compiled in: enable the cargo feature `sdl`, or set \
         MEANWHILE_HOST=winit"
    )]
    SdlNotCompiled,

    /// The process has only one event loop, and it is in use.
    #[error(
        "this process's event loop is in use ({0}): run one window at a time, always on the same \
         thread, or drive a `Router` from the loop that you have"
    )]
    LoopInUse(String),

    /// The window system refused to make the window, or went away.
    #[error(
        "the window system failed ({0}): check that the display is running, or try the other host \
         with MEANWHILE_HOST"
    )]
    WindowSystem(String),

    /// The window can no longer be drawn into.
    #[error("the window's surface is lost ({0}): open the window again")]
    SurfaceLost(String),

    /// The window was run inside a tokio runtime that has no thread but the one it would block.
    #[error(
        "a window blocks its thread, which would stop this current-thread tokio runtime: use the \
         multi-thread flavour of `#[tokio::main]`, or run the window outside the runtime"
    )]
    CurrentThreadRuntime,

    /// The window needed a tokio runtime of its own, and could not start one.
    #[error("cannot start a tokio runtime ({0}): raise the limits on threads and open files")]
    Runtime(io::Error),

    /// The program never waits, or reads itself.
    #[error(transparent)]
    Program(#[from] meanwhile_core::ProgramError),

    /// Input could not be recorded, or a recording could not be played.
    #[error(transparent)]
    Recording(RecordingError),

    /// A picture could not be drawn or saved.
    #[error(transparent)]
    Render(#[from] meanwhile_render::RenderError),

    /// An image could not be made or loaded.
    #[error(transparent)]
    Image(#[from] ImageError),

    /// A font could not be registered.
    #[error(transparent)]
    Font(#[from] FontError),

    /// An open curve was used as the edge of an area.
    #[error(transparent)]
    OpenCurve(#[from] OpenCurveError),

    /// A picture could not be exported at that size.
    #[error(transparent)]
    SvgSize(#[from] SvgSizeError),

    /// The application's own I/O failed. A window never gives this.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<RecordingError> for Error {
    fn from(error: RecordingError) -> Self {
        match error {
            RecordingError::Program(error) => Self::Program(error),
            error => Self::Recording(error),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
