//! Compiled numbers: a list of operations on registers.

use super::{Code, Interval};
use crate::Breakdown;

pub(crate) type Register = usize;

/// The register of a tape's own time.
pub(super) const TIME: Register = 0;

/// An interval in each register. A sample uses `low` alone, so whatever reads samples can also
/// read intervals that are points.
#[derive(Default)]
pub(crate) struct Registers {
    pub(crate) low: Vec<f64>,
    high: Vec<f64>,
}

impl Registers {
    pub(crate) fn get(&self, register: Register) -> Interval {
        Interval::new(self.low[register], self.high[register])
    }

    pub(super) fn set(&mut self, register: Register, value: Interval) {
        (self.low[register], self.high[register]) = (value.low, value.high);
    }

    pub(super) fn push(&mut self, value: f64) -> Register {
        self.low.push(value);
        self.high.push(value);
        self.low.len() - 1
    }
}

/// What one evaluation is for, and what it notices on the way.
#[derive(Default)]
pub(crate) struct Pass {
    /// The span is the present, and the inputs are about to change.
    pub(crate) commits: bool,
    /// The span is too short to divide, so comparisons must decide.
    pub(crate) decides: bool,
    /// Two sides that have crossed since the last sample count as equal.
    pub(crate) crosses: bool,
    /// A hash of the numbers sampled. That it repeats is a hint of rest.
    pub(crate) trace: u64,
    /// Some integral is still taking steps.
    pub(crate) integrates: bool,
    /// The span covers more steps of some integral than were looked at.
    pub(crate) overreaches: bool,
    pub(crate) breakdown: Option<Breakdown>,
}

impl Pass {
    #[inline]
    pub(super) fn traced(&mut self, value: f64) -> f64 {
        self.trace = self.trace.rotate_left(7).wrapping_add(value.to_bits());
        value
    }
}

/// An operation that has a state or calls user code, and writes any number of registers.
pub(crate) trait Block {
    fn sample(&mut self, registers: &mut [f64], pass: &mut Pass);
    fn enclose(&mut self, registers: &mut Registers, pass: &mut Pass);
}

pub(super) struct Operation {
    pub(super) code: Code,
    pub(super) operands: [u32; 3],
    pub(super) result: u32,
}

#[derive(Default)]
pub(crate) struct Tape {
    pub(crate) registers: Registers,
    pub(super) operations: Vec<Operation>,
    /// Each with the number of operations that come before it.
    pub(super) blocks: Vec<(usize, Box<dyn Block>)>,
}

impl Tape {
    pub(super) fn sample(&mut self, time: f64, pass: &mut Pass) {
        if pass.crosses {
            return self.sample_crossings(time, pass);
        }
        let (registers, mut done) = (&mut self.registers.low[..], 0);
        registers[TIME] = time;
        for (place, block) in &mut self.blocks {
            if *place > done {
                sample(&self.operations[done..*place], registers);
                done = *place;
            }
            block.sample(registers, pass);
        }
        sample(&self.operations[done..], registers);
    }

    /// The inner loop of integration.
    #[inline(always)]
    pub(super) fn sample_plainly(&mut self, time: f64) {
        if self.blocks.is_empty() {
            self.registers.low[TIME] = time;
            sample(&self.operations, &mut self.registers.low);
        } else {
            self.sample(time, &mut Pass::default());
        }
    }

    #[cold]
    fn sample_crossings(&mut self, time: f64, pass: &mut Pass) {
        let before = self.registers.low.clone();
        self.registers.low[TIME] = time;
        self.walk(|step, Registers { low: after, .. }| match step {
            Entry::Block(block) => block.sample(after, pass),
            Entry::Operation(operation) => {
                sample(std::slice::from_ref(operation), after);
                let [a, b, _] = operation.operands.map(|operand| operand as usize);
                if operation.code == Code::Equal
                    && (before[a] - before[b]) * (after[a] - after[b]) < 0.0
                {
                    after[operation.result as usize] = 1.0;
                }
            }
        });
    }

    pub(super) fn enclose(&mut self, span: Interval, pass: &mut Pass) {
        self.registers.set(TIME, span);
        self.walk(|step, registers| match step {
            Entry::Block(block) => block.enclose(registers, pass),
            Entry::Operation(&Operation { code, operands: [a, b, c], result }) => {
                let get = |operand| registers.get(operand as usize);
                registers
                    .set(result as usize, code.enclose([get(a), get(b), get(c)], pass.decides));
            }
        });
    }

    fn walk(&mut self, mut visit: impl FnMut(Entry<'_>, &mut Registers)) {
        let mut blocks = self.blocks.iter_mut().peekable();
        for done in 0..=self.operations.len() {
            while let Some((_, block)) = blocks.next_if(|(place, _)| *place == done) {
                visit(Entry::Block(&mut **block), &mut self.registers);
            }
            if let Some(operation) = self.operations.get(done) {
                visit(Entry::Operation(operation), &mut self.registers);
            }
        }
    }
}

enum Entry<'a> {
    Operation(&'a Operation),
    Block(&'a mut dyn Block),
}

#[inline(always)]
fn sample(operations: &[Operation], registers: &mut [f64]) {
    for &Operation { code, operands: [a, b, c], result } in operations {
        let (a, b) = (registers[a as usize], registers[b as usize]);
        registers[result as usize] = code.apply(a, b, registers[c as usize]);
    }
}
