//! A program in an open window: all of the loop that does not depend on the host.

mod bell;
#[cfg(feature = "clipboard")]
mod clipboard;
mod pace;
mod replay;
mod scheduler;
mod software;
mod surface;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

use meanwhile_input::{Event, Router, WindowId, WindowState};
use meanwhile_picture::canvas::MAX_SIDE;
use meanwhile_picture::{Color, Size};
use meanwhile_render::RendererChoice;

use crate::Result;
use crate::dev_tools;
use crate::launch::{Launch, whole};
use bell::Bell;
use pace::Pace;
use replay::Replay;
use scheduler::Scheduler;
use surface::{NativeWindow, Outcome, Surface};

/// A host gives it the events that are waiting, says that it has [read them](Self::input_was_read),
/// calls [`turn`](Self::turn) before it blocks, and follows the [`Plan`].
pub(crate) struct Stage {
    // Dropped before the surfaces, which keep the windows open.
    router: Router,
    screens: Vec<Screen>,
    renderer: RendererChoice,
    background: Color,
    scheduler: Scheduler,
    bell: Arc<Bell>,
    start: Instant,
    pace: Pace,
    /// While there is one, it gives the program its input and frames.
    replay: Option<Replay>,
}

/// One open window.
struct Screen {
    id: WindowId,
    surface: Surface,
    is_hidden: bool,
    /// Whether the window must be drawn even if the picture is the same.
    is_exposed: bool,
    /// Whether the GPU has yet to say that it managed the latest frame.
    is_unconfirmed: bool,
}

impl Screen {
    fn new(id: WindowId, surface: Surface) -> Self {
        Self { id, surface, is_hidden: false, is_exposed: true, is_unconfirmed: false }
    }

    fn confirm(&mut self) -> Result<()> {
        if self.is_unconfirmed {
            let outcome = self.surface.confirm()?;
            self.is_unconfirmed = outcome == Outcome::Unconfirmed;
            self.is_exposed |= outcome == Outcome::Busy;
        }
        Ok(())
    }
}

/// A window that the program has asked for, and the host has yet to [attach](Stage::attach).
pub(crate) struct Wanted {
    pub(crate) id: WindowId,
    pub(crate) title: String,
    pub(crate) size: (u32, u32),
}

/// What a host is to do next.
pub(crate) enum Plan {
    Close,
    /// Call [`Stage::draw`] for each window that [needs it](Stage::needs_drawing), as soon as the
    /// window system allows. Until then, block as for `Wait`.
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
        let renderer = launch.renderer;
        let has_dev_tools = launch.has_dev_tools;
        let (mut router, budget, recording) = launch.into_router(size, scale_factor)?;
        let replay = recording.map(|recording| Replay::new(recording, size, scale_factor));
        if has_dev_tools {
            eprintln!("{}", dev_tools::HINT);
        }
        #[cfg(feature = "clipboard")]
        {
            router = router.with_clipboard(clipboard::SystemClipboard::default());
        }
        let bell = Bell::new(wake);
        router.set_waker(bell.clone().into());
        // Starting a GPU can take seconds, which are not the program's.
        let start = Instant::now();
        let (pace, scheduler) = (Pace::new(start), Scheduler::new(move || start.elapsed(), budget));
        let screens = vec![Screen::new(WindowId::MAIN, surface)];
        Ok(Self { router, screens, renderer, background, scheduler, bell, start, pace, replay })
    }

    /// A window as the program wants it, or `None` if the host is to close it.
    pub(crate) fn state(&self, id: WindowId) -> Option<&WindowState> {
        self.router.window(id)
    }

    pub(crate) fn wanted(&self) -> Option<Wanted> {
        let state = self.router.windows().find(|state| self.screen(state.id()).is_none())?;
        let (width, height) = whole(state.size());
        let size = (width.min(MAX_SIDE), height.min(MAX_SIDE));
        Some(Wanted { id: state.id(), title: state.title().into(), size })
    }

    pub(crate) fn attach(
        &mut self,
        id: WindowId,
        window: NativeWindow,
        (size, scale_factor): (Size, f64),
    ) -> Result<()> {
        self.screens.push(Screen::new(id, Surface::new(window, self.renderer)?));
        self.feed(id, Event::Resize { size, scale_factor })
    }

    pub(crate) fn feed(&mut self, id: WindowId, event: Event) -> Result<()> {
        self.change(id, |screen| screen.is_exposed |= matches!(event, Event::Resize { .. }));
        match &mut self.replay {
            None => self.scheduler.feed(&mut self.router, id, event)?,
            Some(_) if event == Event::Close => {
                self.scheduler.interrupt(&mut self.router, id, event)?
            }
            Some(replay) => replay.hold_back(id, event),
        }
        Ok(())
    }

    /// The host has fed all the input that arrived before `time`. Deadlines wait for this.
    pub(crate) fn input_was_read(&mut self, time: Instant) {
        self.scheduler.input_was_read(time.saturating_duration_since(self.start));
    }

    pub(crate) fn hide(&mut self, id: WindowId) {
        self.change(id, |screen| screen.is_hidden = true);
    }

    /// The window can be seen, and may have lost what it showed.
    pub(crate) fn expose(&mut self, id: WindowId) {
        self.change(id, |screen| (screen.is_hidden, screen.is_exposed) = (false, true));
    }

    pub(crate) fn set_refresh_rate(&mut self, hertz: Option<f64>) {
        self.pace.set_rate(hertz);
    }

    /// Runs what is due, for at most a slice of time.
    pub(crate) fn turn(&mut self) -> Result<Plan> {
        self.bell.answer();
        if self.replay.is_some() {
            self.play_recording()?;
        } else {
            self.scheduler.run_due(&mut self.router)?;
        }
        if self.router.is_done() {
            return Ok(Plan::Close);
        }
        self.screens.retain(|screen| self.router.window(screen.id).is_some());
        self.screens.iter_mut().try_for_each(Screen::confirm)?;
        let (now, requests) = (Instant::now(), self.router.requests());
        let line = self.replay.as_ref().map(Replay::next_time);
        let deadline = requests.deadline().into_iter().chain(line).min();
        let work = match requests.is_ready() || self.wanted().is_some() {
            true => Some(now),
            false => deadline.and_then(|deadline| self.start.checked_add(deadline)),
        };
        // wgpu reports only when it is polled, so nothing else would end the wait.
        let is_unconfirmed = self.screens.iter().any(|screen| screen.is_unconfirmed);
        let work = work.into_iter().chain(is_unconfirmed.then(|| now + self.pace.period())).min();
        let wants_drawing = self.screens.iter().any(|screen| self.needs_drawing(screen.id));
        Ok(match wants_drawing.then(|| self.pace.next_frame()) {
            Some(frame) if frame <= now => Plan::Draw(work),
            frame => Plan::Wait(frame.into_iter().chain(work).min()),
        })
    }

    pub(crate) fn needs_drawing(&self, id: WindowId) -> bool {
        self.visible(id).is_some_and(|(screen, state)| {
            screen.is_exposed
                || state.is_picture_new()
                || self.sets_the_pace(id) && self.router.requests().wants_frame()
        })
    }

    /// Makes a frame occur if this window sets their pace, and shows its picture. `notify` is called
    /// just before, if it is shown.
    pub(crate) fn draw(&mut self, id: WindowId, notify: impl FnOnce()) -> Result<()> {
        let now = Instant::now();
        if self.sets_the_pace(id) {
            self.pace.begin_frame(now);
            if self.replay.is_none() {
                self.scheduler.frame(&mut self.router)?;
            }
        } else if self.pace.next_frame() <= now && !self.router.requests().wants_frame() {
            self.pace.begin_frame(now);
        }
        let Some((_, state)) = self.visible(id) else { return Ok(()) };
        let real = self.replay.as_ref().and_then(|replay| replay.real_viewport(id));
        let viewport = real.unwrap_or(state.viewport()).background(self.background);
        let screen = self.screens.iter_mut().find(|screen| screen.id == id);
        if let Some((screen, picture)) = screen.zip(self.router.take_picture(id)) {
            let outcome = screen.surface.present(&picture, viewport, notify)?;
            screen.is_exposed = matches!(outcome, Outcome::Hidden | Outcome::Busy);
            screen.is_unconfirmed = outcome == Outcome::Unconfirmed;
            screen.is_hidden = outcome == Outcome::Hidden;
        }
        Ok(())
    }

    /// The oldest window that can be seen does, so that more windows do not mean more frames.
    fn sets_the_pace(&self, id: WindowId) -> bool {
        self.screens.iter().map(|screen| screen.id).find(|&id| self.visible(id).is_some())
            == Some(id)
    }

    fn visible(&self, id: WindowId) -> Option<(&Screen, &WindowState)> {
        let (screen, state) = (self.screen(id)?, self.state(id)?);
        (!screen.is_hidden && !state.size().is_zero_area()).then_some((screen, state))
    }

    fn screen(&self, id: WindowId) -> Option<&Screen> {
        self.screens.iter().find(|screen| screen.id == id)
    }

    fn change(&mut self, id: WindowId, change: impl FnOnce(&mut Screen)) {
        if let Some(screen) = self.screens.iter_mut().find(|screen| screen.id == id) {
            change(screen);
        }
    }
}
