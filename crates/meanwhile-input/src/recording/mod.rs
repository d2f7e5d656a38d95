//! A window's input as a file of JSON Lines. `docs/recordings.md` defines the format.

mod accessibility;
mod capture;
mod error;
mod fields;
mod format;
mod lines;
mod names;
mod playback;
mod reader;
mod recorder;
mod window_numbers;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::IntoSig;
use meanwhile_core::hosting::{FrameClock, VirtualHost};
use meanwhile_picture::{Picture, Size};

use crate::router::Reply;
use crate::{Event, Router};
pub use error::{CutOff, RecordingError};
use format::{Entry, Header, What};
use playback::Playback;
use reader::Reader;
pub use recorder::Recorder;

/// How many answers of the clipboard are read ahead of the line that asks for them.
const MOST_PASTES: usize = 64;

/// A recording of a window's input, which is read as it is played.
///
/// This is for hosts. A test needs only [`Harness::replay`](crate::Harness::replay).
///
/// ```
/// use meanwhile_core::wait_for;
/// use meanwhile_input::{Recording, typed};
///
/// let file = r#"{"meanwhile": 1}
///               {"time": 2.5, "event": "text", "text": "hello"}"#;
/// let mut recording = Recording::new("greeting", file.as_bytes())?;
/// let mut router = recording.router(wait_for(typed()));
/// while let Some(time) = recording.next_time() {
///     recording.step(&mut router, time)?;
/// }
/// assert_eq!(router.result().unwrap(), "hello");
/// assert_eq!(router.now().as_millis(), 2500);
/// # Ok::<(), meanwhile_input::RecordingError>(())
/// ```
pub struct Recording {
    reader: Reader,
    header: Header,
    has_started: bool,
    next: Option<Entry>,
    /// What the clipboard answers on the way to `next`, and during it.
    pastes: Vec<Reply>,
    playback: Rc<Playback>,
}

impl Recording {
    /// Opens a file, and reads as far as its first event.
    ///
    /// # Errors
    ///
    /// If it cannot be read, does not begin as a recording does, or is of a newer version.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, RecordingError> {
        let name = path.as_ref().display().to_string();
        match File::open(path) {
            Ok(file) => Self::new(name, file),
            Err(cause) => Err(RecordingError::Read { name, cause }),
        }
    }

    /// Like [`open`](Self::open), for any stream. Messages call it by this `name`.
    ///
    /// # Errors
    ///
    /// As for `open`.
    pub fn new(
        name: impl Into<String>,
        stream: impl Read + 'static,
    ) -> Result<Self, RecordingError> {
        let (reader, header) = Reader::new(name.into(), Box::new(stream))?;
        let mut recording = Self {
            reader,
            header,
            has_started: false,
            next: None,
            pastes: Vec::new(),
            playback: Rc::default(),
        };
        recording.read_next()?;
        Ok(recording)
    }

    /// The logical size that the window had at the start.
    pub fn size(&self) -> Size {
        self.header.size
    }

    /// A router for `program` in the window that the recording starts with.
    pub fn router<R>(&self, program: impl IntoSig<Form = Picture, Output = R>) -> Router<R> {
        Router::new(program, self.header.size, self.header.scale_factor)
    }

    /// When the next [`step`](Self::step) is due, or `None` if all has been played.
    pub fn next_time(&self) -> Option<Duration> {
        if self.has_started { Some(self.next.as_ref()?.time) } else { Some(Duration::ZERO) }
    }

    /// Plays the next line if it is due by `time`, and returns whether it was. If it is due later,
    /// this lets the time pass. The frames are the recording's, so the host must give none.
    ///
    /// # Errors
    ///
    /// If the program fails, or the line after the one that was played is bad or cannot be read.
    /// The recording ends there.
    pub fn step<R>(
        &mut self,
        router: &mut Router<R>,
        time: Duration,
    ) -> Result<bool, RecordingError> {
        router.add_observer(self.playback.clone());
        self.playback.pastes.borrow_mut().extend(self.pastes.drain(..));
        if !std::mem::replace(&mut self.has_started, true) {
            if self.header.is_focused {
                router.with_own_budget(|router| router.feed(router.now(), Event::Focus(true)))?;
            }
            router.run_until_idle()?;
            return Ok(true);
        }
        let Some(due) = self.next_time() else { return Ok(false) };
        let frames = (!self.header.lists_frames).then(|| FrameClock::starting_at(Duration::ZERO));
        router.pass(due.min(time).saturating_sub(router.now()), frames)?;
        let Some(entry) = self.next.take_if(|_| due <= time) else { return Ok(false) };
        match entry.what {
            What::Input { window, event } => {
                if let Some(window) = self.playback.windows.window(window) {
                    router.with_own_budget(|router| router.feed_to(window, router.now(), event))?;
                }
            }
            What::Frame => router.with_own_budget(|router| router.frame(router.now()))?,
            What::LatePaste(paste, text) => {
                router.with_own_budget(|router| router.end_paste(router.now(), paste, text))?;
            }
            What::Paste(_) | What::End => {}
        }
        router.run_until_idle()?;
        self.playback.pastes.borrow_mut().clear();
        self.read_next().map(|()| true)
    }

    /// Where the file breaks off, if it does. Ask once all has been played.
    pub fn cut_off(&self) -> Option<CutOff> {
        let last_line = self.reader.cut_off_after(self.header.lists_frames)?;
        Some(CutOff { name: self.reader.name().into(), last_line })
    }

    /// A paste is written after the event that led to it, and is needed while that is played.
    fn read_next(&mut self) -> Result<(), RecordingError> {
        self.next = self.reader.next().transpose()?;
        let Some(Entry { time, what }) = &self.next else { return Ok(()) };
        if let What::Paste(reply) = what {
            self.pastes.push(reply.clone());
        }
        while self.pastes.len() < MOST_PASTES
            && let Some(reply) = self.reader.next_paste_at(*time)
        {
            self.pastes.push(reply);
        }
        Ok(())
    }
}

impl fmt::Debug for Recording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recording")
            .field("name", &self.reader.name())
            .field("next_time", &self.next_time())
            .finish_non_exhaustive()
    }
}
