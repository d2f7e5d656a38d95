//! Keeping an input method and a program agreed on what is being composed.
//!
//! A field that is left or clicked keeps what was being composed in it, and so does one whose window
//! loses the focus. The input method is then reset. Some answer that by committing the text, which
//! would put it there twice.

use std::mem;

use meanwhile_input::{Event, Preedit, TextInput};
use meanwhile_picture::{Rect, RegionId};

#[derive(Default)]
pub(super) struct InputMethod {
    field: Option<RegionId>,
    /// As the system was last told.
    caret: Option<Rect>,
    composed: String,
    /// What the program has kept, until the user types again.
    kept: String,
    needs_reset: bool,
    has_paused: bool,
    is_xim: bool,
}

/// What a host is to tell the system.
#[derive(Debug, PartialEq)]
pub(super) struct Orders {
    /// To turn it off, which drops a composition.
    pub(super) stop: bool,
    pub(super) start: bool,
    pub(super) caret: Option<Rect>,
}

impl InputMethod {
    /// One that speaks X11's own protocol.
    pub(super) fn xim() -> Self {
        Self { is_xim: true, ..Self::default() }
    }

    /// What the program is to hear of an event.
    pub(super) fn filter(&mut self, event: Event) -> Vec<Event> {
        match &event {
            // On Wayland each move of the caret can be answered with an empty one.
            Event::Preedit(Preedit { text, .. }) if text.is_empty() && self.composed.is_empty() => {
                return Vec::new();
            }
            Event::Preedit(Preedit { text, .. }) => {
                (self.composed, self.kept) = (text.clone(), String::new());
            }
            Event::Text(text) => {
                // SDL gives a long one in pieces.
                if let Some(rest) = mem::take(&mut self.kept).strip_prefix(text) {
                    self.kept = rest.into();
                    return Vec::new();
                }
                if !mem::take(&mut self.composed).is_empty() {
                    return vec![Event::Preedit(Preedit::default()), event];
                }
            }
            Event::KeyDown { .. } => self.kept.clear(),
            Event::Focus(false) => return self.commit().into_iter().chain([event]).collect(),
            _ => {}
        }
        vec![event]
    }

    /// Ends a composition that the input method has left unfinished.
    pub(super) fn commit(&mut self) -> Vec<Event> {
        let Some(text) = self.abandon() else { return Vec::new() };
        self.needs_reset = true;
        vec![Event::Preedit(Preedit::default()), Event::Text(text)]
    }

    #[cfg(feature = "sdl")]
    pub(super) fn is_on(&self) -> bool {
        self.field.is_some()
    }

    pub(super) fn is_xim(&self) -> bool {
        self.is_xim
    }

    /// Lets XIM's spot move. If that happens while keys are on their way, IBus holds them back until
    /// its next message, so in a composition it waits for a pause in the typing.
    pub(super) fn pause(&mut self) {
        self.has_paused = self.is_composing();
    }

    pub(super) fn is_composing(&self) -> bool {
        !self.composed.is_empty()
    }

    /// Takes note of where the program now wants text.
    pub(super) fn follow(&mut self, new: Option<TextInput>) -> Orders {
        let field = new.map(|it| it.field);
        let old = mem::replace(&mut self.field, field);
        if field != old {
            self.abandon();
        }
        let restarts = mem::take(&mut self.needs_reset) || field != old;
        let is_due = match self.is_xim && self.is_composing() {
            true => mem::take(&mut self.has_paused),
            false => restarts || self.caret != new.map(|it| it.caret),
        };
        let caret = new.map(|it| it.caret).filter(|_| is_due);
        self.caret = caret.or(self.caret);
        Orders {
            stop: restarts && old.is_some(),
            start: restarts && field.is_some(),
            caret: caret.map(|it| if self.is_xim { self.spot(it) } else { it }),
        }
    }

    /// XIM takes only a point, and puts the candidates under that. IBus ignores one that comes
    /// before its first key, and then any that is the same. So until composing begins it is 1 off.
    fn spot(&self, caret: Rect) -> Rect {
        let y = caret.y1 + if self.is_composing() { 0.0 } else { 1.0 };
        Rect { y0: y, y1: y, ..caret }
    }

    fn abandon(&mut self) -> Option<String> {
        let text = Some(mem::take(&mut self.composed)).filter(|text| !text.is_empty())?;
        self.kept.clone_from(&text);
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn preedit(text: &str) -> Event {
        Event::Preedit(Preedit::new(text, None))
    }

    fn text(text: &str) -> Event {
        Event::Text(text.into())
    }

    fn at(field: RegionId, x: f64) -> Option<TextInput> {
        Some(TextInput::new(field, Rect::new(x, 0.0, x + 1.0, 16.0)))
    }

    fn composing(mut method: InputMethod, field: RegionId) -> InputMethod {
        method.follow(at(field, 0.0));
        assert_eq!(method.filter(preedit("")), []);
        assert_eq!(method.filter(preedit("かな")), [preedit("かな")]);
        method
    }

    #[test]
    fn what_a_field_has_kept_is_not_committed_again() {
        let mut method = composing(InputMethod::default(), RegionId::new());
        let orders = method.follow(at(RegionId::new(), 0.0));
        assert!(orders.stop && orders.start && orders.caret.is_some());
        for echo in [preedit(""), text("か"), text("な")] {
            assert_eq!(method.filter(echo), []);
        }
        assert_eq!(method.filter(text("か")), [text("か")]);
    }

    #[test]
    fn the_same_text_can_be_typed_again_after_a_reset_with_no_answer() {
        let mut method = composing(InputMethod::default(), RegionId::new());
        method.follow(at(RegionId::new(), 0.0));
        method.filter(preedit("かな"));
        assert_eq!(method.filter(text("かな")), [preedit(""), text("かな")]);
    }

    #[test]
    fn a_window_that_loses_the_focus_commits_once() {
        let field = RegionId::new();
        let mut method = composing(InputMethod::default(), field);
        let events = method.filter(Event::Focus(false));
        assert_eq!(events, [preedit(""), text("かな"), Event::Focus(false)]);
        assert_eq!((method.commit(), method.filter(text("かな"))), (vec![], vec![]));
        assert!(method.follow(at(field, 0.0)).stop);
        assert_eq!(
            method.follow(at(field, 0.0)),
            Orders { stop: false, start: false, caret: None }
        );
    }

    #[test]
    fn xim_hears_of_the_caret_only_in_a_pause_or_when_composing_has_ended() {
        let field = RegionId::new();
        let mut method = composing(InputMethod::xim(), field);
        assert_eq!(method.follow(at(field, 13.0)).caret, None);
        method.pause();
        assert_eq!(method.follow(at(field, 0.0)).caret, Some(Rect::new(0.0, 16.0, 1.0, 16.0)));
        assert_eq!(method.follow(at(field, 26.0)).caret, None);
        method.filter(text("かな"));
        assert_eq!(method.follow(at(field, 26.0)).caret, Some(Rect::new(26.0, 17.0, 27.0, 17.0)));
    }
}
