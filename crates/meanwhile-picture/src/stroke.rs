//! How outlines are stroked.

use std::f64::consts::SQRT_2;

use kurbo::{BezPath, Cap, Join, PathEl, PathSeg, Rect, Size, Stroke};

use crate::brush::Texture;
use crate::geometry::{Geometry, subpaths};
use crate::plane::{cut_to_plane, in_range};

/// How an outline is stroked: a width, or a [`Stroke`] with its caps, joins and dashes.
///
/// Pass either where a style is wanted. A bare width has round caps and joins.
///
/// A stroke is drawn solid if its dash pattern has a negative or non-finite entry, or would cut it
/// into more than 100,000 dashes.
#[derive(Clone, Debug, PartialEq)]
pub struct StrokeStyle(Stroke);

impl From<f64> for StrokeStyle {
    fn from(width: f64) -> Self {
        Self(Stroke::new(width))
    }
}

impl From<Stroke> for StrokeStyle {
    fn from(stroke: Stroke) -> Self {
        Self(stroke)
    }
}

const MAX_DASHES: f64 = 100_000.0;

/// Longer spikes than this many widths would only make the bounds useless.
const MAX_MITER_LIMIT: f64 = 1000.0;

/// A stroked shape whose numbers are all in range.
#[derive(Clone, PartialEq)]
pub(crate) struct Stroked {
    pub(crate) geometry: Geometry,
    pub(crate) style: Stroke,
    pub(crate) texture: Texture,
}

impl Stroked {
    pub(crate) fn new(geometry: Geometry, style: StrokeStyle, texture: Texture) -> Option<Self> {
        let StrokeStyle(mut style) = style;
        if !(style.width > 0.0 && in_range(style.width)) || style.miter_limit.is_nan() {
            return None;
        }
        style.miter_limit = style.miter_limit.clamp(1.0, MAX_MITER_LIMIT);
        if !style.dash_pattern.is_empty() {
            settle_dashes(&mut style, &geometry);
        }
        Some(Self { geometry, style, texture })
    }

    /// How far the ink can lie from the outline.
    pub(crate) fn reach(&self) -> f64 {
        let Stroke { width, join, miter_limit, start_cap, end_cap, .. } = self.style;
        let caps = if [start_cap, end_cap].contains(&Cap::Square) { SQRT_2 } else { 1.0 };
        let has_spikes = join == Join::Miter && matches!(self.geometry, Geometry::Path(_));
        width / 2.0 * if has_spikes { miter_limit.max(caps) } else { caps }
    }

    /// Whether the stroke is a dot, or has dashes that are. Only their caps show.
    pub(crate) fn has_dots(&self) -> bool {
        let is_dot = |subpath: &[PathEl]| {
            let mut ends = subpath.iter().filter_map(PathEl::end_point);
            ends.next().is_some_and(|start| ends.all(|end| end == start))
        };
        self.style.dash_pattern.contains(&0.0)
            || match &self.geometry {
                Geometry::Line(line) => line.p0 == line.p1,
                Geometry::Path(path) => subpaths(path).any(is_dot),
                Geometry::Rect(rect) => rect.size() == Size::ZERO,
                Geometry::RoundedRect(rounded) => rounded.rect().size() == Size::ZERO,
                Geometry::Circle(circle) => circle.radius == 0.0,
            }
    }

    pub(crate) fn bounds(&self, outline: Rect) -> Rect {
        cut_to_plane(outline.inflate(self.reach(), self.reach()))
    }
}

fn settle_dashes(style: &mut Stroke, geometry: &Geometry) {
    let pattern = &style.dash_pattern;
    let sum: f64 = pattern.iter().sum();
    let length: f64 =
        geometry.path(f64::MAX, &mut BezPath::new()).segments().map(hull_length).sum();
    let dashes = length / sum * pattern.len() as f64 / 2.0;
    let is_usable = pattern.iter().all(|&dash| dash >= 0.0 && in_range(dash))
        && style.dash_offset.is_finite()
        && dashes <= MAX_DASHES;
    if is_usable {
        // A pattern with an odd number of entries repeats only after two rounds.
        style.dash_offset = style.dash_offset.rem_euclid(2.0 * sum);
    } else {
        style.dash_pattern.clear();
        style.dash_offset = 0.0;
    }
}

/// An upper bound on the length of a segment.
fn hull_length(segment: PathSeg) -> f64 {
    let curve = segment.to_cubic();
    curve.p0.distance(curve.p1) + curve.p1.distance(curve.p2) + curve.p2.distance(curve.p3)
}
