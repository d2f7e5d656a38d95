//! Tokio's cooperative budget, for hosts that run many instants without returning to tokio.
//!
//! Tokio's channels and sockets stop being ready after 128 operations in one poll of a task, until
//! the task has yielded. A test or a window lies inside a single poll, and so would stall for good.

#[cfg(feature = "_tokio-budget")]
use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

#[cfg(feature = "_tokio-budget")]
use tokio::{runtime::Handle, task::coop};

/// The budget that each call into a program gets. By default there is no limit, just as outside a
/// runtime.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    #[cfg(feature = "_tokio-budget")]
    runtime: Option<Handle>,
}

#[cfg(feature = "_tokio-budget")]
impl Budget {
    /// How many operations tokio allows.
    const OPERATIONS: u32 = 128;

    /// A new budget for each call, so that a producer that is always ready still lets an instant
    /// end. It must be spent on a thread that may block on `runtime`.
    pub fn renewed_by(runtime: Handle) -> Self {
        Self { runtime: Some(runtime) }
    }

    /// Calls `action` with this budget, whatever is left of the surrounding task's.
    pub fn spend<T>(&self, action: impl FnOnce() -> T) -> T {
        let action = async { action() };
        if let Some(runtime) = &self.runtime {
            return runtime.block_on(action);
        }
        match pin!(coop::unconstrained(action)).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => outcome,
            Poll::Pending => unreachable!("the action awaits nothing"),
        }
    }

    /// How many turns the call that is now spending a budget counts as.
    pub(super) fn turns_taken() -> u32 {
        if coop::has_budget_remaining() { 1 } else { Self::OPERATIONS }
    }
}

#[cfg(not(feature = "_tokio-budget"))]
impl Budget {
    /// Calls `action`.
    pub fn spend<T>(&self, action: impl FnOnce() -> T) -> T {
        action()
    }

    pub(super) fn turns_taken() -> u32 {
        1
    }
}
