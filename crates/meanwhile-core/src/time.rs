//! Timers, frames and the clock.

use std::fmt;
use std::panic::Location;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use crate::clock::{Nanos, nanos};
use crate::kernel::{self, Origin, Wait};
use crate::{Sig, repeat};

/// Waits for exactly `time`, counted from when it is first polled.
///
/// It ends in an instant whose time is the deadline, however late the host is, so a loop of sleeps
/// never drifts. Equal deadlines tie: they share an instant, which comes before input of the same
/// time. `sleep(Duration::ZERO)` ends in a later instant at the same time, after any writes and
/// sends.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, now, sleep};
/// let mut driver = Driver::react(async {
///     sleep(Duration::from_millis(10)).await;
///     now()
/// });
/// assert_eq!(driver.advance(Duration::from_secs(1)).result(), Some(&Duration::from_millis(10)));
/// ```
///
/// # Cancel safety
///
/// Dropping it withdraws the deadline, so a loop that makes a new `sleep` for each race starts from
/// zero each time. Freezing it stops its clock, and it waits for the rest of `time` once it is
/// resumed.
#[track_caller]
pub fn sleep(time: Duration) -> Sleep {
    Sleep { wait: Wait::default(), time: nanos(time), origin: Location::caller() }
}

/// Waits for the next frame, and gives the time that it waited, leaving out any spent frozen.
///
/// All that await a frame tie. A host produces frames only while something awaits one.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, frame};
/// let gap = Duration::from_millis(16);
/// assert_eq!(Driver::react(frame()).advance(gap).frame().result(), Some(&gap));
/// ```
///
/// # Cancel safety
///
/// Dropping it loses the time that it has waited, because a new one counts from its own start.
/// Freezing it keeps that time. It asks for no frames while it is frozen or once it is dropped.
pub fn frame() -> Frame {
    Frame(Wait::default())
}

/// The time since the signal started: zero at once, and then on every frame. It never ends.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{Driver, elapsed};
/// let gap = Duration::from_millis(16);
/// let mut driver = Driver::new(elapsed());
/// assert_eq!(driver.advance(gap).frame().advance(gap).frame().emissions(), [0 * gap, gap, 2 * gap]);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn elapsed() -> Sig<Duration> {
    repeat(frame).scan(Duration::ZERO, Duration::saturating_add)
}

/// The time of the current instant since the program started, less any time that the calling
/// computation has spent frozen.
///
/// # Panics
///
/// Outside a running program.
#[track_caller]
pub fn now() -> Duration {
    Duration::from_nanos(kernel::local_time())
}

/// The future of [`sleep`].
///
/// # Cancel safety
///
/// Dropping it withdraws the deadline, and loses the time that it has waited. Freezing it keeps
/// that time and stops its clock.
#[must_use = "a timer does not start until it is awaited"]
pub struct Sleep {
    wait: Wait,
    time: Nanos,
    origin: Origin,
}

impl Future for Sleep {
    type Output = ();

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let this = self.get_mut();
        this.wait.timer(this.time, this.origin, cx)
    }
}

impl fmt::Debug for Sleep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sleep").field(&Duration::from_nanos(self.time)).finish()
    }
}

/// The future of [`frame`].
///
/// # Cancel safety
///
/// Dropping it withdraws the request, and loses the time that it has waited. Freezing it keeps that
/// time, and it misses the frames that come meanwhile.
#[must_use = "a frame is not requested until this is awaited"]
pub struct Frame(Wait);

impl Future for Frame {
    type Output = Duration;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Duration> {
        self.0.frame(cx).map(Duration::from_nanos)
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Frame")
    }
}
