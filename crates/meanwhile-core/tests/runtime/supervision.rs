//! Panics that one item has, and its neighbours do not.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use futures::channel::mpsc;
use futures::{StreamExt, stream};
use meanwhile_core::*;

use crate::probes::ms;

type Make = fn(&Var<u32>) -> Sig<u32>;

/// Runs what `make` builds from a variable beside an item that only shows that, and gives the lists
/// after it has been set to 0, after a pause, and after it has been set to 3.
fn beside_a_neighbour(make: Make) -> [Vec<u32>; 3] {
    let divisor = Var::new(2);
    let own = divisor.clone();
    let makers = [make, |divisor| divisor.signal()].map(move |make| {
        let divisor = own.clone();
        move || make(&divisor)
    });
    let list = supervised_list(Backoff::new(ms(10), ms(10)), merge_all(makers.map(emit)));
    let mut driver = Driver::new(list.map(|list| list.to_vec()));
    [(0, 1), (1, 9), (3, 1)].map(|(value, millis)| {
        divisor.set(value);
        driver.advance(ms(0)).advance(ms(millis)).emissions().pop().unwrap()
    })
}

#[test]
fn an_item_restarts_in_its_place_wherever_inside_it_the_panic_was() {
    let makers: [Make; 5] = [
        |divisor| divisor.map(|n| 60 / n),
        |divisor| divisor.map(|n| 60 / n).share().signal(),
        |divisor| derive(divisor, |n| 60 / n).signal(),
        |divisor| divisor.map(|n| 60 / n).share().map(|n| n).share().map(always).switch(),
        |divisor| dyn_list(emit(divisor.map(|n| 60 / n).share())).map(|list| list.iter().sum()),
    ];
    for make in makers {
        assert_eq!(beside_a_neighbour(make), [[30, 0], [60, 1], [20, 3]]);
    }
}

#[test]
fn a_panic_of_a_stream_is_that_of_its_reader() {
    let quotients = || stream::iter([2, 0, 1]).map(|n| 60 / n);
    let mut driver = Driver::new(supervise([ms(1)], move || Sig::from_stream(quotients())));
    assert_eq!(driver.advance(ms(1)).emissions(), [30, 30]);
    assert_eq!(driver.result().unwrap().as_ref().unwrap_err().message, "attempt to divide by zero");

    let unsupervised = || Driver::new(Sig::from_stream(quotients()));
    assert!(catch_unwind(AssertUnwindSafe(unsupervised)).is_err());
}

#[test]
fn a_stream_that_has_panicked_has_ended_for_its_other_readers() {
    let (sender, divisors) = mpsc::unbounded();
    let quotient = Source::from_stream(divisors.map(|n: u32| 60 / n));
    let own = quotient.clone();
    let reader = supervise([], move || own.occurrences()).result();
    let mut driver = Driver::react(both(reader, quotient.ended()));
    sender.unbounded_send(0).unwrap();
    assert!(matches!(driver.advance(ms(1)).result(), Some((Err(_), ()))));
}

#[test]
fn a_panic_in_building_or_in_dropping_after_a_panic_is_caught_too() {
    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("second");
        }
    }

    let message = |signal: Sig<(), Result<(), Panicked>>| {
        Driver::new(signal).result().unwrap().clone().unwrap_err().message
    };
    assert_eq!(message(supervise([], || -> Sig<()> { panic!("first") })), "first");
    let armed = || {
        let bomb = Bomb;
        always(()).map(move |()| panic!("first{}", &format!("{:p}", &bomb)[..0]))
    };
    assert_eq!(message(supervise([], armed)), "first");
}

#[test]
fn the_pauses_run_out_unless_a_run_has_lasted_a_minute() {
    let starts = |lasts: Duration| {
        let crash =
            move || emit(()).and_then(move |()| wait_for(sleep(lasts))).map_result(|()| panic!());
        let mut driver = Driver::new(supervise::<Sig<()>>([ms(1); 2], crash));
        driver.advance(Duration::from_secs(600)).emissions().len()
    };
    assert_eq!([59, 60].map(|seconds| starts(Duration::from_secs(seconds))), [3, 10]);
}

#[test]
fn a_supervised_signal_that_ends_is_not_started_again() {
    let mut driver = Driver::new(supervise([ms(1)], || emit(1).map_result(|()| 'k')));
    assert_eq!((driver.advance(ms(5)).emissions(), driver.result()), (vec![1], Some(&Ok('k'))));
}

#[test]
fn a_panic_of_a_stream_that_only_a_subscription_pulls_is_caught() {
    let busy = || {
        wait_for::<(), _>(async {
            let kept = Source::from_stream(stream::iter([0]).map(|n| 60 / n)).subscribe(4);
            sleep(ms(10)).await;
            kept.next().await
        })
    };
    let mut driver = Driver::new(supervise([], busy));
    assert!(matches!(driver.advance(ms(20)).result(), Some(Err(_))));
}

#[test]
fn a_panic_in_cloning_for_a_subscription_unwinds() {
    struct Bomb;

    impl Clone for Bomb {
        fn clone(&self) -> Self {
            panic!("in cloning")
        }
    }

    let read = || {
        wait_for::<(), _>(async {
            let source = Source::new();
            let kept = source.subscribe(4);
            source.send(Bomb);
            _ = kept.next().await;
        })
    };
    assert!(catch_unwind(|| Driver::new(read())).is_err());
}

#[test]
fn restarts_with_no_pause_do_not_end_the_whole_program() {
    let crash = || -> Sig<()> { std::panic::resume_unwind(Box::new("at once")) };
    let restarts = supervise(std::iter::repeat(Duration::ZERO), crash).during(sleep(ms(10)));
    assert!(Driver::new(restarts).advance(ms(10)).is_done());
}
