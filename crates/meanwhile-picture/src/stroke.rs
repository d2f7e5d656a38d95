//! How outlines are stroked.

use std::f64::consts::SQRT_2;

use kurbo::{BezPath, Cap, Join, PathEl, PathSeg, Rect, Size, Stroke, StrokeOpts};

use crate::brush::Texture;
use crate::draw::{Open, cut};
use crate::fit::Resolution;
use crate::geometry::{Geometry, subpaths};
use crate::plane::{PLANE, cut_to_plane, in_range};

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

impl StrokeStyle {
    /// The style with its numbers in range, or `None` if it leaves no ink.
    pub(crate) fn settle(self, geometry: &Geometry) -> Option<Stroke> {
        let Self(mut style) = self;
        if !(style.width > 0.0 && in_range(style.width)) || style.miter_limit.is_nan() {
            return None;
        }
        style.miter_limit = style.miter_limit.clamp(1.0, MAX_MITER_LIMIT);
        if !style.dash_pattern.is_empty() {
            settle_dashes(&mut style, geometry);
        }
        Some(style)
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
        Some(Self { style: style.settle(&geometry)?, geometry, texture })
    }

    pub(crate) fn reach(&self) -> f64 {
        reach(&self.style, &self.geometry)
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
                Geometry::Snapped(snapped) => snapped.plain.extent().size() == Size::ZERO,
                Geometry::Recipe(recipe) => recipe.extent.size() == Size::ZERO,
            }
    }

    pub(crate) fn bounds(&self, outline: Rect) -> Rect {
        cut_to_plane(outline.inflate(self.reach(), self.reach()))
    }
}

/// How far the ink of a stroke can lie from its outline.
pub(crate) fn reach(style: &Stroke, geometry: &Geometry) -> f64 {
    let Stroke { width, join, miter_limit, start_cap, end_cap, .. } = *style;
    let caps = if [start_cap, end_cap].contains(&Cap::Square) { SQRT_2 } else { 1.0 };
    let has_corners = matches!(geometry, Geometry::Path(_) | Geometry::Recipe(_));
    width / 2.0 * if join == Join::Miter && has_corners { miter_limit.max(caps) } else { caps }
}

/// The edge of a stroke, to be filled.
#[cold]
pub(crate) fn edge(path: &BezPath, style: &Stroke, reach: f64, resolution: Resolution) -> BezPath {
    // Cutting comes first, as a thin stroke around far-off ends would be lost to rounding.
    let seen = resolution.seen.inflate(reach, reach);
    let path = match &style.dash_pattern[..] {
        _ if !seen.is_finite() => return BezPath::new(),
        [] => cut(path, seen, Open::Leave),
        dashes => cut(kurbo::dash(path.iter(), style.dash_offset, dashes), seen, Open::Leave),
    };
    let solid = style.clone().with_dashes(0.0, [0.0; 0]);
    let Rect { x0, y0, x1, y1 } = path.control_box().inflate(reach, reach);
    let rounding = [x0, y0, x1, y1].into_iter().map(f64::abs).fold(0.0, f64::max) * f64::EPSILON;
    let tolerance = resolution.tolerance.max(16.0 * rounding);
    let edge = kurbo::stroke(path, &solid, &StrokeOpts::default(), tolerance);
    // Stroking a degenerate curve can yield NaN.
    if edge.is_finite() { edge } else { BezPath::new() }
}

fn settle_dashes(style: &mut Stroke, geometry: &Geometry) {
    let pattern = &style.dash_pattern;
    let sum: f64 = pattern.iter().sum();
    let rough = geometry.extent().size().max_side() / 1000.0;
    let length: f64 = geometry
        .resolve(Resolution { tolerance: rough, seen: PLANE })
        .segments()
        .map(hull_length)
        .sum();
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
