//! SDL's events, with a look ahead from each key to its text.

use std::collections::VecDeque;
use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::time::Instant;

use sdl2::event::Event as SdlEvent;
use sdl2::{EventPump, sys};

use crate::host::keys::is_ligature;

pub(super) struct Queue {
    /// It shows that SDL's events have been started, and that this is their thread.
    _pump: EventPump,
    ahead: VecDeque<SdlEvent>,
}

impl Queue {
    /// It starts empty: what is still queued was meant for the program before.
    pub(super) fn new(pump: EventPump) -> Self {
        let mut queue = Self { _pump: pump, ahead: VecDeque::new() };
        while queue.poll().is_some() {}
        queue
    }

    pub(super) fn poll(&mut self) -> Option<SdlEvent> {
        // SDL gives `None` once at the end of each batch, and fetches the next only after that.
        self.ahead.pop_front().or_else(|| self.fetch(0)).or_else(|| self.fetch(0))
    }

    pub(super) fn wait(&mut self, until: Option<Instant>) -> Option<SdlEvent> {
        // Rounded up, or the loop would spin through the last millisecond.
        let millis = until.map_or(-1, |until| {
            let nanos = until.saturating_duration_since(Instant::now()).as_nanos();
            nanos.div_ceil(1_000_000).try_into().unwrap_or(i32::MAX)
        });
        self.ahead.pop_front().or_else(|| self.fetch(millis))
    }

    /// Takes the next event if it is as much text as one key gives.
    pub(super) fn take_key_text(&mut self) -> Option<String> {
        // A wake-up can come between a key and its text, and has done its work once the loop is awake.
        let next = std::iter::from_fn(|| self.poll()).find(|event| !event.is_user_event())?;
        match next {
            SdlEvent::TextInput { text, .. } if text.chars().count() == 1 || is_ligature(&text) => {
                return Some(text);
            }
            other => self.ahead.push_front(other),
        }
        None
    }

    /// Waits for at most this many milliseconds, or for ever if they are negative.
    #[expect(unsafe_code, reason = "the sdl2 crate drops the event for a preedit of over 31 bytes")]
    fn fetch(&mut self, millis: i32) -> Option<SdlEvent> {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: the pump shows that this may be called. The event is plain data, so it is valid
        // when zeroed and when SDL has filled it. Each kind of event begins with its type.
        let (raw, kind) = unsafe {
            if sys::SDL_WaitEventTimeout(raw.as_mut_ptr(), millis) != 1 {
                return None;
            }
            (raw.assume_init(), raw.assume_init().type_)
        };
        if kind != sys::SDL_EventType::SDL_TEXTEDITING_EXT as u32 {
            return Some(SdlEvent::from_ll(raw));
        }
        // SAFETY: the type says that this is the field. Its text is null or a C string, which is
        // ours to free, and is not used after that.
        let (edit, text) = unsafe {
            let edit = raw.editExt;
            let text = (!edit.text.is_null()).then(|| CStr::from_ptr(edit.text).to_string_lossy());
            let text = text.unwrap_or_default().into_owned();
            sys::SDL_free(edit.text.cast());
            (edit, text)
        };
        let sys::SDL_TextEditingExtEvent { timestamp, windowID, start, length, .. } = edit;
        Some(SdlEvent::TextEditing { timestamp, window_id: windowID, text, start, length })
    }
}
