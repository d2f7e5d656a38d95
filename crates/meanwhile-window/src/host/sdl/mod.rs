//! The SDL2 host.

mod input;
mod keys;
mod queue;
mod shell;
mod window;

use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use meanwhile_input::WindowId;
use sdl2::event::{Event as SdlEvent, EventSender, EventType};

use self::queue::Queue;
use self::shell::Shell;
use crate::launch::Launch;
use crate::stage::{Plan, Stage, Wanted};
use crate::{Error, Result};

/// Where SDL's defaults suit a full-screen game, these make it behave as winit does.
const HINTS: [(&str, &str); 6] = [
    ("SDL_NO_SIGNAL_HANDLERS", "1"),
    ("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1"),
    ("SDL_VIDEO_ALLOW_SCREENSAVER", "1"),
    ("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0"),
    // Otherwise one click on the close button is two requests.
    ("SDL_QUIT_ON_LAST_WINDOW_CLOSE", "0"),
    // Otherwise a preedit comes in pieces of 31 bytes, or is cut there.
    ("SDL_IME_SUPPORT_EXTENDED_TEXT", "1"),
];

/// With no display SDL falls back on drivers that have no window to draw into.
const WINDOWED_DRIVERS: [&str; 4] = ["x11", "wayland", "windows", "cocoa"];

/// How many events are handled before wake-ups and frames get their turn.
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
    let mut queue = Queue::new(sdl.event_pump().map_err(Error::LoopInUse)?);
    let wanted = Wanted { id: WindowId::MAIN, title: launch.title.clone(), size: launch.size };
    // Declared first, so that the windows outlive the surfaces in the stage.
    let mut shells = vec![Shell::open(wanted, &video)?];
    let wake_ups = WakeUps::new(sdl.event().map_err(Error::WindowSystem)?.event_sender());
    let main = &shells[0];
    let mut stage =
        Stage::open(launch, Rc::new(main.window.clone()), main.extent(), wake_ups.waker())?;
    main.read_refresh_rate(&mut stage);
    loop {
        if let Some(wanted) = stage.wanted() {
            let shell = Shell::open(wanted, &video)?;
            stage.attach(shell.id, Rc::new(shell.window.clone()), shell.extent())?;
            shells.push(shell);
        }
        let plan = stage.turn()?;
        shells.retain_mut(|shell| stage.state(shell.id).map(|state| shell.follow(state)).is_some());
        let until = match plan {
            Plan::Close => return Ok(()),
            Plan::Wait(until) => until,
            Plan::Draw(_) => {
                for shell in &shells {
                    if stage.needs_drawing(shell.id) {
                        stage.draw(shell.id, || {})?;
                    }
                }
                Some(Instant::now())
            }
        };
        let mut first = queue.wait(shells.iter().filter_map(Shell::next_look).chain(until).min());
        for _ in 0..MOST_EVENTS_A_TURN {
            let asked_at = Instant::now();
            let Some(event) = first.take().or_else(|| queue.poll()) else {
                stage.input_was_read(asked_at);
                break;
            };
            // What belongs to no window, such as a request to quit, goes to the main one.
            let target = event.get_window_id().filter(|&id| id != 0);
            let is_target = |shell: &&mut Shell| target.is_none_or(|id| id == shell.window.id());
            if let Some(shell) = shells.iter_mut().find(is_target) {
                shell.handle(&mut stage, event, &mut queue)?;
            }
        }
    }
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
