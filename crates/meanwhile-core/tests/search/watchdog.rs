//! Reporting a case that never returns, or that takes the process with it.

use std::cell::Cell;
use std::io::Write;
use std::panic;
use std::sync::Once;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, Thread};
use std::time::Duration;

use crate::language::Case;

/// A case takes about a millisecond, and shrinking one about a second.
const PATIENCE: Duration = Duration::from_secs(20);

thread_local! {
    /// The seed that is being tried, until a panic has named it.
    static UNNAMED_SEED: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Runs `search`, which names each seed as it takes it up, and ends the process if it is stuck.
pub(crate) fn watch<T>(
    case_of: impl Fn(u64) -> Case + Send,
    search: impl FnOnce(&dyn Fn(u64)) -> T,
) -> T {
    let (seed, test) = (&AtomicU64::new(0), thread::current());
    name_seeds_that_panic();
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut before = None;
            while ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let seed = seed.load(Ordering::Relaxed);
                if before.replace(seed) == Some(seed) {
                    let case = case_of(seed);
                    say(&test, &format!("is stuck at seed {seed}:\n{case}  {:?}", case.actions()));
                    std::process::exit(1);
                }
            }
        });
        let outcome = search(&|next| {
            seed.store(next, Ordering::Relaxed);
            UNNAMED_SEED.set(Some(next));
        });
        UNNAMED_SEED.set(None);
        outcome
    })
}

/// A second panic, in a destructor, aborts the process before any report.
fn name_seeds_that_panic() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if let Some(seed) = UNNAMED_SEED.take() {
                say(&thread::current(), &format!("panics at seed {seed}"));
            }
            usual(panic);
        }));
    });
}

/// What `eprintln!` writes is captured, and would be lost with the process.
fn say(test: &Thread, text: &str) {
    _ = writeln!(std::io::stderr(), "{} {text}", test.name().unwrap_or("the search"));
}
