//! What is selected, and how keys and the pointer change that.

use std::ops::Range;

use meanwhile_picture::internal::{TextLayout, paragraph_around};
use meanwhile_picture::{Point, Rect};

use super::position::{Position, Way, grapheme_at, x_of_gap};
use super::words;

#[derive(Clone)]
pub(super) struct Selection {
    /// Either end may be beyond what is laid out.
    pub(super) anchor: Position,
    pub(super) caret: Position,
    /// The x that moving up and down keeps to, across shorter lines.
    column: Option<f64>,
    /// What a double or triple click took. Dragging keeps it, and adds more of its kind.
    taken: Option<(Unit, Range<usize>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub(super) step: Step,
    /// Whether the anchor stays.
    pub(super) selects: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Grapheme(Way),
    Word(Way),
    LineStart,
    LineEnd,
    Up,
    Down,
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    Word,
    Paragraph,
}

/// What the pointer does at a place.
#[derive(Clone, Copy)]
pub(super) enum Gesture {
    Click,
    ShiftClick,
    Take(Unit),
    Drag,
}

impl Selection {
    pub(super) fn new(anchor: Position, caret: Position) -> Self {
        Self { anchor, caret, column: None, taken: None }
    }

    pub(super) fn bytes(&self) -> Range<usize> {
        self.anchor.byte.min(self.caret.byte)..self.anchor.byte.max(self.caret.byte)
    }

    pub(super) fn moved(&self, layout: &TextLayout, Motion { step, selects }: Motion) -> Self {
        let (lines, index) = (layout.lines(), self.caret.line(layout));
        let (line, mut column) = (&lines[index], None);
        let mut onto = |other: Option<usize>| {
            let x = *column.insert(self.column.unwrap_or_else(|| self.caret.rect(layout).x0));
            let y = lines.get(other?)?.rect().center().y;
            Some(Position::at(layout, Point::new(x, y)))
        };
        let caret = match step {
            Step::Grapheme(way) if !selects && !self.bytes().is_empty() => self.end(layout, way),
            Step::Grapheme(way) => self.caret.step(layout, way),
            Step::Word(way) => self.caret.step_by_word(layout, way),
            Step::LineStart => Position::start_of(line),
            Step::LineEnd => Position::end_of(line),
            Step::Up => onto(index.checked_sub(1)).unwrap_or(Position::start_of(line)),
            Step::Down => onto(Some(index + 1)).unwrap_or(Position::end_of(line)),
        };
        Self { column, ..Self::new(if selects { self.anchor } else { caret }, caret) }
    }

    /// `text` is the whole of what `layout` has a part of.
    pub(super) fn pointed(
        &self,
        layout: &TextLayout,
        text: &str,
        point: Point,
        gesture: Gesture,
    ) -> Self {
        let there = Position::at(layout, point);
        let unit_there = |unit| match unit {
            Unit::Word => grapheme_at(&layout.lines()[layout.line_at(point.y)], point.x)
                .map_or(there.byte..there.byte, |it| words::around(layout, &it)),
            Unit::Paragraph => paragraph_around(text, there.byte),
        };
        let (taken, reach) = match (gesture, self.taken.clone()) {
            (Gesture::Click, _) => return Self::new(there, there),
            (Gesture::ShiftClick | Gesture::Drag, None) => return Self::new(self.anchor, there),
            (Gesture::ShiftClick, Some(taken)) => (taken, there.byte..there.byte),
            (Gesture::Drag, Some(taken @ (unit, _))) => (taken, unit_there(unit)),
            (Gesture::Take(unit), _) => ((unit, unit_there(unit)), unit_there(unit)),
        };
        let (anchor, caret) = if reach.start < taken.1.start {
            (Position::after(taken.1.end), Position::before(reach.start))
        } else {
            (Position::before(taken.1.start), Position::after(reach.end))
        };
        Self { taken: Some(taken), ..Self::new(anchor, caret) }
    }

    /// The end that lies further one way.
    fn end(&self, layout: &TextLayout, way: Way) -> Position {
        let (anchor, caret) = (self.anchor, self.caret);
        let line = &layout.lines()[caret.line(layout)];
        let is_anchor = if (line.bytes().start..=line.bytes().end).contains(&anchor.byte)
            && anchor.line(layout) == caret.line(layout)
        {
            (anchor.rect(layout).x0 > caret.rect(layout).x0) == (way == Way::Right)
        } else {
            (anchor.byte > caret.byte) == way.is_forward_in(line)
        };
        if is_anchor { anchor } else { caret }
    }
}

/// The areas that some bytes take on the lines that cross `visible`. Where directions mix, a line
/// has several.
pub(super) fn areas(layout: &TextLayout, bytes: Range<usize>, visible: Rect) -> Vec<Rect> {
    let (lines, mut areas) = (layout.lines(), Vec::<Rect>::new());
    if bytes.is_empty() {
        return areas;
    }
    for index in layout.line_at(visible.y0)..=layout.line_at(visible.y1) {
        let (line, mut joins) = (&lines[index], false);
        for it in line.graphemes() {
            let is_inside = it.bytes.start < bytes.end && bytes.start < it.bytes.end;
            match areas.last_mut() {
                Some(last) if is_inside && joins => last.x1 = it.x + it.width,
                _ if is_inside => areas.push(Rect { x0: it.x, x1: it.x + it.width, ..line.rect() }),
                _ => {}
            }
            joins = is_inside;
        }
        // A line break is shown as a blank, or nothing would tell that it is selected.
        let end = line.bytes().end;
        if bytes.contains(&end) && lines.get(index + 1).is_some_and(|next| next.bytes().start > end)
        {
            let blank = line.rect().height() / 4.0;
            let x0 = if Way::Right.is_forward_in(line) {
                x_of_gap(line, line.length())
            } else {
                x_of_gap(line, 0) - blank
            };
            areas.push(Rect { x0, x1: x0 + blank, ..line.rect() });
        }
    }
    areas
}
