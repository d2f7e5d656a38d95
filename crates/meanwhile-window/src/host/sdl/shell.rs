//! One of SDL's windows, kept as the program wants it.

use std::time::{Duration, Instant};

use meanwhile_input::{Cursor, Event, WindowId, WindowState};
use meanwhile_picture::Size;
use sdl2::VideoSubsystem;
use sdl2::event::{Event as SdlEvent, WindowEvent};
use sdl2::mouse::SystemCursor;

use super::input::SdlInput;
use super::queue::Queue;
use super::window::Shown;
use crate::host::input_method::{InputMethod, Orders};
use crate::stage::{Stage, Wanted};
use crate::{Error, Result};

/// How often SDL is asked for an input method's answers, and for how long after an event.
const LOOK_PERIOD: Duration = Duration::from_millis(20);
const LOOKS_FOR: Duration = Duration::from_secs(1);

pub(super) struct Shell {
    pub(super) id: WindowId,
    pub(super) window: Shown,
    input: SdlInput,
    /// SDL has one cursor for all windows, which must be kept while it shows.
    cursor: Option<(Cursor, Option<sdl2::mouse::Cursor>)>,
    input_method: InputMethod,
    last_event: Instant,
}

impl Shell {
    pub(super) fn open(Wanted { id, title, size }: Wanted, video: &VideoSubsystem) -> Result<Self> {
        let window = Shown::new(video, &title, size);
        let window = window.map_err(|cause| Error::WindowSystem(cause.to_string()))?;
        let (input, input_method) = Default::default();
        Ok(Self { id, window, input, cursor: None, input_method, last_event: Instant::now() })
    }

    /// The logical size and the scale factor.
    pub(super) fn extent(&self) -> (Size, f64) {
        let ((width, height), (logical_width, _)) =
            (self.window.drawable_size(), self.window.size());
        let scale_factor = f64::from(width.max(1)) / f64::from(logical_width.max(1));
        (Size::new(width.into(), height.into()) / scale_factor, scale_factor)
    }

    pub(super) fn read_refresh_rate(&self, stage: &mut Stage) {
        if self.id == WindowId::MAIN {
            let display = self.window.display_index().ok();
            let mode = display
                .and_then(|display| self.window.subsystem().current_display_mode(display).ok());
            stage.set_refresh_rate(mode.map(|mode| mode.refresh_rate.into()));
        }
    }

    pub(super) fn handle(
        &mut self,
        stage: &mut Stage,
        event: SdlEvent,
        queue: &mut Queue,
    ) -> Result<()> {
        if !event.is_user_event() {
            self.last_event = Instant::now();
        }
        if let SdlEvent::Window { win_event, .. } = event {
            match win_event {
                WindowEvent::Hidden | WindowEvent::Minimized => stage.hide(self.id),
                WindowEvent::Shown | WindowEvent::Exposed | WindowEvent::Restored => {
                    stage.expose(self.id)
                }
                WindowEvent::SizeChanged(..) | WindowEvent::DisplayChanged(_) => {
                    let (size, scale_factor) = self.extent();
                    self.read_refresh_rate(stage);
                    stage.feed(self.id, Event::Resize { size, scale_factor })?;
                }
                WindowEvent::Enter => self.cursor = None,
                _ => {}
            }
        }
        // What ends a composition is no key's own text, though Ctrl+M may have caused it.
        let is_composing = self.input_method.is_composing();
        let events =
            self.input.translate(event, || (!is_composing).then(|| queue.take_key_text())?);
        for event in events.into_iter().flat_map(|event| self.input_method.filter(event)) {
            stage.feed(self.id, event)?;
        }
        // The next event may be the input method's answer to the same click.
        if let Some(state) = stage.state(self.id).filter(|_| self.input_method.is_composing()) {
            self.steer_input_method(state);
        }
        Ok(())
    }

    pub(super) fn follow(&mut self, state: &WindowState) {
        let is_current = self.cursor.as_ref().is_some_and(|(shown, _)| *shown == state.cursor());
        if !is_current && self.window.has_mouse_focus() {
            let cursor = sdl2::mouse::Cursor::from_system(icon(state.cursor())).ok();
            cursor.iter().for_each(|cursor| cursor.set());
            self.cursor = Some((state.cursor(), cursor));
        }
        self.steer_input_method(state);
    }

    /// On Linux SDL hears an input method over D-Bus, and does not wake when that answers late.
    pub(super) fn next_look(&self) -> Option<Instant> {
        let may_answer = self.input_method.is_composing()
            || self.input_method.is_on() && self.last_event.elapsed() < LOOKS_FOR;
        (cfg!(target_os = "linux") && may_answer).then(|| Instant::now() + LOOK_PERIOD)
    }

    fn steer_input_method(&mut self, state: &WindowState) {
        let Orders { stop, caret, .. } = self.input_method.follow(state.text_input());
        let method = self.window.subsystem().text_input();
        if stop {
            // It cannot stay off, since no text would then come at all.
            method.stop();
            method.start();
        }
        if let Some(caret) = caret {
            let (width, height) = (caret.width() as u32, caret.height() as u32);
            method.set_rect(sdl2::rect::Rect::new(caret.x0 as i32, caret.y0 as i32, width, height));
        }
    }
}

fn icon(cursor: Cursor) -> SystemCursor {
    match cursor {
        Cursor::Hand => SystemCursor::Hand,
        Cursor::Text => SystemCursor::IBeam,
        Cursor::Crosshair => SystemCursor::Crosshair,
        Cursor::ResizeHorizontal => SystemCursor::SizeWE,
        Cursor::ResizeVertical => SystemCursor::SizeNS,
        Cursor::Move => SystemCursor::SizeAll,
        _ => SystemCursor::Arrow,
    }
}
