//! Why a program that ran as a task gave no result.

use std::fmt;

use crate::ProgramError;

/// Why a program gave no result.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// It was cancelled, or its runtime shut down.
    Cancelled,
    /// It panicked with this message. Other programs on its thread are unharmed.
    Panicked(String),
    /// The interpreter gave up on it.
    Failed(ProgramError),
    /// It was started on a current-thread runtime, which another thread then ran or dropped. A program
    /// cannot change threads, not even to be dropped, so it has been leaked.
    Moved,
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cancelled => f.write_str("the program was cancelled"),
            Self::Panicked(message) => write!(f, "the program panicked: {message}"),
            Self::Failed(error) => write!(f, "the program failed: {error}"),
            Self::Moved => f.write_str(
                "the program's current-thread runtime moved to another thread; \
                 keep it on one, or use a multi-thread runtime or a `Pool`",
            ),
        }
    }
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Stopped {}
