//! Shapes as pictures store them: checked once, and exact for as long as possible.

use std::borrow::Cow;
use std::f64::consts::SQRT_2;
use std::sync::Arc;

use kurbo::{
    BezPath, Circle, Line, PathEl, Point, Rect, RoundedRect, RoundedRectRadii, Shape, Vec2,
};

use crate::Warp;
use crate::draw::Open;
use crate::fit::Resolution;
use crate::plane::{PLANE, cut_to_plane, in_range, rect_in_range, union};
use crate::recipe::{Recipe, Rule};
use crate::snap::SnappedGeometry;

/// A shape whose coordinates are all in range.
#[derive(Clone, PartialEq)]
pub(crate) enum Geometry {
    Rect(Rect),
    Circle(Circle),
    Line(Line),
    RoundedRect(Arc<RoundedRect>),
    Path(Arc<BezPath>),
    Recipe(Arc<Recipe>),
    Snapped(Arc<SnappedGeometry>),
}

/// How closely curves follow a shape that is not kept exact, as a share of its size.
const FIDELITY: f64 = 1e-8;

/// Ends shapes that generate elements for ever, such as an arc with an endless sweep.
const MAX_GENERATED_ELEMENTS: usize = 1 << 20;

impl Geometry {
    /// The shape and its bounds, or `None` if it is empty or out of range.
    #[inline]
    pub(crate) fn new(shape: impl Shape) -> Option<(Self, Rect)> {
        let (geometry, bounds) = if let Some(rect) = shape.as_rect() {
            let is_plain = rect_in_range(rect) & (rect.x0 <= rect.x1) & (rect.y0 <= rect.y1);
            let rect = if is_plain { rect } else { straighten(rect)? };
            return Some((Self::Rect(rect), rect));
        } else if let Some(Circle { center, radius }) = shape.as_circle() {
            let radius = radius.abs();
            let bounds = Rect::new(center.x, center.y, center.x, center.y).inflate(radius, radius);
            (Self::Circle(Circle { center, radius }), bounds)
        } else if let Some(line) = shape.as_line() {
            (Self::Line(line), control_box(line.path_elements(0.0))?)
        } else if let Some(rounded) = shape.as_rounded_rect().filter(RoundedRect::is_finite) {
            (Self::RoundedRect(Arc::new(rounded)), rounded.rect())
        } else if let Some(elements) = shape.as_path_slice() {
            let bounds = control_box(elements.iter().copied())?;
            (Self::Path(Arc::new(shape.into_path(0.0))), bounds)
        } else {
            let path = approximate(&shape)?;
            let bounds = control_box(path.iter())?;
            (Self::Path(Arc::new(path)), bounds)
        };
        rect_in_range(bounds).then_some((geometry, bounds))
    }

    /// Whether filling the shape covers the point.
    pub(crate) fn contains(&self, point: Point) -> bool {
        match self {
            Self::Rect(rect) => rect.contains(point),
            Self::Circle(circle) => circle.contains(point),
            Self::Line(_) => false,
            Self::RoundedRect(rounded) => rounded.contains(point),
            Self::Path(path) => encircles(path, point),
            Self::Snapped(snapped) => snapped.plain.contains(point),
            Self::Recipe(recipe) => {
                let size = recipe.extent.size().max_side();
                let tolerance = size.min(1.0 + point.to_vec2().length()) * FIDELITY;
                let seen = Rect::from_center_size(point, (64.0 * tolerance, 64.0 * tolerance));
                encircles(&recipe.resolve(Resolution { tolerance, seen }), point)
            }
        }
    }

    /// The outline to within `tolerance`, built in `scratch` unless it is a path already.
    #[inline]
    pub(crate) fn path<'a>(&'a self, tolerance: f64, scratch: &'a mut BezPath) -> &'a BezPath {
        // Nothing finer than rounding error can be seen, and asking for it takes endless curves.
        let attainable = |size: f64| tolerance.max(size * f64::EPSILON);
        scratch.truncate(0);
        match self {
            Self::Path(path) => return path,
            Self::Snapped(snapped) => return snapped.plain.path(tolerance, scratch),
            Self::Recipe(recipe) => {
                *scratch = recipe.resolve(Resolution { tolerance, seen: PLANE })
            }
            Self::Rect(rect) => scratch.extend(rect.path_elements(tolerance)),
            Self::Line(line) => scratch.extend([PathEl::MoveTo(line.p0), PathEl::LineTo(line.p1)]),
            Self::Circle(circle) if circle.radius * QUARTER_ERROR < tolerance => {
                trace_quarters(circle, scratch);
            }
            Self::Circle(circle) => scratch.extend(circle.path_elements(attainable(circle.radius))),
            Self::RoundedRect(rounded) if has_small_corners(rounded, tolerance) => {
                trace_corners(rounded, scratch);
            }
            Self::RoundedRect(rounded) => {
                scratch.extend(rounded.path_elements(attainable(rounded.width())));
            }
        }
        scratch
    }

    pub(crate) fn to_path(&self, tolerance: f64) -> BezPath {
        self.resolve(Resolution { tolerance, seen: PLANE }).into_owned()
    }

    pub(crate) fn resolve(&self, resolution: Resolution) -> Cow<'_, BezPath> {
        match self {
            Self::Path(path) => Cow::Borrowed(path),
            Self::Recipe(recipe) => Cow::Owned(recipe.resolve(resolution)),
            _ => {
                let mut path = BezPath::new();
                self.path(resolution.tolerance, &mut path);
                Cow::Owned(path)
            }
        }
    }

    /// Whether its path is the same at every tolerance.
    pub(crate) fn is_exact_path(&self) -> bool {
        matches!(self.unsnapped(), Self::Rect(_) | Self::Line(_) | Self::Path(_))
    }

    /// The shape as it is where there are no pixels to keep to.
    #[inline]
    pub(crate) fn unsnapped(&self) -> &Self {
        if let Self::Snapped(snapped) = self { &snapped.plain } else { self }
    }

    /// About where it lies, even if it has no bounds.
    pub(crate) fn extent(&self) -> Rect {
        match self {
            Self::Rect(rect) => *rect,
            Self::Circle(circle) => circle.bounding_box(),
            Self::Line(line) => line.bounding_box(),
            Self::RoundedRect(rounded) => rounded.rect(),
            Self::Path(path) => path.control_box(),
            Self::Recipe(recipe) => recipe.extent,
            Self::Snapped(snapped) => snapped.plain.extent(),
        }
    }

    pub(crate) fn warped(self, bounds: Rect, warp: Warp, open: Open) -> (Self, Rect) {
        let bounds = warp.forward_bounds(bounds).unwrap_or(PLANE);
        let extent = warp.rough_bounds(self.extent());
        (Recipe::geometry(Rule::Warp(warp, open), vec![self], extent), bounds)
    }
}

fn encircles(path: &BezPath, point: Point) -> bool {
    // Filling closes every subpath; `winding` does not.
    let windings = subpaths(path).map(|subpath| match subpath {
        [.., PathEl::ClosePath] => subpath.winding(point),
        open => [open, &[PathEl::ClosePath]].concat().as_slice().winding(point),
    });
    windings.sum::<i32>() != 0
}

pub(crate) fn subpaths(path: &BezPath) -> impl Iterator<Item = &[PathEl]> {
    path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// How far four cubic curves stray from a circle of radius 1.
const QUARTER_ERROR: f64 = 1.9608e-4;

/// The curves that kurbo gives a small circle, without its eight sines and cosines.
fn trace_quarters(&Circle { center, radius }: &Circle, path: &mut BezPath) {
    /// The distance from an end of a curve to its control point, for which the error is least.
    const ARM: f64 = 0.551_915_024_494;
    let mut from = Vec2::new(radius, 0.0);
    path.move_to(center + from);
    for _ in 0..4 {
        let to = from.turn_90();
        path.curve_to(center + from + ARM * to, center + to + ARM * from, center + to);
        from = to;
    }
    path.close_path();
}

/// Whether kurbo would give each corner one curve.
fn has_small_corners(rounded: &RoundedRect, tolerance: f64) -> bool {
    /// How far that curve strays from a corner of radius 1.
    const CORNER_ERROR: f64 = 2.726e-4;
    let RoundedRectRadii { top_left, top_right, bottom_right, bottom_left } = rounded.radii();
    [top_left, top_right, bottom_right, bottom_left].iter().all(|it| it * CORNER_ERROR < tolerance)
}

/// The path that kurbo gives it then, without a power, a tangent and five sines for each corner.
fn trace_corners(rounded: &RoundedRect, path: &mut BezPath) {
    /// The distance from a corner of radius 1 to the control points of its curve.
    const INSET: f64 = 1.0 - 4.0 / 3.0 * (SQRT_2 - 1.0);
    let (Rect { x0, y0, x1, y1 }, radii) = (rounded.rect(), rounded.radii());
    let corner = |x, y, radius: f64, heading: (f64, f64)| {
        let (tip, before) = (Point::new(x, y), Vec2::from(heading) * radius);
        let after = before.turn_90();
        (tip - before, PathEl::CurveTo(tip - before * INSET, tip + after * INSET, tip + after))
    };
    let [a, b, c, d] = [
        corner(x0, y0, radii.top_left, (0.0, -1.0)),
        corner(x1, y0, radii.top_right, (1.0, 0.0)),
        corner(x1, y1, radii.bottom_right, (0.0, 1.0)),
        corner(x0, y1, radii.bottom_left, (-1.0, 0.0)),
    ];
    let (start, line, close) = (PathEl::MoveTo, PathEl::LineTo, PathEl::ClosePath);
    path.extend([start(a.0), a.1, line(b.0), b.1, line(c.0), c.1, line(d.0), d.1, close]);
}

#[cold]
fn straighten(rect: Rect) -> Option<Rect> {
    (!rect.is_nan()).then(|| cut_to_plane(rect))
}

fn approximate(shape: &impl Shape) -> Option<BezPath> {
    let elements = |tolerance| shape.path_elements(tolerance).take(MAX_GENERATED_ELEMENTS);
    // `Shape::bounding_box` may itself never end, so the size comes from the roughest outline.
    let size = control_box(elements(f64::MAX))?.size().max_side();
    let path: BezPath = elements((size * FIDELITY).max(f64::MIN_POSITIVE)).collect();
    (path.elements().len() < MAX_GENERATED_ELEMENTS).then_some(path)
}

/// The box around all control points, if they are in range and the path begins with a move.
fn control_box(mut elements: impl Iterator<Item = PathEl>) -> Option<Rect> {
    let PathEl::MoveTo(start) = elements.next()? else { return None };
    let dot = |Point { x, y }| (in_range(x) & in_range(y)).then_some(Rect::new(x, y, x, y));
    elements.try_fold(dot(start)?, |bounds, element| {
        Some(match element {
            PathEl::MoveTo(a) | PathEl::LineTo(a) => union(bounds, dot(a)?),
            PathEl::QuadTo(a, b) => union(bounds, union(dot(a)?, dot(b)?)),
            PathEl::CurveTo(a, b, c) => union(union(bounds, dot(a)?), union(dot(b)?, dot(c)?)),
            PathEl::ClosePath => bounds,
        })
    })
}
