//! Integrals and differential equations.

use std::cell::RefCell;
use std::rc::Rc;

use kurbo::{Point, Vec2};
use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

fn damped(t: f64) -> f64 {
    let swing = 0.9375_f64.sqrt();
    1.0 - (-t / 4.0).exp() * ((swing * t).cos() + (swing * t).sin() / (4.0 * swing))
}

#[test]
fn a_damped_spring_is_exact_at_any_frame_rate_however_it_is_written() {
    let second_order = accelerate(0.0, 0.0, |x, v| (1.0 - x) - 0.5 * v).0;
    let nested = solve(0.0, |x| solve(0.0, |v| (1.0 - x) - 0.5 * v));
    let lifted = accelerate(0.0, 0.0, |x, v| x.zip(v).map(|(x, v)| (1.0 - x) - 0.5 * v)).0;
    for x in [second_order, nested, lifted] {
        for (at, expected) in [(1.0, 0.392945151), (5.0, 1.036550787)] {
            assert_near(
                same_everywhere(6.0, || wait_for::<(), _>(x.at(sleep(secs(at))))),
                expected,
                1e-8,
            );
        }
        for mut driver in on_every_display(6.0, || x.zip(time()).play()) {
            for (index, (value, t)) in driver.emissions().into_iter().enumerate() {
                assert_near(value, damped(t), 1e-8);
                assert!(index % 20 != 0 || value == x.sample(t), "the frames changed the steps");
            }
        }
    }
}

#[test]
fn a_ball_takes_the_same_path_at_any_frame_rate_and_comes_to_rest() {
    let logs = RefCell::new(Vec::new());
    let drivers = on_every_display(13.2, || {
        let log = Rc::new(RefCell::new(Vec::new()));
        logs.borrow_mut().push(log.clone());
        ball(0.8, move || log.borrow_mut().push(now().as_secs_f64())).play()
    });
    let logs = logs.take();
    for (mut driver, log) in drivers.into_iter().zip(&logs) {
        assert_eq!(log, &logs[0]);
        log.borrow()
            .iter()
            .zip(BOUNCES)
            .for_each(|(found, expected)| assert_near(*found, expected, 1e-6));
        assert_near(*log.borrow().last().unwrap(), 90.0 / 7.0, 1e-4);
        let heights = driver.emissions();
        assert!(heights.iter().all(|&height| (0.0..=10.0).contains(&height)));
        assert_eq!(heights.last(), Some(&0.0));
        assert!(is_idle(&driver));
    }
}

#[test]
fn a_point_follows_an_input_by_rate_and_rests_there() {
    let moved = Source::new();
    let moves = moved.clone();
    let pointer = hold(Point::ZERO, move || moves.occurrences());
    let mut driver = Driver::new(solve(Point::ZERO, |here| pointer - here));
    assert!(is_idle(&driver));
    driver.advance(secs(3.0)).fire(&moved, Point::new(300.0, -40.0)).play(secs(1.0));
    let expected = (Vec2::new(300.0, -40.0) * (1.0 - (-1.0_f64).exp())).to_point();
    assert_near(driver.emissions().pop().unwrap().distance(expected), 0.0, 1e-6);
    assert!(is_idle(driver.play(secs(30.0))));
    assert_near(driver.emissions().pop().unwrap().x, 300.0, 1e-4);
    assert!(is_idle(driver.fire(&moved, Point::new(300.0, -40.0)).play(secs(2.0))));
    assert!(driver.fire(&moved, Point::ZERO).play(secs(1.0)).requests().wants_frame());
}

#[test]
fn growth_follows_a_switching_sign() {
    let sign = constant(0.0).until(|| async {
        sleep(secs(1.0)).await;
        constant(1.0).until(|| React::new(sleep(secs(2.0))).map(|()| -0.5))
    });
    let size = solve(1.0, |size| sign * size);
    let last = same_everywhere(5.0, || {
        size.play().until(size.at(sleep(secs(4.0)))).map_result(|(_, at)| at.into_done())
    });
    assert_near(last.unwrap(), 1.5_f64.exp(), 1e-7);
}

#[test]
fn arrays_are_solved_together() {
    let decay = solve([1.0, 0.0, 0.0], |amounts| {
        let [a, b, _] = amounts.items();
        Behavior::from([-&a, a - &b, b])
    });
    let [a, b, c] = decay.sample(2.0);
    assert_near(b, 2.0 * (-2.0_f64).exp(), 1e-8);
    assert_near(a + b + c, 1.0, 1e-12);
}

#[test]
fn jumps_and_pulses_in_a_rate_are_integrated() {
    let pulse = (time().gt(50.0) & time().lt(50.02)).select(100.0, 0.0);
    assert_near(integral(pulse).sample(60.0), 2.0, 1e-6);
    assert_near(integral(time().floor()).sample(10.0), 45.0, 1e-6);
}

#[test]
fn slow_motion_is_not_taken_for_rest() {
    assert_near(integral(1e-12).sample(1e6), 1e-6, 1e-15);
    assert_near(solve(1.0, |x| -(&x * &x)).sample(999.0), 1e-3, 1e-8);
    assert!(solve(1e-12, |x| x).sample(30.0) > 5.0);
    // Nearly at the top, a pendulum hardly moves for a long time, and then falls.
    let (angle, _) = accelerate(std::f64::consts::PI - 1e-9, 0.0, |angle, _| -angle.sin());
    assert!(angle.sample(23.0) < 1.0);
}
