//! Closing a window whose program is paused.

use crate::Event;
use crate::closing::Phase;
use crate::surroundings::surrounding;
use crate::window::Window;

/// Waits for a request to close, and has it made again once the program has had this instant.
///
/// It lets a request by if the program has never awaited one. That request then simply drops the
/// program, and so is left out of a recording.
pub(super) async fn intercept_close_request() {
    let Window { closing, handed_back, .. } = surrounding();
    if closing.phase.get() == Phase::NeverAwaited {
        closing.phase.signal().find(|&phase| phase != Phase::NeverAwaited).await;
    }
    closing.requests.next().await;
    handed_back.set(Some(Event::Close));
}
