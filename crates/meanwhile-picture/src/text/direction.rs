//! Paragraphs, and the way in which each is written.

use std::ops::Range;

/// A CR LF is one break.
const BREAKS: [char; 3] = ['\n', '\r', '\u{2029}'];

/// Begins a line, but not a paragraph.
pub(super) const LINE_SEPARATOR: char = '\u{2028}';

/// The way in which text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// As in English.
    LeftToRight,
    /// As in Arabic and Hebrew.
    RightToLeft,
}

impl Direction {
    /// That of the first letter, by the Unicode bidirectional algorithm.
    pub(super) fn of_paragraph(paragraph: &str) -> Self {
        match unicode_bidi::get_base_direction(paragraph) {
            unicode_bidi::Direction::Rtl => Self::RightToLeft,
            unicode_bidi::Direction::Ltr | unicode_bidi::Direction::Mixed => Self::LeftToRight,
        }
    }
}

/// The paragraph that a byte is in or at the end of, without its break.
pub fn paragraph_around(text: &str, at: usize) -> Range<usize> {
    let (mut before, mut after) = text.split_at(at);
    // A search for one character is many times faster than one for any of three.
    for separator in BREAKS {
        before = before.rsplit_once(separator).map_or(before, |(_, rest)| rest);
        after = after.split_once(separator).map_or(after, |(rest, _)| rest);
    }
    at - before.len()..at + after.len()
}

/// The paragraphs in `part` of a text, cut down to that, each with the direction that it has in
/// the whole. There is at least one.
pub(super) fn paragraphs(text: &str, part: Range<usize>) -> Vec<(Range<usize>, Direction)> {
    let mut found = Vec::new();
    let mut start = part.start;
    loop {
        let end = text[start..part.end].find(BREAKS).map_or(part.end, |length| start + length);
        let is_cut = start == part.start || end == part.end;
        let whole = if is_cut { paragraph_around(text, start) } else { start..end };
        found.push((start..end, Direction::of_paragraph(&text[whole])));
        let rest = &text[end..part.end];
        let Some(separator) = rest.chars().next() else { return found };
        start = end + if rest.starts_with("\r\n") { 2 } else { separator.len_utf8() };
    }
}
