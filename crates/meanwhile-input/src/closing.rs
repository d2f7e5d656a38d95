//! The user's requests to close a window.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::{Requests, Sig, Source, Var, never, repeat};

use crate::surroundings::surrounding;
use crate::window::Window;

#[derive(Clone, Default)]
pub(crate) struct Closing {
    pub(crate) requests: Source<()>,
    /// The program has taken a request, and has not awaited another since. It is a variable so that
    /// a fork's replay leaves it alone.
    is_under_way: Var<bool>,
    has_been_awaited: Rc<Cell<bool>>,
    /// The last request was intercepted, and is to be made again.
    is_passed_on: Rc<Cell<bool>>,
}

impl Closing {
    /// Whether a request now would go to the program, and not drop it.
    pub(crate) fn is_guarded(&self, requests: Requests<'_>) -> bool {
        requests.awaits(&self.requests) || self.is_under_way.get()
    }

    pub(crate) fn take_passed_on(&self) -> bool {
        self.is_passed_on.take()
    }
}

/// Waits for a request, and has it made again once the program has had this instant.
///
/// It lets a request by if the program has never awaited one. That request then simply drops the
/// program, and so is left out of a recording.
pub(crate) async fn intercept_close_request() {
    let Window { closing, .. } = surrounding();
    if !closing.has_been_awaited.get() {
        return never().await;
    }
    closing.requests.next().await;
    closing.is_passed_on.set(true);
}

/// Waits for the user to ask to close the window.
///
/// A request that something awaits leaves the window open, and the program closes it by ending.
/// Until then further requests are ignored, so a second click cannot cut a save or a question
/// short. To stay open for good, await a request again. At any other time, a request that nothing
/// awaits drops the program.
///
/// It ties with every other wait for the same request. One that is frozen or dropped does not keep
/// the window open.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, close_request, key};
/// let mut harness = Harness::new(wait_for(async {
///     close_request().await;
///     key('y').await;
/// }));
/// assert!(!harness.close().close().is_done());
/// assert_eq!(harness.key('y').result(), Some(&()));
/// ```
pub async fn close_request() {
    let Window { closing, .. } = surrounding();
    closing.has_been_awaited.set(true);
    closing.is_under_way.set(false);
    closing.requests.next().await;
    closing.is_under_way.set(true);
}

/// Every [`close_request`]. It never ends, and the window stays open for as long as it runs.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, close_requests};
/// let insisting = close_requests().scan(0, |count, ()| count + 1).find(|&count| count == 3);
/// let mut harness = Harness::new(wait_for(insisting));
/// assert!(!harness.close().close().is_done() && harness.close().is_done());
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn close_requests() -> Sig<()> {
    repeat(close_request)
}
