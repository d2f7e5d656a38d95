//! Answering what a program asks of the clipboard.

use meanwhile_core::ProgramError;

use super::Router;

/// How many clipboard requests in a row are answered before other work gets a turn.
const MOST_CLIPBOARD_ROUNDS: usize = 64;

impl<R> Router<R> {
    pub(super) fn awaits_clipboard(&self) -> bool {
        let (requests, asked) = (self.requests(), &self.clipboard_requests);
        requests.awaits(&asked.copied) || requests.awaits(&asked.pasted)
    }

    pub(super) fn answer_clipboard(&mut self) -> Result<(), ProgramError> {
        for _ in 0..MOST_CLIPBOARD_ROUNDS {
            let Self { interpreter, clipboard, clipboard_requests: asked, .. } = self;
            let now = interpreter.now();
            if interpreter.requests().awaits(&asked.copied) {
                // A copy that was begun and never answered can have left its text there.
                asked.to_copy.set(None);
                let fed = interpreter.feed(now, |instant| instant.fire(&asked.copied, ()));
                if let Some(text) = asked.to_copy.take() {
                    clipboard.write(text);
                }
                fed?;
            } else if interpreter.requests().awaits(&asked.pasted) {
                let answer = self.observers.iter().find_map(|observer| observer.answer_paste());
                let text = answer.unwrap_or_else(|| clipboard.read());
                self.notify(|observer| observer.pasted(now, text.as_deref()));
                let pasted = &self.clipboard_requests.pasted;
                self.interpreter.feed(now, |instant| instant.fire(pasted, text))?;
            } else {
                return Ok(());
            }
        }
        // The interpreter has nothing due, so the host would otherwise wait for input.
        self.waker.wake_by_ref();
        Ok(())
    }
}
