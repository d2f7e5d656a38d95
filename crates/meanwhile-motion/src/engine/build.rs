//! From a description to a tape.

use std::any::Any;
use std::collections::BTreeMap;
use std::mem;
use std::rc::Rc;

use super::system::System;
use super::tape::{Operation, TIME};
use super::{Block, Code, Equations, Expr, Feed, Form, Node, Pace, Recipe, Register, Tape};

/// The address of a part of the description, and the clock that it is read under.
type Key = (usize, Register);

pub(crate) struct Builder {
    pub(super) tape: Tape,
    pub(crate) feeds: Vec<Rc<dyn Feed>>,
    pub(crate) pace: Pace,
    clock: Register,
    zero: Register,
    pub(super) reads_time: bool,
    /// The first register of whatever has been compiled, so that what is used twice runs once.
    registers: BTreeMap<Key, Register>,
    nodes: BTreeMap<Key, Box<dyn Any>>,
    /// When compiling the rates of a system: the equations met so far, and the first register of
    /// each one's unknowns. All of them are solved together.
    pub(super) joined: Vec<(Rc<Equations>, Register)>,
}

impl Builder {
    pub(super) fn new(pace: Pace) -> Self {
        let mut tape = Tape::default();
        let [clock, zero] = [0.0; 2].map(|value| tape.registers.push(value));
        let (registers, nodes) = Default::default();
        Self {
            tape,
            feeds: Vec::new(),
            pace,
            clock,
            zero,
            reads_time: false,
            registers,
            nodes,
            joined: Vec::new(),
        }
    }

    pub(crate) fn clock(&mut self) -> Register {
        self.reads_time = true;
        self.clock
    }

    /// Compiles with `time` in place of the time.
    pub(crate) fn retimed<R>(
        &mut self,
        time: &Expr,
        pace: Pace,
        build: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let (clock, pace) = (self.number(time), self.pace.then(pace));
        let outer = (mem::replace(&mut self.clock, clock), mem::replace(&mut self.pace, pace));
        let built = build(self);
        (self.clock, self.pace) = outer;
        built
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Register {
        match expr {
            Expr::Number(value) if value.to_bits() == 0 => self.zero,
            Expr::Number(value) => self.tape.registers.push(*value),
            Expr::Time => self.clock(),
            Expr::Compound(form, _) => match &**form {
                Form::Apply(code, operands) => {
                    self.once(form, |this| this.operation(*code, operands))
                }
                Form::Part(parts, index) => self.once(parts, |this| parts.compile(this)) + index,
                Form::Solution(equations, index) => self.solution(equations) + index,
                Form::Unknown(identity, index) => self.once(identity, |_| escaped()) + index,
            },
        }
    }

    pub(super) fn node<T: 'static>(&mut self, recipe: &Rc<dyn Recipe<T>>) -> Rc<dyn Node<T>> {
        let key = self.key(recipe);
        if let Some(node) = self.nodes.get(&key).and_then(|node| node.downcast_ref()) {
            return Rc::clone(node);
        }
        let node = recipe.compile(self);
        self.nodes.insert(key, Box::new(node.clone()));
        node
    }

    /// Adds the block that `make` makes from the first of its `count` new registers.
    pub(super) fn block<B: Block + 'static>(
        &mut self,
        count: usize,
        make: impl FnOnce(Register) -> B,
    ) -> Register {
        let first = self.reserve(count);
        self.tape.blocks.push((self.tape.operations.len(), Box::new(make(first))));
        first
    }

    /// Makes `equations` part of the system whose rates are being compiled.
    pub(super) fn join(&mut self, equations: &Rc<Equations>) -> Register {
        self.once(&equations.identity, |this| {
            let first = this.reserve(equations.start.len());
            this.joined.push((equations.clone(), first));
            first
        })
    }

    fn solution(&mut self, equations: &Rc<Equations>) -> Register {
        if !self.joined.is_empty() && self.clock == TIME {
            return self.join(equations);
        }
        self.once(equations, |this| {
            let (clock, count) = (this.clock(), equations.start.len());
            let (system, feeds) = System::compile(equations, this.pace);
            this.feeds.extend(feeds);
            this.block(count, |first| system.wired(clock, first..first + count))
        })
    }

    fn operation(&mut self, code: Code, [a, b, c]: &[Expr; 3]) -> Register {
        let (code, operands) = match (code, [self.number(a), self.number(b), self.number(c)]) {
            // As a product of two intervals, a square could seem to be negative.
            (Code::Mul, [a, b, c]) if a == b => (Code::Square, [a, c, c]),
            other => other,
        };
        let result = self.reserve(1);
        let operands = operands.map(|operand| operand as u32);
        self.tape.operations.push(Operation { code, operands, result: result as u32 });
        result
    }

    fn reserve(&mut self, count: usize) -> Register {
        let first = self.tape.registers.low.len();
        (0..count).for_each(|_| _ = self.tape.registers.push(0.0));
        first
    }

    fn once<P: ?Sized>(
        &mut self,
        part: &Rc<P>,
        compile: impl FnOnce(&mut Self) -> Register,
    ) -> Register {
        let key = self.key(part);
        if let Some(&register) = self.registers.get(&key) {
            return register;
        }
        let register = compile(self);
        self.registers.insert(key, register);
        register
    }

    fn key<P: ?Sized>(&self, part: &Rc<P>) -> Key {
        (Rc::as_ptr(part).addr(), self.clock)
    }
}

#[cold]
fn escaped() -> ! {
    panic!(
        "the unknown of `solve` or `accelerate` was used outside its own equation, or in it under \
         a switch or a time transformation; use the behaviour that the call returns, or switch \
         only a factor, as in `sign * size`"
    )
}
