//! Choosing the steps of a solution, and where they end.
//!
//! Each step follows from the one before it alone. So a solution is the same wherever it is sampled,
//! and can be taken up again from a copy of any step.

use super::dormand_prince::{Field, TOLERANCE, Trial, attempt, resize};
use super::slopes::Slopes;
use super::{Interval, Pass, Register, Tape};
use crate::{Breakdown, BreakdownCause};

const FIRST_SIZE: f64 = 0.01;
/// Error control cannot see a pulse that falls between the stages of a step.
const LONGEST_WITH_TIME: f64 = 1.0 / 32.0;
/// Across a jump in the rate, the estimate of the error is too low by about this much.
const JUMP_MARGIN: f64 = 100.0;
/// A system is given up when this many attempts cover less than `LEAST_PROGRESS` seconds.
const ATTEMPTS: u32 = 2_000;
const LEAST_PROGRESS: f64 = 0.04;
/// A step takes its first rates from the step before, except at a multiple of this. There the tape
/// gives them afresh, so that the rounding of [`Slopes`] does not add up.
const REFRESH: u64 = 32;
/// A component is calm while it stays this close to one value, relative to one plus its magnitude.
const CALM: f64 = 100.0 * TOLERANCE;
const LEAST_CALM_TIME: f64 = 0.25;

#[derive(Clone, Copy)]
pub(super) struct Component {
    polynomial: [f64; 5],
    end: f64,
    end_rate: f64,
    calm_at: f64,
}

/// The solution from `start` up to `end`. The last step is constant, and has no end.
#[derive(Clone)]
pub(super) struct Step {
    pub(super) start: f64,
    pub(super) end: f64,
    per_second: f64,
    components: Box<[Component]>,
    /// Zero for the empty step that holds the initial values.
    pub(super) index: u64,
    next_size: f64,
    origin: f64,
    calm_since: f64,
    has_moved: bool,
    attempts: u32,
    attempts_since: f64,
    pub(super) cause: Option<BreakdownCause>,
}

impl Step {
    pub(super) fn initial(time: f64, values: impl Iterator<Item = f64>) -> Self {
        let component = |end| Component {
            polynomial: [end, 0.0, 0.0, 0.0, 0.0],
            end,
            end_rate: 0.0,
            calm_at: end,
        };
        Self {
            start: time,
            end: time,
            per_second: 0.0,
            components: values.map(component).collect(),
            index: 0,
            next_size: FIRST_SIZE,
            origin: time,
            calm_since: time,
            has_moved: false,
            attempts: 0,
            attempts_since: time,
            cause: None,
        }
    }

    /// The initial step of a new solution that sets out from this one at `time`.
    pub(super) fn restarted(&self, time: f64) -> Self {
        Self { has_moved: self.has_moved, ..Self::initial(time, self.values(time)) }
    }

    pub(super) fn is_last(&self) -> bool {
        self.end == f64::INFINITY
    }

    #[inline]
    pub(super) fn values(&self, time: f64) -> impl Iterator<Item = f64> {
        let x = self.fraction(time);
        self.components.iter().map(move |&Component { polynomial: [a, b, c, d, e], .. }| {
            a + x * (b + x * (c + x * (d + x * e)))
        })
    }

    /// Encloses [`values`](Self::values) over the part of `span` that is in the step.
    pub(super) fn bounds(&self, span: Interval) -> impl Iterator<Item = Interval> {
        let x = Interval::new(
            self.fraction(span.low.max(self.start)),
            self.fraction(span.high.min(self.end)),
        );
        self.components.iter().map(move |component| {
            let [a, b, c, d, e] = component.polynomial.map(Interval::point);
            a + x * (b + x * (c + x * (d + x * e)))
        })
    }

    pub(super) fn report(&self, pass: &mut Pass) {
        pass.integrates |= !self.is_last();
        if let Some(cause) = self.cause {
            pass.breakdown = Some(Breakdown { cause, time: self.start });
        }
    }

    /// Becomes the last step.
    pub(super) fn finish(&mut self, cause: Option<BreakdownCause>) {
        (self.start, self.end, self.per_second, self.cause) = (self.end, f64::INFINITY, 0.0, cause);
        for component in &mut self.components {
            component.polynomial = [component.end, 0.0, 0.0, 0.0, 0.0];
        }
    }

    #[inline]
    fn fraction(&self, time: f64) -> f64 {
        (time.min(f64::MAX) - self.start) * self.per_second
    }
}

/// The compiled rates of a system.
pub(super) struct Stepper {
    pub(super) tape: Tape,
    /// The registers of each component's value and of its rate.
    pub(super) wires: Box<[(Register, Register)]>,
    pub(super) slopes: Option<Slopes>,
    pub(super) reads_time: bool,
    pub(super) has_jumps: bool,
}

impl Field for Stepper {
    #[inline(always)]
    fn evaluate(&mut self, time: f64, trials: &mut [Trial], stage: usize) {
        if let Some(slopes) = self.slopes.as_ref().filter(|_| stage > 0) {
            return slopes.evaluate(trials, stage);
        }
        let wires = &self.wires[..trials.len()];
        for (trial, &(value, _)) in trials.iter().zip(wires) {
            self.tape.registers.low[value] = trial.value;
        }
        self.tape.sample_plainly(time);
        for (trial, &(_, rate)) in trials.iter_mut().zip(wires) {
            trial.rates[stage] = self.tape.registers.low[rate];
        }
    }
}

impl Stepper {
    /// Turns `step` into the one after it.
    pub(super) fn advance(&mut self, step: &mut Step) {
        // The usual sizes get code of their own, with no loops and no allocation.
        match self.wires.len() {
            1 => self.advance_with(step, &mut [Trial::default(); 1]),
            2 => self.advance_with(step, &mut [Trial::default(); 2]),
            4 => self.advance_with(step, &mut [Trial::default(); 4]),
            count => self.advance_with(step, &mut vec![Trial::default(); count]),
        }
    }

    /// Evaluates the rates over `span`, with the components fixed at `values`.
    pub(super) fn enclose(
        &mut self,
        span: Interval,
        values: impl Iterator<Item = f64>,
        pass: &mut Pass,
    ) {
        for (&(register, _), value) in self.wires.iter().zip(values) {
            self.tape.registers.set(register, Interval::point(value));
        }
        self.tape.enclose(span, pass);
    }

    #[inline(always)]
    fn advance_with(&mut self, step: &mut Step, trials: &mut [Trial]) {
        let time = step.end;
        for (trial, component) in trials.iter_mut().zip(&step.components) {
            (trial.start, trial.value, trial.rates[0]) =
                (component.end, component.end, component.end_rate);
        }
        if step.index.is_multiple_of(REFRESH) {
            self.evaluate(time, trials, 0);
        }
        step.index += 1;
        let calm_time = LEAST_CALM_TIME.max((step.calm_since - step.origin) / 4.0);
        let is_calm = step.has_moved && time - step.calm_since >= calm_time;
        if (is_calm || trials.iter().all(|trial| trial.rates[0] == 0.0))
            && self.stays_as_it_is(step)
        {
            return step.finish(None);
        }
        // A step this short is taken whatever its error, which gets past a jump in the rate.
        let shortest = 1e-13 * time.max(1.0);
        let longest = if self.reads_time { LONGEST_WITH_TIME } else { 1e12 };
        let size = loop {
            step.attempts += 1;
            if step.attempts == ATTEMPTS {
                if time - step.attempts_since < LEAST_PROGRESS {
                    return step.finish(Some(BreakdownCause::TooFast));
                }
                (step.attempts, step.attempts_since) = (0, time);
            }
            let size = step.next_size.min(longest).max(shortest);
            let error =
                attempt(self, trials, time, size) * if self.has_jumps { JUMP_MARGIN } else { 1.0 };
            step.next_size = resize(size, error);
            if size == shortest && error.is_infinite() {
                return step.finish(Some(BreakdownCause::NotFinite));
            }
            if error <= 1.0 || size == shortest {
                break size;
            }
        };
        (step.start, step.end, step.per_second) = (time, time + size, 1.0 / size);
        let mut has_strayed = false;
        for (trial, component) in trials.iter().zip(&mut step.components) {
            has_strayed |=
                (trial.value - component.calm_at).abs() > CALM * (1.0 + trial.value.abs());
            component.polynomial = trial.polynomial(size);
            (component.end, component.end_rate) = (trial.value, trial.rates[6]);
        }
        if has_strayed {
            (step.calm_since, step.has_moved) = (step.end, true);
            step.components.iter_mut().for_each(|component| component.calm_at = component.end);
        }
    }

    /// Whether time alone will never change the rates again.
    #[cold]
    fn stays_as_it_is(&mut self, step: &Step) -> bool {
        let values = step.components.iter().map(|component| component.end);
        self.enclose(Interval::new(step.end, f64::INFINITY), values, &mut Pass::default());
        self.wires.iter().all(|&(_, rate)| self.tape.registers.get(rate).is_point())
    }
}
