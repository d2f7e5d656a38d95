//! Reporting a case that never returns.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::language::Case;

/// A case takes about a millisecond, and shrinking one about a second.
const PATIENCE: Duration = Duration::from_secs(20);

/// Runs `search`, which names each seed as it takes it up, and ends the process if it is stuck.
pub(crate) fn watch(case_of: impl Fn(u64) -> Case + Send, search: impl FnOnce(&dyn Fn(u64))) {
    let (seed, test) = (&AtomicU64::new(0), thread::current());
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut before = None;
            while ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let seed = seed.load(Ordering::Relaxed);
                if before.replace(seed) == Some(seed) {
                    // What `eprintln!` writes is captured, and would be lost with the process.
                    let name = test.name().unwrap_or("the search");
                    let case = case_of(seed);
                    let story = format!("{case}  {:?}", case.actions());
                    _ = writeln!(std::io::stderr(), "{name} is stuck at seed {seed}:\n{story}");
                    std::process::exit(1);
                }
            }
        });
        search(&|next| seed.store(next, Ordering::Relaxed));
    });
}
