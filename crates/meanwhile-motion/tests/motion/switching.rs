//! Switches, snapshots and lifting.

use kurbo::{Point, Vec2};
use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

#[test]
fn each_phase_starts_at_its_own_zero_whatever_the_frames() {
    fn saw() -> Behavior<f64> {
        time().until(|| when(time().ge(0.7)).map(|()| saw()))
    }
    for mut driver in on_every_display(3.0, || saw().zip(time()).play()) {
        for (tooth, t) in driver.emissions() {
            assert_near(tooth, ((t * 1e9).round() % 7e8) / 1e9, 1e-9);
        }
    }
}

#[test]
fn a_new_phase_hears_its_own_inputs_and_the_old_one_is_dropped() {
    let ((early, first), (late, second)) = (dial(), dial());
    let mut driver = Driver::new(first.until(move || {
        let second = second.clone();
        React::new(sleep(secs(1.0))).map(move |()| second + 100.0)
    }));
    driver.fire(&early, 1.0).fire(&late, 2.0).advance(secs(1.0)).fire(&early, 3.0).fire(&late, 4.0);
    assert_eq!(driver.emissions(), [0.0, 1.0, 100.0, 104.0]);
    assert!(!driver.requests().awaits(&early));
}

#[test]
fn a_condition_sees_through_a_switch() {
    let height = ball(0.8, || ());
    let mut driver = Driver::react(time_of(when(time().gt(2.0) & height.le(3.2))));
    assert_near(
        *driver.advance(secs(5.0)).result().unwrap(),
        18.0 / 7.0 + (6.4_f64 / 9.8).sqrt(),
        1e-7,
    );
}

#[test]
fn inputs_that_change_together_give_one_emission() {
    let (source, level) = dial();
    let mut driver = Driver::new(pair(&level + 1.0, integral(&level) + &level));
    assert_eq!(driver.fire(&source, 5.0).emissions(), [(1.0, 0.0), (6.0, 5.0)]);
}

#[test]
fn a_snapshot_counts_a_change_in_the_same_instant() {
    let (source, level) = dial();
    let mut driver = Driver::react(level.at_with_result(source.next()));
    assert_eq!(driver.fire(&source, 5.0).result(), Some(&(5.0, 5.0)));
}

#[test]
fn what_is_used_twice_is_worked_out_once() {
    let doubled = (0..200).fold(time(), |sum, _| &sum + &sum);
    assert_eq!(doubled.sample(1.0), 2.0_f64.powi(200));
}

#[test]
fn operators_keep_points_vectors_and_colours_apart() {
    let place = Point::new(1.0, 2.0) + time() * Vec2::new(10.0, 0.0);
    assert_eq!((&place - Point::new(1.0, 0.0)).sample(1.0), Vec2::new(10.0, 2.0));
    assert_eq!((place - Vec2::new(1.0, 0.0)).sample(1.0), Point::new(10.0, 2.0));
    assert_eq!((-vector(time(), 4.0) / 2.0).sample(1.0), Vec2::new(-0.5, -2.0));
    let mixed = 0.25 * rgb(1.0, 0.0, 0.0) + rgb(0.0, time(), 0.0) * 0.75;
    assert_eq!(mixed.sample(1.0).components, [0.25, 0.75, 0.0, 1.0]);
}
