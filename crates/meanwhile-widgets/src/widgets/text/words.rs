//! Finding the words of laid-out text, in the order in which they are read.

use std::ops::Range;

use meanwhile_picture::internal::{Grapheme, TextLayout};

use super::position::Position;

/// Where the last word that starts before a byte does.
pub(super) fn start_before(layout: &TextLayout, byte: usize) -> Option<usize> {
    last_start(layout, byte, |it| !it.is_blank)
}

/// Where the first word that ends after a byte does.
pub(super) fn end_after(layout: &TextLayout, byte: usize) -> Option<usize> {
    first_end(layout, byte, |it| !it.is_blank)
}

/// The word that a grapheme is in, or the gap between two.
pub(super) fn around(layout: &TextLayout, Grapheme { bytes, .. }: &Grapheme) -> Range<usize> {
    let start = last_start(layout, bytes.end, |_| true).unwrap_or(bytes.start);
    start..first_end(layout, bytes.start, |_| true).unwrap_or(bytes.end)
}

fn last_start(layout: &TextLayout, byte: usize, counts: fn(&Grapheme) -> bool) -> Option<usize> {
    layout.lines()[..=Position::before(byte).line(layout)].iter().rev().find_map(|line| {
        let starts = line.graphemes().filter(|it| it.starts_word && counts(it));
        starts.map(|it| it.bytes.start).filter(|&start| start < byte).max()
    })
}

fn first_end(layout: &TextLayout, byte: usize, counts: fn(&Grapheme) -> bool) -> Option<usize> {
    layout.lines()[Position::before(byte).line(layout)..].iter().find_map(|line| {
        let ends = line.graphemes().filter(|it| it.ends_word && counts(it));
        ends.map(|it| it.bytes.end).filter(|&end| end > byte).min()
    })
}
