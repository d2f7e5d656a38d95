//! Parts of the plane, and set operations on them.

use std::fmt;

use i_overlay::core::overlay_rule::OverlayRule;
use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use crate::draw::Open;
use crate::fit::is_sound;
use crate::geometry::{Geometry, subpaths};
use crate::plane::{intersection, union};
use crate::recipe::{COINCIDENT, Recipe, Rule};
use crate::{Curve, Warp};

/// A part of the plane: the inside of any kurbo [`Shape`] or closed [`Curve`], a stroke, or a
/// combination of areas.
///
/// It can be [filled](crate::Picture::fill), [clipped to](crate::Picture::clip) or made a
/// [region](crate::Picture::region). Its edge is worked out when it is drawn, as closely as the
/// zoom demands. A clone costs one reference count, and the default is empty.
///
/// ```
/// use meanwhile_picture::kurbo::Triangle;
/// use meanwhile_picture::{Area, Circle, Picture, colors};
///
/// let mouth = Triangle::new((0.0, 0.0), (100.0, 50.0), (100.0, -50.0));
/// let pac_man = Area::from(Circle::new((0.0, 0.0), 100.0)).difference(mouth);
/// assert!(pac_man.contains((-50.0, 0.0)) && !pac_man.contains((50.0, 0.0)));
/// let picture = Picture::fill(pac_man, colors::GOLD);
/// assert_eq!(picture.bounds().width(), 200.0);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Area(pub(crate) Option<(Geometry, Rect)>);

/// A curve that does not end where it begins was used as the edge of an [`Area`].
#[derive(Clone, Copy, PartialEq, thiserror::Error)]
#[error(
    "a curve from {start} to {end} is open, so it has no inside: join a line from its end to its \
     start, or stroke it"
)]
#[non_exhaustive]
pub struct OpenCurveError {
    /// Where the curve begins.
    pub start: Point,
    /// Where it ends.
    pub end: Point,
}

/// A run of one operation is kept in one recipe up to this length, beyond which copying it for
/// each new operand would cost more than it saves.
const MAX_OPERANDS: usize = 256;

impl Area {
    /// The points that are inside any of the curves, each by the non-zero winding rule.
    ///
    /// # Errors
    ///
    /// If the ends of a curve are further apart than a millionth of its size.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::f64::consts::TAU;
    ///
    /// use meanwhile_picture::{Area, Curve, Vec2};
    ///
    /// let arc = |turns: f64| Curve::new(move |t| Vec2::from_angle(t * turns * TAU).to_point());
    /// assert!(Area::inside([arc(1.0)])?.contains((0.5, 0.5)));
    /// assert!(Area::inside([arc(0.9)]).is_err());
    /// # Ok::<(), meanwhile_picture::OpenCurveError>(())
    /// ```
    pub fn inside(
        curves: impl IntoIterator<Item = impl Into<Curve>>,
    ) -> Result<Self, OpenCurveError> {
        let mut edges = curves.into_iter().filter_map(|curve| curve.into().0);
        edges.try_fold(Self(None), |area, (geometry, bounds)| {
            check_closed(&geometry)?;
            Ok(area.union(Self(Some((geometry, bounds)))))
        })
    }

    /// The points in either area.
    ///
    /// ```
    /// use meanwhile_picture::{Area, Rect, Shape};
    ///
    /// let both = Area::from(Rect::new(0.0, 0.0, 2.0, 2.0)).union(Rect::new(1.0, 1.0, 3.0, 3.0));
    /// assert_eq!(both.to_path(0.01).area().abs(), 7.0);
    /// ```
    pub fn union(self, other: impl Into<Self>) -> Self {
        self.combine(OverlayRule::Union, other.into())
    }

    /// The points in both areas.
    ///
    /// ```
    /// use meanwhile_picture::{Area, Rect, Shape};
    ///
    /// let square = Area::from(Rect::new(0.0, 0.0, 2.0, 2.0));
    /// let corner = square.intersection(Rect::new(1.0, 1.0, 3.0, 3.0));
    /// assert_eq!(corner.to_path(0.01).area().abs(), 1.0);
    /// ```
    pub fn intersection(self, other: impl Into<Self>) -> Self {
        self.combine(OverlayRule::Intersect, other.into())
    }

    /// The points in this area and not in the other.
    ///
    /// ```
    /// use meanwhile_picture::{Area, Rect, Shape};
    ///
    /// let square = Area::from(Rect::new(0.0, 0.0, 2.0, 2.0));
    /// let bitten = square.difference(Rect::new(1.0, 1.0, 3.0, 3.0));
    /// assert_eq!(bitten.to_path(0.01).area().abs(), 3.0);
    /// ```
    pub fn difference(self, other: impl Into<Self>) -> Self {
        self.combine(OverlayRule::Difference, other.into())
    }

    /// The points in exactly one of the two areas.
    ///
    /// ```
    /// use meanwhile_picture::{Area, Rect, Shape};
    ///
    /// let square = Area::from(Rect::new(0.0, 0.0, 2.0, 2.0));
    /// let either = square.symmetric_difference(Rect::new(1.0, 1.0, 3.0, 3.0));
    /// assert_eq!(either.to_path(0.01).area().abs(), 6.0);
    /// ```
    pub fn symmetric_difference(self, other: impl Into<Self>) -> Self {
        self.combine(OverlayRule::Xor, other.into())
    }

    /// The area transformed. Filling it afterwards leaves the brush as it is.
    ///
    /// ```
    /// use meanwhile_picture::{Area, Rect, Warp};
    ///
    /// let ribbon = Area::from(Rect::new(0.0, 0.0, 2.0, 80.0)).warp(Warp::wave(5.0, 40.0));
    /// assert!(ribbon.contains((6.0, 10.0)));
    /// ```
    pub fn warp(self, warp: impl Into<Warp>) -> Self {
        Self(self.0.map(|(geometry, bounds)| geometry.warped(bounds, warp.into(), Open::Close)))
    }

    /// Whether a point is in the area.
    pub fn contains(&self, point: impl Into<Point>) -> bool {
        let point = point.into();
        is_sound(point) && self.0.as_ref().is_some_and(|(geometry, _)| geometry.contains(point))
    }

    /// The edge as lines and Bézier curves within `tolerance` of it, to be filled by the non-zero
    /// rule. It can be stroked to outline the area.
    pub fn to_path(&self, tolerance: f64) -> BezPath {
        self.0.as_ref().map(|(geometry, _)| geometry.to_path(tolerance)).unwrap_or_default()
    }

    fn combine(self, rule: OverlayRule, other: Self) -> Self {
        let ((a, a_bounds), (b, b_bounds)) = match (self.0, other.0, rule) {
            (Some(a), Some(b), _) => (a, b),
            (_, _, OverlayRule::Intersect) | (None, _, OverlayRule::Difference) => {
                return Self(None);
            }
            (a, b, _) => return Self(a.or(b)),
        };
        let enclose = |a, b| match rule {
            OverlayRule::Intersect => intersection(a, b),
            OverlayRule::Difference => Some(a),
            _ => Some(union(a, b)),
        };
        let Some(bounds) = enclose(a_bounds, b_bounds) else { return Self(None) };
        let extent = enclose(a.extent(), b.extent()).unwrap_or_else(|| a.extent());
        let mut parts = match &a {
            Geometry::Recipe(recipe)
                if matches!(recipe.rule, Rule::Combine(same) if same == rule)
                    && recipe.parts.len() < MAX_OPERANDS =>
            {
                recipe.parts.clone()
            }
            _ => vec![a],
        };
        parts.push(b);
        Self(Some((Recipe::geometry(Rule::Combine(rule), parts, extent), bounds)))
    }
}

fn check_closed(geometry: &Geometry) -> Result<(), OpenCurveError> {
    let size = geometry.extent().size().max_side();
    subpaths(&geometry.to_path(size)).try_for_each(|subpath| {
        match (subpath.first(), subpath.last().and_then(PathEl::end_point)) {
            (Some(&PathEl::MoveTo(start)), Some(end))
                if start.distance(end) > size * COINCIDENT =>
            {
                Err(OpenCurveError { start, end })
            }
            _ => Ok(()),
        }
    })
}

impl<S: Shape> From<S> for Area {
    /// The inside by the non-zero winding rule. As in kurbo, an open path is closed with a line.
    #[inline]
    fn from(shape: S) -> Self {
        Self(Geometry::new(shape))
    }
}

impl fmt::Debug for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = self.0.as_ref().map(|(_, bounds)| bounds);
        f.debug_struct("Area").field("bounds", &bounds).finish_non_exhaustive()
    }
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for OpenCurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
