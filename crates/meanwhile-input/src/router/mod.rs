//! From a host's events to a program's instants.

mod aim;
mod events;

use std::task::Waker;
use std::time::Duration;
use std::{fmt, mem};

use meanwhile_core::{Error, Interpreter, IntoSig, Limits, Occurrences, Requests, Source, Var};
use meanwhile_picture::{Picture, Size};
use meanwhile_render::Viewport;

use crate::keyboard::Keyboard;
use crate::window::Window;
use crate::{Event, Key, Region};
use aim::Aim;

/// The rate of frames in virtual time.
const FRAMES_A_SECOND: u32 = 60;

/// How often foreign futures may wake each other before virtual time moves on regardless.
const MOST_WAKE_ROUNDS: usize = 10_000;

/// Runs a signal of pictures, and routes a window's events into it. This is what a host drives.
///
/// A pointer event goes to the topmost region under the pointer in the last picture, to the regions
/// that enclose that one, and to the window, all in one instant. Like an [`Interpreter`], a router
/// has no clock: times are given to it, counted from the program's start.
///
/// # Errors
///
/// The methods that run the program fail as [`Interpreter::advance`] does.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_input::{Event, Router, pointer};
/// use meanwhile_picture::{Circle, Picture, Point, colors};
///
/// let dot = pointer().map(|at| Picture::fill(Circle::new(at, 5.0), colors::RED));
/// let mut router = Router::new(dot, (800.0, 600.0), 1.0);
///
/// let place = Point::new(20.0, 30.0);
/// router.feed(Duration::from_millis(5), Event::PointerMove(place))?;
/// assert!(router.needs_frame());
/// assert_eq!(router.frame(Duration::from_millis(16))?.bounds().center(), place);
/// assert!(!router.needs_frame());
/// # Ok::<(), meanwhile_core::Error>(())
/// ```
pub struct Router<R: 'static = ()> {
    /// The result is `None` if the window was closed first.
    interpreter: Interpreter<Picture, Option<R>>,
    picture: Picture,
    is_picture_new: bool,
    aim: Aim,
    /// Whether what lies under the pointer may have changed since the regions were told.
    is_aim_stale: bool,
    keyboard: Keyboard,
    held_keys: Vec<(u32, Key)>,
    window: Window,
    closed: Source<()>,
}

impl<R> Router<R> {
    /// A router for `program` in a window of this logical size, which does not have the focus yet.
    pub fn new(
        program: impl IntoSig<Form = Picture, Output = R>,
        size: impl Into<Size>,
        scale_factor: f64,
    ) -> Self {
        let (region, keyboard, closed) = (Region::new(), Keyboard::default(), Source::new());
        let window = Window {
            size: Var::new(size.into()),
            scale_factor: Var::new(scale_factor),
            focused: Var::new(false),
            close_requests: Source::new(),
        };
        let program = program
            .into_sig()
            .until(closed.next())
            .map_result(|(program, _)| program.into_done())
            .provide(window.clone())
            .provide(keyboard.clone())
            .provide(region.clone());
        Self {
            interpreter: Interpreter::new(program),
            picture: Picture::empty(),
            is_picture_new: true,
            aim: Aim::new(region),
            is_aim_stale: false,
            keyboard,
            held_keys: Vec::new(),
            window,
            closed,
        }
    }

    /// Replaces the default limits.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { interpreter: self.interpreter.with_limits(limits), ..self }
    }

    /// See [`Interpreter::set_waker`].
    pub fn set_waker(&mut self, waker: Waker) {
        self.interpreter.set_waker(waker);
    }

    /// Runs what is due up to `time`. See [`Interpreter::advance`].
    pub fn advance(&mut self, time: Duration) -> Result<(), Error> {
        self.interpreter.advance(time)?;
        self.follow_picture()
    }

    /// Runs the next thing that is due up to `time`, and returns whether there was one.
    /// See [`Interpreter::step`].
    pub fn step(&mut self, time: Duration) -> Result<bool, Error> {
        let stepped = self.interpreter.step(time)?;
        self.follow_picture().map(|()| stepped)
    }

    /// Advances to `time`, and then makes `event` occur.
    pub fn feed(&mut self, time: Duration, event: Event) -> Result<(), Error> {
        self.advance(time)?;
        self.route(event)?;
        self.follow_picture()
    }

    /// Advances to `time`, makes a frame occur if one is awaited, and gives the picture to draw.
    pub fn frame(&mut self, time: Duration) -> Result<&Picture, Error> {
        self.advance(time)?;
        if self.requests().wants_frame() {
            self.interpreter.feed(time, |instant| instant.frame())?;
            self.follow_picture()?;
        }
        self.is_picture_new = false;
        Ok(&self.picture)
    }

    /// Lets `duration` pass in virtual time, which takes none. Each deadline is an instant, and
    /// there is a frame every 60th of a second since the start while one is awaited.
    pub fn play(&mut self, duration: Duration) -> Result<(), Error> {
        let (mut time, end) = (self.now(), self.now().saturating_add(duration));
        loop {
            for _ in 0..MOST_WAKE_ROUNDS {
                self.advance(self.now())?;
                if !self.requests().is_ready() {
                    break;
                }
            }
            if time == end {
                return Ok(());
            }
            let frame = self.requests().wants_frame().then(|| frame_after(time));
            time = frame.into_iter().chain(self.requests().deadline()).fold(end, Ord::min);
            if frame == Some(time) {
                self.frame(time)?;
            } else {
                self.advance(time)?;
            }
        }
    }

    /// Whether the picture has changed since the last [`frame`](Self::frame), or the program
    /// awaits one.
    pub fn needs_frame(&self) -> bool {
        self.is_picture_new || self.requests().wants_frame()
    }

    /// The last picture that the program emitted. Before the first, it is empty.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The window's size in logical pixels.
    pub fn size(&self) -> Size {
        self.window.size.get()
    }

    /// Physical pixels to one logical pixel.
    pub fn scale_factor(&self) -> f64 {
        self.window.scale_factor.get()
    }

    /// What to draw the picture onto: the window's physical size and its scale factor.
    pub fn viewport(&self) -> Viewport {
        let Size { width, height } = (self.size() * self.scale_factor()).round();
        Viewport::new(width as u32, height as u32).scale_factor(self.scale_factor())
    }

    /// What the program is waiting for.
    pub fn requests(&self) -> Requests<'_> {
        self.interpreter.requests()
    }

    /// The latest time that it has reached.
    pub fn now(&self) -> Duration {
        self.interpreter.now()
    }

    /// Whether the program has ended, failed, or been dropped by [`Event::Close`].
    pub fn has_ended(&self) -> bool {
        self.interpreter.has_ended()
    }

    /// The program's result, if it has ended by itself.
    pub fn result(&self) -> Option<&R> {
        self.interpreter.result()?.as_ref()
    }

    fn take_pictures(&mut self) {
        if let Some(picture) = self.interpreter.emissions().next_back() {
            (self.picture, self.is_picture_new, self.is_aim_stale) = (picture, true, true);
        }
    }

    /// Tells the regions that have moved under the pointer or away from it. It does so only once,
    /// since a region that flees from the pointer would never settle.
    fn follow_picture(&mut self) -> Result<(), Error> {
        self.take_pictures();
        if mem::take(&mut self.is_aim_stale) {
            let contacts = self.aim.contacts(&self.picture, self.size());
            if contacts.are_news() {
                self.interpreter.feed(self.now(), |instant| contacts.tell(instant))?;
                self.take_pictures();
            }
        }
        Ok(())
    }
}

impl<R> fmt::Debug for Router<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Router")
            .field("interpreter", &self.interpreter)
            .field("picture", &self.picture)
            .finish_non_exhaustive()
    }
}

fn set_if_changed<T: Clone + PartialEq>(instant: &mut Occurrences<'_>, var: &Var<T>, value: T) {
    if var.get() != value {
        instant.set(var, value);
    }
}

fn frame_after(time: Duration) -> Duration {
    let second = Duration::from_secs(time.as_secs());
    let frames = (1..=FRAMES_A_SECOND).map(|n| Duration::from_secs(n.into()) / FRAMES_A_SECOND);
    frames.map(|offset| second.saturating_add(offset)).find(|&frame| frame > time).unwrap_or(time)
}
