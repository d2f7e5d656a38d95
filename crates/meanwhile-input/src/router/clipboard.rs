//! Answering what a program asks of the clipboard.

use std::task::Poll;
use std::time::Duration;

use meanwhile_core::ProgramError;

use super::{Reply, Router};
use crate::clipboard::{Answer, LateAnswer};
use crate::{PasteNumber, SlowClipboard};

/// How many clipboard requests in a row are answered before other work gets a turn.
const MOST_CLIPBOARD_ROUNDS: usize = 64;

/// The pastes that are not answered at once.
#[derive(Default)]
pub(super) struct SlowPastes {
    /// It takes the place of the router's own.
    clipboard: Option<Box<dyn SlowClipboard>>,
    under_way: Vec<PasteNumber>,
    begun: u32,
}

impl<R> Router<R> {
    /// Replaces the clipboard with one that answers later.
    #[doc(hidden)]
    #[must_use]
    pub fn with_slow_clipboard(mut self, clipboard: impl SlowClipboard + 'static) -> Self {
        self.slow_pastes.clipboard = Some(Box::new(clipboard));
        self
    }

    /// The pastes that wait for [`end_paste`](Self::end_paste), oldest first.
    #[doc(hidden)]
    pub fn pastes_under_way(&self) -> &[PasteNumber] {
        &self.slow_pastes.under_way
    }

    /// Advances to `time`, and gives a paste its text, unless it has ended already.
    #[doc(hidden)]
    pub fn end_paste(
        &mut self,
        time: Duration,
        paste: PasteNumber,
        text: Option<String>,
    ) -> Result<(), ProgramError> {
        self.advance(time)?;
        if !self.pastes_under_way().contains(&paste) {
            return Ok(());
        }
        self.slow_pastes.under_way.retain(|&other| other != paste);
        self.notify(|observer| observer.paste_ended(self.now(), paste, text.as_deref()));
        self.answer_late(Some((paste, text)))?;
        self.follow_picture()
    }

    pub(super) fn awaits_clipboard(&self) -> bool {
        let (requests, asked) = (self.requests(), &self.clipboard_requests);
        requests.awaits(&asked.copied) || requests.awaits(&asked.pasted) || self.has_missed_answer()
    }

    pub(super) fn answer_clipboard(&mut self) -> Result<(), ProgramError> {
        for _ in 0..MOST_CLIPBOARD_ROUNDS {
            if self.requests().awaits(&self.clipboard_requests.copied) {
                self.answer_copy()?;
            } else if self.requests().awaits(&self.clipboard_requests.pasted) {
                self.answer_paste()?;
            } else if self.has_missed_answer() {
                self.answer_late(None)?;
            } else {
                return Ok(());
            }
        }
        // The interpreter has nothing due, so the host would otherwise wait for input.
        self.waker.wake_by_ref();
        Ok(())
    }

    fn answer_copy(&mut self) -> Result<(), ProgramError> {
        let Self { interpreter, clipboard_requests: asked, .. } = self;
        // A copy that was begun and never answered can have left its text there.
        asked.to_copy.set(None);
        let fed = interpreter.feed(interpreter.now(), |instant| instant.fire(&asked.copied, ()));
        match (asked.to_copy.take(), &mut self.slow_pastes.clipboard) {
            (Some(text), Some(slow)) => slow.write(text),
            (Some(text), None) => self.clipboard.write(text),
            (None, _) => {}
        }
        fed
    }

    fn answer_paste(&mut self) -> Result<(), ProgramError> {
        let (now, number) = (self.now(), PasteNumber(self.slow_pastes.begun));
        let given = self.observers.iter().find_map(|observer| observer.answer_paste());
        let reply = given.unwrap_or_else(|| match &mut self.slow_pastes.clipboard {
            Some(slow) => match slow.begin_read(number) {
                Poll::Ready(text) => Reply::Text(text),
                Poll::Pending => Reply::Wait,
            },
            None => Reply::Text(self.clipboard.read()),
        });
        self.notify(|observer| observer.pasted(now, &reply));
        let answer = match reply {
            Reply::Text(text) => Answer::Now(text),
            Reply::Wait => {
                self.slow_pastes.begun = number.0.wrapping_add(1);
                self.slow_pastes.under_way.push(number);
                Answer::Later(number)
            }
        };
        let pasted = &self.clipboard_requests.pasted;
        self.interpreter.feed(now, |instant| instant.fire(pasted, answer))
    }

    /// Whether a paste has been resumed that was frozen when its answer came. It must ask again.
    fn has_missed_answer(&self) -> bool {
        self.pastes_under_way().is_empty() && self.requests().awaits(&self.clipboard_requests.late)
    }

    fn answer_late(
        &mut self,
        ended: Option<(PasteNumber, Option<String>)>,
    ) -> Result<(), ProgramError> {
        let answer = LateAnswer { ended, under_way: self.pastes_under_way().to_vec() };
        let late = &self.clipboard_requests.late;
        self.interpreter.feed(self.interpreter.now(), |instant| instant.fire(late, answer))
    }
}
