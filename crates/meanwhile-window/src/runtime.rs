//! Blocking a thread that tokio may own, while the program goes on using tokio.

use meanwhile_core::hosting::Budget;
use tokio::runtime::{Handle, RuntimeFlavor};
use tokio::task;

use crate::{Error, Result};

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
        None => run(Budget::default()),
    })
}

fn inside(runtime: &Handle, run: impl FnOnce(Budget) -> Result<()>) -> Result<()> {
    let _context = runtime.enter();
    run(Budget::renewed_by(runtime.clone()))
}
