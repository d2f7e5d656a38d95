//! The part of a text that is laid out.
//!
//! Parley's editor lays out all that it holds at each change, so of a long text it holds only a
//! page: that around the caret, or what has been scrolled to. The room that the rest takes is
//! estimated from the page.

use std::ops::Range;

use meanwhile_picture::internal::parley::editing::{
    Cursor, PlainEditor, PlainEditorDriver, Selection,
};
use meanwhile_picture::internal::parley::{
    Affinity, BoundingBox, GenericFamily, Layout, LineHeight, OverflowWrap, StyleProperty,
};
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Color, Picture, Point, Rect, Size, Vec2, internal};
use unicode_segmentation::GraphemeCursor;

use crate::Theme;

pub(super) type Driver<'a> = PlainEditorDriver<'a, ()>;

/// How many bytes a page has on each side of the place that it is turned to.
const REACH: usize = 24 << 10;

/// How near the caret may come to a cut before the page is turned.
const MARGIN: usize = REACH / 4;

pub(super) struct Page {
    /// It also holds text that is being composed.
    editor: PlainEditor<()>,
    whole: String,
    range: Range<usize>,
    /// The anchor and the caret, in bytes of the whole.
    ends: [usize; 2],
    /// The way in which the text is long, and how far that way the page begins.
    axis: Axis,
    origin: f64,
    /// The font size and the width that it is laid out for.
    format: Option<(f64, Option<f64>)>,
}

impl Page {
    pub(super) fn new(axis: Axis) -> Self {
        let mut editor = PlainEditor::new(13.0);
        editor.set_quantize(false);
        editor.edit_styles().insert(GenericFamily::SansSerif.into());
        editor.edit_styles().insert(StyleProperty::OverflowWrap(OverflowWrap::BreakWord));
        Self {
            editor,
            whole: String::new(),
            range: 0..0,
            ends: [0; 2],
            axis,
            origin: 0.0,
            format: None,
        }
    }

    pub(super) fn ends(&self) -> [usize; 2] {
        self.ends
    }

    /// All the text, with what is being composed.
    pub(super) fn shown(&self) -> String {
        [&self.whole[..self.range.start], self.editor.raw_text(), &self.whole[self.range.end..]]
            .concat()
    }

    pub(super) fn composed(&self) -> Option<&str> {
        self.editor.raw_compose().clone().map(|range| &self.editor.raw_text()[range])
    }

    /// Replaces the text, and ends any composing.
    pub(super) fn show(&mut self, whole: String, ends: [usize; 2]) {
        (self.whole, self.ends) = (whole, ends);
        let start = self.whole.floor_char_boundary(self.range.start);
        self.range = start..self.whole.floor_char_boundary(start + 2 * REACH);
        match self.holds(ends[1]) {
            true => self.load(),
            false => self.turn_to(ends[1], None),
        }
    }

    /// Selects from the anchor, or else from `from`, to a place that may be far away.
    pub(super) fn jump(&mut self, from: Option<usize>, to: usize) {
        self.ends = [from.unwrap_or(self.ends[0]), to].map(|at| at.min(self.whole.len()));
        self.turn_to_caret();
        self.select();
    }

    pub(super) fn turn_to_caret(&mut self) {
        let [_, caret] = self.ends;
        if !self.holds(caret) {
            self.turn_to(caret, self.range.contains(&caret).then(|| self.place_of(caret)));
        }
    }

    /// Moves the caret, again and again while that leaves it within a grapheme.
    pub(super) fn travel(&mut self, step: impl Fn(&mut Driver<'_>)) {
        loop {
            let before = self.local_ends();
            self.drive(&step);
            let [anchor, caret] = self.local_ends();
            // An anchor beyond the page stays there for as long as the selection does.
            let keeps_anchor = anchor == before[0] && anchor != caret;
            self.ends = [
                if keeps_anchor { self.ends[0] } else { self.range.start + anchor },
                self.range.start + caret,
            ];
            let text = self.editor.raw_text();
            if caret == before[1]
                || GraphemeCursor::new(caret, text.len(), true).is_boundary(text, 0) != Ok(false)
            {
                return;
            }
        }
    }

    /// Shows text at the caret that is not part of the whole. Empty text takes that away.
    pub(super) fn compose(&mut self, text: &str, selection: Option<(usize, usize)>) {
        if self.composed().is_none() {
            self.turn_to_caret();
        }
        self.drive(|driver| {
            if text.is_empty() {
                driver.clear_compose()
            } else {
                driver.set_compose(text, selection)
            }
        });
    }

    /// Lays it out in a theme, with lines of at most this width, and turns to what is `visible`.
    pub(super) fn format(&mut self, theme: &Theme, width: Option<f64>, visible: Rect) {
        if self.format.replace((theme.font_size, width)) != self.format {
            self.editor.set_width(width.map(|width| width as f32));
            self.editor.edit_styles().insert(StyleProperty::FontSize(theme.font_size as f32));
            self.editor.edit_styles().insert(LineHeight::Absolute(theme.line() as f32).into());
        }
        self.drive(|driver| driver.refresh_layout());
        let (from, to) = visible.get_coords(self.axis);
        let (start, end) = (self.origin, self.origin + self.length());
        let is_beyond =
            from < start && self.range.start > 0 || to > end && self.range.end < self.whole.len();
        if is_beyond && self.composed().is_none() {
            let (x, y) = self.to_page(visible.origin());
            let at = match from {
                _ if from < start => (self.range.start as f64 * from / start) as usize,
                _ if from > end => {
                    self.range.end.saturating_add(((from - end) / self.density()) as usize)
                }
                _ => self.range.start + Cursor::from_point(self.layout(), x, y).index(),
            };
            let at = self.whole.floor_char_boundary(at);
            self.turn_to(at, Some(if self.range.contains(&at) { self.place_of(at) } else { from }));
        }
    }

    /// The size of the whole text.
    pub(super) fn size(&self) -> Size {
        let mut size = self.own_size();
        let rest = (self.whole.len() - self.range.end) as f64 * self.density();
        size.set_coord(self.axis, (self.origin + self.length() + rest).ceil());
        size
    }

    /// A point of the whole, as the editor knows it.
    pub(super) fn to_page(&self, point: Point) -> (f32, f32) {
        let Point { x, y } = point - self.offset();
        (
            x as f32,
            if self.axis == Axis::Vertical { y as f32 } else { self.layout().height() / 2.0 },
        )
    }

    /// If the caret is beyond the page, this is at the nearer end of that.
    pub(super) fn caret(&self) -> Rect {
        self.rect(self.editor.raw_selection().focus().geometry(self.layout(), 1.0))
    }

    pub(super) fn shows_caret(&self) -> bool {
        let is_on_page = (self.range.start..=self.range.end).contains(&self.ends[1]);
        is_on_page && (self.editor.is_cursor_visible() || self.composed().is_none())
    }

    pub(super) fn picture(&self, visible: Rect, color: Color) -> Picture {
        internal::text_layout(self.editor.raw_text(), self.layout(), visible - self.offset(), color)
            .translate(self.offset())
    }

    /// What is selected, and what is being composed, as far as it is `visible`.
    pub(super) fn marks(&self, visible: Rect) -> [Vec<Rect>; 2] {
        let cursor = |at| Cursor::from_byte_index(self.layout(), at, Affinity::Downstream);
        let composed = self
            .editor
            .raw_compose()
            .as_ref()
            .map(|it| Selection::new(cursor(it.start), cursor(it.end)));
        [Some(*self.editor.raw_selection()), composed].map(|selection| {
            let boxes =
                selection.into_iter().flat_map(|selection| selection.geometry(self.layout()));
            boxes.map(|(area, _)| self.rect(area)).filter(|area| area.overlaps(visible)).collect()
        })
    }

    /// Whether a byte is on the page, and not near a cut.
    fn holds(&self, at: usize) -> bool {
        let Range { start, end } = self.range;
        (start == 0 || at >= start + MARGIN) && (end == self.whole.len() || at + MARGIN <= end)
    }

    /// Turns to the page around a byte, which is to be this far along if that is known.
    fn turn_to(&mut self, at: usize, place: Option<f64>) {
        let cut = self.whole.floor_char_boundary(at.saturating_sub(REACH));
        // Starting with a paragraph keeps the lines breaking where they did.
        let paragraph =
            self.whole[..cut].rfind('\n').map(|at| at + 1).filter(|start| cut - start < MARGIN);
        self.range = paragraph.unwrap_or(cut)..self.whole.floor_char_boundary(at + REACH);
        self.origin = 0.0;
        self.load();
        let exact = place
            .map(|place| place - self.place_of(at))
            .filter(|&origin| origin > 0.0 && self.range.start > 0);
        self.origin = exact.unwrap_or(self.range.start as f64 * self.density()).round();
    }

    fn load(&mut self) {
        self.editor.set_text(&self.whole[self.range.clone()]);
        self.select();
    }

    fn select(&mut self) {
        let [anchor, caret] =
            self.ends.map(|at| at.clamp(self.range.start, self.range.end) - self.range.start);
        self.drive(|driver| driver.select_byte_range(anchor, caret));
    }

    fn local_ends(&self) -> [usize; 2] {
        let selection = self.editor.raw_selection();
        [selection.anchor().index(), selection.focus().index()]
    }

    fn place_of(&self, at: usize) -> f64 {
        let cursor =
            Cursor::from_byte_index(self.layout(), at - self.range.start, Affinity::Downstream);
        self.rect(cursor.geometry(self.layout(), 0.0)).origin().get_coord(self.axis)
    }

    fn own_size(&self) -> Size {
        Size::new(self.layout().full_width().into(), self.layout().height().into())
    }

    fn length(&self) -> f64 {
        self.own_size().get_coord(self.axis)
    }

    /// The room that a byte takes, on average.
    fn density(&self) -> f64 {
        self.length().max(1.0) / self.range.len().max(1) as f64
    }

    fn offset(&self) -> Vec2 {
        self.axis.pack_vec2(self.origin, 0.0)
    }

    fn rect(&self, BoundingBox { x0, y0, x1, y1 }: BoundingBox) -> Rect {
        Rect { x0, y0, x1, y1 } + self.offset()
    }

    fn layout(&self) -> &Layout<()> {
        self.editor
            .try_layout()
            .expect("a page is formatted before it is read, and laid out at each change")
    }

    fn drive(&mut self, action: impl FnOnce(&mut Driver<'_>)) {
        internal::lend_fonts(|fonts, layouts| action(&mut self.editor.driver(fonts, layouts)));
    }
}
