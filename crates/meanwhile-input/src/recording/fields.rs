//! Taking typed values from a line, with a message for each way that can fail.

use std::ops::RangeInclusive;

use serde_json::{Map, Value};

/// What is wrong with a line, and the way out.
pub(super) type Problem = String;

/// How much of a bad value a message shows.
const EXCERPT: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(&'a Map<String, Value>);

/// A type of value: how to describe it, and how to read it.
pub(super) struct Kind<T>(pub(super) &'static str, pub(super) fn(&Value) -> Option<T>);

pub(super) const FLAG: Kind<bool> = Kind("true or false", Value::as_bool);
pub(super) const NUMBER: Kind<f64> = Kind("a number", Value::as_f64);
pub(super) const TEXT: Kind<String> = Kind("text in quotes", |it| it.as_str().map(String::from));
pub(super) const PAIR: Kind<(f64, f64)> = Kind("two numbers, as [x, y]", |it| pair(it, NUMBER.1));

impl<'a> Fields<'a> {
    pub(super) fn of(value: &'a Value) -> Result<Self, Problem> {
        let problem = || format!("{} is not an object: write one {{…}} a line", excerpt(value));
        value.as_object().map(Self).ok_or_else(problem)
    }

    /// `null` counts as absent.
    pub(super) fn optional<T>(self, name: &str, kind: Kind<T>) -> Result<Option<T>, Problem> {
        let Kind(wanted, read) = kind;
        let problem = |value| format!("\"{name}\" is {}: it must be {wanted}", excerpt(value));
        let value = self.0.get(name).filter(|value| !value.is_null());
        value.map(|value| read(value).ok_or_else(|| problem(value))).transpose()
    }

    pub(super) fn required<T>(self, name: &str, kind: Kind<T>) -> Result<T, Problem> {
        let wanted = kind.0;
        self.optional(name, kind)?.ok_or_else(|| format!("\"{name}\" is missing: give {wanted}"))
    }
}

pub(super) fn pair<T>(value: &Value, read: fn(&Value) -> Option<T>) -> Option<(T, T)> {
    let [first, second] = &value.as_array()?[..] else { return None };
    read(first).zip(read(second))
}

pub(super) fn within(value: &Value, range: RangeInclusive<f64>) -> Option<f64> {
    value.as_f64().filter(|number| range.contains(number))
}

/// Some tools write 3 as 3.0.
pub(super) fn whole<T: TryFrom<i128>>(value: &Value) -> Option<T> {
    let spelt_as_real = || value.as_f64().filter(|it| it.fract() == 0.0).map(|it| it as i128);
    value.as_number()?.as_i128().or_else(spelt_as_real)?.try_into().ok()
}

pub(super) fn excerpt(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
