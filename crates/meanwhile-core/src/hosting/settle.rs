//! Running what is due, without being held up for ever by a program that is never idle.

use std::ops::ControlFlow;

/// Calls `round` until it breaks, or gives `None` when `turns` have been used up. A round that
/// continues says how many turns it took, which is at least one.
#[inline]
pub(crate) fn settle<T>(
    mut turns: u32,
    mut round: impl FnMut() -> ControlFlow<T, u32>,
) -> Option<T> {
    while turns > 0 {
        match round() {
            ControlFlow::Break(outcome) => return Some(outcome),
            ControlFlow::Continue(taken) => turns = turns.saturating_sub(taken),
        }
    }
    None
}
