//! The lens, and its controls.

use meanwhile::picture::{norm, profile};
use meanwhile::prelude::*;

const NORMS: [fn(Vec2) -> f64; 4] = [norm::round, norm::squircle, norm::square, norm::diamond];
const PROFILES: [fn(f64) -> f64; 4] =
    [profile::gaussian, profile::linear, profile::quadratic, profile::smooth];

pub(crate) fn lens() -> Sig<Lens> {
    let magnification = repeat(wheel)
        .scan(2.5, |times: f64, turn| (times * (-turn.delta.y / 300.0).exp()).clamp(1.0, 50.0));
    let looks = combine((cycle('n', NORMS), cycle('p', PROFILES), magnification));
    let glass = looks.map(|(norm, profile, times)| {
        Lens::new(Point::ZERO, 70.0, 140.0).norm(norm).profile(profile).magnification(times)
    });
    let center = pointer().starting_with(Point::new(330.0, 170.0));
    combine((glass, center)).map(|(glass, center)| glass.at(center))
}

/// The first choice, and then the next at each press of a key.
fn cycle<T: Copy + 'static>(letter: char, choices: [T; 4]) -> Sig<T> {
    Sig::new(async move |out| {
        for choice in choices.into_iter().cycle() {
            out.emit(choice).await;
            key(letter).await;
        }
    })
}
