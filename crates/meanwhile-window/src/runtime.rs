//! Blocking a thread that tokio may own, while the program goes on using tokio.

use tokio::runtime::{Handle, RuntimeFlavor};
use tokio::task;

use crate::{Error, Result};

/// Hands out tokio's cooperative budget.
///
/// tokio's channels and sockets stop being ready after some 128 operations in one poll of a task,
/// and a whole window lies inside one poll of `main`. With that one budget the program would stall
/// for good, and with none a fast producer would never let an instant end.
pub(crate) struct Budget(Option<Handle>);

impl Budget {
    /// Calls `action` with a budget of its own.
    pub(crate) fn spend<T>(&self, action: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(runtime) => runtime.block_on(async { action() }),
            None => action(),
        }
    }
}

/// Calls `run`, which blocks, in the context of the `lent` runtime or else the surrounding one.
pub(crate) fn block(lent: Option<Handle>, run: impl FnOnce(Budget) -> Result<()>) -> Result<()> {
    let surrounding = Handle::try_current().ok();
    if surrounding.as_ref().map(Handle::runtime_flavor) == Some(RuntimeFlavor::CurrentThread) {
        return Err(Error::CurrentThreadRuntime);
    }
    task::block_in_place(|| match lent.or(surrounding) {
        Some(runtime) => inside(&runtime, run),
        None if cfg!(feature = "tokio") => {
            let mut builder = tokio::runtime::Builder::new_multi_thread();
            let own = builder.worker_threads(1).enable_all().build().map_err(Error::Runtime)?;
            let outcome = inside(own.handle(), run);
            // A blocking task that the program left behind must not hold up the caller.
            own.shutdown_background();
            outcome
        }
        None => run(Budget(None)),
    })
}

fn inside(runtime: &Handle, run: impl FnOnce(Budget) -> Result<()>) -> Result<()> {
    let _context = runtime.enter();
    run(Budget(Some(runtime.clone())))
}
