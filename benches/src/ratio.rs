//! The ratio of two figures, with how sure it is.

use std::{array, fmt};

use crate::Figure;
use crate::figure::{Quantity, sorted};
use crate::sampling::PASSES;

/// How many passes lie outside the interval at each end. The true median is below the sixth of 21
/// only if at most five are below it, which is as likely as five heads or fewer in 21 tosses: 1.3%.
/// So the interval holds it 97 times in 100, whatever the shape of the noise.
const OUTSIDE: usize = 5;
const _: () = assert!(PASSES == 21, "work out `OUTSIDE` again");

/// One figure divided by another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    /// Where its interval starts.
    pub low: f64,
    /// The median.
    pub middle: f64,
    /// Where its interval ends.
    pub high: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Met,
    Draw,
    Missed,
    Missing,
}

impl Ratio {
    /// Times are divided pass by pass, which cancels whatever slowed the whole of a pass.
    pub fn of(ours: &Figure, other: &Figure) -> Option<Self> {
        use Quantity::*;
        let ratio = match (&ours.quantity, &other.quantity) {
            (Missing, _) | (_, Missing) => return None,
            (Counted { value: a, .. }, Counted { value: b, .. }) => Self::exact(a / b),
            (Timed { contest, samples: a }, Timed { contest: same, samples: b })
                if contest == same =>
            {
                let all = sorted(array::from_fn(|pass| a[pass] / b[pass]));
                Self { low: all[OUTSIDE], middle: all[PASSES / 2], high: all[PASSES - 1 - OUTSIDE] }
            }
            _ => panic!("to compare {ours} with {other}, time them in one call of `Report::time`"),
        };
        ratio.middle.is_finite().then_some(ratio)
    }

    pub(crate) fn exact(value: f64) -> Self {
        Self { low: value, middle: value, high: value }
    }

    pub(crate) fn at_most(self, target: f64) -> Verdict {
        if self.high <= target {
            Verdict::Met
        } else if self.low <= target {
            Verdict::Draw
        } else {
            Verdict::Missed
        }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { low, middle, high } = *self;
        let decimals = if middle < 0.1 { 3 } else { 2 };
        write!(f, "{middle:.decimals$}")?;
        if low < high {
            write!(f, " ({low:.decimals$}–{high:.decimals$})")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times(contest: usize, time: impl Fn(f64) -> f64) -> Figure {
        Figure::timed("one", contest, array::from_fn(|pass| time(pass as f64)))
    }

    #[test]
    fn a_machine_that_slows_down_does_not_widen_the_interval() {
        let (ours, other) = (times(0, |pass| 1.0 + pass), times(0, |pass| 2.0 + 2.0 * pass));
        assert_eq!(Ratio::of(&ours, &other), Some(Ratio::exact(0.5)));
    }

    #[test]
    fn it_is_a_draw_when_the_interval_spans_the_target() {
        let ratio = Ratio::of(&times(0, |pass| 21.0 - pass), &times(0, |_| 10.0)).unwrap();
        assert_eq!(ratio.to_string(), "1.10 (0.60–1.60)");
        let verdicts = [0.59, 0.6, 1.59, 1.6].map(|target| ratio.at_most(target));
        assert_eq!(verdicts, [Verdict::Missed, Verdict::Draw, Verdict::Draw, Verdict::Met]);
    }

    #[test]
    #[should_panic = "time them in one call"]
    fn times_that_were_not_taken_in_turns_are_refused() {
        Ratio::of(&times(0, |_| 1.0), &times(1, |_| 1.0));
    }
}
