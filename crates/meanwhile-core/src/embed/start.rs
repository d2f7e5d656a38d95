//! Starting a program for whichever runtime the caller is on.

use std::future::pending;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::runtime::{Handle, Id, RuntimeFlavor};
use tracing::Span;

use super::threads::{Place, Threads};
use super::{StartOptions, Started, Stopped};

/// The threads of each multi-thread runtime that has started a program and not shut down.
static THREADS: Mutex<Vec<(Id, Threads)>> = Mutex::new(Vec::new());

/// Starts the program that `make` builds, from any task or handler, as `tokio::spawn` starts a task.
///
/// Only `make` and the result have to be `Send`. The program runs in the caller's tracing span, on
/// the timers and I/O of the caller's runtime, and is dropped when that shuts down. It stays on one
/// thread:
///
/// | The caller's runtime | The program runs on |
/// |---|---|
/// | current-thread, as in `#[tokio::test]` | the runtime's own thread, so it follows paused time |
/// | multi-thread | the least busy of a set of threads, one for each of the runtime's workers |
///
/// In both cases `block_in_place` and `spawn_local` panic inside it, and task-locals do not carry over.
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::{embed, timeout};
/// # #[tokio::main(flavor = "current_thread", start_paused = true)]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let (_silent, answer) = tokio::sync::oneshot::channel::<u8>();
/// let task = tokio::spawn(embed::start(|| timeout(Duration::from_secs(60), answer)));
/// assert_eq!(task.await??, None);
/// # Ok(()) }
/// ```
///
/// # Cancel safety
///
/// Dropping what it gives cancels the program. See [`Started`].
///
/// # Panics
///
/// Outside a tokio runtime.
#[doc(alias("spawn", "spawn_local", "spawn_pinned"))]
#[track_caller]
pub fn start<F>(make: impl FnOnce() -> F + Send + 'static) -> Started<F::Output>
where
    F: IntoFuture<Output: Send + 'static, IntoFuture: 'static> + 'static,
{
    StartOptions::new().start(make)
}

/// Runs the future that `make` builds where a program of the caller's belongs.
#[track_caller]
pub(super) fn start_task<F, R, E>(make: impl FnOnce() -> F + Send + 'static) -> Started<R, E>
where
    F: Future<Output = Result<R, E>> + 'static,
    R: Send + 'static,
    E: From<Stopped> + Send + 'static,
{
    let caller = Handle::current();
    let place = match caller.runtime_flavor() {
        RuntimeFlavor::CurrentThread => Place { runtime: caller, thread: None },
        _ => least_busy_thread_of(&caller),
    };
    Started::on(place, Span::current(), make)
}

fn least_busy_thread_of(runtime: &Handle) -> Place {
    let mut all = all_threads();
    if let Some((_, threads)) = all.iter().find(|(id, _)| *id == runtime.id()) {
        return threads.least_busy();
    }
    let threads = Threads::start(runtime.metrics().num_workers(), Some(runtime));
    let chosen = threads.least_busy();
    all.push((runtime.id(), threads));
    drop(all);
    let shutdown = EndThreads(runtime.id());
    runtime.spawn(async move {
        let _shutdown = shutdown;
        pending::<()>().await;
    });
    chosen
}

fn all_threads() -> MutexGuard<'static, Vec<(Id, Threads)>> {
    THREADS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A runtime drops its tasks before its timers and I/O. So one that holds this has its programs
/// dropped while those still work.
struct EndThreads(Id);

impl Drop for EndThreads {
    fn drop(&mut self) {
        let ended = all_threads().extract_if(.., |(id, _)| *id == self.0).next();
        if let Some((_, threads)) = ended {
            threads.join();
        }
    }
}
