//! Shaping and laying out text.

mod fonts;
mod piece;
mod style;

use std::ops::Range;

use kurbo::Rect;
use parley::{
    Alignment, AlignmentOptions, FontFamily, FontFamilyName, FontStyle, FontWeight, GenericFamily,
    Layout, LineHeight, OverflowWrap, PositionedLayoutItem, StyleProperty,
};
use peniko::Color;

pub(crate) use self::fonts::Shaper;
pub use self::fonts::{FontError, Fonts};
pub(crate) use self::piece::Piece;
pub use self::style::{TextAlign, TextStyle};
use crate::brush::displayable;
use crate::plane::{rect_in_range, union};

/// Layout is done in `f32`, where sums of larger sizes overflow.
const MAX_SIZE: f64 = 1e6;

/// Keeps the coordinates within a piece small, however long the line.
const GLYPHS_PER_PIECE: usize = 64;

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
        let layout = lay_out(text, style);
        let mut pieces = Vec::new();
        let mut bounds = None;
        for line in layout.lines() {
            for item in line.items() {
                let PositionedLayoutItem::GlyphRun(run) = item else { continue };
                let glyphs: Vec<_> = run.positioned_glyphs().collect();
                pieces.extend(cut(text, run.run(), &glyphs, 0));
            }
            let metrics = line.metrics();
            let left = metrics.offset + if layout.is_rtl() { metrics.hanging_advance } else { 0.0 };
            let width = metrics.advance - metrics.hanging_advance;
            let column = Rect::new(left.into(), 0.0, (left + width).into(), layout.height().into());
            bounds = Some(bounds.map_or(column, |bounds| union(bounds, column)));
        }
        let bounds = pieces.iter().map(|piece| piece.bounds).fold(bounds?.abs(), union);
        let text = Self { pieces: pieces.into(), color: displayable(style.color) };
        rect_in_range(bounds).then_some((text, bounds))
    }

    /// The part of `layout` that may show in `visible`, and the bounds of its ink.
    pub(crate) fn excerpt(
        text: &str,
        layout: &Layout<()>,
        visible: Rect,
        color: Color,
    ) -> Option<(Self, Rect)> {
        let mut pieces = Vec::new();
        for line in layout.lines() {
            let (middle, reach) = (line.metrics().baseline, 2.0 * line.metrics().line_height);
            let near = visible.inflate(reach.into(), reach.into());
            if !(near.y0..near.y1).contains(&middle.into()) {
                continue;
            }
            for item in line.items() {
                let PositionedLayoutItem::GlyphRun(run) = item else { continue };
                let skipped =
                    run.positioned_glyphs().take_while(|glyph| near.x0 > glyph.x.into()).count();
                let glyphs = run.positioned_glyphs().skip(skipped);
                let glyphs: Vec<_> = glyphs.take_while(|glyph| near.x1 > glyph.x.into()).collect();
                pieces.extend(cut(text, run.run(), &glyphs, skipped));
            }
        }
        let bounds = pieces.iter().map(|piece| piece.bounds).reduce(union)?;
        let text = Self { pieces: pieces.into(), color: displayable(color) };
        rect_in_range(bounds).then_some((text, bounds))
    }
}

/// Pieces for some of a run's glyphs, which begin after it has had `skipped` others.
fn cut(
    text: &str,
    run: &parley::Run<'_, ()>,
    glyphs: &[parley::Glyph],
    skipped: usize,
) -> Vec<Piece> {
    let mut spans: Vec<Option<Range<usize>>> = vec![None; glyphs.len().div_ceil(GLYPHS_PER_PIECE)];
    let mut passed = 0usize;
    for cluster in run.visual_clusters() {
        // The later characters of a ligature have no glyph, and go with the one before.
        passed += cluster.glyphs().count();
        let Some(glyph) = passed.max(1).checked_sub(skipped + 1) else { continue };
        if glyph >= glyphs.len() {
            break;
        }
        let (span, bytes) = (&mut spans[glyph / GLYPHS_PER_PIECE], cluster.text_range());
        let so_far = span.take().unwrap_or(bytes.clone());
        *span = Some(so_far.start.min(bytes.start)..so_far.end.max(bytes.end));
    }
    let texts = spans.into_iter().map(|span| span.and_then(|span| text.get(span)).unwrap_or(""));
    let chunks = glyphs.chunks(GLYPHS_PER_PIECE).zip(texts);
    chunks.filter_map(|(glyphs, text)| Piece::new(run, glyphs, text)).collect()
}

fn lay_out(text: &str, style: &TextStyle) -> Layout<()> {
    let named = style.family.as_deref().map(|name| FontFamilyName::Named(name.into()));
    // Of the built-in families, the sans-serif one has by far the most characters.
    let generic = [style.generic, GenericFamily::SansSerif].map(FontFamilyName::Generic);
    let families: Vec<_> = named.into_iter().chain(generic).collect();
    let slant = if style.is_italic { FontStyle::Italic } else { FontStyle::Normal };

    let mut layout = Shaper::with(|Shaper { fonts, layouts, .. }| {
        // A picture may be drawn at any scale, so nothing is rounded to pixels.
        let mut builder = layouts.ranged_builder(fonts, text, 1.0, false);
        builder.push_default(FontFamily::from(&families[..]));
        builder.push_default(StyleProperty::FontSize(style.size as f32));
        builder.push_default(StyleProperty::FontWeight(FontWeight::new(style.weight.into())));
        builder.push_default(StyleProperty::FontStyle(slant));
        builder.push_default(StyleProperty::OverflowWrap(OverflowWrap::BreakWord));
        if let Some(multiple) = style.line_height {
            builder.push_default(LineHeight::FontSizeRelative(multiple as f32));
        }
        builder.build(text)
    });
    let width = style.width.map(|width| width.max(0.0) as f32);
    layout.break_all_lines(width.filter(|width| width.is_finite()));
    let alignment = match style.align {
        TextAlign::Start => Alignment::Start,
        TextAlign::Center => Alignment::Center,
        TextAlign::End => Alignment::End,
    };
    layout.align(alignment, AlignmentOptions::default());
    layout
}
