//! Computations on a clock of their own.

use std::time::Duration;

use meanwhile_core::*;

use crate::probes::ms;

fn ticks(period: Duration) -> Sig<Duration> {
    repeat(move || sleep(period)).map(|()| now())
}

/// Pairs each emission with the time outside.
fn timed<A>(signal: Sig<A>) -> Sig<(Duration, A)> {
    signal.map(|form| (now(), form))
}

#[test]
fn timers_are_exact_on_the_inner_clock_at_any_speed() {
    for speed in [0.1, 1.0 / 3.0, 0.7, 1.0, 3.0, 1e3] {
        let period = Duration::from_nanos(1_000_003);
        let mut driver = Driver::new(timed(ticks(period).at_speed(always(speed))));
        let seen =
            driver.advance((1_000 * period).div_f64(speed) + Duration::from_nanos(2)).emissions();
        assert!(seen.iter().map(|tick| tick.1).eq((1..=1_000).map(|n| n * period)), "at {speed}");
        let error = |&(outer, inner): &(Duration, Duration)| outer.abs_diff(inner.div_f64(speed));
        assert!(seen.iter().map(error).all(|error| error.as_nanos() <= 1), "at {speed}");
    }
}

#[test]
fn a_change_of_speed_takes_timers_and_frames_from_where_they_are() {
    let speed = Var::new(1.0);
    let mut driver =
        Driver::new(timed(ticks(ms(10)).merge(elapsed()).map_result(drop).at_speed(&speed)));
    driver.advance(ms(4));
    speed.set(0.5);
    driver.advance(ms(14)).frame();
    assert_eq!(driver.emissions(), [(ms(0), ms(0)), (ms(16), ms(10)), (ms(18), ms(11))]);
}

#[test]
fn a_stopped_clock_asks_for_no_time_but_input_arrives() {
    let (speed, key) = (Var::new(0.0), Source::new());
    let keys = key.occurrences().map(|()| now());
    let mut driver = Driver::new(elapsed().merge(ticks(ms(5))).merge(keys).at_speed(&speed));
    assert_eq!((driver.requests().deadline(), driver.requests().wants_frame()), (None, false));
    assert_eq!(driver.advance(ms(100)).frame().fire(&key, ()).emissions(), [ms(0), ms(0)]);
    speed.set(2.0);
    assert_eq!(driver.advance(ms(3)).frame().emissions(), [ms(5), ms(6)]);
}

#[test]
fn speeds_multiply_and_reach_shared_signals() {
    let (outer, shared) = (Var::new(2.0), ticks(ms(60)).share());
    let inner = shared.signal().zip(&shared).map(|(time, _)| time).map_result(drop);
    let mut driver = Driver::new(timed(inner.at_speed(always(3.0)).at_speed(&outer)));
    driver.advance(ms(15));
    outer.set(1.0);
    assert_eq!(driver.advance(ms(10)).emissions(), [(ms(10), ms(60)), (ms(25), ms(120))]);
}

#[test]
fn what_leaves_a_clock_goes_on_with_the_time_that_it_had_left() {
    let shared = ticks(ms(10)).share();
    let inside = first(both(sleep(ms(10)), shared.signal().find(|_| true)), sleep(ms(4)));
    let mut driver = Driver::react(async {
        let (rest, _) = inside.at_speed(always(0.5)).await;
        (rest.await.1, now())
    });
    assert_eq!(driver.advance(ms(100)).result(), Some(&(Some(ms(10)), ms(14))));
}

#[test]
fn a_reader_outside_takes_over_a_shared_signal_from_a_clock_that_ends() {
    let shared = ticks(ms(10)).share();
    let slow = shared.signal().until(sleep(ms(5))).map_result(drop).at_speed(always(0.5));
    let mut driver = Driver::new(timed(slow.merge(&shared).map_result(drop)));
    assert_eq!(driver.advance(ms(25)).emissions(), [(ms(15), ms(10)), (ms(25), ms(20))]);
}

#[test]
fn a_frozen_clock_resumes_at_its_speed() {
    let slow = React::new(sleep(ms(10))).at_speed(always(0.5));
    let mut driver = Driver::react(async {
        let (rest, _) = first(slow, sleep(ms(8))).await;
        sleep(ms(50)).await;
        rest.await;
        now()
    });
    assert_eq!(driver.advance(ms(100)).result(), Some(&ms(70)));
}

#[test]
fn a_bad_speed_is_an_error() {
    for speed in [-1.0, f64::NAN, f64::INFINITY] {
        let error = Interpreter::new(elapsed().at_speed(always(speed))).advance(ms(0)).unwrap_err();
        assert!(matches!(error, ProgramError::BadSpeed { origin, .. } if origin.file() == file!()));
    }
}

#[test]
fn many_clocks_with_shared_signals_of_their_own_change_speed_together() {
    let speed = Var::new(1.0);
    let read = speed.clone();
    let item =
        move |_, _| emit(()).delay(ms(4)).share().signal().scan(0, |n, ()| n + 1).at_speed(&read);
    let items = keyed_list(always(0..10_000), |&key| key, item);
    let mut driver = Driver::new(items.map(|list| list.len()));
    driver.advance(ms(2));
    speed.set(2.0);
    assert_eq!(driver.settle().requests().deadline(), Some(ms(3)));
    assert_eq!(driver.advance(ms(1)).emissions(), [10_000, 0]);
}

#[test]
fn a_program_is_dropped_with_shared_signals_on_clocks_inside_shared_signals() {
    let inner = always(1).delay(ms(8)).share();
    let outer = inner.signal().at_speed(always(2.0)).share();
    let mut driver = Driver::new(&outer);
    assert_eq!(driver.advance(ms(1)).requests().to_string().matches("6ms left").count(), 1);
    drop(driver);
    assert_eq!(Driver::new(&outer).advance(ms(3)).emissions(), [1]);
}
