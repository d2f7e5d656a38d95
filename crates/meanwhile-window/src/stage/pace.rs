//! Keeping frames to the display's rate, which a software surface does not do by itself.

use std::time::{Duration, Instant};

/// For a display that does not say, or says something absurd.
const USUAL_HERTZ: f64 = 60.0;

pub(super) struct Pace {
    period: Duration,
    next_frame: Instant,
}

impl Pace {
    pub(super) fn new(now: Instant) -> Self {
        Self { period: period(None), next_frame: now }
    }

    pub(super) fn set_rate(&mut self, hertz: Option<f64>) {
        self.period = period(hertz);
    }

    pub(super) fn period(&self) -> Duration {
        self.period
    }

    pub(super) fn next_frame(&self) -> Instant {
        self.next_frame
    }

    /// A little lateness does not add up. A frame that was missed altogether is not made up for.
    pub(super) fn begin_frame(&mut self, now: Instant) {
        let is_on_beat = (self.next_frame..self.next_frame + self.period).contains(&now);
        self.next_frame = if is_on_beat { self.next_frame } else { now } + self.period;
    }
}

fn period(hertz: Option<f64>) -> Duration {
    let hertz = hertz.filter(|hertz| (10.0..=1000.0).contains(hertz));
    Duration::from_secs_f64(hertz.unwrap_or(USUAL_HERTZ).recip())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_frames_neither_drift_nor_bunch() {
        let (start, millis) = (Instant::now(), Duration::from_millis);
        let mut pace = Pace::new(start);
        pace.set_rate(Some(100.0));
        for (begins, next) in [(0, 10), (13, 20), (21, 30), (75, 85)] {
            pace.begin_frame(start + millis(begins));
            assert_eq!(pace.next_frame(), start + millis(next));
        }
    }

    #[test]
    fn an_absurd_rate_counts_as_the_usual_one() {
        for hertz in [0.0, f64::NAN, 1e9] {
            assert_eq!(period(Some(hertz)), period(Some(USUAL_HERTZ)));
        }
    }
}
