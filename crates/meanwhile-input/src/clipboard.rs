//! The clipboard, as requests that the router answers.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::Source;

use crate::surroundings::surrounding;

/// Where copied text is kept. A host gives one to
/// [`Router::with_clipboard`](crate::Router::with_clipboard).
pub trait Clipboard {
    /// Its text, unless it holds none or cannot be read.
    fn read(&mut self) -> Option<String>;

    /// Replaces what it holds.
    fn write(&mut self, text: String);
}

/// A clipboard that no other application sees.
pub(crate) struct PrivateClipboard(pub(crate) Option<String>);

impl Clipboard for PrivateClipboard {
    fn read(&mut self) -> Option<String> {
        self.0.clone()
    }

    fn write(&mut self, text: String) {
        self.0 = Some(text);
    }
}

/// The router acts only for a wait that is running, so one that is frozen touches no clipboard.
#[derive(Clone, Default)]
pub(crate) struct ClipboardRequests {
    pub(crate) to_copy: Rc<Cell<String>>,
    pub(crate) copied: Source<()>,
    pub(crate) pasted: Source<Option<String>>,
}

/// Puts text on the clipboard. It ends at the same time, before any more input comes.
///
/// On a tie between several copies the last wins. One that is dropped in the instant in which it
/// began copies nothing, and one that is frozen waits.
///
/// ```
/// use meanwhile_core::wait_for;
/// use meanwhile_input::{Harness, copy, paste};
///
/// let harness = Harness::new(wait_for(async {
///     copy("tea").await;
///     paste().await
/// }));
/// assert_eq!(harness.result(), Some(&Some("tea".to_owned())));
/// ```
pub async fn copy(text: impl Into<String>) {
    let ClipboardRequests { to_copy, copied, .. } = surrounding();
    to_copy.set(text.into());
    copied.next().await;
}

/// Gives the clipboard's text, if it has any. It ends at the same time, before any more input
/// comes.
///
/// On a tie with a [`copy`], it gives what that copied. One that is frozen or dropped reads nothing.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, key, paste};
/// let mut harness = Harness::new(wait_for(async {
///     key('v').await;
///     paste().await
/// }));
/// assert_eq!(harness.set_clipboard("tea").key('v').result(), Some(&Some("tea".to_owned())));
/// ```
pub async fn paste() -> Option<String> {
    let ClipboardRequests { pasted, .. } = surrounding();
    pasted.next().await
}
