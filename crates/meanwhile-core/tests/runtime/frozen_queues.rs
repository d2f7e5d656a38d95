//! The request tree points at a frozen computation that keeps its place in a foreign queue.

use std::sync::Arc;

use meanwhile_core::*;
use tokio::sync::{Mutex, OwnedMutexGuard};

use crate::probes::ms;

type Lock = Arc<Mutex<()>>;

fn locked() -> (Lock, OwnedMutexGuard<()>) {
    let lock = Lock::default();
    (lock.clone(), lock.try_lock_owned().unwrap())
}

/// Waits for `future` for 1 ms, and gives what is left of it.
async fn loser<F: Future + 'static>(future: F) -> React<F::Output> {
    first(future, sleep(ms(1))).await.0
}

/// Keeps `losers` frozen waits for `lock`, and then waits for it again.
fn relocking(lock: &Lock, losers: usize) -> Driver<std::convert::Infallible> {
    let lock = lock.clone();
    let mut driver = Driver::react(async move {
        let _kept = all((0..losers).map(|_| loser(lock.clone().lock_owned()))).await;
        drop(lock.lock().await);
    });
    driver.advance(ms(1));
    driver
}

fn warnings(requests: Requests<'_>) -> usize {
    let tree = requests.to_string();
    let line = tree.lines().find(|line| line.contains("frozen") && line.contains("foreign future"));
    line.map_or(0, |line| line.split_once(" × ").map_or(1, |(count, _)| count.parse().unwrap()))
}

#[test]
fn each_frozen_loser_that_is_queued_on_a_mutex_is_shown() {
    for losers in 0..3 {
        let (lock, _held) = locked();
        assert_eq!(warnings(relocking(&lock, losers).requests()), losers);
    }
}

#[test]
fn a_frozen_loser_that_was_handed_the_mutex_is_shown_in_the_deadlock() {
    let (lock, held) = locked();
    let mut driver = relocking(&lock, 1);
    drop(held);
    assert!(!driver.advance(ms(1_000)).is_done());
    assert_eq!(warnings(driver.requests()), 1);
}

#[test]
fn a_wait_deep_inside_a_frozen_loser_is_shown() {
    let (lock, _held) = locked();
    let mut driver = Driver::react(async {
        let _kept = loser(both(frame(), all([lock.lock_owned()]))).await;
        never::<()>().await;
    });
    assert_eq!(warnings(driver.advance(ms(1)).requests()), 1);
}

#[test]
fn a_loser_is_shown_only_until_it_is_resumed_or_dropped() {
    for is_resumed in [true, false] {
        let (lock, _held) = locked();
        let mut driver = Driver::react(async move {
            let kept = loser(lock.lock_owned()).await;
            frame().await;
            if is_resumed {
                drop(kept.await);
            } else {
                drop(kept);
            }
            never::<()>().await;
        });
        assert_eq!(warnings(driver.requests()), 0);
        assert_eq!(warnings(driver.advance(ms(1)).requests()), 1);
        assert_eq!(warnings(driver.frame().requests()), 0);
    }
}

#[test]
fn a_frozen_loser_that_no_foreign_future_will_wake_is_not_shown() {
    let click = Source::<()>::new();
    let waits = both(both(click.next(), sleep(ms(5))), std::future::pending::<()>());
    let mut driver = Driver::react(async {
        let _kept = loser(waits).await;
        never::<()>().await;
    });
    assert!(!driver.advance(ms(1)).requests().to_string().contains("frozen"));
}

#[test]
fn another_program_s_frozen_loser_is_not_shown() {
    let (lock, _held) = locked();
    let (keeper, other) = (relocking(&lock, 1), relocking(&lock, 0));
    assert_eq!((warnings(keeper.requests()), warnings(other.requests())), (1, 0));
}
