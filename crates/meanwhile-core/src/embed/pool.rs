//! Threads that many programs share.

use std::future::poll_fn;
use std::num::NonZeroUsize;
use std::pin::Pin;
use std::sync::Arc;

use futures_core::Stream;
use tokio::sync::{mpsc, watch};
use tracing::Span;

use super::threads::Threads;
use super::{Embedded, Handle, Started, Stopped, source};
use crate::{Interpreter, IntoSig, Limits, Source};

const DEFAULT_CAPACITY: NonZeroUsize = NonZeroUsize::new(32).unwrap();

/// Threads that run programs, so that the rest of an application needs only `Send` handles.
///
/// Each program stays on the thread that was least busy when it started. Each thread has a tokio
/// runtime and clock of its own. Clones are the same pool, and its threads end when the last clone
/// and the last [`Handle`] are dropped.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Source;
/// use meanwhile_core::embed::Pool;
///
/// # #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let pool = Pool::new(2);
/// let (adder, mut sums) = pool.spawn(|n: Source<u32>| n.occurrences().scan(0, |sum, n| sum + n));
/// adder.send(5).await?;
/// assert_eq!((sums.recv().await, sums.recv().await), (Some(0), Some(5)));
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Pool {
    threads: Arc<Threads>,
    capacity: NonZeroUsize,
    limits: Limits,
}

impl Pool {
    /// Starts `threads` threads.
    ///
    /// # Panics
    ///
    /// If `threads` is 0.
    #[track_caller]
    pub fn new(threads: usize) -> Self {
        assert!(threads > 0, "a pool needs at least one thread");
        Self {
            threads: Arc::new(Threads::start(threads, None)),
            capacity: DEFAULT_CAPACITY,
            limits: Limits::default(),
        }
    }

    /// Sets how many events, and how many emissions, each later program can have waiting.
    /// The default is 32.
    ///
    /// # Panics
    ///
    /// If `capacity` is 0.
    #[track_caller]
    pub fn with_capacity(self, capacity: usize) -> Self {
        let capacity = NonZeroUsize::new(capacity).expect("a queue needs room for at least one");
        Self { capacity, ..self }
    }

    /// Sets the limits of each later program.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Starts the program that `make` builds from its source of events, and gives its handle and
    /// every one of its emissions.
    ///
    /// While the queue of emissions is full the program waits, and so in turn do those who send to
    /// it. Drop the receiver if you have no use for them.
    pub fn spawn<E, A, R, S>(
        &self,
        make: impl FnOnce(Source<E>) -> S + Send + 'static,
    ) -> (Handle<E, R>, mpsc::Receiver<A>)
    where
        E: Clone + Send + 'static,
        A: Send + 'static,
        R: Send + 'static,
        S: IntoSig<Form = A, Output = R>,
    {
        let (sender, emissions) = mpsc::channel(self.capacity.get());
        (self.start(make, async move |form| drop(sender.send(form).await)), emissions)
    }

    /// Like [`spawn`](Self::spawn), but keeps only the latest emission, so the program never waits
    /// for its reader. The channel holds `None` until the first.
    ///
    /// ```
    /// # use meanwhile_core::{Source, embed::Pool};
    /// # #[tokio::main]
    /// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let count = |hit: Source<()>| hit.occurrences().scan(0, |n, ()| n + 1);
    /// let (counter, mut hits) = Pool::new(1).spawn_latest(count);
    /// for _ in 0..1000 {
    ///     counter.send(()).await?;
    /// }
    /// hits.wait_for(|&hits| hits == Some(1000)).await?;
    /// # Ok(()) }
    /// ```
    pub fn spawn_latest<E, A, R, S>(
        &self,
        make: impl FnOnce(Source<E>) -> S + Send + 'static,
    ) -> (Handle<E, R>, watch::Receiver<Option<A>>)
    where
        E: Clone + Send + 'static,
        A: Send + Sync + 'static,
        R: Send + 'static,
        S: IntoSig<Form = A, Output = R>,
    {
        let (sender, latest) = watch::channel(None);
        (self.start(make, async move |form| drop(sender.send_replace(Some(form)))), latest)
    }

    fn start<E, A, R, S>(
        &self,
        make: impl FnOnce(Source<E>) -> S + Send + 'static,
        publish: impl AsyncFn(A) + Send + 'static,
    ) -> Handle<E, R>
    where
        E: Clone + Send + 'static,
        A: 'static,
        R: Send + 'static,
        S: IntoSig<Form = A, Output = R>,
    {
        let ((events, queue), limits) = (mpsc::channel(self.capacity.get()), self.limits);
        let run = move || {
            let interpreter = Interpreter::new(make(source(queue))).with_limits(limits);
            let mut program = Embedded::from(interpreter);
            async move {
                while let Some(Ok(form)) = poll_fn(|cx| Pin::new(&mut program).poll_next(cx)).await
                {
                    publish(form).await;
                }
                program.outcome().map_err(Stopped::Failed)
            }
        };
        let program = Started::on(self.threads.least_busy(), Span::none(), run);
        Handle { events, program, _pool: self.clone() }
    }
}
