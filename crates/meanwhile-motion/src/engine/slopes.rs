//! Rates that are linear in the unknowns, as those of springs, falls and decays are.

use super::dormand_prince::Trial;
use super::tape::Operation;
use super::{Code, Register, Tape};

/// In a larger system the matrix would be mostly zeros.
const MOST_UNKNOWNS: usize = 4;

/// The constant Jacobian of a system, with a row for each rate.
pub(super) struct Slopes(Box<[f64]>);

impl Slopes {
    /// `None` unless the rates are linear. The tape must not read the time.
    pub(super) fn of(tape: &Tape, wires: &[(Register, Register)]) -> Option<Self> {
        let count = wires.len();
        if count > MOST_UNKNOWNS || !tape.blocks.is_empty() {
            return None;
        }
        let (values, mut matrix) = (&tape.registers.low, vec![0.0; count * count]);
        for column in 0..count {
            // The slope of each register along one unknown, or `None` for a constant.
            let mut slopes = vec![None; values.len()];
            for (index, &(unknown, _)) in wires.iter().enumerate() {
                slopes[unknown] = Some(f64::from(index == column));
            }
            for &Operation { code, operands, result } in &tape.operations {
                let [a, b, c] = operands.map(|at| (values[at as usize], slopes[at as usize]));
                let [a, b] = match (code, a, b) {
                    (Code::Add | Code::Sub | Code::Neg, (_, a), (_, b)) => {
                        [a, b].map(|slope| slope.unwrap_or(0.0))
                    }
                    (Code::Mul | Code::MulAdd, (factor, None), (_, Some(b))) => [factor, b],
                    (Code::Mul | Code::Div, (_, Some(a)), (factor, None)) => [a, factor],
                    _ => return None,
                };
                slopes[result as usize] = Some(code.apply(a, b, c.1.unwrap_or(0.0)));
            }
            for (row, &(_, rate)) in wires.iter().enumerate() {
                matrix[row * count + column] = slopes[rate].unwrap_or(0.0);
            }
        }
        matrix.iter().all(|slope| slope.is_finite()).then(|| Self(matrix.into()))
    }

    /// Sets the rates of `stage` from those at the start of the step, and how far the values have
    /// come since. Going by differences loses no precision far from the origin.
    #[inline(always)]
    pub(super) fn evaluate(&self, trials: &mut [Trial], stage: usize) {
        let count = trials.len();
        let matrix = &self.0[..count * count];
        for row in 0..count {
            let terms = matrix[row * count..].iter().zip(&*trials);
            trials[row].rates[stage] = terms.fold(trials[row].rates[0], |rate, (slope, trial)| {
                rate + slope * (trial.value - trial.start)
            });
        }
    }
}
