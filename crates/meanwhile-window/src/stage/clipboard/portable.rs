//! The clipboard of X11, Windows and macOS.

use std::task::Poll;

use meanwhile_input::{PasteNumber, SlowClipboard};

#[cfg(all(unix, not(target_os = "macos")))]
use super::x11::read;
use crate::stage::pastes::Answers;

/// It connects when it is first used.
pub(super) struct PortableClipboard {
    /// Kept open, because on X11 what was copied goes when the connection does.
    system: Option<arboard::Clipboard>,
    /// What was copied while there was nothing to connect to. The program can still paste it.
    unshared: Option<String>,
    answers: Answers,
}

impl PortableClipboard {
    pub(super) fn new(answers: Answers) -> Self {
        Self { system: None, unshared: None, answers }
    }

    fn system(&mut self) -> Option<&mut arboard::Clipboard> {
        if self.system.is_none() {
            self.system = arboard::Clipboard::new().ok();
        }
        self.system.as_mut()
    }
}

impl SlowClipboard for PortableClipboard {
    fn begin_read(&mut self, paste: PasteNumber) -> Poll<Option<String>> {
        if self.system().is_none() {
            return Poll::Ready(self.unshared.clone());
        }
        self.answers.ask(paste, |answer| answer.give_from_thread(read))
    }

    fn write(&mut self, text: String) {
        let Some(system) = self.system() else {
            self.unshared = Some(text);
            return;
        };
        let taken = system.set_text(text);
        self.unshared = None;
        if let Err(cause) = taken {
            eprintln!(
                "warning: the clipboard did not take what was copied ({cause}): copy it again"
            );
            self.system = None;
        }
    }
}

/// These systems hand over the text in one piece, so there is nothing to cut short.
#[cfg(not(all(unix, not(target_os = "macos"))))]
fn read(_deadline: std::time::Instant) -> Option<String> {
    arboard::Clipboard::new().ok()?.get_text().ok().filter(|text| text.len() <= super::MOST_BYTES)
}
