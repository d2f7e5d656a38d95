//! What a router does for recordings.

use std::time::Duration;

use super::{Router, WindowState};
use crate::recording::{Entry, Header, What};
use crate::{Event, Recorder, WindowId};

impl<R> Router<R> {
    /// Gives `recorder` every event, frame and answer of the clipboard.
    ///
    /// # Panics
    ///
    /// If time has passed for the router, or the recorder has had another.
    #[track_caller]
    #[must_use]
    pub fn with_recorder(self, recorder: &Recorder) -> Self {
        assert!(self.now().is_zero(), "this router has run: a recording must begin at the start");
        let (size, scale_factor) = (self.main_window().size(), self.main_window().scale_factor());
        let is_focused = self.main_window().window.focused.get();
        recorder.begin(&Header { size, scale_factor, is_focused, lists_frames: true });
        Self { recorder: Some(recorder.clone()), ..self }
    }

    pub(crate) fn window_by_number(&self, number: u32) -> Option<WindowId> {
        self.states.iter().find(|state| state.number == number).map(WindowState::id)
    }

    pub(super) fn record_event(&self, window: WindowId, event: &Event) {
        let Some(state) = self.recorder.as_ref().and_then(|_| self.window(window)) else { return };
        // Left out so that a replay stays open, to be looked at and carried on from.
        let drops_the_program = (window, event) == (WindowId::MAIN, &Event::Close)
            && !state.window.closing.is_guarded(self.requests());
        if !drops_the_program {
            self.record(|| What::Input { window: state.number, event: event.clone() });
        }
    }

    pub(super) fn record(&self, what: impl FnOnce() -> What) {
        if let Some(recorder) = self.running_recorder() {
            recorder.write(&Entry { time: self.now(), what: what() });
        }
    }

    pub(super) fn record_time(&self, time: Duration) {
        self.running_recorder().into_iter().for_each(|recorder| recorder.reach(time));
    }

    fn running_recorder(&self) -> Option<&Recorder> {
        self.recorder.as_ref().filter(|_| !self.is_done())
    }
}
