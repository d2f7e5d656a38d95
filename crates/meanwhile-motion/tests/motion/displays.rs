//! Running programs at several frame rates, and what the tests share.

use std::fmt::Debug;
use std::time::Duration;

use meanwhile_core::{Driver, Sig, Source, now};
use meanwhile_motion::{Behavior, hold, integral, phases, when};

pub(crate) fn secs(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

/// Runs `program` for `length` at 30, 60 and 144 Hz and with irregular frames, and gives each driver.
pub(crate) fn on_every_display<A, R>(
    length: f64,
    program: impl Fn() -> Sig<A, R>,
) -> [Driver<A, R>; 4] {
    let mut rng = fastrand::Rng::with_seed(7);
    [Some(30.0), Some(60.0), Some(144.0), None].map(|rate| {
        let mut driver = Driver::new(program());
        while driver.now() < secs(length) {
            let gap = rate.map_or_else(|| rng.f64().powi(4) * 0.3, f64::recip);
            driver.advance(secs(gap)).frame();
        }
        driver
    })
}

/// The result of `program`, which must be the very same on every display.
#[track_caller]
pub(crate) fn same_everywhere<A: 'static, R: PartialEq + Debug + 'static>(
    length: f64,
    program: impl Fn() -> Sig<A, R>,
) -> R {
    let [first, others @ ..] =
        on_every_display(length, program).map(|mut driver| driver.take_result());
    others.iter().for_each(|other| assert_eq!(*other, first));
    first.expect("the program has ended")
}

/// When `event` ends, in seconds.
pub(crate) async fn time_of(event: impl IntoFuture) -> f64 {
    event.await;
    now().as_secs_f64()
}

pub(crate) fn is_idle<A, R>(driver: &Driver<A, R>) -> bool {
    !driver.requests().wants_frame() && driver.requests().deadline().is_none()
}

/// A number that is zero until the source sets it.
pub(crate) fn dial() -> (Source<f64>, Behavior<f64>) {
    let source = Source::new();
    (source.clone(), hold(0.0, move || source.occurrences()))
}

pub(crate) const BOUNCES: [f64; 4] = [1.428571, 3.714286, 5.542857, 7.005714];

/// The height of a ball dropped from 10 m, with nothing to stop its bounces from accumulating.
pub(crate) fn ball(restitution: f64, on_bounce: impl Fn() + 'static) -> Behavior<f64> {
    phases(async move |out| {
        let (mut height, mut speed) = (10.0, 0.0);
        loop {
            let v = speed + integral(-9.8);
            let y = height + integral(&v);
            let landing = when(y.le(0.0) & v.le(0.0));
            out.emit(y).await;
            (height, speed) = (0.0, -restitution * v.at(landing).await);
            on_bounce();
        }
    })
}
