//! The system's clipboard, which is read on other threads.

mod portable;
#[cfg(all(unix, not(target_os = "macos")))]
mod transfer;
#[cfg(all(unix, not(target_os = "macos")))]
mod wayland;
#[cfg(all(unix, not(target_os = "macos")))]
mod x11;

use meanwhile_input::Router;

use super::pastes::Answers;
use super::surface::NativeWindow;

/// A longer text is not pasted. Without a limit, an endless one would fill the memory.
const MOST_BYTES: usize = 16 << 20;

/// Gives a router the clipboard of the display that `window` is on.
#[cfg_attr(
    not(all(unix, not(target_os = "macos"))),
    expect(unused_variables, reason = "there is one kind of display")
)]
pub(super) fn connect(router: Router, window: &NativeWindow, answers: Answers) -> Router {
    #[cfg(all(unix, not(target_os = "macos")))]
    if let Some(clipboard) = wayland::WaylandClipboard::new(window, &answers) {
        return router.with_slow_clipboard(clipboard);
    }
    router.with_slow_clipboard(portable::PortableClipboard::new(answers))
}
