//! A page as a screen reader reads it: runs of text, with their characters, words and lines.

use std::ops::Range;

use meanwhile_input::accesskit::{self, Node, Role, TextDirection};
use meanwhile_picture::internal::{Direction, TextLine};
use meanwhile_picture::{Rect, Vec2};

use super::page::Page;
use super::position::Position;
use crate::view::{Run, RunKey};

/// AccessKit counts a run's characters, and a character's bytes, in a `u8`.
const MOST: usize = u8::MAX as usize;

/// What the caret passes in one step.
struct Character {
    bytes: Range<usize>,
    x: Range<f64>,
    is_ltr: bool,
    starts_word: bool,
}

/// `origin` is where the text begins in a view of these `bounds`.
pub(super) fn of(page: &Page, origin: Vec2, bounds: Rect) -> Vec<Run> {
    let (text, range, layout, offset) = page.laid_out();
    let (lines, offset) = (layout.lines(), origin + offset);
    let mut runs = paragraphs(text, 0..range.start, |index, _| RunKey::Before(index));
    let first = runs.len();
    for (index, line) in lines.iter().enumerate() {
        let end = lines.get(index + 1).map_or(range.end, |next| next.bytes().start);
        let caret = Position::end_of(line).rect(layout).x0;
        let characters = characters(text, line, end, caret);
        let groups =
            characters.chunk_by(|a, b| a.is_ltr == b.is_ltr).flat_map(|it| it.chunks(MOST));
        let is_blank_end = characters.is_empty() && end == text.len();
        let rect = line.rect() + offset;
        // Lines out of view have no places, or each would be sent again at every scroll.
        let is_in_view = rect.y1 > bounds.y0 && rect.y0 < bounds.y1;
        for (nth, group) in groups.chain(is_blank_end.then_some(&[][..])).enumerate() {
            let start = group.first().map_or(end, |it| it.bytes.start);
            let mut node = node(&text[start..group.last().map_or(end, |it| it.bytes.end)], group);
            if is_in_view {
                place(&mut node, group, Rect { x0: caret, x1: caret, ..line.rect() }, offset);
            }
            let key = RunKey::OnPage(runs.len() - first);
            runs.push(Run { key, start, continues_line: nth > 0, node });
        }
    }
    let from_the_end = |index, count| RunKey::After(count - index);
    runs.extend(paragraphs(text, range.end..text.len(), from_the_end));
    runs
}

/// Text that is not laid out has a run for each paragraph. The caret is never in it.
fn paragraphs(text: &str, part: Range<usize>, key: fn(usize, usize) -> RunKey) -> Vec<Run> {
    let (mut start, is_last) = (part.start, part.end == text.len());
    let blank_end = (is_last && text[part.clone()].ends_with('\n')).then_some("");
    let all = Vec::from_iter(text[part].split_inclusive('\n').chain(blank_end));
    let runs = all.iter().enumerate().map(|(index, &paragraph)| {
        let mut node = Node::new(Role::TextRun);
        node.set_value(paragraph);
        node.set_character_lengths(Vec::from_iter(paragraph.chars().map(|it| it.len_utf8() as u8)));
        let run = Run { key: key(index, all.len()), start, continues_line: false, node };
        start += paragraph.len();
        run
    });
    runs.collect()
}

/// In the order of reading. The line break goes up to `end`, and is at `caret`.
fn characters(text: &str, line: &TextLine, end: usize, caret: f64) -> Vec<Character> {
    let mut graphemes = Vec::from_iter(line.graphemes());
    graphemes.sort_by_key(|it| it.bytes.start);
    let mut all = Vec::new();
    for it in graphemes {
        let (mut start, mut starts_word) = (it.bytes.start, it.starts_word && !it.is_blank);
        while start < it.bytes.end {
            let bytes = start..text.floor_char_boundary(it.bytes.end.min(start + MOST));
            start = bytes.end;
            let (x, is_ltr) = (it.x..it.x + it.width, it.level.is_ltr());
            all.push(Character { bytes, x, is_ltr, starts_word });
            starts_word = false;
        }
    }
    if line.bytes().end < end {
        let (bytes, is_ltr) = (line.bytes().end..end, line.direction() == Direction::LeftToRight);
        all.push(Character { bytes, x: caret..caret, is_ltr, starts_word: false });
    }
    all
}

fn node(text: &str, characters: &[Character]) -> Node {
    let mut node = Node::new(Role::TextRun);
    node.set_value(text);
    node.set_character_lengths(Vec::from_iter(characters.iter().map(|it| it.bytes.len() as u8)));
    let starts = characters.iter().enumerate().filter(|(_, it)| it.starts_word);
    node.set_word_starts(Vec::from_iter(starts.map(|(index, _)| index as u8)));
    node.set_text_direction(match characters.first() {
        Some(Character { is_ltr: false, .. }) => TextDirection::RightToLeft,
        _ => TextDirection::LeftToRight,
    });
    node
}

/// `end` is the end of the line, which is where a run of no characters is.
fn place(node: &mut Node, characters: &[Character], end: Rect, offset: Vec2) {
    let x0 = characters.iter().map(|it| it.x.start).reduce(f64::min).unwrap_or(end.x0);
    let x1 = characters.iter().map(|it| it.x.end).reduce(f64::max).unwrap_or(end.x1);
    let along = |it: &Character| if it.is_ltr { it.x.start - x0 } else { x1 - it.x.end };
    node.set_character_positions(Vec::from_iter(characters.iter().map(|it| along(it) as f32)));
    let widths = characters.iter().map(|it| (it.x.end - it.x.start) as f32);
    node.set_character_widths(Vec::from_iter(widths));
    let Rect { x0, y0, x1, y1 } = Rect { x0, x1, ..end } + offset;
    node.set_bounds(accesskit::Rect { x0, y0, x1, y1 });
}
