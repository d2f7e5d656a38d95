//! Descriptions of numbers that vary.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use super::Code;
use super::node::Parts;

/// Compiling and dropping a description recurse, and this much fits on any thread's stack.
const MOST_DEPTH: u32 = 500;

/// The depth of a description made of parts of these `depths`.
#[track_caller]
pub(crate) fn deeper(depths: impl IntoIterator<Item = u32>) -> u32 {
    let depth = depths.into_iter().max().unwrap_or(0) + 1;
    assert!(
        depth <= MOST_DEPTH,
        "a behaviour is nested more than {MOST_DEPTH} operations deep; combine many behaviours \
         with `sum` or `collect`, and change one over time with `phases` or `until`"
    );
    depth
}

#[derive(Clone)]
pub(crate) enum Expr {
    Number(f64),
    Time,
    /// With its depth.
    Compound(Rc<Form>, u32),
}

pub(crate) enum Form {
    /// An operation with fewer operands has zeros for the rest.
    Apply(Code, [Expr; 3]),
    /// A component of a solution, seen from outside.
    Solution(Rc<Equations>, usize),
    /// The same, seen by its own equations. It holds only their identity, so there is no cycle.
    Unknown(Rc<()>, usize),
    /// A component of a value that a recipe makes.
    Part(Rc<dyn Parts>, usize),
}

/// An initial value problem.
pub(crate) struct Equations {
    pub(crate) identity: Rc<()>,
    pub(crate) start: Vec<f64>,
    pub(crate) rates: Vec<Expr>,
}

impl Expr {
    const ZERO: Self = Self::Number(0.0);

    pub(crate) fn depth(&self) -> u32 {
        if let Self::Compound(_, depth) = self { *depth } else { 0 }
    }

    pub(crate) fn unary(self, code: Code) -> Self {
        self.binary(code, Self::ZERO)
    }

    pub(crate) fn binary(self, code: Code, other: impl Into<Self>) -> Self {
        match (code, self, other.into()) {
            (_, Self::Number(a), Self::Number(b)) => Self::Number(code.apply(a, b, 0.0)),
            (Code::Mul, Self::Number(1.0), same)
            | (Code::Mul | Code::Div, same, Self::Number(1.0))
            | (Code::Add, Self::Number(0.0), same)
            | (Code::Add | Code::Sub, same, Self::Number(0.0)) => same,
            (Code::Add, a, b) | (Code::Add, b, a)
                if let Some((factor, scaled)) = b.as_multiple() =>
            {
                Self::apply(Code::MulAdd, [factor.into(), scaled, a])
            }
            (Code::Sub, a, b) if let Some((factor, scaled)) = b.as_multiple() => {
                Self::apply(Code::MulAdd, [(-factor).into(), scaled, a])
            }
            (_, a, b) => Self::apply(code, [a, b, Self::ZERO]),
        }
    }

    pub(crate) fn select(self, yes: impl Into<Self>, no: impl Into<Self>) -> Self {
        match self {
            Self::Number(0.0) => no.into(),
            Self::Number(_) => yes.into(),
            _ => Self::apply(Code::Select, [self, yes.into(), no.into()]),
        }
    }

    pub(crate) fn below(&self, limit: impl Into<Self>) -> Self {
        self.clone().binary(Code::Less, limit)
    }

    /// The value of an expression of constants, which is worked out as it is written.
    pub(crate) fn constant(&self) -> Option<f64> {
        if let Self::Number(value) = self { Some(*value) } else { None }
    }

    fn as_multiple(&self) -> Option<(f64, Self)> {
        let Self::Compound(form, _) = self else { return None };
        match &**form {
            Form::Apply(
                Code::Mul,
                [Self::Number(factor), scaled, _] | [scaled, Self::Number(factor), _],
            ) => Some((*factor, scaled.clone())),
            _ => None,
        }
    }

    fn apply(code: Code, operands: [Self; 3]) -> Self {
        let depth = deeper(operands.iter().map(Self::depth));
        Self::Compound(Rc::new(Form::Apply(code, operands)), depth)
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<&Self> for Expr {
    fn from(expr: &Self) -> Self {
        expr.clone()
    }
}

impl Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        self.unary(Code::Neg)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<R: Into<Expr>> $operator<R> for Expr {
            type Output = Self;

            fn $method(self, other: R) -> Self {
                self.binary(Code::$operator, other)
            }
        }

        impl<R: Into<Expr>> $operator<R> for &Expr {
            type Output = Expr;

            fn $method(self, other: R) -> Expr {
                self.clone().binary(Code::$operator, other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
