//! Undo and redo.

use std::ops::Range;

/// One replacement of text by other text.
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) removed: String,
    pub(super) inserted: String,
}

impl Edit {
    fn reversed(self) -> Self {
        Self { at: self.at, removed: self.inserted, inserted: self.removed }
    }

    /// The bytes of what it inserted.
    pub(super) fn range(&self) -> Range<usize> {
        self.at..self.at + self.inserted.len()
    }

    pub(super) fn apply(&self, text: &mut String) {
        text.replace_range(self.at..self.at + self.removed.len(), &self.inserted);
    }
}

#[derive(Default)]
pub(super) struct History {
    done: Vec<Edit>,
    undone: Vec<Edit>,
    /// Whether the last edit was typed, and the caret has not been moved since.
    is_typing: bool,
}

impl History {
    /// Typing a word is one step, and so is deleting backwards in one go.
    pub(super) fn record(&mut self, edit: Edit, is_typed: bool) {
        self.undone.clear();
        let goes_on = std::mem::replace(&mut self.is_typing, is_typed) && is_typed;
        let starts_word = |last: &Edit| {
            last.inserted.ends_with(char::is_whitespace)
                && !edit.inserted.starts_with(char::is_whitespace)
        };
        match self.done.last_mut().filter(|_| goes_on) {
            Some(last)
                if edit.removed.is_empty()
                    && !last.inserted.is_empty()
                    && last.range().end == edit.at
                    && !starts_word(last) =>
            {
                last.inserted += &edit.inserted;
            }
            Some(last)
                if last.inserted.is_empty()
                    && edit.inserted.is_empty()
                    && edit.at + edit.removed.len() == last.at =>
            {
                last.removed.insert_str(0, &edit.removed);
                last.at = edit.at;
            }
            _ => self.done.push(edit),
        }
    }

    pub(super) fn interrupt(&mut self) {
        self.is_typing = false;
    }

    /// The edit that takes the text a step back, or else forward again.
    pub(super) fn step(&mut self, is_undo: bool) -> Option<&Edit> {
        self.interrupt();
        let (from, to) = if is_undo {
            (&mut self.done, &mut self.undone)
        } else {
            (&mut self.undone, &mut self.done)
        };
        to.push(from.pop()?.reversed());
        to.last()
    }
}
