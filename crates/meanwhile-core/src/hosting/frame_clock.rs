//! When frames come, where there is no display to set the pace.

use std::time::Duration;

use crate::Requests;

const FRAMES_A_SECOND: u32 = 60;

/// Sixty beats a second. A frame comes on the first beat after the program has asked for one.
#[derive(Clone, Copy, Debug)]
pub struct FrameClock {
    origin: Duration,
    /// How long sixty beats take. One beat need not be a whole number of nanoseconds.
    cycle: Duration,
    /// The beat that the program is waiting for.
    awaited: Option<Duration>,
}

impl FrameClock {
    /// A clock whose every sixtieth beat is a whole number of seconds after `origin`.
    pub fn starting_at(origin: Duration) -> Self {
        Self { origin, cycle: Duration::from_secs(1), awaited: None }
    }

    /// A clock whose beats are all exactly `period` apart.
    pub fn with_period(period: Duration) -> Self {
        Self { cycle: period * FRAMES_A_SECOND, ..Self::starting_at(Duration::ZERO) }
    }

    /// The first beat that is later than `time`.
    pub fn beat_after(&self, time: Duration) -> Duration {
        let (beats, cycle) = (u128::from(FRAMES_A_SECOND), self.cycle.as_nanos());
        let earliest = time.saturating_sub(self.origin).as_nanos() + 1;
        let nanos = (earliest * beats).div_ceil(cycle) * cycle / beats;
        self.origin.saturating_add(Duration::from_nanos_u128(nanos.min(Duration::MAX.as_nanos())))
    }

    /// When the host must next run the program, for a frame or for a deadline.
    pub fn next_due(&mut self, now: Duration, requests: Requests<'_>) -> Option<Duration> {
        let beat = || self.awaited.unwrap_or_else(|| self.beat_after(now));
        self.awaited = requests.wants_frame().then(beat);
        self.awaited.into_iter().chain(requests.deadline()).min()
    }

    /// Whether the beat that [`next_due`](Self::next_due) chose has come by `now`.
    pub fn is_frame_due(&self, now: Duration) -> bool {
        self.awaited.is_some_and(|beat| beat <= now)
    }

    /// The host is giving the frame that was due, so the next one waits for a later beat.
    pub fn begin_frame(&mut self) {
        self.awaited = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beats_are_rounded_down_and_do_not_drift() {
        let origin = Duration::from_millis(7);
        let (clock, mut time) = (FrameClock::starting_at(origin), origin);
        for beats in 1..=600 {
            let beat = origin + Duration::from_secs(beats) / 60;
            assert_eq!(clock.beat_after(beat - Duration::from_nanos(1)), beat);
            time = clock.beat_after(time);
            assert_eq!(time, beat);
        }
        assert_eq!(clock.beat_after(Duration::MAX), Duration::MAX);
    }

    #[test]
    fn a_period_is_kept_to_the_nanosecond() {
        let period = Duration::from_nanos(16_666_667);
        let clock = FrameClock::with_period(period);
        for beats in 0..600 {
            assert_eq!(clock.beat_after(period * beats), period * (beats + 1));
        }
    }
}
