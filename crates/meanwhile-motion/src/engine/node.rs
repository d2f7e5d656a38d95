//! Values of any type: their descriptions, and what those compile to.

use std::rc::Rc;

use meanwhile_core::Sig;

use super::{Block, Builder, Expr, Form, Interval, Pass, Register, Registers, deeper};
use crate::Quantity;

type Join<T> = fn(&[f64]) -> T;

/// The description of a behaviour.
pub(crate) enum Body<T> {
    /// Its components, and how a value is made of them.
    Numbers(Rc<[Expr]>, Join<T>),
    /// With its depth.
    Recipe(Rc<dyn Recipe<T>>, u32),
}

pub(crate) trait Recipe<T> {
    fn compile(&self, builder: &mut Builder) -> Rc<dyn Node<T>>;

    /// All the phases, from the first, of a switch that can take the place of another. That keeps a
    /// recursion through `until` flat.
    fn phases(&self) -> Option<Sig<Body<T>>> {
        None
    }
}

impl<T, F: Fn(&mut Builder) -> Rc<dyn Node<T>>> Recipe<T> for F {
    fn compile(&self, builder: &mut Builder) -> Rc<dyn Node<T>> {
        self(builder)
    }
}

pub(crate) trait Node<T> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> T;

    /// Adds the intervals of all the numbers that the value depends on, so that it is constant if
    /// they are points. Returns whether they are the value's own components.
    fn enclose(&self, registers: &Registers, pass: &mut Pass, found: &mut Vec<Interval>) -> bool;
}

/// How a type is taken apart into numbers and put together again.
pub(crate) struct Layout<T> {
    count: usize,
    split: fn(&T, &mut [f64]),
    join: Join<T>,
}

impl<T: Quantity> Layout<T> {
    pub(crate) const QUANTITY: Self = Self { count: T::COMPONENTS, split: T::split, join: T::join };
}

impl Layout<bool> {
    pub(crate) const TRUTH: Self = Self {
        count: 1,
        split: |truth, parts| parts[0] = f64::from(*truth),
        join: |parts| parts[0] != 0.0,
    };
}

impl<T: 'static> Body<T> {
    pub(crate) fn numbers(parts: impl IntoIterator<Item = Expr>, layout: Layout<T>) -> Self {
        Self::Numbers(parts.into_iter().collect(), layout.join)
    }

    pub(crate) fn depth(&self) -> u32 {
        match self {
            Self::Numbers(parts, _) => parts.iter().map(Expr::depth).max().unwrap_or(0),
            Self::Recipe(_, depth) => *depth,
        }
    }

    pub(crate) fn parts(&self, layout: Layout<T>) -> Rc<[Expr]> {
        if let Self::Numbers(parts, _) = self {
            return parts.clone();
        }
        let (count, depth) = (layout.count, deeper([self.depth()]));
        let parts: Rc<dyn Parts> = Rc::new((self.clone(), layout));
        (0..count)
            .map(|index| Expr::Compound(Rc::new(Form::Part(parts.clone(), index)), depth))
            .collect()
    }

    pub(crate) fn compile(&self, builder: &mut Builder) -> Rc<dyn Node<T>> {
        match self {
            Self::Recipe(recipe, _) => builder.node(recipe),
            Self::Numbers(parts, join) => match &**parts {
                [part] => Rc::new(Joined([builder.number(part)], *join)),
                [x, y] => Rc::new(Joined([builder.number(x), builder.number(y)], *join)),
                _ => Rc::new(Joined(
                    parts.iter().map(|part| builder.number(part)).collect::<Vec<_>>(),
                    *join,
                )),
            },
        }
    }

    /// Compiles many to one node, if all are numbers alike, which saves a call and a cache miss
    /// for each.
    pub(crate) fn compile_flat(
        bodies: &[Self],
        builder: &mut Builder,
    ) -> Option<Rc<dyn Node<Vec<T>>>> {
        let rows: Vec<_> = bodies.iter().map(Self::as_numbers).collect::<Option<_>>()?;
        let &(first, join) = rows.first().filter(|(parts, _)| !parts.is_empty())?;
        let registers =
            rows.iter().flat_map(|(parts, _)| *parts).map(|part| builder.number(part)).collect();
        Some(Rc::new(Table { registers, width: first.len(), join }))
    }

    fn as_numbers(&self) -> Option<(&[Expr], Join<T>)> {
        if let Self::Numbers(parts, join) = self { Some((parts, *join)) } else { None }
    }
}

impl<T> Clone for Body<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Numbers(parts, join) => Self::Numbers(parts.clone(), *join),
            Self::Recipe(recipe, depth) => Self::Recipe(recipe.clone(), *depth),
        }
    }
}

/// A value made of registers.
struct Joined<R, T>(R, Join<T>);

impl<R: AsRef<[Register]>, T> Node<T> for Joined<R, T> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> T {
        let mut read = |&register: &Register| pass.traced(registers[register]);
        match self.0.as_ref() {
            [part] => (self.1)(&[read(part)]),
            [x, y] => (self.1)(&[read(x), read(y)]),
            parts => (self.1)(&parts.iter().map(read).collect::<Vec<_>>()),
        }
    }

    fn enclose(&self, registers: &Registers, _: &mut Pass, found: &mut Vec<Interval>) -> bool {
        found.extend(self.0.as_ref().iter().map(|&register| registers.get(register)));
        true
    }
}

/// Values made of `width` registers each.
struct Table<T> {
    registers: Vec<Register>,
    width: usize,
    join: Join<T>,
}

impl<T> Node<Vec<T>> for Table<T> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> Vec<T> {
        let numbers: Vec<_> =
            self.registers.iter().map(|&register| pass.traced(registers[register])).collect();
        numbers.chunks(self.width).map(self.join).collect()
    }

    fn enclose(&self, registers: &Registers, _: &mut Pass, found: &mut Vec<Interval>) -> bool {
        found.extend(self.registers.iter().map(|&register| registers.get(register)));
        false
    }
}

/// A recipe whose value is wanted as numbers.
pub(crate) trait Parts {
    /// Returns the first of their registers.
    fn compile(&self, builder: &mut Builder) -> Register;
}

impl<T: 'static> Parts for (Body<T>, Layout<T>) {
    fn compile(&self, builder: &mut Builder) -> Register {
        let (node, Layout { count, split, .. }) = (self.0.compile(builder), &self.1);
        builder.block(*count, |first| Split {
            node,
            split: *split,
            first,
            count: *count,
            found: Vec::new(),
        })
    }
}

/// Registers made of a value.
struct Split<T> {
    node: Rc<dyn Node<T>>,
    split: fn(&T, &mut [f64]),
    first: Register,
    count: usize,
    found: Vec<Interval>,
}

impl<T> Block for Split<T> {
    fn sample(&mut self, registers: &mut [f64], pass: &mut Pass) {
        // Only the numbers that are shown tell whether a behaviour seems to rest.
        let trace = pass.trace;
        let value = self.node.sample(registers, pass);
        pass.trace = trace;
        (self.split)(&value, &mut registers[self.first..][..self.count]);
    }

    fn enclose(&mut self, registers: &mut Registers, pass: &mut Pass) {
        self.found.clear();
        let are_components = self.node.enclose(registers, pass, &mut self.found);
        let is_constant = self.found.iter().all(|interval| interval.is_point());
        if is_constant {
            self.sample(&mut registers.low, &mut Pass::default());
        }
        for (index, register) in (self.first..self.first + self.count).enumerate() {
            let interval = match (is_constant, are_components) {
                (true, _) => Interval::point(registers.low[register]),
                (false, true) => self.found[index],
                (false, false) => Interval::UNKNOWN,
            };
            registers.set(register, interval);
        }
    }
}
