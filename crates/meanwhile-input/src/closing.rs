//! The user's requests to close a window.

use meanwhile_core::{Requests, Sig, Source, Var, repeat};

use crate::surroundings::surrounding;
use crate::window::Window;

#[derive(Clone, Default)]
pub(crate) struct Closing {
    pub(crate) requests: Source<()>,
    pub(crate) phase: Var<Phase>,
}

/// How far the program has got with requests to close.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Phase {
    #[default]
    NeverAwaited,
    /// The latest wait for a request has not had one.
    Awaited,
    /// The program has taken a request, and has not awaited another since.
    UnderWay,
}

impl Closing {
    /// Whether a request now would go to the program, and not drop it.
    pub(crate) fn is_guarded(&self, requests: Requests<'_>) -> bool {
        requests.awaits(&self.requests) || self.phase.get() == Phase::UnderWay
    }
}

/// Waits for the user to ask to close the window.
///
/// A request that something awaits leaves the window open, and the program closes it by ending.
/// Until then further requests are ignored, so a second click cannot cut a save or a question
/// short. To stay open for good, await a request again. At any other time, a request that nothing
/// awaits drops the program.
///
/// It ties with every other wait for the same request.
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
///
/// # Cancel safety
///
/// A wait that is dropped or frozen does not keep the window open: a request that nothing else
/// awaits then drops the program, with any unsaved work. That holds even after an earlier request
/// was taken, because beginning a new wait stops further requests from being ignored.
pub async fn close_request() {
    let Window { closing, .. } = surrounding();
    closing.phase.set(Phase::Awaited);
    closing.requests.next().await;
    closing.phase.set(Phase::UnderWay);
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
