//! The one way in which the layers above a router follow what it does.

use std::rc::Rc;
use std::time::Duration;

use super::Router;
use crate::{Event, PasteNumber, WindowId};

/// Is told of all that reaches a running program from outside, just before the program sees it.
pub(crate) trait Observer {
    /// The program is about to run, as far as `time` at most.
    fn advancing(&self, _time: Duration) {}

    /// The router has this window from now on. Windows are told of oldest first.
    fn window_added(&self, window: WindowId);

    /// The window will never be open again.
    fn window_removed(&self, window: WindowId);

    /// An event has come to an open window.
    fn input(&self, _input: Input<'_>) {}

    fn frame(&self, _time: Duration) {}

    /// Gives the answer to a paste in place of the clipboard, or `None` to leave it to that.
    fn answer_paste(&self) -> Option<Reply> {
        None
    }

    fn pasted(&self, _time: Duration, _reply: &Reply) {}

    /// A paste that had to wait gets its text.
    fn paste_ended(&self, _time: Duration, _paste: PasteNumber, _text: Option<&str>) {}
}

/// What the clipboard says when it is read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reply {
    Text(Option<String>),
    Wait,
}

#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) time: Duration,
    pub(crate) window: WindowId,
    pub(crate) event: &'a Event,
    /// It closes the main window, and the program has no say in that.
    pub(crate) drops_the_program: bool,
}

impl<R> Router<R> {
    /// Tells `observer` of the present windows, and of all that follows. Adding one twice does
    /// nothing.
    pub(crate) fn add_observer(&mut self, observer: Rc<dyn Observer>) {
        if !self.observers.iter().any(|known| Rc::ptr_eq(known, &observer)) {
            for state in &self.states {
                observer.window_added(state.id());
            }
            self.observers.push(observer);
        }
    }

    pub(super) fn notify(&self, tell: impl Fn(&dyn Observer)) {
        for observer in self.observers.iter().filter(|_| !self.is_done()) {
            tell(&**observer);
        }
    }

    pub(super) fn notify_of_input(&self, window: WindowId, event: &Event) {
        self.notify(|observer| {
            let Some(state) = self.window(window) else { return };
            let drops_the_program = (window, event) == (WindowId::MAIN, &Event::Close)
                && !state.window.closing.is_guarded(self.requests());
            observer.input(Input { time: self.now(), window, event, drops_the_program });
        });
    }
}
