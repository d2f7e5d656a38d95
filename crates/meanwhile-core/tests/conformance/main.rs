//! The semantics, checked against the original library's results and against a pure model.

mod cases;
mod forks;
mod language;
mod model;
mod properties;
mod random;
mod runtime;
