//! Formulas: numbers, cells, `+ - * /`, brackets and `sum(A0:B4)`.

use std::fmt;
use std::ops::RangeInclusive;

pub(crate) const COLUMNS: RangeInclusive<char> = 'A'..='Z';
pub(crate) const ROWS: usize = 100;

/// Keeps the parser's recursion within the stack.
const LONGEST: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address {
    pub(crate) column: usize,
    pub(crate) row: usize,
}

#[derive(Clone)]
pub(crate) enum Formula {
    Number(f64),
    Cell(Address),
    Sum(Vec<Address>),
    Operation(char, Box<[Self; 2]>),
}

impl Address {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (letter, digits) = text.split_at_checked(1)?;
        let column = COLUMNS.into_iter().position(|it| letter.to_uppercase().starts_with(it))?;
        Some(Self { column, row: digits.parse().ok().filter(|&row| row < ROWS)? })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", char::from(b'A' + self.column as u8), self.row)
    }
}

impl Formula {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut parser = Parser(Some(text).filter(|text| text.len() <= LONGEST)?);
        parser.terms().filter(|_| parser.0.trim().is_empty())
    }

    pub(crate) fn inputs(&self) -> Vec<Address> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Cell(address) => vec![*address],
            Self::Sum(addresses) => addresses.clone(),
            Self::Operation(_, sides) => sides.iter().flat_map(Self::inputs).collect(),
        }
    }

    pub(crate) fn evaluate<E>(&self, cell: &impl Fn(Address) -> Result<f64, E>) -> Result<f64, E> {
        Ok(match self {
            Self::Number(number) => *number,
            Self::Cell(address) => cell(*address)?,
            Self::Sum(addresses) => addresses.iter().map(|&it| cell(it)).sum::<Result<_, _>>()?,
            Self::Operation(sign, sides) => {
                match (sign, sides[0].evaluate(cell)?, sides[1].evaluate(cell)?) {
                    ('+', a, b) => a + b,
                    ('-', a, b) => a - b,
                    ('*', a, b) => a * b,
                    (_, a, b) => a / b,
                }
            }
        })
    }
}

/// What is left to read.
struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn terms(&mut self) -> Option<Formula> {
        self.chain("+-", |parser| parser.chain("*/", Self::factor))
    }

    fn chain(&mut self, signs: &str, part: fn(&mut Self) -> Option<Formula>) -> Option<Formula> {
        let mut formula = part(self)?;
        while let Some(sign) = self.sign(signs) {
            formula = Formula::Operation(sign, Box::new([formula, part(self)?]));
        }
        Some(formula)
    }

    fn factor(&mut self) -> Option<Formula> {
        match self.sign("(-") {
            Some('(') => self.terms().filter(|_| self.sign(")").is_some()),
            Some(minus) => {
                Some(Formula::Operation(minus, Box::new([Formula::Number(0.0), self.factor()?])))
            }
            None => match self.word() {
                word if word.eq_ignore_ascii_case("sum") => self.range().map(Formula::Sum),
                word => Address::parse(word)
                    .map(Formula::Cell)
                    .or(word.parse().ok().map(Formula::Number)),
            },
        }
    }

    fn range(&mut self) -> Option<Vec<Address>> {
        let mut corner = |before| self.sign(before).and_then(|_| Address::parse(self.word()));
        let (a, b) = (corner("(")?, corner(":")?);
        self.sign(")")?;
        let between = |a: usize, b: usize| a.min(b)..=a.max(b);
        let column = |column| between(a.row, b.row).map(move |row| Address { column, row });
        Some(between(a.column, b.column).flat_map(column).collect())
    }

    fn sign(&mut self, signs: &str) -> Option<char> {
        let rest = self.0.trim_start();
        let sign = rest.chars().next().filter(|&next| signs.contains(next))?;
        self.0 = &rest[1..];
        Some(sign)
    }

    fn word(&mut self) -> &'a str {
        let rest = self.0.trim_start();
        let length = rest.find(|it: char| !it.is_ascii_alphanumeric() && it != '.');
        let word;
        (word, self.0) = rest.split_at(length.unwrap_or(rest.len()));
        word
    }
}
