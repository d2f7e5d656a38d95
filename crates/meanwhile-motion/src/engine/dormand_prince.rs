//! One step of the Runge-Kutta pair of orders 5 and 4 by Dormand and Prince, with its dense output
//! of order 4.

/// The error allowed in a step, relative to one plus a component's magnitude.
pub(super) const TOLERANCE: f64 = 1e-9;

const TIMES: [f64; 6] = [1.0 / 5.0, 3.0 / 10.0, 4.0 / 5.0, 8.0 / 9.0, 1.0, 1.0];
const WEIGHTS: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];
const DENSE: [f64; 7] = [
    -12715105075.0 / 11282082432.0,
    0.0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0,
];

/// One component of a step that is being tried.
#[derive(Clone, Copy, Default)]
pub(super) struct Trial {
    pub(super) start: f64,
    /// Its value at the stage in hand, and at last at the end of the step.
    pub(super) value: f64,
    /// Its rate at each stage. The first is at the start, and the last at the end.
    pub(super) rates: [f64; 7],
}

impl Trial {
    #[inline(always)]
    fn weighted(&self, weights: &[f64]) -> f64 {
        weights.iter().zip(&self.rates).fold(-0.0, |sum, (weight, rate)| sum + weight * rate)
    }

    /// Its course as a polynomial in the fraction of the step, constant term first.
    #[inline]
    pub(super) fn polynomial(&self, size: f64) -> [f64; 5] {
        let (change, bulge) = (self.value - self.start, size * self.weighted(&DENSE));
        let (first, last) = (size * self.rates[0], size * self.rates[6]);
        let square = 3.0 * change - 2.0 * first - last + bulge;
        [self.start, first, square, first + last - 2.0 * change - 2.0 * bulge, bulge]
    }
}

/// The right-hand side of a system.
pub(super) trait Field {
    /// Sets the rates of `stage` from the values.
    fn evaluate(&mut self, time: f64, trials: &mut [Trial], stage: usize);
}

/// Tries a step, and returns its error as a multiple of what is allowed. It is infinite if any
/// number is not finite.
#[inline(always)]
pub(super) fn attempt(field: &mut impl Field, trials: &mut [Trial], time: f64, size: f64) -> f64 {
    // Unrolled, so that each stage's weights are constants.
    macro_rules! stages {
        ($($stage:literal)*) => {$(
            for trial in &mut *trials {
                trial.value = trial.start + size * trial.weighted(WEIGHTS[$stage]);
            }
            field.evaluate(time + TIMES[$stage] * size, trials, $stage + 1);
        )*};
    }
    stages!(0 1 2 3 4 5);
    trials.iter().fold(0.0, |worst, trial| {
        let allowed = TOLERANCE * (1.0 + trial.start.abs().max(trial.value.abs()));
        let error = (size * trial.weighted(&ERROR)).abs() / allowed;
        // The margin keeps the polynomial finite too.
        if trial.value.abs() < 1e300 && !error.is_nan() { error.max(worst) } else { f64::INFINITY }
    })
}

/// The size to try after a step of `size` with `error`.
#[inline]
pub(super) fn resize(size: f64, error: f64) -> f64 {
    size * (0.9 * error.powf(-0.2)).clamp(0.2, 5.0)
}
