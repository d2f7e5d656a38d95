//! A fork, taken at any point, goes on as its original does.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use meanwhile_core::*;

use crate::language::mix;
use crate::properties::seeds;
use crate::random;
use crate::runtime::{Style, World};

type Program = Forkable<u64, u64>;

/// Passes a signal through each kind of thing that a forkable can own or read from outside.
fn entangled(signal: Sig<u64, u64>, outside: &Shared<u64, u64>, knob: &Var<u64>) -> Sig<u64, u64> {
    let (echo, total) = (Source::new(), Var::new(0));
    let (sent, written, knob) = (echo.clone(), total.clone(), knob.clone());
    let feeding = signal.map(move |n| {
        sent.send(n);
        sent.send(mix(n, knob.get()));
        written.update(|total| *total = mix(*total, n));
        n
    });
    let own = echo
        .occurrences()
        .scan(0, mix)
        .zip(derive(&total, |total| total % 5))
        .map(|(a, b)| mix(a, b));
    let all = feeding
        .merge(own)
        .merge(outside.signal().scan(0, mix))
        .map_result(|((result, _), _)| result);
    all.scan(0, mix)
}

/// Runs it, freezes it, resumes it and forks it, each in the instant of a random event.
async fn live_and_fork(
    original: &Program,
    world: &World,
    rng: &mut Rng,
) -> (Sig<u64, u64>, Program) {
    let [pause, resume, fork] = [0, 0, 1].map(|depth| match random::event(rng, depth) {
        event if format!("{event:?}").contains("Never") => React::done(0),
        event => world.event(&event),
    });
    let (rest, _) = original.signal().until(pause).result().await;
    resume.await;
    let (rest, _) = rest.until(fork).result().await;
    (rest, original.fork().unwrap())
}

#[test]
fn a_fork_taken_at_any_point_emits_what_its_original_does() {
    let mut compared = 0;
    for (seed, mut rng) in seeds() {
        let style =
            [Style::Async, Style::Chained, Style::Shared, Style::Foreign][seed as usize % 4];
        let (world, knob, program) = (World::new(style), Var::new(0), random::signal(&mut rng, 3));
        let outside = world.signal(&random::signal(&mut rng, 1)).share();
        let (maker, read, turned, plain) =
            (world.clone(), outside.clone(), knob.clone(), rng.bool());
        let mut original = Forkable::new(move || match plain {
            true => maker.signal(&program),
            false => entangled(maker.signal(&program), &read, &turned),
        })
        .comparing_forms();

        let logs = [(); 2].map(|()| Rc::new(RefCell::new(Vec::new())));
        let follow = |log: &Rc<RefCell<Vec<_>>>| {
            let log = log.clone();
            move |signal: Sig<u64, u64>| {
                signal
                    .map(Ok)
                    .and_then(|end| emit(Err(end)))
                    .for_each(move |it| log.borrow_mut().push((now(), it)))
            }
        };
        let ([ours, theirs], actor, mut dice) =
            (logs.each_ref().map(follow), world.clone(), rng.fork());
        let test = async move {
            for _ in 0..dice.u32(0..3) {
                original = live_and_fork(&original, &actor, &mut dice).await.1;
            }
            let (rest, copy) = live_and_fork(&original, &actor, &mut dice).await;
            both(ours(rest), theirs(copy.signal())).await;
        };
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let mut driver = Driver::react(both(outside, test));
            for action in [random::actions(&mut rng), random::actions(&mut rng)].concat() {
                knob.set(rng.u64(0..9));
                world.act(&mut driver, &action);
            }
        }));
        assert!(outcome.is_ok(), "seed {seed}");
        assert_eq!(logs[0], logs[1], "seed {seed}");
        compared += logs[0].borrow().len();
    }
    assert!(compared > 3 * seeds().count(), "only {compared} emissions were compared");
}
