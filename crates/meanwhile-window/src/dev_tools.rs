//! What the environment asks of the tools for developers.

use std::cell::OnceCell;
use std::env;
use std::path::PathBuf;
use std::rc::Rc;

use meanwhile_input::{Recorder, Recording};

use crate::Result;

/// Printed when a window opens, since nothing in the window may show it.
pub(crate) const HINT: &str = "dev tools: F12 pauses and rewinds; MEANWHILE_RECORD=file records \
                               input, and MEANWHILE_REPLAY=file plays it";

#[derive(Default)]
pub(crate) struct DevTools {
    pub(crate) screenshot: Option<PathBuf>,
    pub(crate) replay: Option<Recording>,
    pub(crate) record: Option<RecordingFile>,
}

impl DevTools {
    pub(crate) fn from_env() -> Result<Self> {
        let path = |name| env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
        let file = |path| RecordingFile { path, recorder: Rc::default() };
        Ok(Self {
            screenshot: path("MEANWHILE_SCREENSHOT"),
            replay: path("MEANWHILE_REPLAY").map(Recording::open).transpose()?,
            record: path("MEANWHILE_RECORD").map(file),
        })
    }
}

/// It is made only when the program starts, so that a window that fails to open leaves no file in
/// the way of the next attempt. Clones are the same file.
#[derive(Clone)]
pub(crate) struct RecordingFile {
    path: PathBuf,
    recorder: Rc<OnceCell<Recorder>>,
}

impl RecordingFile {
    pub(crate) fn create(&self) -> Result<&Recorder> {
        let recorder = Recorder::create(&self.path)?;
        Ok(self.recorder.get_or_init(|| recorder))
    }

    pub(crate) fn finish(self) -> Result<()> {
        Ok(self.recorder.get().cloned().map_or(Ok(()), Recorder::finish)?)
    }
}

pub(crate) fn warn_if_cut_off(recording: &Recording) {
    if let Some(cut_off) = recording.cut_off() {
        eprintln!("warning: {cut_off}");
    }
}
