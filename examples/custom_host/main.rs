//! The boxes program inside an application that has its own winit loop and its own wgpu device.

mod graphics;
#[path = "../boxes/program.rs"]
mod program;

use std::process::ExitCode;
use std::sync::Arc;
use std::task::Wake;
use std::time::Instant;

use meanwhile::input::{Router, WindowId};
use meanwhile::window::{WinitInput, winit};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{self, Window};

use graphics::Graphics;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("Error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result {
    // A loop of one's own needs a display, so a screenshot is left to the library's window.
    if std::env::var_os("MEANWHILE_SCREENSHOT").is_some() {
        return Ok(meanwhile::Window::new("Custom host").dev_tools().run(program::boxes)?);
    }
    let event_loop = EventLoop::new()?;
    let waker = Arc::new(LoopWaker(event_loop.create_proxy()));
    let mut app = App { waker, host: None, outcome: Ok(()) };
    event_loop.run_app(&mut app)?;
    app.outcome
}

struct Host {
    router: Router,
    input: WinitInput,
    graphics: Graphics,
    window: Arc<Window>,
    start: Instant,
}

impl Host {
    fn open(event_loop: &ActiveEventLoop, waker: Arc<LoopWaker>) -> Result<Self> {
        let attributes = Window::default_attributes().with_title("Custom host");
        let attributes = attributes.with_inner_size(LogicalSize::new(800, 600));
        let window = Arc::new(event_loop.create_window(attributes)?);
        let (input, graphics) = (WinitInput::new(&window), Graphics::new(window.clone())?);
        let mut router = Router::new(program::boxes(), input.size(), window.scale_factor());
        router.set_waker(waker.into());
        Ok(Self { router, input, graphics, window, start: Instant::now() })
    }

    fn handle(&mut self, event: &WindowEvent) -> Result {
        for event in self.input.translate(event) {
            self.router.feed(self.start.elapsed(), event)?;
        }
        if *event == WindowEvent::RedrawRequested {
            self.router.frame(self.start.elapsed())?;
            let picture = self.router.take_picture(WindowId::MAIN).unwrap_or_default();
            self.graphics.draw(&picture, self.router.main_window().viewport())?;
        }
        Ok(())
    }

    /// Runs what is due, and waits for no more than the program asks for.
    fn prepare_to_wait(&mut self, event_loop: &ActiveEventLoop) -> Result {
        self.router.advance(self.start.elapsed())?;
        let requests = self.router.requests();
        if self.router.is_done() {
            event_loop.exit();
        } else if requests.wants_frame() || self.router.main_window().is_picture_new() {
            self.window.request_redraw();
        }
        event_loop.set_control_flow(match requests.deadline() {
            _ if requests.is_ready() => ControlFlow::Poll,
            Some(deadline) => ControlFlow::WaitUntil(self.start + deadline),
            None => ControlFlow::Wait,
        });
        Ok(())
    }
}

/// Ends the loop's wait when a future inside the program is woken, from any thread.
struct LoopWaker(EventLoopProxy<()>);

impl Wake for LoopWaker {
    fn wake(self: Arc<Self>) {
        _ = self.0.send_event(());
    }
}

struct App {
    waker: Arc<LoopWaker>,
    host: Option<Host>,
    outcome: Result,
}

impl App {
    fn exit_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Option<Result>) {
        if let Some(Err(error)) = outcome {
            self.outcome = Err(error);
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let opened = Host::open(event_loop, self.waker.clone()).map(|host| self.host = Some(host));
        self.exit_on_error(event_loop, Some(opened));
    }

    fn window_event(
        &mut self,
        event_loop: &ActiveEventLoop,
        _: window::WindowId,
        event: WindowEvent,
    ) {
        let outcome = self.host.as_mut().map(|host| host.handle(&event));
        self.exit_on_error(event_loop, outcome);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let outcome = self.host.as_mut().map(|host| host.prepare_to_wait(event_loop));
        self.exit_on_error(event_loop, outcome);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.host = None;
    }
}
