//! Describing a window, and running a program in it.

use meanwhile_core::{Limits, Sig};
use meanwhile_input::{Program, Recording, time_travel};
use meanwhile_picture::{Color, Picture, Size};
use meanwhile_render::{RendererChoice, Viewport};
use tokio::runtime::Handle;

use crate::dev_tools::{DevTools, RecordingFile};
use crate::launch::{Launch, whole};
use crate::{Host, Result, runtime, screenshot};

/// A window that shows a signal of pictures, and gives it input.
///
/// ```no_run
/// use meanwhile_core::always;
/// use meanwhile_input::{Key, key};
/// use meanwhile_picture::{Picture, TextStyle, colors};
/// use meanwhile_window::Window;
///
/// let greeting = always(Picture::text("Press Escape", TextStyle::new(32.0)));
/// Window::new("Hello").size((320.0, 80.0)).background(colors::IVORY).run(greeting.until(key(Key::Escape)))?;
/// # Ok::<(), meanwhile_window::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a window does not open until it is run"]
pub struct Window {
    title: String,
    size: Size,
    background: Color,
    host: Option<Host>,
    renderer: Option<RendererChoice>,
    limits: Limits,
    runtime: Option<Handle>,
    has_dev_tools: bool,
}

impl Window {
    /// A white window of 800×600 logical pixels.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            size: Size::new(800.0, 600.0),
            background: Color::WHITE,
            host: None,
            renderer: None,
            limits: Limits::default(),
            runtime: None,
            has_dev_tools: false,
        }
    }

    /// Sets the size that it opens with, in logical pixels. Each side is rounded, and is at least 1.
    pub fn size(self, size: impl Into<Size>) -> Self {
        Self { size: size.into(), ..self }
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

    /// Turns on the tools for developers: [`time_travel`] on F12, and these variables.
    ///
    /// | Variable | Makes [`run`](Self::run) |
    /// |---|---|
    /// | `MEANWHILE_RECORD=file` | write all input to a new file, with all that is typed or pasted |
    /// | `MEANWHILE_REPLAY=file` | play such a file, and only then take the user's input |
    /// | `MEANWHILE_SCREENSHOT=file.png` | open no window, play that file or else, after up to a second for I/O, one second in virtual time, and save the picture |
    pub fn dev_tools(self) -> Self {
        Self { has_dev_tools: true, ..self }
    }

    /// Opens the window, and blocks until the user closes it or `program` ends.
    ///
    /// `program` is a signal of pictures, or a function that makes one. Only a function can be
    /// rewound by the [tools for developers](Self::dev_tools).
    ///
    /// Call it on the main thread. It can be called again afterwards, also after a panic.
    ///
    /// # Errors
    ///
    /// If there is no display, the host or renderer is unknown or cannot be had, the window is too
    /// large or is lost, the program passes a [limit](Self::limits), or this is called inside a
    /// current-thread tokio runtime. Also if a recording cannot be played or written.
    ///
    /// # Panics
    ///
    /// If the program panics. It is dropped and the window is closed before the panic goes on.
    /// winit panics off the main thread, and tokio inside a `LocalSet`.
    pub fn run<Kind>(self, program: impl Program<Kind>) -> Result<()> {
        let program =
            if self.has_dev_tools { time_travel(program) } else { program.into_pictures() };
        self.launch(program)
    }

    fn launch(self, program: Sig<Picture>) -> Result<()> {
        let Self { title, size, background, limits, has_dev_tools, .. } = self;
        let host = self.host.map_or_else(Host::from_env, Ok)?;
        let renderer = self.renderer.map_or_else(RendererChoice::from_env, Ok)?;
        let DevTools { screenshot, replay, record } =
            if has_dev_tools { DevTools::from_env()? } else { DevTools::default() };
        let size = whole(replay.as_ref().map_or(size, Recording::size));
        // Some window systems crash on a size that no renderer could draw anyway.
        Viewport::new(size.0, size.1).check()?;
        let outcome = runtime::block(self.runtime, |budget| {
            let launch = Launch {
                title,
                size,
                background,
                renderer,
                limits,
                budget,
                program,
                has_dev_tools,
                replay,
                record: record.clone(),
            };
            match screenshot {
                Some(file) => screenshot::take(launch, &file),
                None => host.run(launch),
            }
        });
        outcome.and(record.map_or(Ok(()), RecordingFile::finish))
    }
}
