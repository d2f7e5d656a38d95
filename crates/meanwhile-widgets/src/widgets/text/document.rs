//! Text that is being edited. Edits are made here and not on the page, so that they can be undone
//! and a password can be shown as something else.

use std::ops::Range;

use meanwhile_input::Preedit;
use meanwhile_picture::kurbo::Axis;
use unicode_segmentation::UnicodeSegmentation;

use super::history::{Edit, History};
use super::page::Page;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Line,
    Password,
    Paragraphs,
}

const BULLET: &str = "•";

/// Unicode's own breaks, of a line and of a paragraph.
const SEPARATORS: [char; 2] = ['\u{2028}', '\u{2029}'];

pub(super) struct Document {
    pub(super) kind: Kind,
    text: String,
    pub(super) page: Page,
    history: History,
}

impl Document {
    pub(super) fn new(kind: Kind) -> Self {
        let page =
            Page::new(if kind == Kind::Paragraphs { Axis::Vertical } else { Axis::Horizontal });
        Self { kind, text: String::new(), page, history: History::default() }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn is_composing(&self) -> bool {
        self.page.composed().is_some()
    }

    /// Replaces the text, keeping the caret at the end if it was there. It cannot be undone.
    pub(super) fn load(&mut self, text: &str) {
        if self.text != text {
            let Range { start, end } = self.selection();
            let kept =
                |at| if at == self.text.len() { text.len() } else { text.floor_char_boundary(at) };
            let selection = kept(start)..kept(end);
            (self.text, self.history) = (text.into(), History::default());
            self.refresh(selection);
        }
    }

    /// In bytes of the text.
    pub(super) fn selection(&self) -> Range<usize> {
        let [anchor, caret] = self.page.ends();
        let byte = |shown: usize| match self.kind {
            Kind::Password => self
                .text
                .grapheme_indices(true)
                .nth(shown / BULLET.len())
                .map_or(self.text.len(), |(at, _)| at),
            _ => self.text.floor_char_boundary(shown),
        };
        byte(anchor.min(caret))..byte(anchor.max(caret))
    }

    /// What may be copied.
    pub(super) fn selected(&self) -> Option<String> {
        let selection = self.selection();
        (self.kind != Kind::Password && !selection.is_empty()).then(|| self.text[selection].into())
    }

    /// Replaces the selection. A single line takes line breaks as spaces.
    pub(super) fn insert(&mut self, text: &str, is_typed: bool) {
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if self.kind != Kind::Paragraphs {
            text = text.replace('\n', " ").replace(SEPARATORS, " ");
        }
        self.replace(self.selection(), text, is_typed);
    }

    /// Deletes the selection, or else one grapheme or word.
    pub(super) fn delete(&mut self, is_backward: bool, is_word: bool) {
        let mut range = self.selection();
        if range.is_empty() {
            let (before, after) = self.text.split_at(range.start);
            match (is_backward, is_word) {
                (true, false) => {
                    range.start -= before.graphemes(true).next_back().map_or(0, str::len)
                }
                (false, false) => range.end += after.graphemes(true).next().map_or(0, str::len),
                _ if self.kind == Kind::Password => {
                    range = if is_backward { 0..range.end } else { range.start..self.text.len() }
                }
                (true, true) => range.start = self.page.word_edge(true),
                (false, true) => range.end = self.page.word_edge(false),
            }
        }
        self.replace(range, String::new(), !is_word);
    }

    pub(super) fn undo(&mut self, is_undo: bool) {
        if let Some(edit) = self.history.step(is_undo) {
            edit.apply(&mut self.text);
            let range = edit.range();
            self.refresh(if is_undo { range } else { range.end..range.end });
        }
    }

    pub(super) fn compose(&mut self, Preedit { text, selection, .. }: &Preedit) {
        if text.is_empty() || self.kind == Kind::Password {
            return self.page.compose("", None);
        }
        if !self.selection().is_empty() {
            self.insert("", true);
        }
        let selection = selection.clone().filter(|range| text.get(range.clone()).is_some());
        self.page.compose(text, selection.map(|range| (range.start, range.end)));
    }

    /// Keeps what was being composed as if it had been accepted.
    pub(super) fn accept_composition(&mut self) {
        if let Some(composed) = self.page.composed().map(String::from) {
            self.insert(&composed, false);
        }
    }

    /// The page, for moving the caret. That ends composing, and a step of the history.
    pub(super) fn for_moving(&mut self) -> &mut Page {
        self.accept_composition();
        self.history.interrupt();
        &mut self.page
    }

    fn replace(&mut self, range: Range<usize>, inserted: String, is_typed: bool) {
        let edit = Edit { at: range.start, removed: self.text[range].into(), inserted };
        let end = edit.range().end;
        if !(edit.removed.is_empty() && edit.inserted.is_empty()) {
            edit.apply(&mut self.text);
            self.history.record(edit, is_typed);
        }
        self.refresh(end..end);
    }

    fn refresh(&mut self, selection: Range<usize>) {
        let text = &self.text;
        let bullets = |end: usize| text[..end].graphemes(true).count();
        let (shown, start, end) = match self.kind {
            Kind::Password => {
                let [start, end] =
                    [selection.start, selection.end].map(|at| bullets(at) * BULLET.len());
                (BULLET.repeat(bullets(text.len())), start, end)
            }
            Kind::Line => {
                // Each break is shown as a blank of as many bytes.
                let shown = text.replace(['\r', '\n'], " ").replace(SEPARATORS, "\u{2005}");
                (shown, selection.start, selection.end)
            }
            Kind::Paragraphs => (text.into(), selection.start, selection.end),
        };
        self.page.show(shown, [start, end]);
    }
}
