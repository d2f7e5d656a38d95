//! The clipboard, as requests that the router answers.

use std::cell::Cell;
use std::rc::Rc;
use std::task::Poll;

use meanwhile_core::Source;

use crate::surroundings::{next_where, surrounding};

/// Where copied text is kept. A host gives one to
/// [`Router::with_clipboard`](crate::Router::with_clipboard).
pub trait Clipboard {
    /// Its text, unless it holds none or cannot be read.
    fn read(&mut self) -> Option<String>;

    /// Replaces what it holds.
    fn write(&mut self, text: String);
}

/// A clipboard whose text may be long in coming, as the system's is when another application has
/// it. A host gives one to [`Router::with_slow_clipboard`](crate::Router::with_slow_clipboard).
#[doc(hidden)]
pub trait SlowClipboard {
    /// Starts to read it. If that is pending, the host later gives the text to
    /// [`Router::end_paste`](crate::Router::end_paste).
    fn begin_read(&mut self, paste: PasteNumber) -> Poll<Option<String>>;

    /// Replaces what it holds, for every read that begins later.
    fn write(&mut self, text: String);
}

/// Counts from 0 the pastes that were not answered at once.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PasteNumber(pub(crate) u32);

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
    pub(crate) pasted: Source<Answer>,
    pub(crate) late: Source<LateAnswer>,
}

/// What a paste is told at the time when it asks.
#[derive(Clone)]
pub(crate) enum Answer {
    Now(Option<String>),
    Later(PasteNumber),
}

/// What all pastes that are waiting are told, when one of them ends.
#[derive(Clone)]
pub(crate) struct LateAnswer {
    pub(crate) ended: Option<(PasteNumber, Option<String>)>,
    /// A paste that is not among these was frozen when its answer came.
    pub(crate) under_way: Vec<PasteNumber>,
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

/// Gives the clipboard's text, if it has any.
///
/// With a [`Clipboard`], as in a `Harness`, it ends at the same time, before any more input comes.
///
/// In a window the text may have to come from another application, so frames and timers go on
/// meanwhile. Input waits for up to 250 ms, so that what is typed next comes after the text, and
/// then goes on too. The paste gives `None` after 4 seconds, or if there is more than 16 MiB.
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
    let ClipboardRequests { pasted, late, .. } = surrounding();
    loop {
        let own = match pasted.next().await {
            Answer::Now(text) => return text,
            Answer::Later(number) => number,
        };
        let answer = next_where(&late, |answer| !answer.under_way.contains(&own)).await;
        if let Some((_, text)) = answer.ended.filter(|(number, _)| *number == own) {
            return text;
        }
    }
}
