//! `debounce`, `throttle` and `delay` on exact time.

use meanwhile_core::*;

use crate::probes::ms;

/// Emits each letter at its time, ends at `end`, and gives what `shape` makes of that, with times.
fn shaped(
    script: &[(u64, char)],
    end: u64,
    shape: fn(Sig<char>) -> Sig<char>,
) -> (Vec<(u64, char)>, u64) {
    let script = script.to_vec();
    let signal = Sig::new(async move |out| {
        for (time, letter) in script {
            if ms(time) > now() {
                sleep(ms(time) - now()).await;
            }
            out.emit(letter).await;
        }
        sleep(ms(end) - now()).await;
    });
    let time = || now().as_millis() as u64;
    let mut driver =
        Driver::new(shape(signal).map(move |letter| (time(), letter)).map_result(move |()| time()));
    (driver.advance(ms(1_000)).emissions(), *driver.result().unwrap())
}

#[test]
fn debounce_emits_what_stays() {
    let script = [(0, 'a'), (9, 'b'), (19, 'c'), (19, 'd'), (50, 'e')];
    let seen = shaped(&script, 55, |signal| signal.debounce(ms(10)));
    assert_eq!(seen, (vec![(19, 'b'), (29, 'd'), (55, 'e')], 55));
}

#[test]
fn throttle_emits_at_once_and_then_the_latest() {
    let script = [(0, 'a'), (3, 'b'), (10, 'c'), (12, 'd'), (45, 'e'), (46, 'f')];
    let seen = shaped(&script, 47, |signal| signal.throttle(ms(10)));
    assert_eq!(seen, (vec![(0, 'a'), (10, 'c'), (20, 'd'), (45, 'e'), (47, 'f')], 47));
}

#[test]
fn delay_shifts_everything_and_loses_nothing() {
    let script = [(0, 'a'), (0, 'b'), (3, 'c'), (10, 'd')];
    let seen = shaped(&script, 11, |signal| signal.delay(ms(10)));
    assert_eq!(seen, (vec![(10, 'a'), (10, 'b'), (13, 'c'), (20, 'd')], 21));
    assert_eq!(shaped(&script, 11, |signal| signal.delay(ms(0))), (script.to_vec(), 11));
}

#[test]
fn a_frozen_delay_stands_still() {
    let mut driver = Driver::new(
        Sig::new(async |out| {
            let letters =
                emit('a').and_then(|()| wait_for(sleep(ms(2)))).and_then(|()| always('b'));
            let (rest, _) = out.run(letters.delay(ms(10)).until(sleep(ms(4)))).await;
            sleep(ms(100)).await;
            out.run(rest).await;
        })
        .map(|letter| (now(), letter)),
    );
    assert_eq!(driver.advance(ms(200)).emissions(), [(ms(110), 'a'), (ms(112), 'b')]);
}
