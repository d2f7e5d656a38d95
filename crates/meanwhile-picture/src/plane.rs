//! The range of numbers that pictures hold, and arithmetic on bounds that stays inside it.

use kurbo::{Affine, Point, Rect};

/// The largest magnitude of a coordinate or coefficient. Its eighth power is still finite, which
/// leaves room for curve arithmetic.
const LIMIT: f64 = 1e30;

pub(crate) const PLANE: Rect = Rect::new(-LIMIT, -LIMIT, LIMIT, LIMIT);

/// False for NaN.
#[inline]
pub(crate) fn in_range(number: f64) -> bool {
    number.abs() <= LIMIT
}

#[inline]
pub(crate) fn rect_in_range(rect: Rect) -> bool {
    in_range(rect.x0) & in_range(rect.y0) & in_range(rect.x1) & in_range(rect.y1)
}

pub(crate) fn is_invertible(transform: Affine) -> bool {
    transform.as_coeffs().into_iter().all(in_range) && transform.inverse().is_finite()
}

pub(crate) fn nearest_in(rect: Rect, point: Point) -> Point {
    Point::new(point.x.clamp(rect.x0, rect.x1), point.y.clamp(rect.y0, rect.y1))
}

pub(crate) fn cut_to_plane(rect: Rect) -> Rect {
    Rect::from_points(
        nearest_in(PLANE, Point::new(rect.x0, rect.y0)),
        nearest_in(PLANE, Point::new(rect.x1, rect.y1)),
    )
}

/// `Rect::union` for bounds, which are never NaN: each side is then one machine instruction.
#[inline]
pub(crate) fn union(a: Rect, b: Rect) -> Rect {
    let min = |a: f64, b: f64| if a < b { a } else { b };
    let max = |a: f64, b: f64| if a > b { a } else { b };
    Rect::new(min(a.x0, b.x0), min(a.y0, b.y0), max(a.x1, b.x1), max(a.y1, b.y1))
}

/// `Rect::overlaps` without branches, which scattered shapes would make unpredictable.
#[inline]
pub(crate) fn overlap(a: Rect, b: Rect) -> bool {
    (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1)
}

#[inline]
pub(crate) fn encloses(outer: Rect, inner: Rect) -> bool {
    (outer.x0 <= inner.x0)
        & (outer.y0 <= inner.y0)
        & (inner.x1 <= outer.x1)
        & (inner.y1 <= outer.y1)
}

pub(crate) fn intersection(a: Rect, b: Rect) -> Option<Rect> {
    overlap(a, b).then(|| a.intersect(b))
}
