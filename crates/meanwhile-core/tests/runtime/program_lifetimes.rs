//! Programs that share signals start, nest, panic and are dropped in any order.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use futures::FutureExt;
use futures::channel::mpsc::unbounded;
use meanwhile_core::*;

use crate::probes::ms;
use crate::programs::{count, ticker};

#[test]
fn a_send_reaches_a_shared_signal_whose_starter_is_then_dropped() {
    let source = Source::new();
    let heard = count(source.occurrences());
    let (starter, mut reader) = (Driver::new(&heard), Driver::new(&heard));
    source.send(());
    drop(starter);
    assert_eq!(reader.settle().emissions(), [0, 1]);
}

#[test]
fn a_shared_signal_hears_the_last_send_of_the_program_that_started_it() {
    let (source, quit) = (Source::new(), Source::new());
    let heard = count(source.occurrences());
    let mut starter = Driver::new(heard.signal().until(quit.next().map(move |()| source.send(()))));
    let mut reader = Driver::new(&heard);
    assert!(starter.fire(&quit, ()).is_done());
    assert_eq!(reader.settle().emissions(), [0, 1]);
}

#[test]
fn a_shared_ticker_does_not_drift_when_its_starter_is_dropped_and_its_reader_is_late() {
    let ticks = ticker();
    let (starter, mut reader) = (Driver::new(&ticks), Interpreter::new(&ticks));
    reader.advance(ms(0)).unwrap();
    drop(starter);
    reader.advance(ms(100)).unwrap();
    assert_eq!(ticks.form(), Some(10));
}

#[test]
fn a_derived_value_may_drop_the_program_that_started_its_input() {
    let ticks = ticker();
    let mut starter = Some(Driver::new(&ticks));
    let mut reader = Driver::new(derive(&ticks, move |n| (drop(starter.take()), n).1));
    assert_eq!(reader.advance(ms(20)).emissions(), [0, 1, 2]);
}

#[test]
fn a_shared_signal_may_drop_the_program_that_started_it() {
    let (source, starter) = (Source::new(), Rc::new(Cell::new(None)));
    let kept = starter.clone();
    let heard = count(source.occurrences().map(move |()| drop(kept.take())));
    starter.set(Some(Driver::new(&heard)));
    let mut reader = Driver::new(&heard);
    for _ in 0..3 {
        source.send(());
        reader.settle();
    }
    assert_eq!(reader.emissions(), [0, 1, 2, 3]);
}

#[test]
fn a_program_that_is_run_inside_another_may_tick_a_signal_that_both_read() {
    let ticks = ticker();
    let mut inner = Driver::new(&ticks);
    let step = Source::new();
    let stepping = step.occurrences().map(move |()| _ = inner.advance(ms(10))).filter(|()| false);
    let mut outer = Driver::new(ticks.signal().merge(stepping.map(|()| 0)));
    outer.fire(&step, ()).fire(&step, ());
    assert_eq!(outer.emissions(), [0, 1, 2]);
}

#[test]
fn a_shared_signal_that_panics_in_one_program_leaves_the_other_able_to_run() {
    let source = Source::new();
    let shared = source.occurrences().map(|n: u32| 6 / n).share();
    let var = Var::new(0);
    let mut first = Driver::new(&shared);
    let mut second = Driver::new(shared.signal().merge(&var));
    source.send(0);
    assert!(catch_unwind(AssertUnwindSafe(|| _ = first.settle())).is_err());
    var.set(1);
    assert_eq!(second.settle().emissions(), [0, 1]);
}

/// Programs come and go at random, over signals that read each other. Nothing may panic or hang, a
/// lone live program must see every signal move, and all must be freed.
#[test]
fn programs_come_and_go_in_any_order() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (token, source, var, speed) = (Rc::new(()), Source::new(), Var::new(0), Var::new(1.0));
        let (sender, items) = unbounded();
        let doomed: Rc<RefCell<Option<Driver<u32>>>> = Rc::default();
        let mut signals =
            vec![ticker(), count(source.occurrences()), count(Sig::from_stream(items))];
        for _ in 0..5 {
            let [a, b] = [(); 2].map(|()| signals[random.usize(..signals.len())].clone());
            let token = token.clone();
            let doomed = Rc::downgrade(&doomed);
            let keep = move |n| (&token, drop(doomed.upgrade().and_then(|it| it.take())), n).2;
            signals.push(match random.u8(..4) {
                0 => derive((&a, &b), move |(a, b)| keep(a + b)),
                1 => a.signal().zip(&b).map(move |(a, b)| keep(a + b)).map_result(drop).share(),
                2 => a.signal().at_speed(&speed).map(keep).share(),
                _ => var
                    .signal()
                    .map(move |n: u32| [&a, &b][n as usize % 2].signal())
                    .switch()
                    .map(keep)
                    .map_result(drop)
                    .share(),
            });
        }
        let mut drivers: Vec<Driver<u32>> = Vec::new();
        let run = catch_unwind(AssertUnwindSafe(|| {
            for _ in 0..40 {
                let at = random.usize(..drivers.len().max(1));
                let signal = signals[random.usize(..signals.len())].signal();
                match random.u8(..12) {
                    0 | 1 => drivers.push(Driver::new(signal)),
                    2 => drivers.push(Driver::new(signal.at_speed(&speed))),
                    3 => source.send(()),
                    4 => var.update(|n| *n += 1),
                    5 => sender.unbounded_send(()).unwrap(),
                    6 => speed.set([0.0, 0.3, 1.0, 2.0][random.usize(..4)]),
                    _ if drivers.is_empty() => {}
                    7 => drop(drivers.swap_remove(at)),
                    9 => drop(doomed.replace(Some(drivers.swap_remove(at)))),
                    8 => {
                        let mut inner = drivers.swap_remove(at);
                        let nested = move |n| (inner.advance(ms(1)).emissions(), n).1;
                        drivers.push(Driver::new(
                            signal.map(nested).until(sleep(ms(60))).map_result(drop),
                        ));
                    }
                    _ => _ = drivers[at].advance(ms(random.u64(..30))),
                }
            }
            drop(doomed.take());
            let [mut sends, mut items] = [1, 2].map(|at| Driver::new(&signals[at]));
            _ = (sends.emissions(), items.emissions());
            source.send(());
            sender.unbounded_send(()).unwrap();
            assert_ne!(sends.settle().emissions(), []);
            assert_ne!(items.settle().emissions(), []);
        }));
        assert!(run.is_ok(), "seed {seed}");
        drop((drivers, signals));
        assert_eq!(Rc::strong_count(&token), 1, "seed {seed}");
    }
}
