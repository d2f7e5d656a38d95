//! The lines of a text, and where they lie.

use std::collections::HashMap;
use std::mem;
use std::ops::Range;
use std::rc::Rc;

use kurbo::{Point, Rect, Size};
use peniko::Color;

use super::direction::{LINE_SEPARATOR, paragraphs};
use super::paragraph::{Paragraph, Row};
use super::piece::{Piece, length_of_first};
use super::shape::Kind;
use super::{Direction, Grapheme, Text, TextAlign, TextStyle};
use crate::{Picture, node};

/// Text in lines, with the top left corner of their column at the origin.
#[derive(Debug)]
pub struct TextLayout {
    style: TextStyle,
    /// Those in `lines`, so that a change shapes only the paragraphs that it touches.
    paragraphs: HashMap<Rc<str>, Rc<Paragraph>>,
    lines: Vec<TextLine>,
    size: Size,
}

/// One line of a [`TextLayout`], as it is seen.
#[derive(Debug)]
pub struct TextLine {
    paragraph: Rc<Paragraph>,
    row: usize,
    /// Where the paragraph begins in the text.
    start: usize,
    origin: Point,
}

impl TextLayout {
    /// It has no lines until it is given a text, and at least one from then on.
    pub fn new(style: TextStyle) -> Self {
        Self { style, paragraphs: HashMap::new(), lines: Vec::new(), size: Size::ZERO }
    }

    /// Lays out a part of a text. Bytes are counted in the whole, and a paragraph that is cut has
    /// the direction that it has there.
    pub fn set_text(&mut self, text: &str, part: Range<usize>) {
        let earlier = mem::take(&mut self.paragraphs);
        self.lines.clear();
        for (bytes, direction) in paragraphs(text, part) {
            let mut start = bytes.start;
            for text in text[bytes].split(LINE_SEPARATOR) {
                let known = self.paragraphs.get(text).or_else(|| earlier.get(text));
                let paragraph = match known.filter(|known| known.direction == direction) {
                    Some(known) => known.clone(),
                    None => Rc::new(Paragraph::new(text.into(), direction, &self.style)),
                };
                self.lines.extend((0..paragraph.rows.len()).map(|row| TextLine {
                    paragraph: paragraph.clone(),
                    row,
                    start,
                    origin: Point::ZERO,
                }));
                self.paragraphs.insert(paragraph.text.clone(), paragraph);
                start += text.len() + LINE_SEPARATOR.len_utf8();
            }
        }
        self.align();
    }

    /// From top to bottom.
    pub fn lines(&self) -> &[TextLine] {
        &self.lines
    }

    /// The index of the line that is nearest to a height.
    pub fn line_at(&self, y: f64) -> usize {
        self.lines.partition_point(|line| line.origin.y <= y).saturating_sub(1)
    }

    /// The wrapping width or else that of the longest line, and the height of all.
    pub fn size(&self) -> Size {
        self.size
    }

    /// Glyphs far outside `visible` are left out, and the rest is not clipped.
    pub fn picture(&self, visible: Rect, color: Color) -> Picture {
        match Text::excerpt(self, visible.abs(), color) {
            Some((text, bounds)) => Picture::new(bounds, node::Kind::Text(text)),
            None => Picture::empty(),
        }
    }

    fn align(&mut self) {
        let longest = || self.lines.iter().map(|line| line.row().width).fold(0.0, f64::max);
        self.size = Size::new(self.style.room().unwrap_or_else(longest), 0.0);
        let share = match self.style.align {
            TextAlign::Start => 0.0,
            TextAlign::Center => 0.5,
            TextAlign::End => 1.0,
        };
        for line in &mut self.lines {
            // A line that is too long sticks out at its end.
            let free = self.size.width - line.row().width;
            let indent = share * free.max(0.0);
            let x = if line.direction() == Direction::LeftToRight { indent } else { free - indent };
            line.origin = Point::new(x, self.size.height);
            self.size.height += line.row().height;
        }
    }
}

impl TextLine {
    /// Its text, without a line break. If it was wrapped, the next line begins where this ends.
    pub fn bytes(&self) -> Range<usize> {
        self.start + self.row().bytes.start..self.start + self.row().bytes.end
    }

    /// That of its paragraph.
    pub fn direction(&self) -> Direction {
        self.paragraph.direction
    }

    /// The room that it takes. Blanks at its end may hang outside.
    pub fn rect(&self) -> Rect {
        Rect::from_origin_size(self.origin, (self.row().width, self.row().height))
    }

    /// How many graphemes it has.
    pub fn length(&self) -> usize {
        self.row().graphemes.len()
    }

    /// One of its graphemes, counted from the left.
    pub fn grapheme(&self, index: usize) -> Option<Grapheme> {
        self.row().graphemes.get(index).map(|own| self.placed(own))
    }

    /// Its graphemes, from left to right.
    pub fn graphemes(&self) -> impl DoubleEndedIterator<Item = Grapheme> + ExactSizeIterator {
        self.row().graphemes.iter().map(|own| self.placed(own))
    }

    /// The glyphs between two values of x, in the order in which they are read.
    pub(super) fn pieces(&self, between: Range<f64>) -> Vec<Piece> {
        let (row, left) = (self.row(), self.origin.x);
        let mut rest =
            &row.clusters[..row.clusters.partition_point(|it| left + it.x < between.end)];
        rest = &rest[rest.partition_point(|it| left + it.x + it.width < between.start)..];
        let mut groups = Vec::new();
        while let Some(group) = rest.split_off(..length_of_first(rest)).filter(|it| !it.is_empty())
        {
            groups.push(group);
        }
        groups.retain(|group| group[0].kind != Kind::Tab);
        groups.sort_by_key(|group| group[0].bytes.start);
        let baseline = self.origin + (0.0, row.baseline);
        groups.iter().filter_map(|group| Piece::new(&self.paragraph, group, baseline)).collect()
    }

    fn row(&self) -> &Row {
        &self.paragraph.rows[self.row]
    }

    fn placed(&self, own: &Grapheme) -> Grapheme {
        let bytes = self.start + own.bytes.start..self.start + own.bytes.end;
        Grapheme { bytes, x: self.origin.x + own.x, ..*own }
    }
}
