//! Copies of a running behaviour go on exactly as it would have.

use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

/// A ball that bounces under a gravity that `gravity` changes, and comes to rest.
fn ball(gravity: &Source<f64>) -> Forkable<f64> {
    let gravity = gravity.clone();
    let height = phases(async move |out| {
        let (mut height, mut speed) = (10.0, 0.0);
        loop {
            let gravity = gravity.clone();
            let v = speed - integral(hold(9.8, move || gravity.occurrences()));
            let y = height + integral(&v);
            let landing = when(y.le(0.0) & v.le(0.0));
            out.emit(y).await;
            (height, speed) = (0.0, -0.5 * v.at(landing).await);
        }
    });
    Forkable::new(move || height.play()).comparing_forms()
}

#[test]
fn a_fork_has_its_integrals_and_its_search_part_way() {
    let gravity = Source::new();
    let original = ball(&gravity);
    let mut driver = Driver::new(&original);
    driver.play(secs(0.5)).fire(&gravity, 20.0).play(secs(0.25));
    let height = driver.emissions().pop().unwrap();
    assert_near(height, 10.0 - 4.9 * 0.25 - 4.9 * 0.25 - 10.0 * 0.0625, 1e-6);

    let mut copy = Driver::new(original.fork().unwrap());
    assert_eq!(copy.emissions(), [height]);
    let heights = driver.play(secs(9.0)).emissions();
    assert!(heights.windows(2).any(|pair| pair[0] == 0.0 && pair[1] > 0.0), "it bounces");
    assert_eq!(copy.play(secs(9.0)).emissions(), heights);
    assert!(!copy.requests().wants_frame());
}

#[test]
fn a_ball_at_rest_rewinds_to_each_earlier_second() {
    let gravity = Source::new();
    let original = ball(&gravity);
    let mut driver = Driver::new(&original);
    let seconds = Vec::from_iter((0..6).map(|_| {
        let (height, moment) = (original.form().unwrap(), original.moment());
        driver.emissions();
        (moment, height, driver.play(secs(1.0)).emissions())
    }));
    assert!(!driver.requests().wants_frame());

    for (moment, height, heights) in seconds {
        let mut copy = Driver::new(original.rewind(moment).unwrap());
        assert_eq!(copy.emissions(), [height]);
        assert_eq!(copy.play(secs(1.0)).emissions(), heights, "from {moment:?}");
    }
}
