//! Reading a screenshot as boxes and dots, so that a check can say what it sees.

use std::fmt;

use meanwhile::prelude::*;
use meanwhile::render::Pixels;

use crate::given::{DOT_RADIUS, PALETTE, STRIP_TOP};

/// How far off an edge may be, for a soft edge and one frame of wiggling.
const TOLERANCE: f64 = 3.0;
const NAMES: [&str; PALETTE.len()] = ["red", "yellow", "green", "blue", "purple"];

/// A connected patch of one colour.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    color: [u8; 4],
    bounds: Rect,
}

impl Mark {
    pub(crate) fn new(color: Color, bounds: Rect) -> Self {
        Self { color: bytes(color), bounds }
    }

    pub(crate) fn dot(center: Point) -> Self {
        Self::new(colors::BLACK, Circle::new(center, DOT_RADIUS).bounding_box())
    }

    fn is_like(&self, other: &Self) -> bool {
        let (a, b) = (self.bounds, other.bounds);
        let errors = [a.x0 - b.x0, a.y0 - b.y0, a.x1 - b.x1, a.y1 - b.y1];
        self.color == other.color && errors.iter().all(|error| error.abs() <= TOLERANCE)
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let center = self.bounds.center();
        if self.is_like(&Self::dot(center)) {
            return write!(f, "a dot at {}", place(center));
        }
        match PALETTE.iter().position(|&color| bytes(color) == self.color) {
            Some(index) => write!(f, "a {} box", NAMES[index])?,
            None => write!(f, "a shape in a colour that is not in PALETTE,")?,
        }
        write!(f, " from {} to {}", place((x0, y0).into()), place((x1, y1).into()))
    }
}

/// All the marks in a window.
pub(crate) struct Scene(pub(crate) Vec<Mark>);

impl Scene {
    /// Leaves out the strip of tabs, and what is as thin as a soft edge or a letter.
    pub(crate) fn read(pixels: &Pixels) -> Self {
        let (width, white) = (pixels.width() as usize, bytes(colors::WHITE));
        let mut unread = pixels.premultiplied()[..width * STRIP_TOP as usize].to_vec();
        let cell =
            |at| Rect::from_origin_size(((at % width) as f64, (at / width) as f64), (1.0, 1.0));
        let mut marks = Vec::new();
        for start in 0..unread.len() {
            if unread[start] == white {
                continue;
            }
            let (color, mut bounds, mut frontier) = (unread[start], cell(start), vec![start]);
            // Each turn takes a run of pixels along a row.
            while let Some(at) = frontier.pop() {
                if unread.get(at) != Some(&color) {
                    continue;
                }
                let row = at - at % width..at - at % width + width;
                let differs = |&other: &usize| unread[other] != color;
                let first = (row.start..at).rfind(differs).map_or(row.start, |edge| edge + 1);
                let end = (at..row.end).find(differs).unwrap_or(row.end);
                unread[first..end].fill(white);
                bounds = bounds.union(cell(first)).union(cell(end - 1));
                frontier.extend(first + width..end + width);
                frontier.extend(first.saturating_sub(width)..end.saturating_sub(width));
            }
            if bounds.size().min_side() > TOLERANCE {
                marks.push(Mark { color, bounds });
            }
        }
        Self(marks)
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().all(|mark| other.0.iter().any(|other| mark.is_like(other)))
    }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let marks: Vec<_> = self.0.iter().map(Mark::to_string).collect();
        match marks.is_empty() {
            true => write!(f, "an empty window"),
            false => write!(f, "{}", marks.join("\n          and ")),
        }
    }
}

pub(crate) fn place(point: Point) -> String {
    format!("({:.0}, {:.0})", point.x, point.y)
}

fn bytes(color: Color) -> [u8; 4] {
    color.to_rgba8().to_u8_array()
}
