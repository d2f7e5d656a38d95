//! `when` and its relatives.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, PI};
use std::time::Duration;

use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

/// When `condition` is found, beside an animation that takes every frame.
fn detected(condition: Behavior<bool>) -> f64 {
    same_everywhere(6.0, || {
        time().play().until(time_of(when(&condition))).map_result(|(_, at)| at.into_done().unwrap())
    })
}

#[test]
fn equalities_are_found_at_any_frame_rate() {
    assert_near(detected((time() * (4.0 * time()).exp()).equals(10.0)), 0.674202475, 2e-9);
    assert_near(detected(time().sin().equals(0.5)), FRAC_PI_6, 2e-9);
}

#[test]
fn a_microsecond_an_hour_ahead_is_caught_with_one_timer() {
    let window = time().gt(3600.0) & time().lt(3600.000001);
    let spike = (-((time() - 3600.0000005) * 2e6).powi(2)).exp().gt((-1.0_f64).exp());
    for condition in [window, spike] {
        let mut driver = Driver::react(time_of(when(&condition)));
        assert!(!driver.requests().wants_frame());
        assert_near(driver.requests().deadline().unwrap().as_secs_f64(), 3600.0, 1e-8);
        let found = *driver.advance(secs(4000.0)).result().unwrap();
        let framed = || wait_for::<(), _>(time_of(when(&condition)));
        assert_eq!(same_everywhere(3601.0, framed), found);
    }
}

#[test]
fn touching_counts_unless_the_comparison_is_strict() {
    assert_near(detected(time().sin().ge(1.0)), FRAC_PI_2, 1e-7);
    assert_near(detected((time() - PI).powi(2).le(0.0)), PI, 1e-9);
    assert!(is_idle(&Driver::react(when((time() - PI).powi(2).lt(0.0)))));
    assert!(is_idle(&Driver::react(when(time().sin().gt(1.0)))));
}

#[test]
fn a_near_miss_is_not_an_event() {
    let dip = time() * time() - 2.0 * time() + 1.000_000_01;
    assert_eq!(detected(dip.le(0.0) | time().ge(5.0)), 5.0);
}

#[test]
fn conditions_on_integrals_and_vectors_are_found() {
    let (x, _) = accelerate(1.0, 0.0, |x, _| -x);
    assert_near(detected(x.equals(-0.5)), 2.0 * PI / 3.0, 1e-8);
    assert_near(
        detected(polar(1.0, time()).distance(vector(-1.0, 0.0)).le(1.0)),
        2.0 * PI / 3.0,
        1e-8,
    );
    assert_near(detected(integral(time().map(f64::cos)).ge(0.5)), FRAC_PI_6, 1e-8);
}

#[test]
fn a_condition_that_holds_ends_at_the_same_time_and_ties_with_a_zero_sleep() {
    let mut driver = Driver::react(race(when(time().ge(0.0)), sleep(Duration::ZERO)));
    assert_eq!(driver.take_result(), Some(Winner::Tie((), ())));
    let mut driver = Driver::react(race(when(time().ge(5.0)), sleep(secs(5.0))));
    assert_eq!(driver.advance(secs(5.0)).take_result(), Some(Winner::Tie((), ())));
}

#[test]
fn it_searches_again_when_an_input_changes() {
    let (pedal, speed) = dial();
    let mut driver = Driver::react(time_of(when(integral(speed).ge(10.0))));
    assert!(is_idle(&driver));
    driver.advance(secs(1.0)).fire(&pedal, 1.0);
    assert_near(driver.requests().deadline().unwrap().as_secs_f64(), 11.0, 1e-8);
    driver.advance(secs(4.0)).fire(&pedal, 0.0);
    assert!(is_idle(&driver));
    driver.advance(secs(100.0)).fire(&pedal, 3.0).advance(secs(9.0));
    assert_near(*driver.result().unwrap(), 107.0, 1e-8);
}

#[test]
fn an_input_can_make_it_true_at_once() {
    let (source, level) = dial();
    let mut driver = Driver::react(time_of(when(level.gt(1.0))));
    assert_eq!(driver.advance(secs(1.0)).fire(&source, 1.0).result(), None);
    assert_eq!(driver.advance(secs(1.0)).fire(&source, 2.0).result(), Some(&2.0));
}

#[test]
fn a_frozen_wait_keeps_its_place() {
    let mut driver = Driver::react(time_of(async {
        let (waiting, _) = first(when(integral(1.0).ge(3.0)), sleep(secs(1.0))).await;
        sleep(secs(10.0)).await;
        waiting.await;
    }));
    assert_near(*driver.advance(secs(20.0)).result().unwrap(), 13.0, 1e-8);
}

#[test]
fn whenever_reports_each_crossing_once() {
    let (x, _) = accelerate(1.0, 0.0, |x, _| -x);
    for (condition, period, count) in
        [(x.equals(0.0), PI, 32), (x.lt(0.0), 2.0 * PI, 16), (x.le(0.0), 2.0 * PI, 16)]
    {
        let times =
            Driver::new(whenever(condition).map(|()| now())).advance(secs(100.0)).emissions();
        assert_eq!(times.len(), count);
        for (index, time) in times.iter().enumerate() {
            assert_near(time.as_secs_f64(), FRAC_PI_2 + index as f64 * period, 1e-6);
        }
    }
}

#[test]
fn when_sampled_ends_on_a_frame() {
    let mut driver = Driver::react(time_of(when_sampled(time().map(|t| t > 0.51))));
    assert_near(*driver.play(secs(1.0)).result().unwrap(), 31.0 / 60.0, 1e-8);
}
