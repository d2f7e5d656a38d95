//! Turning what a router is given into the lines of a recording.

use std::rc::Rc;
use std::time::Duration;

use super::Recorder;
use super::format::{Entry, Header, What};
use super::window_numbers::WindowNumbers;
use crate::router::{Input, Observer, Reply};
use crate::{PasteNumber, Router, WindowId};

impl<R> Router<R> {
    /// Gives `recorder` every event, frame and answer of the clipboard.
    ///
    /// # Panics
    ///
    /// If time has passed for the router, or the recorder has had another.
    #[track_caller]
    #[must_use]
    pub fn with_recorder(mut self, recorder: &Recorder) -> Self {
        assert!(self.now().is_zero(), "this router has run: a recording must begin at the start");
        let (size, scale_factor) = (self.main_window().size(), self.main_window().scale_factor());
        let is_focused = self.main_window().window.focused.get();
        recorder.begin(&Header { size, scale_factor, is_focused, lists_frames: true });
        let capture = Capture { recorder: recorder.clone(), windows: WindowNumbers::default() };
        self.add_observer(Rc::new(capture));
        self
    }
}

struct Capture {
    recorder: Recorder,
    windows: WindowNumbers,
}

impl Observer for Capture {
    fn advancing(&self, time: Duration) {
        self.recorder.reach(time);
    }

    fn window_added(&self, window: WindowId) {
        self.windows.add(window);
    }

    fn window_removed(&self, window: WindowId) {
        self.windows.remove(window);
    }

    fn input(&self, Input { time, window, event, drops_the_program }: Input<'_>) {
        // That is left out so that a replay stays open, to be looked at and carried on from.
        if !drops_the_program && let Some(window) = self.windows.number_of(window) {
            self.recorder
                .write(&Entry { time, what: What::Input { window, event: event.clone() } });
        }
    }

    fn frame(&self, time: Duration) {
        self.recorder.write(&Entry { time, what: What::Frame });
    }

    fn pasted(&self, time: Duration, reply: &Reply) {
        self.recorder.write(&Entry { time, what: What::Paste(reply.clone()) });
    }

    fn paste_ended(&self, time: Duration, paste: PasteNumber, text: Option<&str>) {
        self.recorder.write(&Entry { time, what: What::LatePaste(paste, text.map(Into::into)) });
    }
}
