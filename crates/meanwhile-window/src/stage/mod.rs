//! A program in an open window: all of the loop that does not depend on the host.

mod bell;
mod pace;
mod software;
mod surface;

use std::sync::Arc;
use std::time::{Duration, Instant};

use meanwhile_input::{Event, Router};
use meanwhile_picture::{Color, Size};

use crate::Result;
use crate::runtime::Budget;
use crate::window::Launch;
use bell::Bell;
use pace::Pace;
use surface::{NativeWindow, Outcome, Surface};

/// How long a busy program runs before input and frames get their turn.
const SLICE: Duration = Duration::from_millis(2);

/// A host gives it events, calls [`turn`](Self::turn) before it blocks, and follows the [`Plan`].
pub(crate) struct Stage {
    // Dropped before the surface, which keeps the window open.
    router: Router,
    surface: Surface,
    background: Color,
    budget: Budget,
    bell: Arc<Bell>,
    start: Instant,
    pace: Pace,
    is_hidden: bool,
    /// Whether the window must be drawn even if the picture is the same.
    is_exposed: bool,
}

/// What a host is to do next.
pub(crate) enum Plan {
    Close,
    /// Call [`Stage::draw`] as soon as the window system allows. Until then, block as for `Wait`.
    Draw(Option<Instant>),
    /// Block until an event or a wake-up comes, or this time does.
    Wait(Option<Instant>),
}

impl Stage {
    /// `wake` must end the host's wait, from any thread.
    pub(crate) fn open(
        launch: Launch,
        window: NativeWindow,
        (size, scale_factor): (Size, f64),
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Result<Self> {
        let (surface, background) = (Surface::new(window, launch.renderer)?, launch.background);
        let (mut router, budget) = launch.into_router(size, scale_factor);
        let bell = Bell::new(wake);
        router.set_waker(bell.clone().into());
        // Starting a GPU can take seconds, which are not the program's.
        let start = Instant::now();
        let pace = Pace::new(start);
        Ok(Self {
            router,
            surface,
            background,
            budget,
            bell,
            start,
            pace,
            is_hidden: false,
            is_exposed: true,
        })
    }

    pub(crate) fn feed(&mut self, event: Event) -> Result<()> {
        self.is_exposed |= matches!(event, Event::Resize { .. });
        Ok(self.budget.spend(|| self.router.feed(self.start.elapsed(), event))?)
    }

    pub(crate) fn hide(&mut self) {
        self.is_hidden = true;
    }

    /// The window can be seen, and may have lost what it showed.
    pub(crate) fn expose(&mut self) {
        (self.is_hidden, self.is_exposed) = (false, true);
    }

    pub(crate) fn set_refresh_rate(&mut self, hertz: Option<f64>) {
        self.pace.set_rate(hertz);
    }

    /// Runs what is due, for at most a slice of time.
    pub(crate) fn turn(&mut self) -> Result<Plan> {
        self.bell.answer();
        let began = self.start.elapsed();
        // A budget for each instant, so that one busy future cannot use up another's.
        while self.budget.spend(|| self.router.step(began))? && self.start.elapsed() < began + SLICE
        {
        }
        if self.router.has_ended() {
            return Ok(Plan::Close);
        }
        let (now, requests) = (Instant::now(), self.router.requests());
        let work = match requests.is_ready() {
            true => Some(now),
            false => requests.deadline().and_then(|deadline| self.start.checked_add(deadline)),
        };
        let wants_drawing = self.can_be_seen() && (self.is_exposed || self.router.needs_frame());
        Ok(match wants_drawing.then(|| self.pace.next_frame()) {
            Some(frame) if frame <= now => Plan::Draw(work),
            frame => Plan::Wait(frame.into_iter().chain(work).min()),
        })
    }

    /// Makes a frame occur, and shows its picture. `notify` is called just before, if it is shown.
    pub(crate) fn draw(&mut self, notify: impl FnOnce()) -> Result<()> {
        if !self.can_be_seen() {
            return Ok(());
        }
        let now = Instant::now();
        self.pace.begin_frame(now);
        let picture = self.budget.spend(|| self.router.frame(now - self.start).cloned())?;
        let viewport = self.router.viewport().background(self.background);
        let outcome = self.surface.present(&picture, viewport, notify)?;
        self.is_exposed = outcome != Outcome::Shown;
        self.is_hidden = outcome == Outcome::Hidden;
        Ok(())
    }

    fn can_be_seen(&self) -> bool {
        !self.is_hidden && !self.router.size().is_zero_area()
    }
}
