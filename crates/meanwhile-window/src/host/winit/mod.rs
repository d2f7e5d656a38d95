//! The winit host.

mod event_loop;
mod input;

use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::thread;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;
use winit::window::{Window, WindowId};

pub use self::input::WinitInput;
use crate::stage::{Plan, Stage};
use crate::window::Launch;
use crate::{Error, Result};

/// How often a window that is being drawn is asked what it does not report: its display's rate,
/// and on X11 whether it is minimised.
const SURVEY_PERIOD: Duration = Duration::from_secs(1);

pub(super) fn run(launch: Launch) -> Result<()> {
    let outcome = event_loop::with(|event_loop| {
        let proxy = event_loop.create_proxy();
        let mut app = App { launch: Some(launch), open: None, proxy, outcome: Ok(Ok(())) };
        let ran = event_loop.run_app_on_demand(&mut app);
        let ran = ran.map_err(|cause| Error::WindowSystem(cause.to_string()));
        app.outcome.map(|outcome| outcome.and(ran))
    })?;
    outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
}

struct App {
    launch: Option<Launch>,
    open: Option<Open>,
    proxy: EventLoopProxy<()>,
    outcome: thread::Result<Result<()>>,
}

impl App {
    /// Does some work that says whether to go on. A panic is kept until the loop has ended, since
    /// unwinding through it would leave it unusable.
    fn attempt(&mut self, active: &ActiveEventLoop, work: impl FnOnce(&mut Self) -> Result<bool>) {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(self)));
        if !matches!(outcome, Ok(Ok(true))) {
            self.outcome = outcome.map(|outcome| outcome.map(drop));
            self.open = None;
            active.set_control_flow(ControlFlow::Poll);
        }
    }
}

impl ApplicationHandler for App {
    /// On Wayland a window that was dropped stays on the screen until the loop has gone round again.
    fn new_events(&mut self, active: &ActiveEventLoop, _: StartCause) {
        if self.launch.is_none() && self.open.is_none() {
            active.exit();
        }
    }

    fn resumed(&mut self, active: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            self.attempt(active, |app| {
                app.open = Some(Open::new(launch, active, app.proxy.clone())?);
                Ok(true)
            });
        }
    }

    fn window_event(&mut self, active: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        self.attempt(active, |app| match &mut app.open {
            Some(open) if open.window.id() == id => open.handle(&event).map(|()| true),
            _ => Ok(true),
        });
    }

    fn about_to_wait(&mut self, active: &ActiveEventLoop) {
        self.attempt(active, |app| app.open.as_mut().map_or(Ok(true), |open| open.turn(active)));
    }
}

struct Open {
    stage: Stage,
    input: WinitInput,
    window: Rc<Window>,
    next_survey: Instant,
    /// Asking again while a compositor withholds the redraw would keep the loop from blocking.
    awaits_redraw: bool,
}

impl Open {
    fn new(launch: Launch, active: &ActiveEventLoop, proxy: EventLoopProxy<()>) -> Result<Self> {
        let size = LogicalSize::<u32>::from(launch.size);
        let attributes = Window::default_attributes().with_title(&launch.title);
        let window = active.create_window(attributes.with_inner_size(size));
        let window = Rc::new(window.map_err(|cause| Error::WindowSystem(describe(&cause)))?);
        let input = WinitInput::new(&window);
        let extent = (input.size(), window.scale_factor());
        // Sending fails only when the loop is gone, and there is then nothing to wake.
        let stage = Stage::open(launch, window.clone(), extent, move || _ = proxy.send_event(()))?;
        let next_survey = Instant::now() + SURVEY_PERIOD;
        let mut open = Self { stage, input, window, next_survey, awaits_redraw: false };
        open.read_refresh_rate();
        Ok(open)
    }

    fn handle(&mut self, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => return self.draw(),
            WindowEvent::Destroyed => {
                return Err(Error::SurfaceLost("another program destroyed the window".into()));
            }
            WindowEvent::Occluded(true) => self.stage.hide(),
            WindowEvent::Occluded(false) | WindowEvent::Focused(true) | WindowEvent::Resized(_) => {
                // A window that has just been restored can still be marked as minimised.
                self.next_survey = Instant::now() + SURVEY_PERIOD;
                self.stage.expose();
            }
            _ => {}
        }
        self.input.translate(event).try_for_each(|event| self.stage.feed(event))
    }

    fn draw(&mut self) -> Result<()> {
        self.awaits_redraw = false;
        if self.next_survey <= Instant::now() {
            self.next_survey = Instant::now() + SURVEY_PERIOD;
            self.read_refresh_rate();
            if self.window.is_minimized() == Some(true) {
                self.stage.hide();
            }
        }
        self.stage.draw(|| self.window.pre_present_notify())
    }

    fn read_refresh_rate(&mut self) {
        let rate = self.window.current_monitor().and_then(|it| it.refresh_rate_millihertz());
        self.stage.set_refresh_rate(rate.map(|millihertz| f64::from(millihertz) / 1000.0));
    }

    fn turn(&mut self, active: &ActiveEventLoop) -> Result<bool> {
        let until = match self.stage.turn()? {
            Plan::Close => return Ok(false),
            Plan::Wait(until) => until,
            Plan::Draw(until) => {
                if !std::mem::replace(&mut self.awaits_redraw, true) {
                    self.window.request_redraw();
                }
                until
            }
        };
        active.set_control_flow(until.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        Ok(true)
    }
}

/// winit's message, without the place in its own source that it starts with.
fn describe(cause: &winit::error::OsError) -> String {
    let message = cause.to_string();
    message.split_once(": ").map_or(&*message, |(_, reason)| reason).trim_end_matches('.').into()
}
