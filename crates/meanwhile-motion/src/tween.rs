//! Tweens and keyframes.

use std::time::Duration;

use crate::behavior::parts;
use crate::engine::Expr;
use crate::logic::choose;
use crate::math::between;
use crate::{Behavior, Easing, Quantity};

/// Goes from `from` to `to` in `length`, and rests there exactly.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_motion::{Easing, tween};
/// let slide = tween(0.0, 100.0, Duration::from_secs(2), Easing::SMOOTH);
/// assert_eq!([0.5, 1.0, 9.0].map(|t| slide.sample(t)), [6.25, 50.0, 100.0]);
/// ```
pub fn tween<T: Quantity>(from: T, to: T, length: Duration, easing: Easing) -> Behavior<T> {
    keyframes(from, [(length, to, easing)])
}

/// Goes from `start` through each key in turn, and rests at the last.
///
/// A key is the time to reach it from the one before, its value, and the easing on the way. A time
/// of zero is a jump, and a repeated value is a pause.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_motion::{Easing::Linear, keyframes};
/// let second = Duration::from_secs(1);
/// let opacity = keyframes(0.0, [(second, 1.0, Linear), (3 * second, 1.0, Linear), (second, 0.0, Linear)]);
/// assert_eq!([0.5, 2.0, 4.75].map(|t| opacity.sample(t)), [0.5, 1.0, 0.25]);
/// ```
pub fn keyframes<T: Quantity>(
    start: T,
    keys: impl IntoIterator<Item = (Duration, T, Easing)>,
) -> Behavior<T> {
    let (mut stretches, mut from, mut begins) = (Vec::new(), parts(start), Duration::ZERO);
    for (length, value, easing) in keys {
        let to = parts(value);
        if !length.is_zero() {
            let progress = easing.apply((Expr::Time - begins.as_secs_f64()) / length.as_secs_f64());
            stretches.push((begins, between(&from, &to, &progress).collect()));
        }
        (from, begins) = (to, begins.saturating_add(length));
    }
    stretches.push((begins, from));
    Behavior::from_parts(by_time(&stretches))
}

/// Chooses by halves, which keeps the depth logarithmic.
fn by_time(stretches: &[(Duration, Vec<Expr>)]) -> Vec<Expr> {
    match stretches.split_at(stretches.len() / 2) {
        ([], only) => only[0].1.clone(),
        (early, late) => {
            choose(&Expr::Time.below(late[0].0.as_secs_f64()), by_time(early), by_time(late))
        }
    }
}
