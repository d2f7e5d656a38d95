//! Ten thousand programs on a pool, beside the same logic as plain tokio tasks.

use std::process::ExitCode;
use std::time::Duration;

use meanwhile_benches::{Contender, Counting, Figure, Report, peak_bytes};
use meanwhile_core::embed::Pool;
use meanwhile_core::{Sig, Source, timeout};
use tokio::runtime::Builder;
use tokio::sync::mpsc::{self, Receiver, Sender};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const PROGRAMS: usize = 10_000;
const MESSAGES: u64 = 100;
const THREADS: usize = 2;
const CAPACITY: usize = 32;
const IDLE: Duration = Duration::from_secs(600);

/// Answers each number with the sum so far, and gives up when it has been idle for too long.
fn program(numbers: Source<u64>) -> Sig<u64, u64> {
    Sig::new(async move |out| {
        let mut sum = 0;
        for _ in 0..MESSAGES {
            let Some(n) = timeout(IDLE, numbers.next()).await else { break };
            sum += n;
            out.emit(sum).await;
        }
        sum
    })
}

async fn task(mut numbers: Receiver<u64>, sums: Sender<u64>) -> u64 {
    let mut sum = 0;
    for _ in 0..MESSAGES {
        tokio::select! {
            Some(n) = numbers.recv() => sum += n,
            () = tokio::time::sleep(IDLE) => break,
        }
        sums.send(sum).await.unwrap();
    }
    sum
}

/// Sends each one a message and takes its answer, round after round, so every message is a wake-up.
async fn converse<J: Future<Output = Result<u64, impl std::fmt::Debug>>>(
    start: impl Fn() -> (Sender<u64>, Receiver<u64>, J),
) {
    let mut all: Vec<_> = (0..PROGRAMS).map(|_| start()).collect();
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

/// Its peak memory, and itself to be timed.
fn contender<'a>(who: &str, run: impl Fn() + 'a) -> (Figure, Contender<'a>) {
    let bytes = Figure::counted(who, peak_bytes(&run) as f64 / PROGRAMS as f64, "bytes");
    (bytes, Contender::new(who, run).per(PROGRAMS * MESSAGES as usize))
}

fn main() -> ExitCode {
    let mut report = Report::new("tokio");
    let runtime = Builder::new_multi_thread().worker_threads(THREADS).enable_all().build().unwrap();
    let pool = Pool::new(THREADS).with_capacity(CAPACITY);

    let (our_bytes, ours) = contender("programs", || {
        runtime.block_on(converse(|| {
            let (handle, sums) = pool.spawn(program);
            (handle.sender().clone(), sums, handle)
        }));
    });
    let (plain_bytes, plain) = contender("tasks", || {
        runtime.block_on(converse(|| {
            let ((numbers, inbox), (outbox, sums)) =
                (mpsc::channel(CAPACITY), mpsc::channel(CAPACITY));
            (numbers, sums, tokio::spawn(task(inbox, outbox)))
        }));
    });
    let [ours, plain] = report.time("programs", [ours, plain]);
    report.at_most("10,000 × 100 messages: time for each", &ours, 1.5, &plain);
    report.at_most("peak memory for each of the 10,000", &our_bytes, 2.0, &plain_bytes);
    report.finish()
}
