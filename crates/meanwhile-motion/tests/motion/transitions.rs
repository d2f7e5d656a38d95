//! Tweens, keyframes and springs, and coming to rest.

use std::f64::consts::TAU;
use std::time::Duration;

use color::palette::css::{RED, TRANSPARENT};
use meanwhile_core::*;
use meanwhile_motion::Ease::*;
use meanwhile_motion::*;

use crate::displays::*;

#[test]
fn every_easing_is_continuous_and_exact_at_both_ends() {
    for curve in [Sine, Quad, Cubic, Quart, Quint, Expo, Circ, Back, Elastic, Bounce] {
        for easing in [Easing::In(curve), Easing::Out(curve), Easing::InOut(curve)] {
            let slide = tween(0.1, 0.7, secs(1.0), easing);
            assert_eq!([-1.0, 0.0, 1.0, 2.0].map(|t| slide.sample(t)), [0.1, 0.1, 0.7, 0.7]);
            for t in (0..=100).map(|step| f64::from(step) / 100.0) {
                assert_near(slide.sample(t - 1e-9), slide.sample(t + 1e-9), 1e-4);
            }
        }
    }
}

#[test]
fn easings_have_their_known_values() {
    let at = |easing, t| time().ease(easing).sample(t);
    assert_near(at(Easing::Out(Bounce), 0.5), 0.765625, 1e-12);
    assert_near(at(Easing::In(Back), 0.5), -0.0876975, 1e-12);
    assert_near(at(Easing::InOut(Sine), 0.25), (1.0 - 0.5_f64.sqrt()) / 2.0, 1e-12);
    assert_near(at(Easing::Out(Quint), 0.5), 0.96875, 1e-12);
    assert_eq!([0.2, 0.3, 0.99, 1.0].map(|t| at(Easing::Steps(4), t)), [0.0, 0.25, 0.75, 1.0]);
}

#[test]
fn a_fade_to_transparent_keeps_its_hue() {
    assert_eq!(tween(RED, TRANSPARENT, secs(1.0), Easing::Linear).sample(0.5), RED.with_alpha(0.5));
}

#[test]
fn a_tween_ends_on_time_at_any_frame_rate() {
    let slide = tween(0.0, 9.0, secs(0.75), Easing::Out(Elastic));
    assert_eq!(
        same_everywhere(1.0, || slide.play_to_rest().map_result(|last| (last, now()))),
        (9.0, secs(0.75))
    );
    assert_eq!(
        Driver::new(tween(0.0, 9.0, Duration::ZERO, Easing::SMOOTH).play_to_rest()).result(),
        Some(&9.0)
    );
}

#[test]
fn a_pause_takes_a_timer_and_no_frames() {
    let keys = [(1.0, 5.0), (60.0, 5.0), (1.0, 0.0)]
        .map(|(length, to)| (secs(length), to, Easing::SMOOTH));
    let mut driver = Driver::new(keyframes(0.0, keys).map(|x| format!("{x}")));
    assert!(!driver.play(secs(1.1)).requests().wants_frame());
    assert_near(driver.requests().deadline().unwrap().as_secs_f64(), 61.0, 1e-8);
    assert_eq!(driver.play(secs(60.4)).emissions().pop().unwrap(), "2.5");
    assert!(is_idle(driver.play(secs(1.0))));
}

#[test]
fn a_step_function_is_played_on_timers() {
    let mut driver = Driver::new(time().floor());
    assert_eq!(driver.advance(secs(3.5)).emissions(), [0.0, 1.0, 2.0, 3.0]);
    assert!(!driver.requests().wants_frame());
}

#[test]
fn thousands_of_keyframes_are_not_too_deep() {
    let keys = (1..=5_000).map(|key| (secs(1.0), f64::from(key), Easing::Linear));
    assert_eq!(keyframes(0.0, keys).sample(4321.5), 4321.5);
}

#[test]
fn a_retargeted_spring_moves_as_its_equation_says() {
    for damping in [0.0, 0.3, 1.0, 1.000_001, 2.5] {
        let (source, target) = dial();
        let targets = source.clone();
        let spring = Spring::new(secs(1.0), damping)
            .precision(1e-9)
            .follow(0.0, move || targets.occurrences());
        let (solved, _) =
            accelerate(0.0, 0.0, |x, v| TAU * TAU * (target - x) - 2.0 * damping * TAU * v);
        let mut driver = Driver::new(pair(spring, solved));
        for (target, wait) in [(100.0, 0.2), (-50.0, 0.05), (-50.0, 0.0), (30.0, 3.0)] {
            driver.fire(&source, target).play(secs(wait));
        }
        let emitted = driver.emissions();
        assert!(emitted.len() > 190);
        emitted.into_iter().for_each(|(spring, solved)| assert_near(spring, solved, 1e-5));
    }
}

#[test]
fn a_spring_rests_only_within_its_precision() {
    for damping in [0.05, 0.7, 1.0, 4.0] {
        let spring = Spring::new(secs(0.5), damping);
        let [coarse, fine] =
            [0.01, 1e-12].map(|precision| spring.precision(precision).launch(0.0, -900.0, 100.0));
        let mut driver =
            Driver::new(coarse.play_to_rest().map_result(|last| (last, now().as_secs_f64())));
        let (last, end) = *driver.advance(secs(60.0)).result().unwrap();
        let distance = |t: f64| (fine.sample(t) - 100.0).abs();
        assert_eq!(last, 100.0);
        assert!((0..100).all(|step| distance(end + f64::from(step) / 100.0) <= 0.01));
        assert!(
            (0..100).any(|step| distance(end * (1.0 - f64::from(step) / 400.0)) > 0.01),
            "it rests late"
        );
    }
}
