//! Memory is flat while a behaviour runs.

use std::time::Duration;

use allocation_counter::measure;
use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

/// Checks a behaviour that switches on every tick, to the number of ticks so far.
fn stays_flat(switches: u32, counter: impl FnOnce(Source<()>) -> Behavior<u32>) {
    let (tick, stop) = (Source::new(), Source::new());
    let mut program = Interpreter::new(counter(tick.clone()).index_by(stop.occurrences()));
    let mut fire = |source, times| {
        (0..times).for_each(|_| {
            program.feed(Duration::ZERO, |instant| instant.fire(source, ())).unwrap()
        });
    };
    fire(&tick, 1_000);
    assert_eq!(measure(|| fire(&tick, switches)).bytes_current, 0);
    fire(&stop, 1);
    assert_eq!(program.next_emission(), Some(switches + 1_000));
}

#[test]
fn memory_is_flat_over_a_million_switches() {
    let counts = |tick: &Source<()>| tick.occurrences().scan(0, |n, ()| n + 1).map(constant);
    stays_flat(1_000_000, |tick| constant(0).switch(move || counts(&tick)));
}

#[test]
fn memory_is_flat_in_a_recursion_through_until() {
    fn count(tick: Source<()>, n: u32) -> Behavior<u32> {
        constant(n).until(move || {
            let tick = tick.clone();
            React::new(tick.next()).map(move |()| count(tick, n + 1))
        })
    }
    stays_flat(20_000, |tick| count(tick, 0));
}

#[test]
fn memory_is_flat_over_a_day_and_the_integral_stays_true() {
    let (x, _) = accelerate(1.0, 0.0, |x, _| -0.01 * x);
    let crossings = whenever(x.ge(0.0)).scan(0, |count, ()| count + 1);
    let mut driver = Driver::new(x.play().zip(crossings));
    let mut run = |hours: u32| {
        (0..hours * 60)
            .fold((0.0, 0), |_, _| driver.advance(secs(60.0)).frame().emissions().pop().unwrap())
    };
    run(1);
    let mut last = (0.0, 0);
    let change = measure(|| last = run(24)).bytes_current;
    // The step that a search looks ahead to comes and goes.
    assert!(change.abs() < 512, "{change} bytes");
    assert_near(last.0, 9_000.0_f64.cos(), 1e-4);
    assert_eq!(last.1, 1_433);
}
