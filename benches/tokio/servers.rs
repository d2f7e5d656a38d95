//! One piece of logic, written three ways. Each answers a number with the sum so far, and gives up
//! when it has been idle for too long.

use std::time::Duration;

use meanwhile_core::embed::{self, Handle, Pool, Started};
use meanwhile_core::{Sig, Source, timeout};
use tokio::sync::mpsc::{self, Receiver, Sender};
use tokio::task::JoinHandle;

pub(crate) const CAPACITY: usize = 32;
const IDLE: Duration = Duration::from_secs(600);

/// Where to send numbers, where the sums come, and what gives the last sum.
pub(crate) type Server<J> = (Sender<u64>, Receiver<u64>, J);

pub(crate) fn task(messages: u64) -> Server<JoinHandle<u64>> {
    with_channels(|mut numbers, sums| {
        tokio::spawn(async move {
            let mut sum = 0;
            for _ in 0..messages {
                tokio::select! {
                    Some(n) = numbers.recv() => sum += n,
                    () = tokio::time::sleep(IDLE) => break,
                }
                sums.send(sum).await.unwrap();
            }
            sum
        })
    })
}

pub(crate) fn started(messages: u64) -> Server<Started<u64>> {
    with_channels(|numbers, sums| {
        embed::start(async move || {
            let (numbers, mut sum) = (embed::source(numbers), 0);
            for _ in 0..messages {
                let Some(n) = timeout(IDLE, numbers.next()).await else { break };
                sum += n;
                sums.send(sum).await.unwrap();
            }
            sum
        })
    })
}

pub(crate) fn pooled(pool: &Pool, messages: u64) -> Server<Handle<u64, u64>> {
    let (handle, sums) = pool.spawn(move |numbers: Source<u64>| {
        Sig::new(async move |out| {
            let mut sum = 0;
            for _ in 0..messages {
                let Some(n) = timeout(IDLE, numbers.next()).await else { break };
                sum += n;
                out.emit(sum).await;
            }
            sum
        })
    });
    (handle.sender().clone(), sums, handle)
}

fn with_channels<J>(start: impl FnOnce(Receiver<u64>, Sender<u64>) -> J) -> Server<J> {
    let ((numbers, inbox), (outbox, sums)) = (mpsc::channel(CAPACITY), mpsc::channel(CAPACITY));
    (numbers, sums, start(inbox, outbox))
}
