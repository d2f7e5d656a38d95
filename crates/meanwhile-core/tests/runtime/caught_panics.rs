//! A panic that is caught leaves the rest as it was.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::rc::Rc;
use std::task::{Poll, Waker};

use futures::FutureExt;
use futures::channel::oneshot;
use meanwhile_core::*;

use crate::probes::{Counter, Drops, tally};

/// Catches the panic of a branch that has just left its waker in `kept`.
async fn survive_a_panic(kept: Rc<RefCell<Option<Waker>>>) {
    let branch = poll_fn(move |cx| -> Poll<()> {
        kept.replace(Some(cx.waker().clone()));
        panic!("on purpose")
    });
    assert!(AssertUnwindSafe(race(branch, never::<()>())).catch_unwind().await.is_err());
}

#[test]
fn the_waker_of_a_branch_that_panicked_does_not_spoil_a_later_forkable() {
    let (click, kept) = (Source::<()>::new(), Rc::new(RefCell::new(None)));
    let clicks = click.clone();
    let count = Forkable::new(move || tally(clicks.occurrences()));
    let mut driver = Driver::new(wait_for(survive_a_panic(kept.clone())).and_then({
        let count = count.signal();
        |()| count
    }));
    driver.fire(&click, ());
    assert_eq!(count.fork().map(|copy| copy.form()), Ok(Some(1)));
}

#[test]
fn the_waker_of_a_branch_that_panicked_does_not_wake_a_later_one() {
    let (polls, kept) = (Counter::default(), Rc::new(RefCell::new(None)));
    let later = race(polls.polls(never::<()>()), never::<()>());
    let mut driver = Driver::react(survive_a_panic(kept.clone()).then(|()| later));
    kept.take().unwrap().wake();
    driver.settle();
    assert_eq!(polls.take(), 1);
}

#[test]
fn a_waker_that_was_kept_in_a_poll_that_panicked_still_wakes_its_branch() {
    let (sender, mut receiver) = oneshot::channel();
    let mut is_first = true;
    let branch = poll_fn(move |cx| {
        let reply = receiver.poll_unpin(cx);
        assert!(!std::mem::take(&mut is_first), "on purpose");
        reply
    });
    let mut driver = Driver::react(async {
        let mut work = pin!(both(branch, async {}));
        poll_fn(|cx| {
            catch_unwind(AssertUnwindSafe(|| work.as_mut().poll(cx))).unwrap_or(Poll::Pending)
        })
        .await
    });
    sender.send(1).unwrap();
    assert_eq!(driver.settle().result(), Some(&(Ok(1), ())));
}

#[test]
fn a_derived_value_whose_function_panicked_is_computed_again_for_another_program() {
    let (n, is_armed) = (Var::new(1), Cell::new(true));
    let double = derive(&n, move |n| {
        assert!(n != 2 || !is_armed.take(), "on purpose");
        2 * n
    });
    let (mut unlucky, mut other) = (Driver::new(&double), Driver::new(&double));
    n.set(2);
    assert!(catch_unwind(AssertUnwindSafe(|| _ = unlucky.settle())).is_err());
    assert_eq!(other.settle().emissions(), [2, 4]);
}

#[test]
fn a_run_of_maps_that_panics_drops_its_functions_in_their_order() {
    let drops = Drops::default();
    let stage = |name| {
        let noted = drops.note(name);
        move |n: u32| {
            let _kept = &noted;
            assert!(n < 2, "on purpose");
            n + 1
        }
    };
    let signal = always(0).map(stage("a")).map(stage("b")).map(stage("c")).map(stage("d"));
    assert!(catch_unwind(AssertUnwindSafe(|| Driver::new(signal))).is_err());
    assert_eq!(drops.take(), ["a", "b", "c", "d"]);
}
