//! Recorded cases, the five rules on random trees, the options, and what is refused.

mod cases;
mod errors;
mod options;
mod rules;
mod sample;
mod scale;
