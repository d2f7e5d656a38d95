use std::fmt;
use std::time::Duration;

/// Why a [`Forkable`](crate::Forkable) could not be copied. The original is unharmed.
///
/// Times are on the forkable's own clock.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForkError {
    /// It awaited a foreign future outside [`recorded`](crate::recorded), made a source from a
    /// stream, or read a subscription or forked something from outside itself. Earlier moments can
    /// still be reached.
    #[non_exhaustive]
    Unrecorded {
        /// When it did so.
        time: Duration,
    },
    /// The replay did something else than the original had done, or depends on the random order
    /// of a `select!`.
    #[non_exhaustive]
    Diverged {
        /// When the difference showed.
        time: Duration,
    },
    /// The log reached its limit. Earlier moments can still be reached.
    #[non_exhaustive]
    LogFull {
        /// The limit, in bytes.
        limit: usize,
    },
    /// The moment is not in this forkable's past.
    UnknownMoment,
    /// It was asked to fork from inside itself, half-way through an instant.
    Running,
}

impl fmt::Display for ForkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unrecorded { time } => write!(
                f,
                "at {time:?} the computation awaited a foreign future, or used something else that \
                 a replay could not repeat; wrap a future in `recorded`, make a stream's source \
                 outside the forkable, and subscribe inside it"
            ),
            Self::Diverged { time } => write!(
                f,
                "the replay diverged from the original at {time:?}; the computation depends on \
                 something that is not logged, such as the system clock, a random number or a \
                 `Cell` from outside, so get that through `recorded` or a `Var`; or on the order \
                 in which a `select!` polls its branches, so make that `biased`"
            ),
            Self::LogFull { limit } => write!(
                f,
                "the log reached its limit of {limit} bytes; raise it with `with_log_limit`, or \
                 rewind to an earlier moment"
            ),
            Self::UnknownMoment => f.write_str(
                "the moment is not in this forkable's past; use one taken from it, or from its \
                 original before the fork",
            ),
            Self::Running => f.write_str(
                "a forkable cannot be forked from inside itself; fork it from the code around it",
            ),
        }
    }
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for ForkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ForkError {}
