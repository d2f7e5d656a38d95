//! Trying again, after longer and longer pauses.

use std::time::Duration;

use crate::sleep;

/// The pauses of an exponential back-off: each is twice the last, up to a limit. It never ends.
///
/// It is an iterator, so `take` limits the retries and `map` adds jitter.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::Backoff;
/// let pauses = Backoff::new(Duration::from_secs(1), Duration::from_secs(5));
/// assert!(pauses.take(5).map(|pause| pause.as_secs()).eq([1, 2, 4, 5, 5]));
/// ```
#[derive(Clone, Debug)]
pub struct Backoff {
    shortest: Duration,
    longest: Duration,
    next: Duration,
}

impl Backoff {
    /// One whose first pause is `shortest`.
    ///
    /// # Panics
    ///
    /// If `shortest` is zero, or more than `longest`.
    #[track_caller]
    pub const fn new(shortest: Duration, longest: Duration) -> Self {
        assert!(!shortest.is_zero(), "a back-off cannot double a pause of zero");
        let is_in_order = shortest.as_nanos() <= longest.as_nanos();
        assert!(is_in_order, "a back-off takes its shortest pause first, and then its longest");
        Self { shortest, longest, next: shortest }
    }

    /// Gives the next pause, as `next` does.
    pub fn pause(&mut self) -> Duration {
        let pause = self.next;
        self.next = pause.saturating_mul(2).min(self.longest);
        pause
    }

    /// Starts from the shortest pause again, as after a success.
    pub fn reset(&mut self) {
        self.next = self.shortest;
    }
}

impl Iterator for Backoff {
    type Item = Duration;

    fn next(&mut self) -> Option<Duration> {
        Some(self.pause())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

/// Calls `attempt` until it succeeds, and sleeps for the next of `pauses` after each failure.
///
/// To give up at once on some errors, have `attempt` return them inside its `Ok`.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Backoff, Driver, now, retry};
/// let second = Duration::from_secs(1);
/// let dial = async move || if now() < 5 * second { Err("busy") } else { Ok(now()) };
/// let mut driver = Driver::react(retry(Backoff::new(second, 60 * second).take(5), dial));
/// assert_eq!(driver.advance(60 * second).result(), Some(&Ok(7 * second)));
/// ```
///
/// # Errors
///
/// That of the last attempt, when `pauses` has run out.
///
/// # Cancel safety
///
/// Dropping or freezing it does the same to the attempt or the pause that is under way.
pub async fn retry<T, E>(
    pauses: impl IntoIterator<Item = Duration>,
    mut attempt: impl AsyncFnMut() -> Result<T, E>,
) -> Result<T, E> {
    let mut pauses = pauses.into_iter();
    loop {
        let pause = match attempt().await {
            Ok(result) => return Ok(result),
            Err(error) => pauses.next().ok_or(error)?,
        };
        sleep(pause).await;
    }
}
