//! What can be wrong with a recording.

use std::{fmt, io};

/// Why input could not be recorded, or a recording could not be played.
///
/// Each `name` is that of the file. `Debug` gives the same sentence as `Display`.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum RecordingError {
    /// The recording could not be read.
    #[error("cannot read the recording {name} ({cause}): check its path and permissions")]
    #[non_exhaustive]
    Read {
        /// The file.
        name: String,
        /// What the system said.
        cause: io::Error,
    },

    /// A line is malformed, too long, earlier than the one before, or of a newer version.
    #[error("{name}, line {line}: {problem}")]
    #[non_exhaustive]
    Line {
        /// The file.
        name: String,
        /// Counted from 1.
        line: u64,
        /// What is wrong, and the way out.
        problem: String,
    },

    /// There is a file where the recording was to go. It is untouched.
    #[error("{name} exists, and a recording replaces nothing: delete it, or choose another name")]
    #[non_exhaustive]
    Exists {
        /// The file.
        name: String,
    },

    /// The recording could not be written. The lines before the failure can still be played.
    #[error(
        "cannot write the recording {name} ({cause}): record to a folder that exists, can be \
         written to and has room"
    )]
    #[non_exhaustive]
    Write {
        /// The file.
        name: String,
        /// What the system said.
        cause: io::Error,
    },

    /// Something occurred that no recording can hold. The lines before it can still be played.
    #[error("the recording {name} stops early, since its next line would be refused: {problem}")]
    #[non_exhaustive]
    Unrecordable {
        /// The file.
        name: String,
        /// What would be wrong with the line.
        problem: String,
    },

    /// The program that the recording was played to failed.
    #[error(transparent)]
    Program(#[from] meanwhile_core::ProgramError),
}

impl fmt::Debug for RecordingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A recording breaks off, as after a crash. That is no error, and `Display` gives the warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutOff {
    /// The file.
    pub name: String,
    /// The last whole line, counted from 1.
    pub last_line: u64,
}

impl fmt::Display for CutOff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, last_line } = self;
        write!(f, "{name} is cut off after line {last_line}, and was played up to there")
    }
}
