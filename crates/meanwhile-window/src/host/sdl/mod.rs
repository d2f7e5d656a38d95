//! The SDL2 host.

mod input;

use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use meanwhile_input::Event;
use meanwhile_picture::Size;
use sdl2::event::{Event as SdlEvent, EventSender, EventType, WindowEvent};
use sdl2::video::Window;
use sdl2::{EventPump, VideoSubsystem};

use crate::stage::{Plan, Stage};
use crate::window::Launch;
use crate::{Error, Result};

/// Where SDL's defaults suit a full-screen game, these make it behave as winit does.
const HINTS: [(&str, &str); 5] = [
    ("SDL_NO_SIGNAL_HANDLERS", "1"),
    ("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1"),
    ("SDL_VIDEO_ALLOW_SCREENSAVER", "1"),
    ("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0"),
    // Otherwise one click on the close button is two requests.
    ("SDL_QUIT_ON_LAST_WINDOW_CLOSE", "0"),
];

/// With no display SDL falls back on drivers that have no window to draw into.
const WINDOWED_DRIVERS: [&str; 4] = ["x11", "wayland", "windows", "cocoa"];

/// How many events are handled before timers and frames get their turn.
const MOST_EVENTS_A_TURN: usize = 256;

pub(super) fn run(launch: Launch) -> Result<()> {
    for (name, value) in HINTS {
        sdl2::hint::set(name, value);
    }
    let sdl = sdl2::init().map_err(Error::LoopInUse)?;
    let video = sdl.video().map_err(Error::NoDisplay)?;
    if !WINDOWED_DRIVERS.contains(&video.current_video_driver()) {
        let driver = video.current_video_driver();
        return Err(Error::NoDisplay(format!("SDL found only its driver {driver:?}")));
    }
    let mut pump = sdl.event_pump().map_err(Error::LoopInUse)?;
    let window = open_window(&video, &launch)?;
    let wake_ups = WakeUps::new(sdl.event().map_err(Error::WindowSystem)?.event_sender());
    let mut stage =
        Stage::open(launch, Rc::new(window.clone()), extent(&window), wake_ups.waker())?;
    stage.set_refresh_rate(refresh_rate(&window));
    let mut input = input::SdlInput::default();
    loop {
        let until = match stage.turn()? {
            Plan::Close => return Ok(()),
            Plan::Wait(until) => until,
            Plan::Draw(_) => stage.draw(|| {}).map(|()| Some(Instant::now()))?,
        };
        let first = wait(&mut pump, until);
        for event in first.into_iter().chain(pump.poll_iter()).take(MOST_EVENTS_A_TURN) {
            if let SdlEvent::Window { win_event, .. } = event {
                follow_window(&mut stage, &window, win_event)?;
            }
            input.translate(event).try_for_each(|event| stage.feed(event))?;
        }
    }
}

fn open_window(video: &VideoSubsystem, launch: &Launch) -> Result<Window> {
    let mut builder = video.window(&launch.title, launch.size.0, launch.size.1);
    if cfg!(target_os = "macos") {
        builder.metal_view();
    }
    let window = builder.resizable().allow_highdpi().build();
    window.map_err(|cause| Error::WindowSystem(cause.to_string()))
}

fn wait(pump: &mut EventPump, until: Option<Instant>) -> Option<SdlEvent> {
    let Some(until) = until else { return Some(pump.wait_event()) };
    // Rounded up, or the loop would spin through the last millisecond. SDL reads it as signed.
    let millis = until.saturating_duration_since(Instant::now()).as_nanos().div_ceil(1_000_000);
    pump.wait_event_timeout(millis.min(i32::MAX as u128) as u32)
}

fn follow_window(stage: &mut Stage, window: &Window, event: WindowEvent) -> Result<()> {
    match event {
        WindowEvent::Hidden | WindowEvent::Minimized => stage.hide(),
        WindowEvent::Shown | WindowEvent::Exposed | WindowEvent::Restored => stage.expose(),
        WindowEvent::SizeChanged(..) | WindowEvent::DisplayChanged(_) => {
            let (size, scale_factor) = extent(window);
            stage.set_refresh_rate(refresh_rate(window));
            stage.feed(Event::Resize { size, scale_factor })?;
        }
        _ => {}
    }
    Ok(())
}

/// The logical size and the scale factor.
fn extent(window: &Window) -> (Size, f64) {
    let ((width, height), (logical_width, _)) = (window.drawable_size(), window.size());
    let scale_factor = f64::from(width.max(1)) / f64::from(logical_width.max(1));
    (Size::new(width.into(), height.into()) / scale_factor, scale_factor)
}

fn refresh_rate(window: &Window) -> Option<f64> {
    let mode = window.subsystem().current_display_mode(window.display_index().ok()?).ok()?;
    Some(mode.refresh_rate.into())
}

/// Lets other threads end SDL's wait. They can outlive SDL, so dropping this cuts them off.
struct WakeUps(Arc<Mutex<Option<EventSender>>>);

impl WakeUps {
    fn new(sender: EventSender) -> Self {
        Self(Arc::new(Mutex::new(Some(sender))))
    }

    fn waker(&self) -> impl Fn() + Send + Sync + use<> {
        let sender = self.0.clone();
        move || {
            if let Some(sender) = &*sender.lock().unwrap_or_else(PoisonError::into_inner) {
                // It fails only when the queue is full, and the loop is then awake anyway.
                let _ = sender.push_event(SdlEvent::User {
                    timestamp: 0,
                    window_id: 0,
                    type_: EventType::User as u32,
                    code: 0,
                    data1: std::ptr::null_mut(),
                    data2: std::ptr::null_mut(),
                });
            }
        }
    }
}

impl Drop for WakeUps {
    fn drop(&mut self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }
}
