//! The part of a text that is laid out.
//!
//! Of a long text that is only a page: the one around the caret, or what has been scrolled to. The
//! room that the rest takes is estimated from the page.

use std::ops::Range;

use meanwhile_picture::internal::{Direction, TextLayout};
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Color, Picture, Point, Rect, Size, TextStyle, Vec2};
use unicode_segmentation::GraphemeCursor;

use super::position::Position;
use super::selection::{Gesture, Motion, Selection, areas};
use super::words;
use crate::Theme;

/// How many bytes a page has on each side of the place that it is turned to.
const REACH: usize = 24 << 10;

/// How near the caret may come to a cut before the page is turned.
const MARGIN: usize = REACH / 4;

pub(super) struct Page {
    /// All the text, with what is being composed. Every byte here and in the layout is one of this.
    whole: String,
    range: Range<usize>,
    /// That of `range`. It has lines once the page has been formatted.
    layout: TextLayout,
    /// While text is being composed, it stays where that begins.
    selection: Selection,
    composition: Option<Composition>,
    /// The way in which the text is long, and how far that way the page begins.
    axis: Axis,
    origin: f64,
    /// The width that the text is shown in.
    room: f64,
    /// The font size and the wrapping width that it is laid out for.
    format: Option<(f64, Option<f64>)>,
}

struct Composition {
    bytes: Range<usize>,
    /// The input method's own, if it shows one.
    selection: Option<Selection>,
}

impl Page {
    pub(super) fn new(axis: Axis) -> Self {
        Self {
            whole: String::new(),
            range: 0..0,
            layout: TextLayout::new(TextStyle::new(13.0)),
            selection: Selection::new(Position::after(0), Position::after(0)),
            composition: None,
            axis,
            origin: 0.0,
            room: 0.0,
            format: None,
        }
    }

    /// The anchor and the caret.
    pub(super) fn ends(&self) -> [usize; 2] {
        [self.selection.anchor.byte, self.selection.caret.byte]
    }

    /// All the text, with what is being composed.
    pub(super) fn shown(&self) -> String {
        self.whole.clone()
    }

    /// All the text, the part that is laid out, its layout, and where in the whole that lies.
    pub(super) fn laid_out(&self) -> (&str, Range<usize>, &TextLayout, Vec2) {
        (&self.whole, self.range.clone(), &self.layout, self.offset())
    }

    pub(super) fn composed(&self) -> Option<&str> {
        self.composition.as_ref().map(|it| &self.whole[it.bytes.clone()])
    }

    /// Whether it is a single line that begins at the right.
    pub(super) fn is_reversed(&self) -> bool {
        let direction = self.layout.lines().first().map(|line| line.direction());
        self.axis == Axis::Horizontal && direction == Some(Direction::RightToLeft)
    }

    /// Replaces the text, and ends any composing.
    pub(super) fn show(&mut self, whole: String, ends: [usize; 2]) {
        (self.whole, self.composition) = (whole, None);
        let start = self.cut(self.range.start);
        self.range = start..self.cut(start + 2 * REACH);
        if self.holds(ends[1]) {
            self.load(|page| Some(page.origin));
        } else {
            self.turn_to(ends[1], None);
        }
        let [anchor, caret] = ends.map(|byte| Position::after_edit(&self.layout, byte));
        self.selection = Selection::new(anchor, caret);
    }

    /// Selects from the anchor, or else from `from`, to a place that may be far away.
    pub(super) fn jump(&mut self, from: Option<usize>, to: usize) {
        // The ends of the text have no grapheme on the outside, and so are edges of their lines.
        let position = |byte: usize| match byte.min(self.whole.len()) {
            0 => Position::after(0),
            byte => Position::before(byte),
        };
        self.selection = Selection::new(from.map_or(self.selection.anchor, position), position(to));
        self.turn_to_caret();
    }

    pub(super) fn travel(&mut self, motion: Motion) {
        self.turn_to_caret();
        self.selection = self.selection.moved(&self.layout, motion);
        self.turn_to_caret();
    }

    /// The point is one of the whole text.
    pub(super) fn point(&mut self, point: Point, gesture: Gesture) {
        self.selection =
            self.selection.pointed(&self.layout, &self.whole, self.to_page(point), gesture);
        // A turn can move the breaks of wrapped lines, which must not happen under the pointer.
        let may_turn = self.axis == Axis::Horizontal && !matches!(gesture, Gesture::Take(_));
        if may_turn || !self.has_caret() {
            self.turn_to_caret();
        }
    }

    /// The start of the word before the caret, or the end of the one after it.
    pub(super) fn word_edge(&mut self, is_backward: bool) -> usize {
        self.turn_to_caret();
        let caret = self.selection.caret.byte;
        loop {
            let (found, cut, limit) = if is_backward {
                (words::start_before(&self.layout, caret), self.range.start, 0)
            } else {
                (words::end_after(&self.layout, caret), self.range.end, self.whole.len())
            };
            match found {
                Some(edge) if edge != cut => return edge,
                _ if cut == limit => return limit,
                _ => self.turn_to(cut, None),
            }
        }
    }

    /// Shows text at the caret that is not part of the document. Empty text takes that away.
    pub(super) fn compose(&mut self, text: &str, selection: Option<(usize, usize)>) {
        if self.composition.is_none() {
            if text.is_empty() {
                return;
            }
            self.turn_to_caret();
        }
        let start = self.selection.caret.byte;
        let old = self.composition.take().map_or(start..start, |it| it.bytes);
        self.range.end = self.range.end - old.len() + text.len();
        self.whole.replace_range(old, text);
        self.load(|page| Some(page.origin));
        let position = |byte| Position::after_edit(&self.layout, start + byte);
        let selection = selection.map(|(from, to)| Selection::new(position(from), position(to)));
        let bytes = start..start + text.len();
        self.composition = (!text.is_empty()).then_some(Composition { bytes, selection });
    }

    /// Lays it out in a theme, for showing in this width, and turns to what is `visible`.
    pub(super) fn format(&mut self, theme: &Theme, room: f64, visible: Rect) {
        let width = (self.axis == Axis::Vertical && room > 0.0).then_some(room);
        let size = if theme.font_size > 0.0 { theme.font_size.min(1e6) } else { 1.0 };
        self.room = room;
        if self.format.replace((size, width)) != self.format {
            let line = Theme { font_size: size, ..*theme }.line();
            let style = TextStyle::new(size).line_height(line / size);
            self.layout = TextLayout::new(style.wrap(width.unwrap_or(f64::INFINITY)));
            self.load(|page| Some(page.origin));
        }
        if self.composition.is_none() {
            self.turn_to_show(visible);
        }
    }

    /// The size of the whole text.
    pub(super) fn size(&self) -> Size {
        let mut size = self.layout.size();
        size.set_coord(self.axis, self.whole_length().ceil());
        size
    }

    /// If the caret is beyond the page, this is at the nearer end of that.
    pub(super) fn caret(&self) -> Rect {
        let rect = self.shown_selection().caret.rect(&self.layout);
        // Blanks can hang outside the width.
        let x0 = rect.x0.min(self.layout.size().width).max(0.0);
        Rect { x0, x1: x0 + 1.0, ..rect } + self.offset()
    }

    pub(super) fn shows_caret(&self) -> bool {
        self.has_caret() && self.composition.as_ref().is_none_or(|it| it.selection.is_some())
    }

    pub(super) fn picture(&self, visible: Rect, color: Color) -> Picture {
        self.layout.picture(visible - self.offset(), color).translate(self.offset())
    }

    /// What is selected, and what is being composed, as far as it is `visible`.
    pub(super) fn marks(&self, visible: Rect) -> [Vec<Rect>; 2] {
        let composed = self.composition.as_ref().map_or(0..0, |it| it.bytes.clone());
        [self.shown_selection().bytes(), composed].map(|bytes| {
            let areas = areas(&self.layout, bytes, visible - self.offset()).into_iter();
            areas.map(|area| area + self.offset()).filter(|area| area.overlaps(visible)).collect()
        })
    }

    fn shown_selection(&self) -> &Selection {
        self.composition.as_ref().and_then(|it| it.selection.as_ref()).unwrap_or(&self.selection)
    }

    fn has_caret(&self) -> bool {
        (self.range.start..=self.range.end).contains(&self.selection.caret.byte)
    }

    /// Whether a byte is on the page, and not near a cut.
    fn holds(&self, at: usize) -> bool {
        let Range { start, end } = self.range;
        (start == 0 || at >= start + MARGIN) && (end == self.whole.len() || at + MARGIN <= end)
    }

    fn turn_to_caret(&mut self) {
        let caret = self.selection.caret.byte;
        if !self.holds(caret) {
            self.turn_to(caret, self.range.contains(&caret).then(|| self.place_of(caret)));
        }
    }

    fn turn_to_show(&mut self, visible: Rect) {
        let (from, to) = visible.get_coords(self.axis);
        let (start, end, [before, after]) = (self.origin, self.origin + self.length(), self.rest());
        // In a run against the line's direction, a caret far from a cut can be at the page's edge.
        let follows_caret = || {
            self.axis == Axis::Horizontal
                && self.holds(self.selection.caret.byte)
                && (from..to).contains(&self.caret().x0)
        };
        if !(from < start && before > 0 || to > end && after > 0) || follows_caret() {
            return;
        }
        let from = from.min(self.whole_length());
        let nth_along = |bytes| {
            if self.is_reversed() { self.whole.len().saturating_sub(bytes) } else { bytes }
        };
        let at = self.whole.floor_char_boundary(if from < start {
            nth_along((before as f64 * from / start) as usize)
        } else if from > end {
            nth_along(before + self.range.len() + ((from - end) / self.density()) as usize)
        } else {
            Position::at(&self.layout, self.to_page(visible.origin())).byte
        });
        self.turn_to(at, Some(if self.range.contains(&at) { self.place_of(at) } else { from }));
    }

    /// Turns to the page around a byte, which is to be this far along if that is known.
    fn turn_to(&mut self, at: usize, place: Option<f64>) {
        let cut = self.cut(at.saturating_sub(REACH));
        // Starting with a paragraph keeps the lines breaking where they did.
        let paragraph =
            self.whole[..cut].rfind('\n').map(|at| at + 1).filter(|start| cut - start < MARGIN);
        self.range = paragraph.unwrap_or(cut)..self.cut(at + REACH);
        self.load(|page| place.map(|place| place - page.place_on_page(at)));
    }

    /// Lays out the range, and puts it at the origin that is then wanted, if it can be there.
    fn load(&mut self, wanted: impl FnOnce(&Self) -> Option<f64>) {
        self.layout.set_text(&self.whole, self.range.clone());
        let [before, _] = self.rest();
        let exact = wanted(self).filter(|&origin| origin > 0.0 && before > 0);
        self.origin = exact.unwrap_or(before as f64 * self.density()).round();
    }

    /// The nearest place at or before a byte where a page can be cut without parting a grapheme.
    fn cut(&self, at: usize) -> usize {
        let at = self.whole.floor_char_boundary(at);
        let mut cursor = GraphemeCursor::new(at, self.whole.len(), true);
        if cursor.is_boundary(&self.whole, 0) != Ok(false) {
            return at;
        }
        let start = cursor.prev_boundary(&self.whole, 0).ok().flatten();
        start.filter(|start| at - start < MARGIN).unwrap_or(at)
    }

    /// How many bytes are not on the page: those above it or to its left, and the others.
    fn rest(&self) -> [usize; 2] {
        let (earlier, later) = (self.range.start, self.whole.len() - self.range.end);
        if self.is_reversed() { [later, earlier] } else { [earlier, later] }
    }

    fn to_page(&self, point: Point) -> Point {
        let Point { x, y } = point - self.offset();
        Point::new(x, if self.axis == Axis::Vertical { y } else { self.layout.size().height / 2.0 })
    }

    fn place_of(&self, at: usize) -> f64 {
        self.origin + self.place_on_page(at)
    }

    fn place_on_page(&self, at: usize) -> f64 {
        Position::before(at).rect(&self.layout).origin().get_coord(self.axis)
    }

    fn length(&self) -> f64 {
        self.layout.size().get_coord(self.axis)
    }

    fn whole_length(&self) -> f64 {
        self.origin + self.length() + self.rest()[1] as f64 * self.density()
    }

    /// The room that a byte takes, on average.
    fn density(&self) -> f64 {
        self.length().max(1.0) / self.range.len().max(1) as f64
    }

    fn offset(&self) -> Vec2 {
        let indent =
            if self.is_reversed() { (self.room - self.whole_length()).max(0.0) } else { 0.0 };
        self.axis.pack_vec2(self.origin + indent, 0.0)
    }
}
