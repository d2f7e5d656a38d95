use std::fmt;
use std::time::Duration;

use crate::kernel::Root;
use crate::{Source, SourceId};

/// The exact set of what a program is waiting for. See [`Interpreter::requests`](crate::Interpreter::requests).
///
/// It displays as a tree, for finding out why a program does not go on:
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, Source, both, frame, timeout};
/// let login = Source::<String>::new().named("login");
/// let driver = Driver::react(both(timeout(Duration::from_secs(5), login.next()), frame()));
/// assert_eq!(driver.requests().to_string(), "\
/// program
/// ├─ in parallel
/// │  ├─ source login
/// │  └─ a timer with 5s left
/// └─ the next frame
/// ");
/// ```
#[derive(Clone, Copy)]
pub struct Requests<'a>(pub(super) Option<&'a Root>);

impl Requests<'_> {
    /// Whether something running awaits `source`.
    pub fn awaits<T: Clone + 'static>(self, source: &Source<T>) -> bool {
        self.0.is_some_and(|root| source.is_awaited_by(&root.program))
    }

    /// Every source that something running awaits. This walks the whole program.
    pub fn sources(self) -> Vec<SourceId> {
        self.0.map(Root::awaited_sources).unwrap_or_default()
    }

    /// Whether something running awaits a foreign future, such as a read from a file. A source that
    /// is made from a stream does not count, nor does a future that shares a `FuturesUnordered` with
    /// Meanwhile's own waits.
    pub fn awaits_foreign_future(self) -> bool {
        self.0.is_some_and(Root::awaits_foreign_future)
    }

    /// The earliest deadline.
    #[inline]
    pub fn deadline(self) -> Option<Duration> {
        self.0?.program.deadline().map(Duration::from_nanos)
    }

    /// Whether something running awaits a frame.
    #[inline]
    pub fn wants_frame(self) -> bool {
        self.0.is_some_and(|root| root.program.wants_frame())
    }

    /// Whether an instant is due without waiting: the first one, a foreign future's wake-up, or a
    /// write or send. A host must not block while this holds.
    #[inline]
    pub fn is_ready(self) -> bool {
        self.0.is_some_and(Root::is_ready)
    }
}

impl fmt::Debug for Requests<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Requests")
            .field("sources", &self.sources().len())
            .field("deadline", &self.deadline())
            .field("wants_frame", &self.wants_frame())
            .field("is_ready", &self.is_ready())
            .finish()
    }
}

impl fmt::Display for Requests<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.map_or_else(|| "program has ended\n".into(), Root::describe))
    }
}
