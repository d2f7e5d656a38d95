//! A program in an open window: all of the loop that does not depend on the host.

mod bell;
#[cfg(feature = "clipboard")]
mod clipboard;
mod pace;
#[cfg_attr(
    not(any(feature = "clipboard", test)),
    expect(dead_code, reason = "every paste is answered at once")
)]
mod pastes;
mod replay;
mod scheduler;
mod software;
mod surface;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

use meanwhile_input::{Event, Router, WindowId, WindowState};
use meanwhile_picture::canvas::MAX_SIDE;
use meanwhile_picture::{Color, Size};
use meanwhile_render::RendererChoice;

use crate::Result;
use crate::dev_tools;
use crate::launch::{Launch, whole};
use bell::Bell;
use pace::Pace;
use pastes::Pastes;
use replay::Replay;
use scheduler::Scheduler;
use surface::{NativeWindow, Outcome, Surface};

/// A window that has not been drawn this long after it was due is taken to be out of sight. On
/// Wayland nothing else says so: the compositor just withholds its redraws.
const LONGEST_WAIT_TO_DRAW: Duration = Duration::from_millis(100);

/// A host gives it the events that are waiting, says that it has [read them](Self::input_was_read),
/// calls [`turn`](Self::turn) before it blocks, and follows the [`Plan`].
pub(crate) struct Stage {
    // Dropped before the surfaces, which keep the windows open.
    router: Router,
    /// The first that can be seen sets the pace of frames.
    screens: Vec<Screen>,
    renderer: RendererChoice,
    background: Color,
    scheduler: Scheduler,
    pastes: Pastes,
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
    /// When the host was told to draw it, until that is done.
    due_since: Option<Instant>,
}

impl Screen {
    fn new(id: WindowId, surface: Surface) -> Self {
        Self {
            id,
            surface,
            is_hidden: false,
            is_exposed: true,
            is_unconfirmed: false,
            due_since: None,
        }
    }

    /// From when it counts as out of sight, unless it is drawn first.
    fn stalls_at(&self) -> Option<Instant> {
        Some(self.due_since? + LONGEST_WAIT_TO_DRAW)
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
        let (surface, background) =
            (Surface::new(window.clone(), launch.renderer)?, launch.background);
        let renderer = launch.renderer;
        let has_dev_tools = launch.has_dev_tools;
        let (mut router, budget, recording) = launch.into_router(size, scale_factor)?;
        let replay = recording.map(|recording| Replay::new(recording, size, scale_factor));
        if has_dev_tools {
            eprintln!("{}", dev_tools::HINT);
        }
        let (bell, pastes) = (Bell::new(wake), Pastes::new());
        pastes.set_replaying(replay.is_some());
        #[cfg(feature = "clipboard")]
        {
            router = clipboard::connect(router, &window, pastes.answers(bell.clone().into()));
        }
        router.set_waker(bell.clone().into());
        // Starting a GPU can take seconds, which are not the program's.
        let start = Instant::now();
        let (pace, scheduler) = (Pace::new(start), Scheduler::new(move || start.elapsed(), budget));
        let screens = vec![Screen::new(WindowId::MAIN, surface)];
        Ok(Self {
            router,
            screens,
            renderer,
            background,
            scheduler,
            pastes,
            bell,
            start,
            pace,
            replay,
        })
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
        self.screens.push(Screen::new(id, Surface::or_software(window, self.renderer)?));
        self.feed(id, Event::Resize { size, scale_factor })
    }

    pub(crate) fn feed(&mut self, id: WindowId, event: Event) -> Result<()> {
        self.change(id, |screen| screen.is_exposed |= matches!(event, Event::Resize { .. }));
        match &mut self.replay {
            None => self.pastes.feed(&mut self.scheduler, &mut self.router, id, event)?,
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
            self.pastes.run_due(&mut self.scheduler, &mut self.router)?;
        }
        if self.router.is_done() {
            return Ok(Plan::Close);
        }
        self.screens.retain(|screen| self.router.window(screen.id).is_some());
        self.screens.iter_mut().try_for_each(Screen::confirm)?;
        Ok(self.plan(Instant::now()))
    }

    fn plan(&mut self, now: Instant) -> Plan {
        self.pass_on_the_pace(now);
        let (requests, line) =
            (self.router.requests(), self.replay.as_ref().map(Replay::next_time));
        let deadline =
            [requests.deadline(), line, self.pastes.deadline()].into_iter().flatten().min();
        let work = match requests.is_ready() || self.wanted().is_some() {
            true => Some(now),
            false => deadline.and_then(|deadline| self.start.checked_add(deadline)),
        };
        // wgpu reports only when it is polled, so nothing else would end the wait.
        let is_unconfirmed = self.screens.iter().any(|screen| screen.is_unconfirmed);
        let work = work.into_iter().chain(is_unconfirmed.then(|| now + self.pace.period())).min();
        let ids = self.screens.iter().map(|screen| screen.id);
        let stale: Vec<_> = ids.filter(|&id| self.needs_drawing(id)).collect();
        let frame = (!stale.is_empty()).then(|| self.pace.next_frame());
        let is_due = frame.is_some_and(|frame| frame <= now);
        for id in stale.into_iter().filter(|_| is_due) {
            self.change(id, |screen| screen.due_since = screen.due_since.or(Some(now)));
        }
        let until = work.into_iter().chain(self.heir_to_the_pace(now).map(|(_, time)| time)).min();
        if is_due { Plan::Draw(until) } else { Plan::Wait(frame.into_iter().chain(until).min()) }
    }

    /// A window that is not being drawn would otherwise keep frames from all the others.
    fn pass_on_the_pace(&mut self, now: Instant) {
        if let Some((heir, _)) = self.heir_to_the_pace(now).filter(|&(_, time)| time <= now) {
            self.screens.sort_by_key(|screen| screen.id != heir);
        }
    }

    /// The window that is to set the pace if the one that does is not drawn, and from when.
    fn heir_to_the_pace(&self, now: Instant) -> Option<(WindowId, Instant)> {
        let mut visible = self.screens.iter().filter(|screen| self.visible(screen.id).is_some());
        let stalls_at = visible.next()?.stalls_at()?;
        let heir = visible.find(|screen| screen.stalls_at().is_none_or(|time| now < time))?;
        Some((heir.id, stalls_at))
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
        self.change(id, |screen| screen.due_since = None);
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

    /// Only one window does, so that more windows do not mean more frames.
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
