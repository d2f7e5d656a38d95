//! Geometry that is worked out only when the resolution is known.

use std::mem;
use std::sync::Arc;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use kurbo::{BezPath, PathEl, Point, Rect, Stroke};

use crate::Warp;
use crate::draw::{Open, cut};
use crate::fit::{Parametric, Projection, Resolution, fit_function};
use crate::geometry::Geometry;
use crate::plane::{PLANE, intersection, rect_in_range};
use crate::stroke::edge;

pub(crate) struct Recipe {
    pub(crate) rule: Rule,
    pub(crate) parts: Vec<Geometry>,
    /// About where it lies, by sampling. Unlike bounds, this is always of a useful size.
    pub(crate) extent: Rect,
}

pub(crate) enum Rule {
    Function(Parametric),
    Join,
    Warp(Warp, Open),
    /// With how far the ink reaches from the curve.
    Stroke(Stroke, f64),
    Combine(OverlayRule),
}

/// Points nearer than this share of a curve's size are one point.
pub(crate) const COINCIDENT: f64 = 1e-6;

/// Recipes nest as deeply as a loop cares to make them.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 2 << 20, work)
}

impl Recipe {
    pub(crate) fn geometry(rule: Rule, parts: Vec<Geometry>, extent: Rect) -> Geometry {
        Geometry::Recipe(Arc::new(Self { rule, parts, extent }))
    }

    pub(crate) fn with_parts<T>(&self, each: impl FnMut(&Geometry) -> T) -> Vec<T> {
        with_stack(|| self.parts.iter().map(each).collect())
    }

    pub(crate) fn resolve(&self, Resolution { tolerance, seen }: Resolution) -> BezPath {
        let size = self.extent.size().max_side();
        // Anything finer would take more lines than a budget allows.
        let span = size.min(seen.size().max_side());
        let tolerance = tolerance.max(span * 1e-9).max(f64::MIN_POSITIVE);
        let resolution = Resolution { tolerance, seen };
        let parts = |resolution| self.with_parts(|part| part.resolve(resolution).into_owned());
        let only = |resolution| parts(resolution).pop().unwrap_or_default();
        match &self.rule {
            Rule::Function(function) => {
                let mut path = BezPath::new();
                fit_function(&**function, 61, resolution, |_, point| match path.elements() {
                    [] => path.move_to(point),
                    _ => path.line_to(point),
                });
                close_if_round(path, size)
            }
            Rule::Join => join(parts(resolution), size),
            Rule::Warp(warp, open) => {
                let resolution = Resolution { tolerance: tolerance / 2.0, seen };
                let source = only(resolution.before(warp, self.parts[0].extent()));
                let longest = (span / 64.0).max(256.0 * tolerance);
                Projection { warp, resolution, longest, short: 0.0, budget: 1 << 18 }
                    .path(&source, *open)
            }
            Rule::Stroke(style, reach) => {
                // Dashes are counted from the start, in view or not.
                let near = if style.dash_pattern.is_empty() { seen } else { PLANE };
                let tolerance = tolerance / 2.0;
                let curve = only(Resolution { tolerance, seen: near.inflate(*reach, *reach) });
                edge(&curve, style, *reach, Resolution { tolerance, seen })
            }
            Rule::Combine(rule) => combine(&parts(resolution), *rule, resolution),
        }
    }
}

impl Resolution {
    /// What is needed of something at `extent`, for it to have this resolution after a warp.
    pub(crate) fn before(self, warp: &Warp, extent: Rect) -> Self {
        let seen = warp.backward_bounds(self.seen).unwrap_or(PLANE);
        let stretch = warp.stretch(intersection(seen, extent).unwrap_or(extent));
        Self { tolerance: self.tolerance / stretch, seen }
    }
}

/// One path through all of `parts`, with lines across the gaps between them.
pub(crate) fn join(parts: Vec<BezPath>, size: f64) -> BezPath {
    let mut joined = BezPath::new();
    let mut start = Point::ZERO;
    for (index, element) in parts.iter().flat_map(|part| part.iter().enumerate()) {
        let end = joined.elements().last().and_then(PathEl::end_point);
        if let PathEl::MoveTo(point) = element {
            start = point;
        }
        match (element, end) {
            (PathEl::MoveTo(_), Some(end)) if index == 0 && end.distance(start) <= size * 1e-12 => {
            }
            (PathEl::MoveTo(_), Some(_)) if index == 0 => joined.line_to(start),
            (PathEl::ClosePath, _) => joined.line_to(start),
            _ => joined.push(element),
        }
    }
    close_if_round(joined, size)
}

/// Closes a path that ends where it began, so that a stroke has a join there and not two caps.
fn close_if_round(mut path: BezPath, size: f64) -> BezPath {
    if let [PathEl::MoveTo(start), between @ .., last] = path.elements_mut()
        && let PathEl::LineTo(end) | PathEl::QuadTo(_, end) | PathEl::CurveTo(_, _, end) = last
        && end.distance(*start) <= size * 1e-12
        && size > 0.0
        && !between.iter().any(|element| matches!(element, PathEl::MoveTo(_)))
    {
        *end = *start;
        path.close_path();
    }
    path
}

pub(crate) type Polygons = Vec<Vec<[f64; 2]>>;

fn combine(parts: &[BezPath], rule: OverlayRule, resolution: Resolution) -> BezPath {
    let apply = |a: &Polygons, b: &Polygons, rule| -> Polygons {
        a.overlay_as::<i64>(b, rule, FillRule::NonZero).into_iter().flatten().collect()
    };
    let mut operands: Vec<_> = parts.iter().map(|part| polygons(part, resolution)).collect();
    // All but the first are taken away, which is to take away their union.
    let whole = (rule == OverlayRule::Difference).then(|| operands.remove(0));
    let among = if whole.is_some() { OverlayRule::Union } else { rule };
    // In pairs, so that each edge takes part in few operations.
    while operands.len() > 1 {
        let pairs = operands.chunks_mut(2).map(|pair| match pair {
            [a, b] => apply(a, b, among),
            odd => mem::take(&mut odd[0]),
        });
        operands = pairs.collect();
    }
    let rest = operands.pop().unwrap_or_default();
    outline(whole.map(|whole| apply(&whole, &rest, rule)).unwrap_or(rest))
}

pub(crate) fn outline(polygons: Polygons) -> BezPath {
    let mut path = BezPath::new();
    for polygon in polygons {
        let mut points = polygon.into_iter().map(|[x, y]| Point::new(x, y));
        path.extend(points.next().map(PathEl::MoveTo));
        path.extend(points.map(PathEl::LineTo).chain([PathEl::ClosePath]));
    }
    path
}

/// The part that is seen, which the overlay's grid of integers is then fine enough for.
pub(crate) fn polygons(path: &BezPath, Resolution { tolerance, seen }: Resolution) -> Polygons {
    let path = cut(path, seen, Open::Close);
    let extent = path.control_box();
    let mut polygons = Polygons::new();
    if path.is_finite() && rect_in_range(extent) {
        let tolerance = (tolerance / 2.0).max(extent.size().max_side() * 1e-10);
        kurbo::flatten(&path, tolerance, |element| match (element, polygons.last_mut()) {
            (PathEl::MoveTo(point), _) => polygons.push(vec![[point.x, point.y]]),
            (PathEl::LineTo(point), Some(polygon)) => polygon.push([point.x, point.y]),
            _ => {}
        });
    }
    polygons
}

/// Functions cannot be compared, so a recipe equals only itself.
impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Drop for Recipe {
    fn drop(&mut self) {
        let parts = mem::take(&mut self.parts);
        with_stack(|| drop(parts));
    }
}
