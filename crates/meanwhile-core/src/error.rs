use std::fmt;
use std::panic::Location;
use std::time::Duration;

/// Why an [`Interpreter`](crate::Interpreter) refused to go on.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProgramError {
    /// A loop went round more than [`Limits::turns`](crate::Limits::turns) times in one instant.
    #[non_exhaustive]
    Runaway {
        /// Where the loop was made.
        origin: &'static Location<'static>,
        /// The limit that it passed.
        limit: u32,
    },
    /// More than [`Limits::rounds`](crate::Limits::rounds) instants in a row each asked for
    /// another at the same time.
    #[non_exhaustive]
    Unsettled {
        /// The writes, sends and zero sleeps of the last rounds.
        origins: Vec<&'static Location<'static>>,
        /// The limit that it passed.
        limit: u32,
    },
    /// A shared signal read itself, directly or through others.
    #[non_exhaustive]
    Cycle {
        /// Where the signal was shared.
        origin: &'static Location<'static>,
    },
    /// A speed given to [`Sig::at_speed`](crate::Sig::at_speed) was negative, infinite or NaN.
    #[non_exhaustive]
    BadSpeed {
        /// Where `at_speed` was called.
        origin: &'static Location<'static>,
    },
    /// The host gave a time before one that it had already given. The program is unharmed.
    #[non_exhaustive]
    TimeReversed {
        /// The interpreter's time.
        now: Duration,
        /// The earlier time.
        given: Duration,
    },
}

impl fmt::Display for ProgramError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Runaway { origin, limit } => write!(
                f,
                "the loop at {origin} went round more than {limit} times without waiting; make it \
                 await an event, a timer or a frame, or raise `Limits::turns`"
            ),
            Self::Unsettled { origins, limit } => {
                let places: Vec<_> = origins.iter().map(ToString::to_string).collect();
                write!(
                    f,
                    "feedback through {} did not settle in {limit} instants; stop writing when the \
                     value is unchanged (see `dedup`), let time pass, or raise `Limits::rounds`",
                    places.join(" and ")
                )
            }
            Self::Cycle { origin } => write!(
                f,
                "the signal shared at {origin} reads itself; close the loop with a `Var`, whose \
                 writes occur in the next instant"
            ),
            Self::BadSpeed { origin } => write!(
                f,
                "the speed at {origin} was negative, infinite or NaN; use 0 to pause, and a \
                 `Forkable` to go back in time"
            ),
            Self::TimeReversed { now, given } => write!(
                f,
                "the interpreter is at {now:?} and cannot go back to {given:?}; take times from a \
                 monotonic clock"
            ),
        }
    }
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for ProgramError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ProgramError {}
