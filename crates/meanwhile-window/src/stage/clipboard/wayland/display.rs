//! Sharing the connection that winit or SDL has to the compositor.

use raw_window_handle::RawDisplayHandle;
use wayland_backend::client::Backend;
use wayland_client::Connection;

use crate::stage::surface::NativeWindow;

/// The connection, and all that is made with it, must be dropped before the window.
#[expect(unsafe_code, reason = "a host gives its display only as a pointer")]
pub(super) fn share(window: &NativeWindow) -> Option<Connection> {
    let RawDisplayHandle::Wayland(handle) = window.display_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: The display is open while the window lives. The only caller is `WaylandClipboard`,
    // which keeps the window until it has joined its thread and dropped the connection.
    let backend = unsafe { Backend::from_foreign_display(handle.display.as_ptr().cast()) };
    Some(Connection::from_backend(backend))
}
