//! A handle has no outcome until its program is gone.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use meanwhile_core::embed::{Handle, Pool, Stopped};
use meanwhile_core::{Limits, Sig, Source, always, repeat, wait_for};
use tokio::sync::mpsc::Receiver;

use crate::{ms, soon};

/// Slow to drop, so that an outcome that did not wait for it would be seen first.
struct Guard(Arc<AtomicBool>);

impl Drop for Guard {
    fn drop(&mut self) {
        thread::sleep(ms(30));
        self.0.store(true, Ordering::SeqCst);
    }
}

/// A program that emits once, and is `then` after its first event. The flag says that it is gone.
fn guarded(then: fn() -> Sig<()>) -> (Handle<()>, Receiver<()>, Arc<AtomicBool>) {
    let is_gone = Arc::new(AtomicBool::new(false));
    let guard = Guard(is_gone.clone());
    let pool = Pool::new(1).with_capacity(1).with_limits(Limits::default().with_turns(100));
    let (handle, forms) = pool.spawn(move |go: Source<()>| {
        Sig::new(async move |out| {
            let _guard = guard;
            out.emit(()).await;
            go.next().await;
            out.run(then()).await;
        })
    });
    (handle, forms, is_gone)
}

#[tokio::test]
async fn a_cancelled_program_is_gone_whether_or_not_it_had_started() {
    for waits_for_the_start in [false, true] {
        let (handle, mut forms, is_gone) = guarded(|| always(()));
        if waits_for_the_start {
            soon(forms.recv()).await;
        }
        handle.cancel();
        assert_eq!(soon(handle).await, Err(Stopped::Cancelled));
        assert!(is_gone.load(Ordering::SeqCst));
    }
}

#[tokio::test]
async fn a_program_that_is_held_back_by_its_reader_is_gone_when_its_handle_is_done() {
    let (handle, _unread, is_gone) = guarded(|| always(()).merge(always(())).map_result(drop));
    handle.send(()).await.unwrap();
    soon(handle.sender().reserve()).await.unwrap();
    handle.cancel();
    soon(async {
        while !handle.is_done() {
            tokio::task::yield_now().await;
        }
    })
    .await;
    assert!(is_gone.load(Ordering::SeqCst));
}

#[tokio::test]
async fn a_program_that_ends_panics_or_fails_is_gone() {
    let endings: [fn() -> Sig<()>; 3] =
        [|| wait_for(async {}), || panic!("on purpose"), || repeat(|| async {})];
    let mut outcomes = Vec::new();
    for ending in endings {
        let (handle, _, is_gone) = guarded(ending);
        handle.send(()).await.unwrap();
        outcomes.push(soon(handle).await);
        assert!(is_gone.load(Ordering::SeqCst), "{outcomes:?}");
    }
    assert!(matches!(outcomes[..], [Ok(()), Err(Stopped::Panicked(_)), Err(Stopped::Failed(_))]));
}

#[tokio::test]
async fn cancelling_during_the_last_instant_counts() {
    let ((entered, has_entered), (release, released)) = (mpsc::channel(), mpsc::channel());
    let (handle, _) = Pool::new(1).spawn(|_: Source<()>| {
        wait_for::<(), _>(async move {
            entered.send(()).unwrap();
            released.recv().unwrap()
        })
    });
    has_entered.recv().unwrap();
    handle.cancel();
    release.send(()).unwrap();
    assert_eq!(soon(handle).await, Err(Stopped::Cancelled));
}
