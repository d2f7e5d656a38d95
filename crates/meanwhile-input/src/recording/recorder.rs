//! Writing a recording.

use std::cell::RefCell;
use std::fmt;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::RecordingError;
use super::fields::{Fields, Problem};
use super::format::{Entry, Header, What};
use super::lines::LONGEST_LINE;

/// Writes down all that a router is given. Clones are the same recorder.
///
/// Each line is written before the program sees its event, so a crash loses none. If one cannot be
/// written, the recording stops with a warning on standard error, and the program goes on.
///
/// ```
/// use meanwhile_core::wait_for;
/// use meanwhile_input::{Harness, Recorder, Router, typed};
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("answer.jsonl");
///
/// let recorder = Recorder::create(&path)?;
/// let router = Router::new(wait_for(typed()), (800.0, 600.0), 1.0).with_recorder(&recorder);
/// Harness::from(router).type_text("y");
/// recorder.finish()?;
/// assert_eq!(Harness::replay(wait_for(typed()), &path)?.result().unwrap(), "y");
/// # Ok::<(), meanwhile_input::RecordingError>(())
/// ```
#[derive(Clone)]
pub struct Recorder(Rc<RefCell<Writer>>);

struct Writer {
    name: String,
    /// `None` once the recording has ended or failed.
    stream: Option<Box<dyn Write>>,
    failure: Option<RecordingError>,
    /// The latest time that the router has set out for, once it has begun.
    time: Option<Duration>,
}

impl Recorder {
    /// A recorder that writes to a new file.
    ///
    /// # Errors
    ///
    /// If the file exists, or cannot be made.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, RecordingError> {
        let name = path.as_ref().display().to_string();
        match File::create_new(path) {
            Ok(file) => Ok(Self::new(name, file)),
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
                Err(RecordingError::Exists { name })
            }
            Err(cause) => Err(RecordingError::Write { name, cause }),
        }
    }

    /// A recorder that writes to any stream. Messages call it by this `name`.
    pub fn new(name: impl Into<String>, stream: impl Write + 'static) -> Self {
        let stream = Some(Box::new(stream) as _);
        Self(Rc::new(RefCell::new(Writer { name: name.into(), stream, failure: None, time: None })))
    }

    /// Writes the time at which the recording ends. Dropping the last clone does so too.
    ///
    /// # Errors
    ///
    /// If this or any earlier line could not be written.
    pub fn finish(self) -> Result<(), RecordingError> {
        let mut writer = self.0.borrow_mut();
        writer.end();
        writer.failure.take().map_or(Ok(()), Err)
    }

    #[track_caller]
    pub(super) fn begin(&self, header: &Header) {
        let mut writer = self.0.borrow_mut();
        let has_begun = writer.time.replace(Duration::ZERO).is_some();
        assert!(!has_begun, "this recorder has had a router: make another for each");
        writer.write(header.encode(), Header::decode);
    }

    pub(super) fn reach(&self, time: Duration) {
        let latest = &mut self.0.borrow_mut().time;
        *latest = Some(time).max(*latest);
    }

    pub(super) fn write(&self, entry: &Entry) {
        self.0.borrow_mut().write(entry.encode(), Entry::decode);
    }
}

impl Writer {
    fn write<T>(&mut self, line: String, decode: fn(Fields<'_>) -> Result<T, Problem>) {
        let Some(stream) = &mut self.stream else { return };
        let name = || self.name.clone();
        let written = match check(&line, decode) {
            Ok(()) => (stream.write_all((line + "\n").as_bytes()).and_then(|()| stream.flush()))
                .map_err(|cause| RecordingError::Write { name: name(), cause }),
            Err(problem) => Err(RecordingError::Unrecordable { name: name(), problem }),
        };
        if let Err(failure) = written {
            eprintln!("warning: {failure}");
            (self.stream, self.failure) = (None, Some(failure));
        }
    }

    fn end(&mut self) {
        if let Some(time) = self.time {
            self.write(Entry { time, what: What::End }.encode(), Entry::decode);
        }
        self.stream = None;
    }
}

/// Nothing is written that could not be played, such as a position that is NaN.
fn check<T>(line: &str, decode: fn(Fields<'_>) -> Result<T, Problem>) -> Result<(), Problem> {
    if line.len() > LONGEST_LINE {
        return Err(format!("it is longer than {} MiB", LONGEST_LINE >> 20));
    }
    let value = serde_json::from_str(line).map_err(|error| error.to_string())?;
    Fields::of(&value).and_then(decode).map(drop)
}

/// A panic thus leaves a recording that reaches the instant of the panic.
impl Drop for Writer {
    fn drop(&mut self) {
        self.end();
    }
}

impl fmt::Debug for Recorder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recorder").field(&self.0.borrow().name).finish()
    }
}
