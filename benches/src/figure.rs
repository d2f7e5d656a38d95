//! Measured quantities.

use std::fmt;

use crate::sampling::{PASSES, Samples};

/// A measured quantity, with the name of who it was measured on.
#[derive(Clone, Debug)]
pub struct Figure {
    who: String,
    pub(crate) quantity: Quantity,
    /// A second measure of the same work, which is shown and not judged.
    aside: Option<Box<Self>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Quantity {
    /// Figures with the same `contest` were timed in turns with each other.
    Timed {
        contest: usize,
        samples: Box<Samples>,
    },
    Counted {
        value: f64,
        unit: &'static str,
    },
    Missing,
}

impl Figure {
    /// A quantity that is counted and not timed, such as bytes.
    pub fn counted(who: &str, value: f64, unit: &'static str) -> Self {
        Self { who: who.into(), quantity: Quantity::Counted { value, unit }, aside: None }
    }

    /// Stands for one that was not measured.
    pub fn missing(who: &str) -> Self {
        Self { who: who.into(), quantity: Quantity::Missing, aside: None }
    }

    pub(crate) fn timed(who: &str, contest: usize, samples: Samples) -> Self {
        Self {
            who: who.into(),
            quantity: Quantity::Timed { contest, samples: Box::new(samples) },
            aside: None,
        }
    }

    /// Who it was measured on.
    pub fn who(&self) -> &str {
        &self.who
    }

    /// The count, or the median time in nanoseconds, unless it is missing.
    pub fn value(&self) -> Option<f64> {
        match &self.quantity {
            Quantity::Timed { samples, .. } => Some(sorted(**samples)[PASSES / 2]),
            Quantity::Counted { value, .. } => Some(*value),
            Quantity::Missing => None,
        }
    }

    /// The same figure under another name.
    pub fn named(self, who: &str) -> Self {
        Self { who: who.into(), ..self }
    }

    /// The same figure, shown with the one among `others` that was measured on the same contender.
    pub fn beside(self, others: &[Self]) -> Self {
        let aside = others.iter().find(|other| other.who == self.who && other.value().is_some());
        Self { aside: aside.cloned().map(Box::new), ..self }
    }

    /// The smallest of `figures`. It is missing if any is, or if there are none.
    pub fn least<'a>(figures: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::extreme(figures, 1.0)
    }

    /// The largest of `figures`. It is missing if any is, or if there are none.
    pub fn most<'a>(figures: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::extreme(figures, -1.0)
    }

    /// A missing one sorts first, so that no verdict rests on a part of the field.
    fn extreme<'a>(figures: impl IntoIterator<Item = &'a Self>, sign: f64) -> Self {
        let key = |figure: &Self| figure.value().map_or(f64::NEG_INFINITY, |value| sign * value);
        let found = figures.into_iter().min_by(|a, b| key(a).total_cmp(&key(b)));
        found.cloned().unwrap_or_else(|| Self::missing("any contender"))
    }
}

pub(crate) fn sorted(mut samples: Samples) -> Samples {
    samples.sort_by(f64::total_cmp);
    samples
}

impl Figure {
    fn amount(&self) -> Option<String> {
        let value = self.value()?;
        let (value, unit) = match self.quantity {
            Quantity::Counted { unit, .. } => (value, unit),
            _ if value < 1e4 => (value, "ns"),
            _ if value < 1e7 => (value / 1e3, "µs"),
            _ => (value / 1e6, "ms"),
        };
        let decimals = usize::from(value < 100.0 && value.fract() != 0.0);
        Some(format!("{value:.decimals$} {unit}"))
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(amount) = self.amount() else { return write!(f, "no figure for {}", self.who) };
        write!(f, "{} {amount}", self.who)?;
        match self.aside.as_ref().and_then(|aside| aside.amount()) {
            Some(aside) => write!(f, " ({aside})"),
            None => Ok(()),
        }
    }
}
