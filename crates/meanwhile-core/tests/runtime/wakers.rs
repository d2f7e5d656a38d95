//! The waker that a poll is lent may be cloned, kept and called from any thread.

use std::cell::RefCell;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::task::Poll;
use std::thread;

use meanwhile_core::*;

#[test]
#[expect(clippy::waker_clone_wake, reason = "waking a clone by value is under test")]
fn a_waker_is_cloned_and_called_from_scoped_threads() {
    for mode in 0..60 {
        let (polls, kept) = (Arc::new(AtomicU32::new(0)), Arc::new(Mutex::new(Vec::new())));
        let branch = || {
            let (polls, kept, mut is_first) = (polls.clone(), kept.clone(), true);
            poll_fn(move |cx| {
                polls.fetch_add(1, Ordering::Relaxed);
                if !std::mem::take(&mut is_first) {
                    return Poll::Ready(());
                }
                let waker = cx.waker();
                thread::scope(|scope| {
                    for _ in 0..3 {
                        scope.spawn(|| match mode % 3 {
                            0 => waker.wake_by_ref(),
                            1 => waker.clone().wake(),
                            _ => kept.lock().unwrap().push(waker.clone()),
                        });
                    }
                });
                Poll::Pending
            })
        };
        let mut driver = Driver::react(both(branch(), branch()));
        let wake_all = || {
            thread::scope(|scope| {
                _ = scope.spawn(|| kept.lock().unwrap().iter().for_each(|it| it.wake_by_ref()))
            })
        };
        wake_all();
        assert!(driver.settle().is_done());
        wake_all();
        assert_eq!(polls.load(Ordering::Relaxed), 4, "mode {mode}");
    }
}

#[test]
fn a_waker_outlives_a_poll_that_panics() {
    let kept = Rc::new(RefCell::new(None));
    let own = kept.clone();
    let program = poll_fn(move |cx| -> Poll<()> {
        own.replace(Some(cx.waker().clone()));
        panic!("on purpose")
    });
    assert!(catch_unwind(AssertUnwindSafe(|| Driver::react(program))).is_err());
    let waker = kept.take().unwrap();
    thread::spawn(move || waker.wake()).join().unwrap();
}
