//! Threads that programs stay on, each with a current-thread runtime of its own.

use std::convert::Infallible;
use std::future::poll_fn;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::sync::{Arc, Weak, mpsc};
use std::thread::{self, JoinHandle};

use tokio::runtime::{Builder, Handle, LocalOptions};
use tokio::sync::oneshot;

use super::wake_queue::WakeQueue;

/// A current-thread runtime that a program can stay on.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) runtime: Handle,
    /// There is none if the runtime is the caller's.
    pub(super) thread: Option<OwnThread>,
}

#[derive(Clone, Debug)]
pub(super) struct OwnThread {
    pub(super) wake_queue: Weak<WakeQueue>,
    /// The runtime whose timers and I/O its tasks use, if not its own.
    pub(super) lender: Option<Handle>,
}

/// Dropping it has the threads drop their tasks and end.
#[derive(Debug)]
pub(super) struct Threads(Vec<Thread>);

// Nothing in it changes between its start and its end.
impl UnwindSafe for Threads {}
impl RefUnwindSafe for Threads {}

#[derive(Debug)]
struct Thread {
    place: Place,
    /// It runs for as long as this is kept.
    _keep_running: oneshot::Sender<Infallible>,
    thread: JoinHandle<()>,
}

impl Threads {
    /// Their tasks use the timers and I/O of `lender` and spawn on it, if there is one.
    pub(super) fn start(count: usize, lender: Option<&Handle>) -> Self {
        Self((0..count).map(|_| Thread::start(lender.cloned())).collect())
    }

    /// The one that has the fewest tasks.
    pub(super) fn least_busy(&self) -> Place {
        let places = self.0.iter().map(|thread| &thread.place);
        let place = places.min_by_key(|place| place.runtime.metrics().num_alive_tasks());
        place.expect("there is at least one").clone()
    }

    /// Ends them, and waits until all their tasks have been dropped.
    pub(super) fn join(self) {
        let threads: Vec<_> = self.0.into_iter().map(|it| it.thread).collect();
        // A runtime catches the panics of its tasks, so there is none to pass on.
        threads.into_iter().for_each(|thread| _ = thread.join());
    }
}

impl Thread {
    fn start(lender: Option<Handle>) -> Self {
        let ((_keep_running, stop), (started, place)) = (oneshot::channel(), mpsc::channel());
        let run = move || {
            let mut builder = Builder::new_current_thread();
            if lender.is_none() {
                builder.enable_all();
            }
            match builder.build_local(LocalOptions::default()) {
                Ok(runtime) => {
                    let queue = Arc::default();
                    let wake_queue = Arc::downgrade(&queue);
                    let thread = Some(OwnThread { wake_queue, lender: lender.clone() });
                    _ = started.send(Ok(Place { runtime: runtime.handle().clone(), thread }));
                    runtime.block_on(serve(&queue, lender, stop));
                }
                Err(cause) => _ = started.send(Err(cause)),
            }
        };
        let started =
            thread::Builder::new().name("meanwhile".into()).spawn(run).and_then(|thread| {
                let place = place.recv().expect("the thread says whether it has a runtime")?;
                Ok(Self { place, _keep_running, thread })
            });
        started.unwrap_or_else(|cause| panic!("cannot start a thread for programs: {cause}"))
    }
}

async fn serve(queue: &WakeQueue, lender: Option<Handle>, mut stop: oneshot::Receiver<Infallible>) {
    // The context is the thread's, so it holds for the tasks between these polls too.
    let _context = lender.as_ref().map(Handle::enter);
    let until_stopped = poll_fn(|cx| {
        queue.wake_all(cx);
        Pin::new(&mut stop).poll(cx)
    });
    _ = until_stopped.await;
}
