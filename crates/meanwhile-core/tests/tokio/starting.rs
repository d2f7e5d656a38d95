//! `embed::start`, on each kind of runtime.

use std::collections::HashSet;
use std::future::pending;
use std::rc::Rc;
use std::sync::{Arc, Barrier};
use std::thread;
use std::time::Duration;

use futures::executor::block_on;
use meanwhile_core::embed::{Started, Stopped, start};
use meanwhile_core::{never, now, repeat, sleep};
use tokio::runtime::{self, Builder, Runtime};
use tokio::sync::oneshot;
use tokio::task::JoinSet;
use tokio::time::Instant;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tracing::Instrument;

const HOUR: Duration = Duration::from_secs(3600);

fn runtimes() -> [Runtime; 2] {
    let (mut one, mut many) = (Builder::new_current_thread(), Builder::new_multi_thread());
    [one.enable_all(), many.worker_threads(2).enable_all()].map(|it| it.build().unwrap())
}

/// A program that has begun to run and never ends, and what it holds until it is dropped.
async fn endless() -> (Started<()>, Arc<()>) {
    let ((running, runs), held) = (oneshot::channel(), Arc::new(()));
    let own = held.clone();
    let program = start(async move || {
        let _own = (Rc::new(own), running.send(()));
        repeat(|| tokio::time::sleep(Duration::from_millis(1))).result().await;
    });
    runs.await.unwrap();
    (program, held)
}

#[test]
fn what_is_not_send_inside_can_be_spawned_joined_and_tracked() {
    let double = |n: u32| {
        start(async move || {
            let n = Rc::new(n);
            sleep(Duration::from_millis(1)).await;
            *n * 2
        })
    };
    for runtime in runtimes() {
        runtime.block_on(async {
            let (mut set, tracker) = (JoinSet::new(), TaskTracker::new());
            set.spawn(double(1));
            assert_eq!(set.join_all().await, [Ok(2)]);
            assert_eq!(tracker.spawn(double(2)).await.unwrap(), Ok(4));
            assert_eq!(tokio::spawn(async move { double(3).await }).await.unwrap(), Ok(6));
            assert_eq!(start(move || double(4)).await, Ok(Ok(8)));
            let from_blocking = tokio::task::spawn_blocking(move || double(5));
            assert_eq!(from_blocking.await.unwrap().await, Ok(10));
        });
    }
}

#[tokio::test(start_paused = true)]
async fn a_program_follows_paused_time() {
    let began = Instant::now();
    let program = start(async || {
        sleep(HOUR).await;
        tokio::time::sleep(HOUR).await;
        now()
    });
    assert_eq!((tokio::spawn(program).await.unwrap(), began.elapsed()), (Ok(2 * HOUR), 2 * HOUR));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 3)]
async fn programs_run_side_by_side_on_as_many_threads_as_there_are_workers() {
    // Each blocks its thread until all three do.
    let meeting = Arc::new(Barrier::new(3));
    let meet = |_| {
        let meeting = meeting.clone();
        start(async move || (meeting.wait().is_leader(), thread::current().id()).1)
    };
    let mut threads = JoinSet::from_iter((0..3).map(meet)).join_all().await;
    let more = (0..100).map(|_| start(async || thread::current().id()));
    threads.extend(JoinSet::from_iter(more).join_all().await);
    assert_eq!(HashSet::<_>::from_iter(threads.into_iter().map(Result::unwrap)).len(), 3);
}

#[test]
fn a_program_spawns_on_the_caller_s_runtime() {
    let id = async || runtime::Handle::current().id();
    for runtime in runtimes() {
        let inner = runtime.block_on(async { start(move || tokio::spawn(id())).await });
        assert_eq!(inner.unwrap().unwrap(), runtime.handle().id());
    }
}

#[test]
fn the_caller_s_span_is_entered_in_every_poll() {
    let _subscriber = tracing::subscriber::set_default(tracing_subscriber::registry());
    let dispatch = tracing::dispatcher::get_default(Clone::clone);
    for runtime in runtimes() {
        let (span, dispatch) = (tracing::info_span!("request"), dispatch.clone());
        let is_in_span = move || {
            let registry: &tracing_subscriber::Registry = dispatch.downcast_ref().unwrap();
            let current = tracing::Subscriber::current_span(registry);
            let scope = tracing_subscriber::registry::LookupSpan::span(registry, current.id()?);
            Some(scope?.scope().any(|span| span.name() == "request"))
        };
        let program = async move || {
            let at_first = is_in_span();
            sleep(Duration::from_millis(1)).await;
            [at_first, is_in_span()]
        };
        let seen = runtime.block_on(async { start(program).await }.instrument(span));
        assert_eq!(seen, Ok([Some(true); 2]));
    }
}

#[test]
fn a_panic_or_a_failure_is_the_outcome() {
    for runtime in runtimes() {
        runtime.block_on(async {
            let panicked = Err(Stopped::Panicked("no".into()));
            assert_eq!(start(async || assert!(now() > HOUR, "no")).await, panicked);
            assert_eq!(start(|| -> std::future::Ready<()> { panic!("no") }).await, panicked);
            let runaway = start(|| repeat(async || ()).result()).await;
            assert!(matches!(runaway, Err(Stopped::Failed(_))), "{runaway:?}");
        });
    }
}

#[test]
fn a_program_is_gone_once_cancelling_has_been_awaited() {
    for runtime in runtimes() {
        runtime.block_on(async {
            let (program, held) = endless().await;
            program.cancel();
            assert_eq!((program.await, Arc::strong_count(&held)), (Err(Stopped::Cancelled), 1));
        });
    }
}

#[test]
fn dropping_what_was_started_cancels_it() {
    for runtime in runtimes() {
        runtime.block_on(async {
            let (held, released) = oneshot::channel::<()>();
            drop(start(async move || (held, never::<()>().await).1));
            assert!(released.await.is_err());
        });
    }
}

#[test]
fn a_program_finishes_its_goodbye_after_a_token_is_cancelled() {
    for runtime in runtimes() {
        runtime.block_on(async {
            let (token, tracker) = (CancellationToken::new(), TaskTracker::new());
            let closing = token.clone();
            let program = tracker.spawn(start(async move || {
                closing.cancelled().await;
                sleep(Duration::from_millis(5)).await;
                "goodbye"
            }));
            token.cancel();
            tracker.close();
            tracker.wait().await;
            assert_eq!(program.await.unwrap(), Ok("goodbye"));
        });
    }
}

#[test]
fn dropping_the_runtime_drops_its_programs_and_ends_the_wait_for_them() {
    for runtime in runtimes() {
        let ((kept, held), (spawned, also_held)) =
            runtime.block_on(async { (endless().await, endless().await) });
        runtime.spawn(spawned);
        let handle = runtime.handle().clone();
        drop(runtime);
        assert_eq!([&held, &also_held].map(Arc::strong_count), [1, 1]);
        assert_eq!(block_on(kept), Err(Stopped::Cancelled));

        let _context = handle.enter();
        assert_eq!(block_on(start(never::<()>)), Err(Stopped::Cancelled));
    }
}

#[test]
fn a_program_is_not_touched_by_another_thread_that_takes_its_runtime() {
    let [runtime, _] = runtimes();
    let (program, held) = runtime.block_on(endless());
    let elsewhere = thread::spawn(move || runtime.block_on(program));
    assert_eq!((elsewhere.join().unwrap(), Arc::strong_count(&held)), (Err(Stopped::Moved), 2));
}

#[test]
fn a_destructor_is_on_the_caller_s_runtime_when_that_shuts_down() {
    struct Tell(std::sync::mpsc::Sender<runtime::Id>);

    impl Drop for Tell {
        fn drop(&mut self) {
            // On any other, `tokio::time::timeout` panics here with "timers are disabled".
            self.0.send(runtime::Handle::current().id()).unwrap();
        }
    }

    let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
    let (id, (sender, ids)) = (runtime.handle().id(), std::sync::mpsc::channel());
    let _program = {
        let _context = runtime.enter();
        start(async move || {
            let tell = Tell(sender);
            tell.0.send(runtime::Handle::current().id()).unwrap();
            pending::<()>().await;
        })
    };
    assert_eq!(ids.recv(), Ok(id));
    drop(runtime);
    assert_eq!(ids.recv(), Ok(id));
}

#[test]
fn a_program_that_is_leaked_with_its_runtime_is_not_said_to_be_cancelled() {
    let runtime = Builder::new_current_thread().build().unwrap();
    let program = {
        let _context = runtime.enter();
        start(pending::<()>)
    };
    runtime.block_on(tokio::task::yield_now());
    thread::spawn(|| drop(runtime)).join().unwrap();
    assert_eq!(block_on(program), Err(Stopped::Moved));
}
