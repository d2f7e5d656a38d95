//! Threads that programs stay on, each with a current-thread runtime of its own.

use std::convert::Infallible;
use std::sync::mpsc;
use std::thread::{self, JoinHandle};

use tokio::runtime::{Builder, Handle, LocalOptions};
use tokio::sync::oneshot;

/// Dropping it has the threads drop their tasks and end.
#[derive(Debug)]
pub(super) struct Threads(Vec<Thread>);

#[derive(Debug)]
struct Thread {
    runtime: Handle,
    /// It runs for as long as this is kept.
    _keep_running: oneshot::Sender<Infallible>,
    thread: JoinHandle<()>,
}

impl Threads {
    /// Their tasks use the timers and I/O of `lender` and spawn on it, if there is one.
    pub(super) fn start(count: usize, lender: Option<&Handle>) -> Self {
        Self((0..count).map(|_| Thread::start(lender.cloned())).collect())
    }

    /// The runtime of the one that has the fewest tasks.
    pub(super) fn least_busy(&self) -> &Handle {
        let runtimes = self.0.iter().map(|thread| &thread.runtime);
        runtimes.min_by_key(|it| it.metrics().num_alive_tasks()).expect("there is at least one")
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
        let ((_keep_running, stop), (started, runtime)) = (oneshot::channel(), mpsc::channel());
        let run = move || {
            let mut builder = Builder::new_current_thread();
            if lender.is_none() {
                builder.enable_all();
            }
            match builder.build_local(LocalOptions::default()) {
                Ok(runtime) => runtime.block_on(async {
                    _ = started.send(Ok(runtime.handle().clone()));
                    let _context = lender.as_ref().map(Handle::enter);
                    _ = stop.await;
                }),
                Err(cause) => _ = started.send(Err(cause)),
            }
        };
        let started =
            thread::Builder::new().name("meanwhile".into()).spawn(run).and_then(|thread| {
                let runtime = runtime.recv().expect("the thread says whether it has a runtime")?;
                Ok(Self { runtime, _keep_running, thread })
            });
        started.unwrap_or_else(|cause| panic!("cannot start a thread for programs: {cause}"))
    }
}
