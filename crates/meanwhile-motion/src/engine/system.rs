//! Integrals that are solved together, as a function of time that can be read in any order.

use std::ops::Range;
use std::rc::Rc;

use super::slopes::Slopes;
use super::stepper::{Step, Stepper};
use super::{Block, Builder, Equations, Feed, Interval, Pace, Pass, Register, Registers};
use crate::BreakdownCause;

/// The most steps taken for one sample.
const MOST_STEPS: u32 = 1_000_000;
/// The last two steps whose index is a multiple of each of these are kept, so going back costs
/// about as much as the distance, in constant memory.
const STRIDES: [u64; 3] = [32, 1_024, 32_768];

pub(super) struct System {
    current: Step,
    stepper: Stepper,
    clock: Register,
    outputs: Range<Register>,
    /// Before its time, the solution has its values.
    initial: Step,
    /// Kept only once something has gone back: most runs never do.
    marks: Option<Box<[Option<Step>; 2 * STRIDES.len()]>>,
    /// The step after the current one, if its index says so.
    ahead: Option<Box<Step>>,
    has_inputs: bool,
}

impl System {
    /// Compiles `equations` together with every integral that their rates contain.
    pub(super) fn compile(equations: &Rc<Equations>, pace: Pace) -> (Self, Vec<Rc<dyn Feed>>) {
        let mut builder = Builder::new(pace);
        builder.join(equations);
        let (mut wires, mut start, mut done) = (Vec::new(), Vec::new(), 0);
        while let Some((equations, first)) = builder.joined.get(done).cloned() {
            wires.extend((first..).zip(equations.rates.iter().map(|rate| builder.number(rate))));
            start.extend(&equations.start);
            done += 1;
        }
        let Builder { tape, feeds, reads_time, .. } = builder;
        let has_jumps = tape.operations.iter().any(|operation| operation.code.jumps());
        let slopes = if reads_time { None } else { Slopes::of(&tape, &wires) };
        let initial = Step::initial(0.0, start.into_iter());
        let system = Self {
            current: initial.clone(),
            stepper: Stepper { tape, wires: wires.into(), slopes, reads_time, has_jumps },
            clock: 0,
            outputs: 0..0,
            initial,
            marks: None,
            ahead: None,
            has_inputs: !feeds.is_empty(),
        };
        (system, feeds)
    }

    pub(super) fn wired(self, clock: Register, outputs: Range<Register>) -> Self {
        Self { clock, outputs, ..self }
    }

    /// Makes the step that holds `time` the current one. Returns `time`, or the initial time if
    /// that is later.
    #[inline]
    fn seek(&mut self, time: f64) -> f64 {
        let time = if time >= self.current.start { time } else { self.go_back(time) };
        let mut steps = 0;
        while time >= self.current.end && !self.current.is_last() {
            if self.current.index == 0 && time == self.current.end {
                break;
            }
            steps += 1;
            if steps > MOST_STEPS {
                self.current.finish(Some(BreakdownCause::TooFar));
                break;
            }
            self.stepper.advance(&mut self.current);
            if let Some(marks) = &mut self.marks {
                let index = self.current.index;
                for (level, stride) in STRIDES.into_iter().enumerate() {
                    if index.is_multiple_of(stride) {
                        marks[2 * level + (index / stride % 2) as usize] =
                            Some(self.current.clone());
                    }
                }
            }
        }
        time
    }

    #[cold]
    fn go_back(&mut self, time: f64) -> f64 {
        let time = time.max(self.initial.start);
        let marks = self.marks.get_or_insert_default().iter().flatten();
        let mark = marks.filter(|mark| mark.start <= time).max_by_key(|mark| mark.index);
        self.current.clone_from(mark.unwrap_or(&self.initial));
        time
    }

    fn restart(&mut self, time: f64, pass: &mut Pass) {
        self.stepper.enclose(Interval::point(time), self.current.values(time), pass);
        self.initial = self.current.restarted(time);
        self.current.clone_from(&self.initial);
        (self.marks, self.ahead) = (None, None);
    }
}

impl Block for System {
    fn sample(&mut self, registers: &mut [f64], pass: &mut Pass) {
        let time = self.seek(registers[self.clock]);
        for (output, value) in
            registers[self.outputs.clone()].iter_mut().zip(self.current.values(time))
        {
            *output = value;
        }
        self.current.report(pass);
    }

    /// Looks at two steps at most, so that a search pays for each step that it passes.
    fn enclose(&mut self, registers: &mut Registers, pass: &mut Pass) {
        let span = registers.get(self.clock);
        if !span.is_point() && self.has_inputs {
            // A change of input will bring it back from this look ahead.
            self.marks.get_or_insert_default();
        }
        let low = self.seek(span.low);
        let span = Interval::new(low, span.high.max(low));
        for (output, bounds) in self.outputs.clone().zip(self.current.bounds(span)) {
            registers.set(output, bounds);
        }
        self.current.report(pass);
        if pass.commits && self.has_inputs {
            return self.restart(low, pass);
        }
        if span.is_point() || span.high < self.current.end || self.current.is_last() {
            return;
        }
        self.ahead.take_if(|ahead| ahead.index != self.current.index + 1);
        let ahead = self.ahead.get_or_insert_with(|| {
            let mut ahead = Box::new(self.current.clone());
            self.stepper.advance(&mut ahead);
            ahead
        });
        let overreaches = span.high >= ahead.end && !ahead.is_last();
        for (output, bounds) in self.outputs.clone().zip(ahead.bounds(span)) {
            registers.set(
                output,
                if overreaches { Interval::UNKNOWN } else { bounds.hull(registers.get(output)) },
            );
        }
        ahead.report(pass);
        pass.overreaches |= overreaches;
    }
}
