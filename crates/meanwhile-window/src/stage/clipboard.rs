//! The system's clipboard.

use meanwhile_input::Clipboard;

/// It connects when it is first used. Where there is no clipboard to connect to, as on Wayland
/// with no X server beside it, copying and pasting still work within the program.
#[derive(Default)]
pub(super) struct SystemClipboard {
    /// Kept open, because on X11 what was copied goes when the connection does.
    system: Option<arboard::Clipboard>,
    /// What the system last failed to take.
    refused: Option<String>,
}

impl SystemClipboard {
    fn system(&mut self) -> Option<&mut arboard::Clipboard> {
        if self.system.is_none() {
            self.system = arboard::Clipboard::new().ok();
        }
        self.system.as_mut()
    }
}

impl Clipboard for SystemClipboard {
    fn read(&mut self) -> Option<String> {
        self.refused.clone().or_else(|| self.system()?.get_text().ok())
    }

    fn write(&mut self, text: String) {
        let is_taken = self.system().is_some_and(|system| system.set_text(&text).is_ok());
        self.refused = (!is_taken).then_some(text);
    }
}
