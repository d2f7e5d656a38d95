//! Ten thousand programs, beside the same logic as plain tokio tasks.

mod drivers;
mod servers;

use std::process::ExitCode;
use std::time::Duration;

use cpu_time::ProcessTime;
use meanwhile_benches::{Contender, Counting, Figure, Report, peak_bytes};
use meanwhile_core::embed::Pool;
use tokio::runtime::Builder;

use drivers::{MESSAGES, PROGRAMS, come_and_go, converse, converse_with_nobody, latency};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const THREADS: usize = 2;
const ALL_MESSAGES: usize = PROGRAMS * MESSAGES as usize;

/// That of all threads.
fn processor_time(run: impl FnOnce()) -> Duration {
    let start = ProcessTime::now();
    run();
    start.elapsed()
}

/// One whose figure is what `measure` gives.
fn measuring<'a>(who: &str, measure: impl Fn() -> Duration + 'a) -> Contender<'a> {
    Contender::self_timed(who, move |rounds| (0..rounds).map(|_| measure()).sum()).at_most(1)
}

fn bytes(who: &str, count: usize, run: impl FnOnce()) -> Figure {
    Figure::counted(who, peak_bytes(run) as f64 / count as f64, "bytes")
}

fn main() -> ExitCode {
    let mut report = Report::new("tokio");
    let runtime = Builder::new_multi_thread().worker_threads(THREADS).enable_all().build().unwrap();
    let pool = Pool::new(THREADS).with_capacity(servers::CAPACITY);
    let tasks = || runtime.block_on(converse(servers::task));
    let started = || runtime.block_on(converse(servers::started));
    let pooled = || runtime.block_on(converse(|messages| servers::pooled(&pool, messages)));

    let task_bytes = bytes("tasks", PROGRAMS, tasks);
    let (started_bytes, pooled_bytes) =
        (bytes("started", PROGRAMS, started), bytes("on a Pool", PROGRAMS, pooled));
    let churn = |who, count| bytes(who, 1000, || runtime.block_on(come_and_go(count)));
    let (few, many) = (churn("of 10,000", 10_000), churn("of a million", 1_000_000));

    let less_the_driver = |run: &dyn Fn()| {
        let driver = processor_time(|| runtime.block_on(converse_with_nobody()));
        processor_time(run).saturating_sub(driver)
    };
    let [ours, plain] = report.time(
        "processor time",
        [
            measuring("started", || less_the_driver(&started)).per(ALL_MESSAGES),
            measuring("tasks", || less_the_driver(&tasks)).per(ALL_MESSAGES),
        ],
    );
    report.at_most("a message: processor time, less the driver's", &ours, 1.1, &plain);

    let [ours, plain] = report.time(
        "latency",
        [
            measuring("started", || runtime.block_on(latency(servers::started))),
            measuring("tasks", || runtime.block_on(latency(servers::task))),
        ],
    );
    report.at_most("99th percentile of latency", &ours, 1.25, &plain);
    report.at_most("peak memory for each", &started_bytes, 1.25, &task_bytes);
    report.at_most("peak memory for each open connection, as they come and go", &many, 1.1, &few);

    let [ours, plain] = report.time(
        "elapsed time",
        [
            Contender::new("on a Pool", pooled).per(ALL_MESSAGES),
            Contender::new("tasks", tasks).per(ALL_MESSAGES),
        ],
    );
    report.at_most("a message: elapsed time, with the driver", &ours, 1.5, &plain);
    report.at_most("peak memory for each", &pooled_bytes, 2.0, &task_bytes);
    report.finish()
}
