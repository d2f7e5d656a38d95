//! Futures that know nothing of Meanwhile.

use std::sync::{Arc, mpsc};
use std::task::{Wake, Waker};
use std::thread;
use std::time::Duration;

use futures::StreamExt;
use futures::channel::{mpsc::unbounded, oneshot};
use meanwhile_core::*;

use crate::probes::{Counter, ms};

struct Bell(mpsc::Sender<()>);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.0.send(()).unwrap();
    }
}

#[test]
fn a_wake_up_from_another_thread_reaches_the_host_and_has_its_time() {
    let (sender, receiver) = oneshot::channel();
    let (bell, rung) = mpsc::channel();
    let mut interpreter = Interpreter::new(wait_for::<(), _>(async { (receiver.await, now()) }));
    interpreter.set_waker(Waker::from(Arc::new(Bell(bell))));
    interpreter.advance(ms(1)).unwrap();
    assert!(!interpreter.requests().is_ready());

    thread::spawn(|| sender.send('x'));
    rung.recv_timeout(Duration::from_secs(60)).unwrap();
    assert!(interpreter.requests().is_ready());
    interpreter.advance(ms(8)).unwrap();
    assert_eq!(interpreter.result(), Some(&(Ok('x'), ms(8))));
}

#[test]
fn each_wake_up_is_an_instant_of_its_own() {
    let ((left, left_wait), (right, right_wait)) = (oneshot::channel(), oneshot::channel());
    let mut driver = Driver::react(race(left_wait, right_wait));
    right.send('r').unwrap();
    left.send('l').unwrap();
    assert_eq!(driver.settle().result(), Some(&Winner::Right(Ok('r'))));
}

#[test]
fn a_wake_up_while_frozen_is_delivered_on_resuming() {
    let ((sender, receiver), polls) = (oneshot::channel(), Counter::default());
    let receiver = polls.polls(receiver);
    let mut driver = Driver::react(async {
        let (receiver, _) = first(receiver, sleep(ms(1))).await;
        sleep(ms(10)).await;
        (receiver.await, now())
    });
    driver.advance(ms(5));
    sender.send('x').unwrap();
    driver.advance(ms(5));
    assert_eq!(polls.take(), 1);
    assert_eq!(driver.advance(ms(5)).result(), Some(&(Ok('x'), ms(11))));
}

#[test]
fn a_waker_that_outlives_its_scope_wakes_nothing() {
    let (wakers, kept) = mpsc::channel();
    let polls = Counter::default();
    let successor = polls.polls(never::<()>());
    let mut driver = Driver::react(async move {
        let keeps_waker = std::future::poll_fn(|cx| {
            wakers.send(cx.waker().clone()).unwrap();
            std::task::Poll::<()>::Pending
        });
        race(keeps_waker, async {}).await;
        both(successor, never::<()>()).await;
    });
    polls.take();
    let waker: Waker = kept.recv().unwrap();
    waker.wake_by_ref();
    driver.settle();
    assert_eq!(polls.take(), 0);
    drop(driver);
    waker.wake();
}

#[test]
fn a_race_borrows_a_channel_and_loses_nothing_to_a_tie() {
    let (sender, mut receiver) = unbounded();
    let mut interpreter = Interpreter::new(Sig::new(async move |out| {
        loop {
            if let Some(item) = timeout(ms(1), receiver.next()).await {
                out.emit(item).await;
            }
        }
    }));
    for n in 0..100 {
        sender.unbounded_send(n).unwrap();
        interpreter.advance(ms(n / 2)).unwrap();
    }
    assert!(interpreter.emissions().eq((0..100).map(Some)));
}

#[test]
fn a_future_that_always_wakes_itself_does_not_hold_up_the_host() {
    let (key, polls) = (Source::new(), Counter::default());
    let restless = std::future::poll_fn(|cx| {
        cx.waker().wake_by_ref();
        std::task::Poll::<()>::Pending
    });
    let mut interpreter = Interpreter::new(key.occurrences().until(polls.polls(restless)));
    interpreter.advance(ms(0)).unwrap();
    interpreter.feed(ms(1), |instant| instant.fire(&key, 'a')).unwrap();
    assert!(interpreter.emissions().eq(['a']));
    assert_eq!((polls.take(), interpreter.requests().is_ready()), (2, true));
}
