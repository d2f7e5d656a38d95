//! The clients of the servers, all on the benchmark's own thread.

use std::convert::Infallible;
use std::fmt::Debug;
use std::time::{Duration, Instant};

use futures::StreamExt;
use futures::channel::mpsc::unbounded;
use meanwhile_core::{Source, embed};
use tokio::sync::mpsc;

use crate::servers::{CAPACITY, Server};

pub(crate) const PROGRAMS: usize = 10_000;
pub(crate) const MESSAGES: u64 = 100;

/// Sends each one a message and takes its answer, round after round, so every message is a wake-up.
pub(crate) async fn converse<J: Future<Output = Result<u64, impl Debug>>>(
    start: impl Fn(u64) -> Server<J>,
) {
    let mut all: Vec<_> = (0..PROGRAMS).map(|_| start(MESSAGES)).collect();
    for n in 1..=MESSAGES {
        for (numbers, ..) in &all {
            numbers.send(n).await.unwrap();
        }
        for (_, sums, _) in &mut all {
            assert_eq!(sums.recv().await, Some(n * (n + 1) / 2));
        }
    }
    for (_, _, result) in all {
        assert_eq!(result.await.unwrap(), MESSAGES * (MESSAGES + 1) / 2);
    }
}

/// As many sends and receives as `converse` makes itself, with nobody to wake.
pub(crate) async fn converse_with_nobody() {
    let mut all: Vec<_> = (0..PROGRAMS).map(|_| mpsc::channel(CAPACITY)).collect();
    for n in 1..=MESSAGES {
        for (numbers, _) in &all {
            numbers.send(n).await.unwrap();
        }
        for (_, numbers) in &mut all {
            assert_eq!(numbers.recv().await, Some(n));
        }
    }
}

/// The 99th percentile of the time from a message to its answer, with 100 of them under way at once.
pub(crate) async fn latency<J: Future<Output = Result<u64, impl Debug>>>(
    start: impl Fn(u64) -> Server<J>,
) -> Duration {
    const WARM_UP: u64 = 2;
    const ROUNDS: u64 = WARM_UP + 3;

    // The last round, in which they end, is not timed.
    let mut all: Vec<_> = (0..PROGRAMS).map(|_| start(ROUNDS + 1)).collect();
    let (mut sent, mut times) = (Vec::new(), Vec::new());
    for n in 1..=ROUNDS + 1 {
        for some in all.chunks_mut(100) {
            for (numbers, ..) in &*some {
                sent.push(Instant::now());
                numbers.send(n).await.unwrap();
            }
            for ((_, sums, _), sent) in some.iter_mut().zip(sent.drain(..)) {
                assert_eq!(sums.recv().await, Some(n * (n + 1) / 2));
                times.extend((WARM_UP < n && n <= ROUNDS).then(|| sent.elapsed()));
            }
        }
    }
    for (_, _, result) in all {
        result.await.unwrap();
    }
    times.sort_unstable();
    times[times.len() * 99 / 100]
}

/// Connections that come, are answered once and go, a thousand at a time.
pub(crate) async fn come_and_go(connections: usize) {
    let connect = |_| {
        let ((numbers, input), (output, answers)) = (unbounded(), unbounded());
        numbers.unbounded_send(Ok::<_, Infallible>(1)).unwrap();
        let echo = |n: Source<u64>| n.occurrences().during(n.ended());
        (numbers, answers, embed::connect_halves(input, output, echo))
    };
    for _ in 0..connections / 1000 {
        let mut all: Vec<_> = (0..1000).map(connect).collect();
        for (_, answers, _) in &mut all {
            assert_eq!(answers.next().await, Some(1));
        }
        all.iter().for_each(|(numbers, ..)| numbers.close_channel());
        for (_, _, program) in all {
            program.await.unwrap();
        }
    }
}
