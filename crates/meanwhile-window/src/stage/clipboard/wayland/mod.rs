//! The clipboard of Wayland, by the core protocol, which every compositor has.
//!
//! That protocol serves only the client that has the keyboard, so this shares the host's connection.
//! It has a queue and a thread of its own, because no host wakes for events that are not its own.

mod display;
mod seat;
mod selection;

use std::task::Poll;
use std::thread::{self, JoinHandle};

use meanwhile_input::{PasteNumber, SlowClipboard};
use wayland_client::{Connection, QueueHandle};

use self::selection::{Request, Selection};
use crate::stage::pastes::Answers;
use crate::stage::surface::NativeWindow;

pub(super) struct WaylandClipboard {
    queue: QueueHandle<Selection>,
    connection: Connection,
    thread: Option<JoinHandle<()>>,
    answers: Answers,
    /// Declared last: it keeps the display open for all the rest.
    _window: NativeWindow,
}

impl WaylandClipboard {
    /// `None` unless the window is on Wayland. Call it before the window is first drawn: a
    /// compositor tells of the clipboard as it gives the focus, and need not tell again.
    pub(super) fn new(window: &NativeWindow, answers: &Answers) -> Option<Self> {
        let connection = display::share(window)?;
        let (mut events, mut selection) = (connection.new_event_queue(), Selection::default());
        let queue = events.handle();
        connection.display().get_registry(&queue, ());
        events.roundtrip(&mut selection).ok()?;
        let serve = move || {
            while !selection.is_closed() && events.blocking_dispatch(&mut selection).is_ok() {}
            // Events for what has just been released must find it still there.
            _ = events.roundtrip(&mut selection);
        };
        let thread = thread::Builder::new().name("meanwhile clipboard".into()).spawn(serve).ok()?;
        let (answers, _window) = (answers.clone(), window.clone());
        Some(Self { queue, connection, thread: Some(thread), answers, _window })
    }

    /// The request reaches the thread by way of the compositor. So it comes after every event that
    /// the program can have seen, such as the key that led to it.
    fn request(&self, request: Request) {
        self.connection.display().sync(&self.queue, request);
        // If the socket is full the host flushes it later, and if it is broken the host says so.
        _ = self.connection.flush();
    }
}

impl SlowClipboard for WaylandClipboard {
    fn begin_read(&mut self, paste: PasteNumber) -> Poll<Option<String>> {
        self.answers.ask(paste, |answer| self.request(Request::Paste(answer)))
    }

    fn write(&mut self, text: String) {
        self.request(Request::Copy(text.into()));
    }
}

impl Drop for WaylandClipboard {
    fn drop(&mut self) {
        self.request(Request::Close);
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}
