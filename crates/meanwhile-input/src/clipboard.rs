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
    /// Set by each copy as it ends, so that one that is frozen or dropped leaves no text here.
    pub(crate) to_copy: Rc<Cell<Option<String>>>,
    pub(crate) copied: Source<()>,
    pub(crate) pasted: Source<Option<String>>,
}

/// Puts text on the clipboard. It ends at the same time, before any more input comes.
///
/// On a tie between several copies the last wins.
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
///
/// # Cancel safety
///
/// Dropped in the instant in which it began, it copies nothing; frozen, it copies nothing until it
/// is resumed.
pub async fn copy(text: impl Into<String>) {
    let ClipboardRequests { to_copy, copied, .. } = surrounding();
    let text = text.into();
    copied.next().await;
    to_copy.set(Some(text));
}

/// Gives the clipboard's text, if it has any. It ends at the same time, before any more input
/// comes.
///
/// On a tie with a [`copy`], it gives what that copied.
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
///
/// # Cancel safety
///
/// Dropping it loses nothing, because reading does not change the clipboard. One that is frozen
/// reads the clipboard when it is resumed.
pub async fn paste() -> Option<String> {
    let ClipboardRequests { pasted, .. } = surrounding();
    pasted.next().await
}
