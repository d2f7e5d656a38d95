//! Time is exact.

use std::time::Duration;

use meanwhile_core::*;

use crate::probes::ms;

fn every(period: Duration) -> Sig<Duration> {
    repeat(move || sleep(period)).map(|()| now())
}

#[test]
fn a_late_host_causes_no_drift() {
    let period = Duration::from_nanos(16_666_667);
    let mut interpreter = Interpreter::new(every(period));
    for late in [3, 70, 71, 1_000] {
        interpreter.advance(ms(late)).unwrap();
    }
    assert!(interpreter.emissions().eq((1..60).map(|n| n * period)));
}

#[test]
fn equal_deadlines_share_an_instant_which_comes_before_input() {
    let key = Source::new();
    let in_two_steps = async {
        sleep(ms(4)).await;
        sleep(ms(6)).await;
    };
    let program = both(race(in_two_steps, sleep(ms(10))), before(sleep(ms(10)), key.next()));
    let mut interpreter = Interpreter::new(wait_for::<(), _>(program));
    interpreter.feed(ms(10), |instant| instant.fire(&key, ())).unwrap();
    assert_eq!(interpreter.result(), Some(&(Winner::Tie((), ()), true)));
}

#[test]
fn many_timers_ring_in_order_whichever_are_cancelled() {
    let mut rng = fastrand::Rng::with_seed(7);
    let pairs: Vec<_> = (0..2_000).map(|_| (rng.u64(0..500), rng.u64(0..500))).collect();
    let ring = |&(a, b): &(u64, u64)| async move {
        race(sleep(ms(a)), sleep(ms(b))).await;
        now()
    };
    let mut driver = Driver::react(all(pairs.iter().map(ring)));
    let expected: Vec<_> = pairs.iter().map(|&(a, b)| ms(a.min(b))).collect();
    assert_eq!(driver.advance(ms(500)).result(), Some(&expected));
}

#[test]
fn a_phase_change_neither_loses_time_nor_counts_it_twice() {
    let switch = Source::new();
    let switches = switch.clone();
    let mut driver = Driver::new(Sig::new(async move |out| {
        let mut clock = elapsed();
        loop {
            (clock, _) = out.run(clock.until(switches.next())).await;
        }
    }));
    for round in 1..=50 {
        driver.advance(ms(3)).fire(&switch, ()).advance(ms(4)).feed(|instant| {
            instant.frame();
            instant.fire(&switch, ());
        });
        assert_eq!(driver.emissions().last(), Some(&ms(7 * round)));
    }
}

#[test]
fn the_longest_sleep_never_rings() {
    let mut driver = Driver::react(async {
        sleep(ms(1)).await;
        sleep(Duration::MAX).await;
    });
    assert_eq!(driver.advance(Duration::from_secs(500 * 365 * 86_400)).result(), None);
}

#[test]
fn a_source_fired_twice_in_an_instant_occurs_twice() {
    let key = Source::new();
    let mut driver = Driver::new(key.occurrences());
    driver.feed(|instant| "abc".chars().for_each(|letter| instant.fire(&key, letter)));
    assert_eq!(driver.emissions(), ['a', 'b', 'c']);
}

#[test]
fn play_gives_sixty_frames_a_second() {
    let times = Driver::new(elapsed()).play(ms(1_010)).emissions();
    assert_eq!((times.len(), times[60], times[61]), (62, ms(1_000), ms(1_010)));
}

#[test]
fn step_runs_one_instant() {
    let mut interpreter = Interpreter::new(every(ms(1)));
    let steps = std::iter::from_fn(|| {
        interpreter.step(ms(2)).unwrap().then(|| interpreter.emissions().len())
    });
    assert_eq!(steps.collect::<Vec<_>>(), [0, 1, 1]);
}
