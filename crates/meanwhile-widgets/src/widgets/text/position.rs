//! Where a caret can stand in laid-out text, and what is next to it.

use meanwhile_picture::internal::{Direction, Grapheme, TextLayout, TextLine};
use meanwhile_picture::{Point, Rect};

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) byte: usize,
    side: Side,
}

/// Where a line wraps or the direction changes, one byte is in several places on the screen.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// Against the grapheme that ends at the byte.
    Previous,
    /// Against the grapheme that starts there.
    Next,
    /// At an edge of the line, whichever way the word there runs.
    LineStart,
    LineEnd,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Left,
    Right,
}

impl Way {
    /// Whether this leads to the end of the line.
    pub(super) fn is_forward_in(self, line: &TextLine) -> bool {
        (self == Self::Right) == (line.direction() == Direction::LeftToRight)
    }

    fn is_forward_over(self, grapheme: &Grapheme) -> bool {
        (self == Self::Right) == grapheme.level.is_ltr()
    }
}

impl Position {
    pub(super) fn after(byte: usize) -> Self {
        Self { byte, side: Side::Previous }
    }

    pub(super) fn before(byte: usize) -> Self {
        Self { byte, side: Side::Next }
    }

    pub(super) fn start_of(line: &TextLine) -> Self {
        Self { byte: line.bytes().start, side: Side::LineStart }
    }

    pub(super) fn end_of(line: &TextLine) -> Self {
        Self { byte: line.bytes().end, side: Side::LineEnd }
    }

    /// Against what was typed last, unless that is on the line above.
    pub(super) fn after_edit(layout: &TextLayout, byte: usize) -> Self {
        let (after, before) = (Self::after(byte), Self::before(byte));
        if after.line(layout) == before.line(layout) { after } else { before }
    }

    /// The nearest to a point.
    pub(super) fn at(layout: &TextLayout, Point { x, y }: Point) -> Self {
        let line = &layout.lines()[layout.line_at(y)];
        match grapheme_at(line, x) {
            Some(it) if x > x_of_gap(line, 0) && x < it.x + it.width => {
                Self::against(&it, if x <= it.x + it.width / 2.0 { Way::Left } else { Way::Right })
            }
            _ => Self::edge(line, if x <= x_of_gap(line, 0) { Way::Left } else { Way::Right }),
        }
    }

    /// The index of its line, or of the nearest if it is beyond them.
    pub(super) fn line(self, layout: &TextLayout) -> usize {
        let lines = layout.lines();
        let index = lines.partition_point(|line| line.bytes().start <= self.byte).saturating_sub(1);
        let is_at_wrap = index > 0 && lines[index - 1].bytes().end == self.byte;
        index - usize::from(is_at_wrap && self.leans_back())
    }

    /// It has no width.
    pub(super) fn rect(self, layout: &TextLayout) -> Rect {
        let line = &layout.lines()[self.line(layout)];
        let x = x_of_gap(line, self.gap(line));
        Rect { x0: x, x1: x, ..line.rect() }
    }

    /// One grapheme further on the screen, or on the next line that way.
    pub(super) fn step(self, layout: &TextLayout, way: Way) -> Self {
        let index = self.line(layout);
        let line = &layout.lines()[index];
        match cross(line, self.gap(line), way) {
            Some((_, gap)) => Self::in_gap(line, gap),
            None => Self::leave(layout, index, way).unwrap_or(Self::edge(line, way)),
        }
    }

    /// At the far side of the next word on the screen, or of a line break.
    pub(super) fn step_by_word(mut self, layout: &TextLayout, way: Way) -> Self {
        loop {
            let index = self.line(layout);
            let line = &layout.lines()[index];
            let mut gap = self.gap(line);
            while let Some((it, beyond)) = cross(line, gap, way) {
                gap = beyond;
                let is_through =
                    if way.is_forward_over(&it) { it.ends_word } else { it.starts_word };
                if is_through && !it.is_blank {
                    return Self::in_gap(line, gap);
                }
            }
            let edge = Self::edge(line, way);
            match Self::leave(layout, index, way) {
                Some(next) if next.byte == edge.byte => self = next,
                next => return next.unwrap_or(edge),
            }
        }
    }

    fn leans_back(self) -> bool {
        matches!(self.side, Side::Previous | Side::LineEnd)
    }

    fn against(grapheme: &Grapheme, side: Way) -> Self {
        if side.is_forward_over(grapheme) {
            Self::after(grapheme.bytes.end)
        } else {
            Self::before(grapheme.bytes.start)
        }
    }

    fn edge(line: &TextLine, way: Way) -> Self {
        if way.is_forward_in(line) { Self::end_of(line) } else { Self::start_of(line) }
    }

    /// Where going off an edge of a line leads.
    fn leave(layout: &TextLayout, index: usize, way: Way) -> Option<Self> {
        let lines = layout.lines();
        if way.is_forward_in(&lines[index]) {
            lines.get(index + 1).map(Self::start_of)
        } else {
            lines[..index].last().map(Self::end_of)
        }
    }

    /// Between two directions, a gap belongs to the outer one. So arrows that cross a line stop
    /// once at each of its bytes, and the same ones each way.
    fn in_gap(line: &TextLine, gap: usize) -> Self {
        match (gap.checked_sub(1).and_then(|left| line.grapheme(left)), line.grapheme(gap)) {
            (None, _) => Self::edge(line, Way::Left),
            (_, None) => Self::edge(line, Way::Right),
            (Some(left), Some(right)) if left.level <= right.level => {
                Self::against(&left, Way::Right)
            }
            (_, Some(right)) => Self::against(&right, Way::Left),
        }
    }

    /// How many graphemes of its line are to its left.
    fn gap(self, line: &TextLine) -> usize {
        let bytes = line.bytes();
        let edge =
            |is_end| if Way::Right.is_forward_in(line) == is_end { line.length() } else { 0 };
        if self.byte >= bytes.end && self.side != Side::Previous {
            return edge(true);
        } else if self.byte <= bytes.start && self.side != Side::Next {
            return edge(false);
        }
        let byte = if self.leans_back() { self.byte - 1 } else { self.byte };
        let found = line.graphemes().enumerate().find(|(_, it)| it.bytes.contains(&byte));
        found.map_or(edge(byte >= bytes.end), |(index, it)| {
            index + usize::from(self.leans_back() == it.level.is_ltr())
        })
    }
}

/// The grapheme of a line that is nearest to an x.
pub(super) fn grapheme_at(line: &TextLine, x: f64) -> Option<Grapheme> {
    line.graphemes().find(|it| x < it.x + it.width).or_else(|| line.graphemes().next_back())
}

/// The x of a gap between a line's graphemes.
pub(super) fn x_of_gap(line: &TextLine, gap: usize) -> f64 {
    let right_edge = || line.graphemes().next_back().map(|last| last.x + last.width);
    line.grapheme(gap).map(|it| it.x).or_else(right_edge).unwrap_or(line.rect().x0)
}

/// The grapheme beside a gap, and the gap beyond that.
fn cross(line: &TextLine, gap: usize, way: Way) -> Option<(Grapheme, usize)> {
    match way {
        Way::Left => gap.checked_sub(1).and_then(|left| Some((line.grapheme(left)?, left))),
        Way::Right => Some((line.grapheme(gap)?, gap + 1)),
    }
}
