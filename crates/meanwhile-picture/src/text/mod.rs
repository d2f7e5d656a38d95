//! Shaping and laying out text.
//!
//! parley's engine analyses and shapes each paragraph. Lines are made here, because parley's own
//! have one direction for a whole text and no tab stops.

mod direction;
mod face;
mod fallback;
mod fonts;
mod layout;
mod paragraph;
mod piece;
mod shape;
mod style;

use kurbo::Rect;
use peniko::Color;

pub use self::direction::{Direction, paragraph_around};
pub use self::fonts::{FontError, Fonts};
pub use self::layout::{TextLayout, TextLine};
pub(crate) use self::piece::Piece;
pub use self::shape::Grapheme;
pub use self::style::{TextAlign, TextStyle};
use crate::brush::displayable;
use crate::plane::{rect_in_range, union};

/// Shaping is done in `f32`, where sums of larger sizes overflow.
const MAX_SIZE: f64 = 1e6;

#[derive(PartialEq)]
pub(crate) struct Text {
    pub(crate) pieces: Box<[Piece]>,
    pub(crate) color: Color,
}

impl Text {
    /// The text and the bounds of its lines and ink, or `None` if it is empty or out of range.
    pub(crate) fn new(text: &str, style: &TextStyle) -> Option<(Self, Rect)> {
        let is_usable = style.size > 0.0
            && style.size <= MAX_SIZE
            && style.width.is_none_or(|width| !width.is_nan())
            && style.line_height.is_none_or(|multiple| (0.0..=MAX_SIZE).contains(&multiple));
        if text.is_empty() || !is_usable {
            return None;
        }
        let mut layout = TextLayout::new(style.clone());
        layout.set_text(text, 0..text.len());
        let lines = layout.lines().iter();
        let pieces = lines.clone().flat_map(|line| line.pieces(f64::MIN..f64::MAX));
        Self::of(pieces.collect(), lines.map(TextLine::rect).reduce(union), style.color)
    }

    /// The part of `layout` that may show in `visible`, and the bounds of its ink.
    fn excerpt(layout: &TextLayout, visible: Rect, color: Color) -> Option<(Self, Rect)> {
        // Ink can lie outside its line, and beside its grapheme.
        let reach = 2.0 * layout.lines().first()?.rect().height();
        let near = visible.inflate(reach, reach);
        let lines = layout.lines()[layout.line_at(near.y0)..=layout.line_at(near.y1)].iter();
        let pieces = lines.flat_map(|line| line.pieces(near.x0..near.x1));
        Self::of(pieces.collect(), None, color)
    }

    fn of(pieces: Box<[Piece]>, lines: Option<Rect>, color: Color) -> Option<(Self, Rect)> {
        let bounds = pieces.iter().map(|piece| piece.bounds).chain(lines).reduce(union)?;
        rect_in_range(bounds).then_some((Self { pieces, color: displayable(color) }, bounds))
    }
}
