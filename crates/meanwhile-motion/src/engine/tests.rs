//! The property that searching rests on: an interval encloses every sample in its span.

use std::time::Duration;

use fastrand::Rng;

use super::{Interval, Pace, Pass, Run};
use crate::{Behavior, Ease, Easing, Spring, accelerate, constant, integral, time, tween};

fn number(rng: &mut Rng) -> f64 {
    if rng.bool() { f64::from(rng.i8(-3..=3)) } else { rng.f64() * 8.0 - 4.0 }
}

fn leaf(rng: &mut Rng) -> Behavior<f64> {
    use Ease::*;
    let curve =
        [Sine, Quad, Cubic, Quart, Quint, Expo, Circ, Back, Elastic, Bounce][rng.usize(..10)];
    let easing = [Easing::In(curve), Easing::Out(curve), Easing::InOut(curve), Easing::Steps(3)]
        [rng.usize(..4)];
    match rng.u8(..12) {
        0..3 => constant(number(rng)),
        3 => tween(number(rng), number(rng), Duration::from_secs(2), easing),
        4 => Spring::new(Duration::from_secs(1), f64::from(rng.u8(..4)) / 2.0)
            .between(number(rng), 1.0),
        5 => accelerate(number(rng), number(rng), |x, v| -x.sin() - 0.1 * v).0,
        6 => integral((time() * number(rng)).cos()),
        _ => time() * number(rng) + number(rng),
    }
}

fn formula(rng: &mut Rng, depth: u32) -> Behavior<f64> {
    let Some(depth) = depth.checked_sub(1) else { return leaf(rng) };
    let (a, b) = (formula(rng, depth), formula(rng, rng.clone().u32(..=depth)));
    match rng.u8(..32) {
        0 => a + b,
        1 => a - b,
        2 => a * b,
        3 => a / b,
        4 => &a * &a,
        5 => a.abs(),
        6 => a.signum(),
        7 => a.ceil(),
        8 => a.round(),
        9 => a.sqrt(),
        10 => a.exp(),
        11 => a.ln(),
        12 => a.sin(),
        13 => a.cos(),
        14 => a.tan(),
        15 => a.asin(),
        16 => a.acos(),
        17 => a.atan(),
        18 => a.tanh(),
        19 => a.min(b),
        20 => a.max(b),
        21 => a.powf(b),
        22 => a.powi(rng.i32(-3..=4)),
        23 => a.hypot(b),
        24 => a.atan2(b),
        25 => a.modulo(b),
        26 => a.lt(&b).select(a, b),
        27 => (a.ge(&b) ^ b.gt(0.0)).select(1.0, 0.0),
        28 => (a.floor().equals(b.floor()) | !a.le(1.0)).select(1.0, 0.0),
        29 => (a.le(&b) & b.lt(1.0)).select(b, 2.0),
        30 => a.back_and_forth(Duration::from_secs(1)),
        _ => a.transform_time(b.sin() * 3.0),
    }
}

#[test]
fn every_interval_encloses_the_samples_in_its_span() {
    let (mut informative, mut checked) = (0, 0);
    for seed in 0..3_000 {
        let rng = &mut Rng::with_seed(seed);
        let behavior = formula(rng, 1 + seed as u32 % 3) + 0.0;
        let [mut bounding, mut sampling] = [(); 2].map(|()| Run::new(&behavior.body, Pace::PLAIN));
        for _ in 0..6 {
            let (low, width) = (number(rng).abs(), 4.0 * 0.1_f64.powf(rng.f64().powi(2) * 16.0));
            let mut found = Vec::new();
            bounding.enclose(Interval::new(low, low + width), &mut Pass::default(), &mut found);
            let bounds = found[0];
            for eighth in 0..=8 {
                let time = low + width * f64::from(eighth) / 8.0;
                let value = sampling.sample(time, &mut Pass::default());
                let encloses = bounds == Interval::UNKNOWN
                    || bounds.contains(value)
                    || (bounds.is_nan() && value.is_nan());
                assert!(encloses, "seed {seed}: {value} at {time} is outside {bounds:?}");
            }
            informative += usize::from((bounds.high - bounds.low).is_finite());
            checked += 1;
        }
    }
    assert!(informative > checked * 2 / 3, "only {informative} of {checked} intervals were finite");
}

/// The same rate, in a form that does not seem linear.
fn opaque(rate: Behavior<f64>) -> Behavior<f64> {
    rate.max(f64::MIN)
}

#[test]
fn rates_that_are_linear_or_nearly_so_have_the_solution_that_the_tape_gives() {
    type Rate = fn(Behavior<f64>, Behavior<f64>) -> Behavior<f64>;
    let rates: [Rate; 9] = [
        |_, _| constant(-9.8),
        |x, _| -x,
        |x, v| 30.0 * (2.0 - x) - 0.7 * v,
        |x, v| (1.0 - (x + v * 0.3) / 0.2) * 3.0,
        |x, v| &v - (&x + &v) - (x - 4.0),
        |x, v| -(&x * v) - x,
        |x, _| 1.0 / (x + 3.0),
        |x, _| -(&x * &x * x),
        |x, _| time() - x,
    ];
    for (index, rate) in rates.into_iter().enumerate() {
        let found = accelerate(1.0, 0.5, rate).0.sample(5.0);
        let expected = accelerate(1.0, 0.5, |x, v| opaque(rate(x, v))).0.sample(5.0);
        assert!((found - expected).abs() < 1e-10, "rate {index}: {found} is not {expected}");
    }
}

#[test]
fn a_linear_system_keeps_no_rounding_from_when_it_was_far_away() {
    let spring = accelerate(1e14, 0.0, |x, v| 3.7 * (0.3 - x) - 2.9 * v).0;
    assert!((spring.sample(100.0) - 0.3).abs() < 1e-7);
}

#[test]
fn rounding_is_outwards() {
    // The real sum lies between the floats 0.3 and 0.1 + 0.2.
    let sum = Interval::new(0.1, 1.0) + Interval::new(0.2, 1.0);
    assert!(sum.low <= 0.3 && sum.high > 2.0);
}
