//! Letting time pass without waiting for it.

use std::thread;
use std::time::{Duration, Instant};

use meanwhile_core::ProgramError;

use super::Router;

/// The rate of frames in virtual time.
const FRAMES_A_SECOND: u32 = 60;

/// How often foreign futures may wake each other before virtual time moves on regardless.
const MOST_WAKE_ROUNDS: usize = 10_000;

impl<R> Router<R> {
    /// Lets `duration` pass in virtual time, which takes none. Each deadline is an instant, and
    /// there is a frame every 60th of a second since the start while one is awaited.
    pub fn play(&mut self, duration: Duration) -> Result<(), ProgramError> {
        self.pass(duration, true)
    }

    /// Blocks until the program [awaits no foreign future](meanwhile_core::Requests::awaits_foreign_future),
    /// or for `limit` of real time, and returns whether it was the first. No virtual time passes.
    pub fn wait_for_io(&mut self, limit: Duration) -> Result<bool, ProgramError> {
        let start = Instant::now();
        loop {
            self.play(Duration::ZERO)?;
            // In this order, since a wake-up turns the first into the second.
            let is_busy = self.requests().awaits_foreign_future() || self.requests().is_ready();
            if !is_busy || start.elapsed() >= limit {
                return Ok(!is_busy);
            }
            // The waker is the host's, so this looks again and does not wait for it.
            thread::sleep(Duration::from_millis(1));
        }
    }

    pub(crate) fn pass(
        &mut self,
        duration: Duration,
        has_frames: bool,
    ) -> Result<(), ProgramError> {
        let (mut time, end) = (self.now(), self.now().saturating_add(duration));
        loop {
            for _ in 0..MOST_WAKE_ROUNDS {
                self.advance(self.now())?;
                if !self.requests().is_ready() && !self.awaits_clipboard() {
                    break;
                }
            }
            if time == end {
                return Ok(());
            }
            let frame = (has_frames && self.requests().wants_frame()).then(|| frame_after(time));
            time = frame.into_iter().chain(self.requests().deadline()).fold(end, Ord::min);
            if frame == Some(time) {
                self.frame(time)?;
            } else {
                self.advance(time)?;
            }
        }
    }
}

fn frame_after(time: Duration) -> Duration {
    let second = Duration::from_secs(time.as_secs());
    let frames = (1..=FRAMES_A_SECOND).map(|n| Duration::from_secs(n.into()) / FRAMES_A_SECOND);
    frames.map(|offset| second.saturating_add(offset)).find(|&frame| frame > time).unwrap_or(time)
}
