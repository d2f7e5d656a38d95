//! Finding the first time at which something holds, a bounded amount of work at a time.

use super::Interval;

/// Whole nanoseconds since a run started.
pub(crate) type Nanos = u64;

const MILLISECOND: Nanos = 1_000_000;
/// 146 years. What has not happened by then never does.
const HORIZON: Nanos = 1 << 62;
/// After this many questions a search pauses, provided that it has covered a `STRIDE`.
const QUESTIONS: u32 = 256;
const STRIDE: Nanos = 100 * MILLISECOND;
/// After this many it takes the intervals to be of no use, and samples for a while.
const MOST_QUESTIONS: u32 = 16_384;
const SAMPLES: u32 = 1_000;

pub(crate) fn seconds(time: Nanos) -> f64 {
    time as f64 / 1e9
}

#[derive(Clone, Copy)]
pub(crate) enum Question {
    /// Does it hold in this span?
    During(Interval),
    /// The same for a single nanosecond, where all but `No` counts as yes.
    Finally(Interval),
    /// Going by samples at these two times, has it come to hold? All but `No` counts as yes.
    Between(Nanos, Nanos),
}

impl Question {
    pub(crate) fn span(self) -> Interval {
        match self {
            Self::During(span) | Self::Finally(span) => span,
            Self::Between(from, to) => Interval::new(seconds(from), seconds(to)),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    No,
    Perhaps,
    Throughout,
}

impl Verdict {
    pub(crate) fn perhaps_if(condition: bool) -> Self {
        if condition { Self::Perhaps } else { Self::No }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Finding {
    At(Nanos),
    NotBefore(Nanos),
    Never,
}

/// Sweeps forwards with a span that doubles when it is ruled out, and halves when it is not.
pub(crate) struct Search {
    from: Nanos,
    width: Nanos,
}

impl From<Nanos> for Search {
    fn from(from: Nanos) -> Self {
        Self { from, width: 1 << 24 }
    }
}

impl Search {
    pub(crate) fn advance(&mut self, mut judge: impl FnMut(Question) -> Verdict) -> Finding {
        let start = self.from;
        for asked in 0..MOST_QUESTIONS {
            if self.from >= HORIZON {
                return Finding::Never;
            }
            if asked >= QUESTIONS && self.from - start >= STRIDE {
                return Finding::NotBefore(self.from);
            }
            let to = self.from + self.width;
            let span = Interval::new(seconds(self.from), seconds(to));
            match judge(Question::During(span)) {
                Verdict::Throughout => return Finding::At(self.from),
                Verdict::No => (self.from, self.width) = (to, self.width * 2),
                Verdict::Perhaps if self.width > 1 => self.width /= 2,
                Verdict::Perhaps if judge(Question::Finally(span)) == Verdict::No => self.from = to,
                Verdict::Perhaps => return Finding::At(to),
            }
        }
        self.sample(|from, to| judge(Question::Between(from, to)) != Verdict::No)
    }

    fn sample(&mut self, mut comes_to_hold: impl FnMut(Nanos, Nanos) -> bool) -> Finding {
        for _ in 0..SAMPLES {
            let mut to = self.from + MILLISECOND;
            if comes_to_hold(self.from, to) {
                while to - self.from > 1 {
                    let middle = self.from.midpoint(to);
                    if comes_to_hold(self.from, middle) { to = middle } else { self.from = middle }
                }
                return Finding::At(to);
            }
            self.from = to;
        }
        Finding::NotBefore(self.from)
    }
}
