//! The winit host.

#[cfg(feature = "accessibility")]
mod accessibility;
mod event_loop;
mod input;
mod keys;
#[cfg(feature = "accessibility")]
mod sent_tree;
mod shell;

use std::panic::{self, AssertUnwindSafe};
use std::thread;
use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;
use winit::window::WindowId;

pub use self::input::WinitInput;
use self::shell::Shell;
use crate::launch::Launch;
use crate::stage::{Plan, Stage, Wanted};
use crate::{Error, Result};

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
        if let Some(open) = &mut self.open {
            open.woke_at = Instant::now();
        }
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
        self.attempt(active, |app| {
            app.open.as_mut().map_or(Ok(()), |open| open.handle(id, &event)).map(|()| true)
        });
    }

    fn about_to_wait(&mut self, active: &ActiveEventLoop) {
        self.attempt(active, |app| app.open.as_mut().map_or(Ok(true), |open| open.turn(active)));
    }
}

struct Open {
    stage: Stage,
    shells: Vec<Shell>,
    proxy: EventLoopProxy<()>,
    /// When the loop began this round. winit reports the input that was waiting then, before it asks
    /// for redraws and before it is about to wait.
    woke_at: Instant,
}

impl Open {
    fn new(launch: Launch, active: &ActiveEventLoop, proxy: EventLoopProxy<()>) -> Result<Self> {
        let id = meanwhile_input::WindowId::MAIN;
        let wanted = Wanted { id, title: launch.title.clone(), size: launch.size };
        let (main, waker) = (Shell::open(wanted, active, &proxy)?, proxy.clone());
        // Sending fails only when the loop is gone, and there is then nothing to wake.
        let wake = move || _ = waker.send_event(());
        let mut stage = Stage::open(launch, main.window.clone(), main.extent(), wake)?;
        main.read_refresh_rate(&mut stage);
        Ok(Self { stage, shells: vec![main], proxy, woke_at: Instant::now() })
    }

    fn handle(&mut self, id: WindowId, event: &WindowEvent) -> Result<()> {
        if matches!(event, WindowEvent::RedrawRequested) {
            self.finish_reading()?;
        }
        let shell = self.shells.iter_mut().find(|shell| shell.window.id() == id);
        shell.map_or(Ok(()), |shell| shell.handle(&mut self.stage, event))
    }

    fn finish_reading(&mut self) -> Result<()> {
        #[cfg(feature = "accessibility")]
        self.shells.iter_mut().try_for_each(|shell| shell.hear_screen_readers(&mut self.stage))?;
        self.stage.input_was_read(self.woke_at);
        Ok(())
    }

    fn turn(&mut self, active: &ActiveEventLoop) -> Result<bool> {
        self.finish_reading()?;
        let Self { stage, shells, proxy, .. } = self;
        if let Some(wanted) = stage.wanted() {
            let shell = Shell::open(wanted, active, proxy)?;
            stage.attach(shell.id, shell.window.clone(), shell.extent())?;
            shells.push(shell);
        }
        #[cfg(feature = "accessibility")]
        shells.iter_mut().for_each(|shell| shell.update_screen_readers(stage));
        let plan = stage.turn()?;
        shells.retain_mut(|shell| stage.state(shell.id).map(|state| shell.follow(state)).is_some());
        let until = match plan {
            Plan::Close => return Ok(false),
            Plan::Wait(until) => until,
            Plan::Draw(until) => {
                let stale = shells.iter_mut().filter(|shell| stage.needs_drawing(shell.id));
                stale.for_each(Shell::request_redraw);
                until
            }
        };
        let until = shells.iter().filter_map(|shell| shell.pause_at).chain(until).min();
        active.set_control_flow(until.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        Ok(true)
    }
}

/// winit's message, without the place in its own source that it starts with.
fn describe(cause: &winit::error::OsError) -> String {
    let message = cause.to_string();
    message.split_once(": ").map_or(&*message, |(_, reason)| reason).trim_end_matches('.').into()
}
