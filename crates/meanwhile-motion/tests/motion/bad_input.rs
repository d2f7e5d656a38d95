//! NaN, blow-ups, stiffness, accumulating events and misuse all end in bounded time.

use std::time::Duration;

use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

#[test]
fn an_integral_that_cannot_go_on_keeps_its_last_value_and_says_why() {
    let cases = [
        (integral(f64::NAN), BreakdownCause::NotFinite, 0.0),
        (integral((1.0 - time()).sqrt()), BreakdownCause::NotFinite, 1.0),
        (solve(1.0, |x| 1000.0 * x), BreakdownCause::NotFinite, 0.69),
        (solve(1.0, |x| &x * &x), BreakdownCause::NotFinite, 1.0),
        (solve(0.0, |x| 1e9 * (time().cos() - x)), BreakdownCause::TooFast, 0.0),
        (solve(1.0, |x| -x.signum()), BreakdownCause::TooFast, 1.0),
    ];
    for (behavior, cause, time) in cases {
        let breakdown = *Driver::react(behavior.breakdown()).advance(secs(2.0)).result().unwrap();
        assert_near(breakdown.time, time, 0.01);
        assert_eq!(breakdown.cause, cause, "{breakdown}");
        let mut driver = Driver::new(behavior);
        assert!(is_idle(driver.play(secs(2.0))));
        assert!(driver.emissions().iter().all(|value| value.is_finite()));
    }
}

#[test]
fn an_integral_goes_on_when_a_bad_input_is_mended() {
    let (source, rate) = dial();
    let mut driver = Driver::new(integral(rate));
    for rate in [1.0, f64::NAN, f64::INFINITY, 2.0] {
        driver.fire(&source, rate).play(secs(1.0));
    }
    assert_near(driver.emissions().pop().unwrap(), 3.0, 1e-9);
}

#[test]
fn a_sample_far_ahead_is_bounded() {
    let (x, _) = accelerate(1.0, 0.0, |x, _| -x);
    assert!(x.sample(f64::INFINITY).abs() <= 1.0);
    assert_eq!(x.sample(f64::NAN), 1.0);
}

#[test]
fn a_comparison_with_nan_is_false() {
    assert!(is_idle(&Driver::react(when((time() * f64::NAN).le(0.0)))));
    let mut driver = Driver::react(time_of(when((time() - 2.0).sqrt().ge(0.0))));
    assert_near(*driver.advance(secs(3.0)).result().unwrap(), 2.0, 1e-8);
    assert!(is_idle(&Driver::new(time() + f64::NAN)));
}

#[test]
fn a_pole_is_not_a_root() {
    let mut driver = Driver::react(time_of(when(time().tan().equals(-1.0))));
    assert_near(*driver.advance(secs(3.0)).result().unwrap(), 0.75 * std::f64::consts::PI, 1e-8);
}

#[test]
fn where_intervals_are_no_use_it_samples_and_still_finds_a_crossing() {
    let hopeless = (time() - time()).gt(1e-12);
    let mut driver = Driver::react(time_of(when(hopeless | time().powi(2).equals(5.0))));
    assert!(driver.requests().deadline().unwrap() >= secs(0.1));
    assert_near(*driver.advance(secs(3.0)).result().unwrap(), 5.0_f64.sqrt(), 1e-8);
}

#[test]
fn a_ball_comes_to_rest_whatever_its_restitution() {
    for restitution in [0.0, 0.3, 0.97] {
        let mut driver = Driver::new(ball(restitution, || ()));
        let end = 10.0 / 7.0 * (1.0 + restitution) / (1.0 - restitution);
        assert!(is_idle(driver.advance(secs(end + 0.001))));
        assert_eq!(driver.emissions().pop(), Some(0.0));
    }
}

#[test]
#[should_panic(expected = "events accumulate: the condition at crates/meanwhile-motion/tests")]
fn accumulating_events_outside_a_switch_are_an_error() {
    let mut gap = 1.0;
    let halving = repeat(move || {
        gap /= 2.0;
        when(time().gt(gap))
    });
    Driver::new(halving).advance(secs(2.0));
}

#[test]
fn a_loop_on_a_condition_that_holds_is_an_error_that_names_it() {
    let mut program =
        Interpreter::new(repeat(|| when(true))).with_limits(Limits::default().with_rounds(500));
    assert!(program.advance(Duration::ZERO).unwrap_err().to_string().contains("bad_input.rs"));
}

#[test]
fn a_recursion_that_never_waits_is_an_error() {
    fn restless() -> Behavior<f64> {
        time().until(|| async { restless() })
    }
    let mut program = Interpreter::new(restless()).with_limits(Limits::default().with_turns(500));
    assert!(matches!(program.advance(Duration::ZERO), Err(ProgramError::Runaway { .. })));
}

#[test]
fn a_spring_survives_a_target_that_is_not_a_number() {
    let target = Var::new(0.0);
    let mut driver = Driver::new(Spring::default().smooth(&target));
    for next in [f64::NAN, f64::INFINITY, 5.0] {
        target.set(next);
        assert!(is_idle(driver.play(secs(0.1))));
    }
    assert_eq!(driver.emissions().pop(), Some(5.0));
}

#[test]
fn the_deepest_behaviours_run_on_a_small_stack() {
    assert_eq!((0..499).fold(time(), |sum, _| sum + 1.0).sample(1.0), 500.0);
    assert_eq!((0..499).fold(time().sampled(), |sum, _| sum.map(|x| x + 1.0)).sample(1.0), 500.0);
    let switches = (0..499).fold(time(), |inner, _| inner.until(never::<f64>));
    assert_eq!(Driver::new(switches).play(secs(0.1)).emissions().pop(), Some(0.1));
}

#[test]
#[should_panic(expected = "nested more than 500 operations deep")]
fn a_deeper_one_is_refused() {
    _ = (0..1_000_000).fold(time(), |sum, _| sum + 1.0);
}

#[test]
#[should_panic(expected = "phases are nested more than 1000 operations deep")]
fn a_recursion_that_grows_is_refused_before_it_fills_the_stack() {
    fn growing() -> Behavior<f64> {
        time().switch(|| wait_for(frame()).and_then(|_| emit(growing())))
    }
    Driver::new(growing()).play(secs(60.0));
}

#[test]
fn a_value_that_jumps_faster_than_frames_is_played_on_frames() {
    let mut driver = Driver::new((time() * 1e6).floor());
    assert_eq!(driver.play(secs(1.0)).emissions().len(), 61);
}

#[test]
#[should_panic(expected = "the unknown of `solve`")]
fn an_unknown_cannot_be_delayed() {
    solve(1.0, |x| x.delay(secs(1.0))).sample(2.0);
}

#[test]
#[should_panic(expected = "damping must be between")]
fn a_spring_refuses_a_damping_that_is_not_a_number() {
    Spring::new(secs(1.0), f64::NAN);
}
