//! From a host's events to a program's instants.

mod aim;
mod clipboard;
mod events;
mod observer;
mod state;
mod virtual_time;

use std::fmt;
use std::rc::Rc;
use std::task::Waker;
use std::time::Duration;

use meanwhile_core::hosting::Settling;
use meanwhile_core::{Interpreter, IntoSig, Limits, Occurrences, ProgramError, Requests, Var};
use meanwhile_picture::{Picture, Size};

use crate::clipboard::{ClipboardRequests, PrivateClipboard};
use crate::open_window::Newcomers;
use crate::{Clipboard, Event, WindowId};
use clipboard::SlowPastes;
use events::Route;
pub(crate) use observer::{Input, Observer, Reply};
pub use state::WindowState;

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
/// use meanwhile_input::{Event, Router, WindowId, pointer};
/// use meanwhile_picture::{Circle, Picture, Point, colors};
///
/// let dot = pointer().map(|at| Picture::fill(Circle::new(at, 5.0), colors::RED));
/// let mut router = Router::new(dot, (800.0, 600.0), 1.0);
///
/// let place = Point::new(20.0, 30.0);
/// router.feed(Duration::from_millis(5), Event::PointerMove(place))?;
/// assert!(router.main_window().is_picture_new());
///
/// router.frame(Duration::from_millis(16))?;
/// assert_eq!(router.take_picture(WindowId::MAIN).unwrap().bounds().center(), place);
/// assert!(!router.main_window().is_picture_new());
/// # Ok::<(), meanwhile_core::ProgramError>(())
/// ```
pub struct Router<R: 'static = ()> {
    /// The result is `None` if the window was closed first.
    interpreter: Interpreter<Picture, Option<R>>,
    /// The main window comes first.
    states: Vec<WindowState>,
    newcomers: Newcomers,
    pub(crate) clipboard: Box<dyn Clipboard>,
    clipboard_requests: ClipboardRequests,
    slow_pastes: SlowPastes,
    waker: Waker,
    settling: Settling,
    observers: Vec<Rc<dyn Observer>>,
}

impl<R> Router<R> {
    /// A router for `program` in a window of this logical size, which does not have the focus yet.
    pub fn new(
        program: impl IntoSig<Form = Picture, Output = R>,
        size: impl Into<Size>,
        scale_factor: f64,
    ) -> Self {
        let main = WindowState::new(WindowId::MAIN, String::new(), size.into(), scale_factor);
        let (newcomers, clipboard_requests) = (Newcomers::default(), ClipboardRequests::default());
        let program = program
            .into_sig()
            .until(main.closed.next())
            .map_result(|(program, _)| program.into_done())
            .provide(newcomers.clone())
            .provide(clipboard_requests.clone());
        Self {
            interpreter: Interpreter::new(main.surround(program)),
            states: vec![main],
            newcomers,
            clipboard: Box::new(PrivateClipboard(None)),
            clipboard_requests,
            slow_pastes: SlowPastes::default(),
            waker: Waker::noop().clone(),
            settling: Settling::default(),
            observers: Vec::new(),
        }
    }

    /// Replaces the clipboard, which at first is one that only this program sees.
    #[must_use]
    pub fn with_clipboard(self, clipboard: impl Clipboard + 'static) -> Self {
        Self { clipboard: Box::new(clipboard), ..self }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { interpreter: self.interpreter.with_limits(limits), ..self }
    }

    /// Sets what to wake, from any thread, when there is something to [`advance`](Self::advance)
    /// for that has no deadline. See [`Interpreter::set_waker`].
    pub fn set_waker(&mut self, waker: Waker) {
        self.waker.clone_from(&waker);
        self.interpreter.set_waker(waker);
    }

    /// Runs what is due up to `time`. See [`Interpreter::advance`].
    pub fn advance(&mut self, time: Duration) -> Result<(), ProgramError> {
        self.notify(|observer| observer.advancing(time));
        self.interpreter.advance(time)?;
        self.follow_picture()
    }

    /// Runs the next thing that is due up to `time`, and returns whether there was one.
    /// See [`Interpreter::step`].
    pub fn step(&mut self, time: Duration) -> Result<bool, ProgramError> {
        // One step never gets past a deadline.
        let farthest = || self.requests().deadline().map_or(time, |deadline| deadline.min(time));
        self.notify(|observer| observer.advancing(farthest()));
        let stepped = self.interpreter.step(time)?;
        self.follow_picture().map(|()| stepped)
    }

    /// Advances to `time`, and then makes `event` occur in the main window.
    pub fn feed(&mut self, time: Duration, event: Event) -> Result<(), ProgramError> {
        self.feed_to(WindowId::MAIN, time, event)
    }

    /// Like [`feed`](Self::feed), for any window. One that has closed ignores the event.
    pub fn feed_to(
        &mut self,
        window: WindowId,
        time: Duration,
        event: Event,
    ) -> Result<(), ProgramError> {
        self.advance(time)?;
        self.notify_of_input(window, &event);
        if let Some(state) = self.states.iter_mut().find(|state| state.id() == window) {
            Route { interpreter: &mut self.interpreter, state }.route(event)?;
        }
        self.follow_picture()
    }

    /// The windows that should be open: the main one, and then those from
    /// [`open_window`](crate::open_window), oldest first.
    pub fn windows(&self) -> impl Iterator<Item = &WindowState> {
        let is_open = |state: &&WindowState| {
            state.id() == WindowId::MAIN || self.requests().awaits(&state.closed)
        };
        self.states.iter().filter(is_open)
    }

    /// The window that the program was started in.
    pub fn main_window(&self) -> &WindowState {
        &self.states[0]
    }

    /// A window, if it is open.
    pub fn window(&self, window: WindowId) -> Option<&WindowState> {
        self.windows().find(|state| state.id() == window)
    }

    /// A window's picture to draw, which then no longer counts as
    /// [new](WindowState::is_picture_new).
    pub fn take_picture(&mut self, window: WindowId) -> Option<Picture> {
        let state = self.states.iter_mut().find(|state| state.id() == window)?;
        state.is_picture_new = false;
        Some(state.picture.clone())
    }

    /// Advances to `time`, and makes a frame occur if one is awaited.
    pub fn frame(&mut self, time: Duration) -> Result<(), ProgramError> {
        self.advance(time)?;
        if self.requests().wants_frame() {
            self.notify(|observer| observer.frame(self.now()));
            self.interpreter.feed(time, |instant| instant.frame())?;
            self.follow_picture()?;
        }
        Ok(())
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
    pub fn is_done(&self) -> bool {
        self.interpreter.is_done()
    }

    /// The program's result, if it has ended by itself.
    pub fn result(&self) -> Option<&R> {
        self.interpreter.result()?.as_ref()
    }

    /// Deals with what the last instants left for the router: requests, windows and pictures.
    fn follow_picture(&mut self) -> Result<(), ProgramError> {
        self.answer_clipboard()?;
        self.take_windows();
        for state in &mut self.states {
            Route { interpreter: &mut self.interpreter, state }.follow_picture()?;
        }
        // What the pointer did to one window can have changed any other.
        self.take_windows();
        for state in &mut self.states {
            Route { interpreter: &mut self.interpreter, state }.take_picture();
        }
        Ok(())
    }

    fn take_windows(&mut self) {
        for state in self.newcomers.0.take() {
            self.notify(|observer| observer.window_added(state.id()));
            self.states.push(state);
        }
        while let Some(index) = self.states.iter_mut().position(|state| !state.is_wanted()) {
            let window = self.states.remove(index).id();
            self.notify(|observer| observer.window_removed(window));
        }
    }
}

impl<R> fmt::Debug for Router<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Router")
            .field("interpreter", &self.interpreter)
            .field("windows", &self.states)
            .finish_non_exhaustive()
    }
}

fn set_if_changed<T: Clone + PartialEq>(instant: &mut Occurrences<'_>, var: &Var<T>, value: T) {
    if var.get() != value {
        instant.set(var, value);
    }
}
