//! Describing a window, and running a program in it.

use std::env;

use meanwhile_core::{IntoSig, Limits, Sig};
use meanwhile_input::Router;
use meanwhile_picture::canvas::MAX_SIDE;
use meanwhile_picture::{Color, Picture, Size};
use meanwhile_render::RendererChoice;
use tokio::runtime::Handle;

use crate::runtime::{self, Budget};
use crate::{Host, Result, screenshot};

/// A window that shows a signal of pictures, and gives it input.
///
/// # Examples
///
/// ```no_run
/// use meanwhile_core::always;
/// use meanwhile_input::{Key, key};
/// use meanwhile_picture::{Picture, TextStyle, colors};
/// use meanwhile_window::Window;
///
/// let greeting = always(Picture::text("Press Escape", TextStyle::new(32.0)));
/// Window::new("Hello").size(320, 80).background(colors::IVORY).run(greeting.until(key(Key::Escape)))?;
/// # Ok::<(), meanwhile_window::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a window does not open until it is run"]
pub struct Window {
    title: String,
    size: (u32, u32),
    background: Color,
    host: Option<Host>,
    renderer: Option<RendererChoice>,
    limits: Limits,
    runtime: Option<Handle>,
    has_dev_tools: bool,
}

/// A program, and all that is settled about its window before that exists.
pub(crate) struct Launch {
    pub(crate) title: String,
    pub(crate) size: (u32, u32),
    pub(crate) background: Color,
    pub(crate) renderer: RendererChoice,
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) program: Sig<Picture>,
}

impl Window {
    /// A white window of 800×600 logical pixels.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            size: (800, 600),
            background: Color::WHITE,
            host: None,
            renderer: None,
            limits: Limits::default(),
            runtime: None,
            has_dev_tools: false,
        }
    }

    /// Sets the size that it opens with, in logical pixels. A side of 0 counts as 1.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: (width.max(1), height.max(1)), ..self }
    }

    /// Sets the colour behind the picture. A window is opaque, so its alpha is ignored.
    pub fn background(self, color: Color) -> Self {
        Self { background: color.with_alpha(1.0), ..self }
    }

    /// Chooses the host, whatever `MEANWHILE_HOST` says.
    pub fn host(self, host: Host) -> Self {
        Self { host: Some(host), ..self }
    }

    /// Chooses the renderer, whatever `MEANWHILE_RENDERER` says.
    pub fn renderer(self, renderer: RendererChoice) -> Self {
        Self { renderer: Some(renderer), ..self }
    }

    /// Replaces the default limits on a program that never waits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lends the program a tokio runtime, for its I/O, timers and tasks.
    ///
    /// Without this it has the runtime that [`run`](Self::run) is called in, or else one of its
    /// own. A current-thread runtime must be driven by another thread meanwhile.
    #[cfg(feature = "tokio")]
    pub fn runtime(self, runtime: &Handle) -> Self {
        Self { runtime: Some(runtime.clone()), ..self }
    }

    /// Turns on the tools for developers, which the environment controls.
    ///
    /// With `MEANWHILE_SCREENSHOT=file.png`, [`run`](Self::run) opens no window. It plays one second
    /// of the program in virtual time, saves its picture to that file, and returns.
    pub fn dev_tools(self) -> Self {
        Self { has_dev_tools: true, ..self }
    }

    /// Opens the window, and blocks until the user closes it or `program` ends.
    ///
    /// Call it on the main thread. It can be called again afterwards, also after a panic.
    ///
    /// # Errors
    ///
    /// If there is no display, the host or renderer is unknown or cannot be had, the window is too
    /// large or is lost, the program passes a [limit](Self::limits), or this is called inside a
    /// current-thread tokio runtime.
    ///
    /// # Panics
    ///
    /// If the program panics. It is dropped and the window is closed before the panic goes on.
    /// winit panics off the main thread, and tokio inside a `LocalSet`.
    pub fn run(self, program: impl IntoSig<Form = Picture>) -> Result<()> {
        self.launch(program.into_sig().map_result(drop))
    }

    fn launch(self, program: Sig<Picture>) -> Result<()> {
        let Self { title, size, background, limits, .. } = self;
        let host = self.host.map_or_else(Host::from_env, Ok)?;
        let renderer = self.renderer.map_or_else(RendererChoice::from_env, Ok)?;
        // Some window systems crash on a size that no renderer could draw anyway.
        if let (width, height) = size
            && width.max(height) > MAX_SIDE
        {
            let max_side = MAX_SIDE;
            return Err(meanwhile_render::Error::TooLarge { width, height, max_side }.into());
        }
        let file = env::var_os("MEANWHILE_SCREENSHOT");
        let file = file.filter(|file| self.has_dev_tools && !file.is_empty());
        runtime::block(self.runtime, |budget| {
            let launch = Launch { title, size, background, renderer, limits, budget, program };
            match file {
                Some(file) => screenshot::take(launch, file.as_ref()),
                None => host.run(launch),
            }
        })
    }
}

impl Launch {
    pub(crate) fn into_router(self, size: Size, scale_factor: f64) -> (Router, Budget) {
        (Router::new(self.program, size, scale_factor).with_limits(self.limits), self.budget)
    }
}
