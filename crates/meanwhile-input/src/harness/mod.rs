//! Testing a program with no window.

mod actions;

use std::fmt;
use std::path::Path;
use std::time::Duration;

use meanwhile_core::hosting::VirtualHost;
use meanwhile_core::{IntoSig, ProgramError, Requests};
use meanwhile_picture::{Color, Fonts, Picture, Point, Vec2};
use meanwhile_render::{CpuRenderer, Pixels};

use crate::{Event, Key, Recording, RecordingError, Router, WindowId, WindowState};

/// A window for tests, with no display and in virtual time.
///
/// Actions take no time, and each runs whatever it makes due. Time passes only in
/// [`advance`](Self::advance). Positions are in the window's logical pixels.
///
/// # Panics
///
/// Every action panics with the error if the program fails or its picture cannot be drawn.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_core::{timeout, wait_for};
/// use meanwhile_input::{Harness, typed};
///
/// let question = || wait_for(timeout(Duration::from_secs(5), typed()));
///
/// let mut quick = Harness::new(question());
/// quick.advance(Duration::from_secs(4)).type_text("y");
/// assert_eq!(quick.result(), Some(&Some("y".to_owned())));
///
/// let mut slow = Harness::new(question());
/// slow.advance(Duration::from_secs(5)).type_text("y");
/// assert_eq!(slow.result(), Some(&None));
/// ```
pub struct Harness<R: 'static = ()> {
    router: Router<R>,
    /// The window that actions go to, while it is open.
    window: WindowId,
    renderer: CpuRenderer,
    position: Point,
    /// A key's scancode is its place here.
    keys: Vec<Key>,
}

impl<R> Harness<R> {
    /// Starts `program` in a focused window of 800×600, at scale factor 1.
    ///
    /// Text that this thread makes from now on uses only the [built-in fonts](Fonts::BuiltIn), so
    /// that it is the same on every machine. If `program` has text that was made before it started,
    /// select those fonts first.
    #[track_caller]
    pub fn new(program: impl IntoSig<Form = Picture, Output = R>) -> Self {
        Router::new(program, (800.0, 600.0), 1.0).into()
    }

    /// Starts `program` in the window of a recording, and plays all of that. Further actions go on
    /// from its end. If it was cut off, a warning goes to standard error.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or has a bad line, or the program fails.
    pub fn replay(
        program: impl IntoSig<Form = Picture, Output = R>,
        path: impl AsRef<Path>,
    ) -> Result<Self, RecordingError> {
        let mut recording = Recording::open(path)?;
        let mut harness = Self::unfocused(recording.router(program));
        while let Some(time) = recording.next_time() {
            recording.step(&mut harness.router, time)?;
        }
        recording.cut_off().into_iter().for_each(|cut_off| eprintln!("warning: {cut_off}"));
        harness.position = harness.window().pointer_position();
        Ok(harness)
    }

    /// Makes any event occur.
    #[track_caller]
    pub fn feed(&mut self, event: Event) -> &mut Self {
        use Event::{PointerMove, Press, Release, Wheel};
        if let PointerMove(at) | Press(_, at) | Release(_, at) | Wheel { position: at, .. } = event
        {
            self.position = at;
        }
        let (window, now) = (self.window().id(), self.now());
        expect(self.router.with_own_budget(|router| router.feed_to(window, now, event)));
        self.advance(Duration::ZERO)
    }

    /// Blocks until the program has finished its I/O, and so awaits no foreign future. No virtual
    /// time passes.
    ///
    /// # Panics
    ///
    /// If that takes more than `limit` of real time.
    #[track_caller]
    pub fn wait_for_io(&mut self, limit: Duration) -> &mut Self {
        match self.router.wait_for_io(limit) {
            Ok(true) => self,
            Ok(false) => panic!("after {limit:?}, I/O is still under way in\n{}", self.requests()),
            Err(error) => panic!("{error}"),
        }
    }

    /// Lets time pass, with 60 frames a second while the program awaits them.
    #[track_caller]
    pub fn advance(&mut self, duration: Duration) -> &mut Self {
        expect(self.router.play(duration));
        self
    }

    /// Moves the focus to the window with this title, or to the main one for `""`. Later actions
    /// and screenshots are for that window until it closes, and then for the main one.
    ///
    /// # Panics
    ///
    /// If no such window is open.
    #[track_caller]
    pub fn switch_to(&mut self, title: &str) -> &mut Self {
        let Some(window) =
            self.windows().find(|window| window.title() == title).map(WindowState::id)
        else {
            let open: Vec<_> = self.windows().map(WindowState::title).collect();
            panic!("no window has the title {title:?}: the open ones are {open:?}");
        };
        self.feed(Event::Focus(false)).window = window;
        self.feed(Event::Focus(true))
    }

    /// The window that actions go to.
    pub fn window(&self) -> &WindowState {
        self.router.window(self.window).unwrap_or(self.router.main_window())
    }

    /// The open windows, with the main one first.
    pub fn windows(&self) -> impl Iterator<Item = &WindowState> {
        self.router.windows()
    }

    /// The text on the clipboard, which is this harness's own.
    pub fn clipboard(&mut self) -> Option<String> {
        self.router.clipboard.read()
    }

    /// Puts text on the clipboard.
    pub fn set_clipboard(&mut self, text: impl Into<String>) -> &mut Self {
        self.router.clipboard.write(text.into());
        self
    }

    /// The last picture that the program emitted.
    pub fn picture(&self) -> &Picture {
        self.window().picture()
    }

    /// What the window shows, on white, in physical pixels.
    #[track_caller]
    pub fn screenshot(&mut self) -> Pixels {
        self.draw().clone()
    }

    /// The colour of the pixel at a place in the window.
    ///
    /// # Panics
    ///
    /// If the place is outside the window.
    #[track_caller]
    pub fn color_at(&mut self, position: impl Into<Point>) -> Color {
        let position = position.into();
        let Vec2 { x, y } = position.to_vec2() * self.window().scale_factor();
        match self.draw().get(x as u32, y as u32).filter(|_| x >= 0.0 && y >= 0.0) {
            Some([red, green, blue, alpha]) => Color::from_rgba8(red, green, blue, alpha),
            None => panic!("{position} is outside the window of {}", self.window().size()),
        }
    }

    /// What the program is waiting for.
    pub fn requests(&self) -> Requests<'_> {
        self.router.requests()
    }

    /// The virtual time since the start.
    pub fn now(&self) -> Duration {
        self.router.now()
    }

    /// Whether a real window would have closed.
    pub fn is_done(&self) -> bool {
        self.router.is_done()
    }

    /// The program's result, if it has ended by itself.
    pub fn result(&self) -> Option<&R> {
        self.router.result()
    }

    fn unfocused(router: Router<R>) -> Self {
        Fonts::BuiltIn.select();
        let renderer = CpuRenderer::with_threads(1);
        Self { router, window: WindowId::MAIN, renderer, position: Point::ZERO, keys: Vec::new() }
    }

    #[track_caller]
    fn draw(&mut self) -> &Pixels {
        let (picture, viewport) = (self.picture().clone(), self.window().viewport());
        match self.renderer.render(&picture, viewport) {
            Ok(frame) => frame.pixels,
            Err(error) => panic!("{error}"),
        }
    }
}

/// Like [`Harness::new`], with the router's own size, scale factor and limits.
impl<R> From<Router<R>> for Harness<R> {
    #[track_caller]
    fn from(router: Router<R>) -> Self {
        let mut harness = Self::unfocused(router);
        harness.feed(Event::Focus(true));
        harness
    }
}

impl<R> fmt::Debug for Harness<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Harness").field("router", &self.router).finish_non_exhaustive()
    }
}

#[track_caller]
fn expect(outcome: Result<(), ProgramError>) {
    if let Err(error) = outcome {
        panic!("{error}");
    }
}
