//! One of winit's windows, kept as the program wants it.

use std::mem;
use std::rc::Rc;
use std::time::{Duration, Instant};

use meanwhile_input::{Cursor, Event, WindowId, WindowState};
use meanwhile_picture::Size;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::dpi::{LogicalPosition, LogicalSize};
use winit::event::{Ime, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{CursorIcon, Window};

#[cfg(feature = "accessibility")]
use super::accessibility::Accessibility;
use super::input::MINIMISED;
use super::{WinitInput, describe};
use crate::host::input_method::{InputMethod, Orders};
use crate::stage::{Stage, Wanted};
use crate::{Error, Result};

/// How often a window that is being drawn is asked what it does not report: its display's rate,
/// and on X11 whether it is minimised.
const SURVEY_PERIOD: Duration = Duration::from_secs(1);

/// Longer than an input method takes to answer a key.
const PAUSE: Duration = Duration::from_millis(100);

pub(super) struct Shell {
    pub(super) id: WindowId,
    #[cfg(feature = "accessibility")]
    accessibility: (Accessibility, String),
    pub(super) window: Rc<Window>,
    input: WinitInput,
    next_survey: Instant,
    /// Asking again while a compositor withholds the redraw would keep the loop from blocking.
    awaits_redraw: bool,
    cursor: Cursor,
    input_method: InputMethod,
    /// When typing into XIM will count as having paused.
    pub(super) pause_at: Option<Instant>,
}

impl Shell {
    #[cfg_attr(
        not(feature = "accessibility"),
        expect(unused_variables, reason = "nothing else wakes it")
    )]
    pub(super) fn open(
        wanted: Wanted,
        active: &ActiveEventLoop,
        proxy: &EventLoopProxy<()>,
    ) -> Result<Self> {
        let attributes = Window::default_attributes().with_title(&wanted.title).with_visible(false);
        let window =
            active.create_window(attributes.with_inner_size(LogicalSize::<u32>::from(wanted.size)));
        let window = Rc::new(window.map_err(|cause| Error::WindowSystem(describe(&cause)))?);
        let input_method = match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Xlib(_)) => InputMethod::xim(),
            _ => InputMethod::default(),
        };
        let shell = Self {
            id: wanted.id,
            #[cfg(feature = "accessibility")]
            accessibility: (Accessibility::new(active, &window, proxy), wanted.title),
            input: WinitInput::new(&window),
            window,
            next_survey: Instant::now() + SURVEY_PERIOD,
            awaits_redraw: false,
            cursor: Cursor::default(),
            input_method,
            pause_at: None,
        };
        shell.window.set_visible(true);
        Ok(shell)
    }

    pub(super) fn extent(&self) -> (Size, f64) {
        (self.input.size(), self.window.scale_factor())
    }

    pub(super) fn handle(&mut self, stage: &mut Stage, event: &WindowEvent) -> Result<()> {
        #[cfg(feature = "accessibility")]
        self.accessibility.0.observe(&self.window, event);
        match event {
            WindowEvent::Destroyed => {
                return Err(Error::SurfaceLost("another program destroyed the window".into()));
            }
            WindowEvent::Ime(Ime::Disabled) => {
                self.input_method.commit().into_iter().try_for_each(|it| stage.feed(self.id, it))?
            }
            WindowEvent::Occluded(true) | WindowEvent::Resized(MINIMISED) => stage.hide(self.id),
            WindowEvent::Occluded(false) | WindowEvent::Focused(true) | WindowEvent::Resized(_) => {
                // A window that has just been restored can still be marked as minimised.
                self.next_survey = Instant::now() + SURVEY_PERIOD;
                stage.expose(self.id);
            }
            _ => {}
        }
        self.input.translate(event).try_for_each(|event| self.feed(stage, event))?;
        if *event == WindowEvent::RedrawRequested { self.draw(stage) } else { Ok(()) }
    }

    fn feed(&mut self, stage: &mut Stage, event: Event) -> Result<()> {
        if matches!(event, Event::Preedit(_)) && self.input_method.is_xim() {
            self.pause_at = Some(Instant::now() + PAUSE);
        }
        let events = self.input_method.filter(event);
        events.into_iter().try_for_each(|event| stage.feed(self.id, event))?;
        // The next event may be the input method's answer to the same click.
        if let Some(state) = stage.state(self.id).filter(|_| self.input_method.is_composing()) {
            self.steer_input_method(state);
        }
        Ok(())
    }

    #[cfg(feature = "accessibility")]
    pub(super) fn hear_screen_readers(&mut self, stage: &mut Stage) -> Result<()> {
        while let Some(event) = self.accessibility.0.next_event() {
            stage.feed(self.id, event)?;
        }
        Ok(())
    }

    #[cfg(feature = "accessibility")]
    pub(super) fn update_screen_readers(&mut self, stage: &Stage) {
        let (accessibility, title) = &mut self.accessibility;
        if let Some(state) = stage.state(self.id) {
            accessibility.update(state, title);
        }
    }

    pub(super) fn follow(&mut self, state: &WindowState) {
        if mem::replace(&mut self.cursor, state.cursor()) != self.cursor {
            self.window.set_cursor(icon(self.cursor));
        }
        if self.pause_at.take_if(|at| *at <= Instant::now()).is_some() {
            self.input_method.pause();
        }
        self.steer_input_method(state);
    }

    fn steer_input_method(&mut self, state: &WindowState) {
        let Orders { stop, start, caret } = self.input_method.follow(state.text_input());
        if stop {
            self.window.set_ime_allowed(false);
        }
        if start {
            self.window.set_ime_allowed(true);
        }
        if let Some(caret) = caret {
            let size = LogicalSize::new(caret.width(), caret.height());
            self.window.set_ime_cursor_area(LogicalPosition::new(caret.x0, caret.y0), size);
        }
        let has_moved = caret.is_some() && self.input_method.is_composing();
        if (stop || start || has_moved) && self.input_method.is_xim() {
            // winit obeys only after the next X event, which must not be the first key that is
            // meant for the input method. This changes a property to itself, and so causes one.
            self.window.request_user_attention(None);
            // winit keeps that in its buffer until something waits for the server's answer.
            _ = self.window.inner_position();
        }
    }

    pub(super) fn request_redraw(&mut self) {
        if !mem::replace(&mut self.awaits_redraw, true) {
            self.window.request_redraw();
        }
    }

    pub(super) fn read_refresh_rate(&self, stage: &mut Stage) {
        if self.id == WindowId::MAIN {
            let rate = self.window.current_monitor().and_then(|it| it.refresh_rate_millihertz());
            stage.set_refresh_rate(rate.map(|millihertz| f64::from(millihertz) / 1000.0));
        }
    }

    fn draw(&mut self, stage: &mut Stage) -> Result<()> {
        self.awaits_redraw = false;
        if self.next_survey <= Instant::now() {
            self.next_survey = Instant::now() + SURVEY_PERIOD;
            self.read_refresh_rate(stage);
            if self.window.is_minimized() == Some(true) {
                stage.hide(self.id);
            }
        }
        stage.draw(self.id, || self.window.pre_present_notify())
    }
}

fn icon(cursor: Cursor) -> CursorIcon {
    match cursor {
        Cursor::Hand => CursorIcon::Pointer,
        Cursor::Text => CursorIcon::Text,
        Cursor::Crosshair => CursorIcon::Crosshair,
        Cursor::ResizeHorizontal => CursorIcon::EwResize,
        Cursor::ResizeVertical => CursorIcon::NsResize,
        Cursor::Move => CursorIcon::Move,
        _ => CursorIcon::Default,
    }
}
