//! Curves of any form.

use std::fmt;
use std::sync::Arc;

use kurbo::{BezPath, Point, Rect, Shape};

use crate::analysis::Analysis;
use crate::draw::Open;
use crate::fit::{Parametric, is_sound};
use crate::geometry::Geometry;
use crate::node::Kind;
use crate::plane::{PLANE, cut_to_plane, union};
use crate::recipe::{Recipe, Rule, join};
use crate::track::Track;
use crate::{Area, Picture, StrokeStyle, Warp};

/// A path with no width: a function of one parameter, any kurbo [`Shape`], or several joined.
///
/// It stays a function until it is drawn, and is then followed as closely as the zoom demands.
/// [Stroke](Picture::stroke) it to see it. A clone costs one reference count.
///
/// ```
/// use meanwhile_picture::{Curve, Picture, Vec2, colors};
///
/// let spiral = Curve::new(|t| (Vec2::from_angle(20.0 * t) * 100.0 * t).to_point());
/// assert_eq!(spiral.length().round(), 1010.0);
/// let picture = Picture::stroke(spiral, 2.0, colors::BLACK);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Curve(pub(crate) Option<(Geometry, Rect)>);

impl Curve {
    /// The points that a continuous function gives for parameters from 0 to 1.
    ///
    /// Nothing is known of where it goes, so its picture's bounds are the whole plane. Prefer
    /// [`bounded`](Self::bounded) if there are many, or if it changes from frame to frame.
    ///
    /// A jump, or a stretch of NaN or infinite points, is bridged by a straight line. The function
    /// is sampled at about 250 parameters and then wherever it bends, so a spike that is narrower
    /// than that may be missed. It becomes at most 132,000 lines.
    ///
    /// ```
    /// # use meanwhile_picture::{Curve, Vec2};
    /// let half_circle = Curve::new(|t| Vec2::from_angle(t * std::f64::consts::PI).to_point());
    /// assert!((half_circle.length() - 3.1416).abs() < 1e-3);
    /// ```
    pub fn new(function: impl Fn(f64) -> Point + Send + Sync + 'static) -> Self {
        Self::bounded(PLANE, function)
    }

    /// Like [`new`](Self::new), for a function that stays inside `bounds`.
    ///
    /// It is then skipped when out of view. Whatever leaves the bounds may be missing or stale.
    ///
    /// ```
    /// use meanwhile_picture::{Curve, Picture, Point, Rect, colors};
    ///
    /// let frame = Rect::new(0.0, -9.0, 90.0, 9.0);
    /// let sine = Curve::bounded(frame, |t| Point::new(90.0 * t, 9.0 * (20.0 * t).sin()));
    /// assert_eq!(Picture::stroke(sine, 2.0, colors::BLACK).bounds(), frame.inflate(1.0, 1.0));
    /// ```
    pub fn bounded(bounds: Rect, function: impl Fn(f64) -> Point + Send + Sync + 'static) -> Self {
        let function: Parametric = Arc::new(function);
        let points = (0..=61).map(|step| function(f64::from(step) / 61.0));
        let dots = points.filter(|&point| is_sound(point)).map(|dot| Rect::from_points(dot, dot));
        let Some(extent) = dots.reduce(union) else { return Self(None) };
        let bounds = if bounds.is_nan() { PLANE } else { cut_to_plane(bounds) };
        Self(Some((Recipe::geometry(Rule::Function(function), Vec::new(), extent), bounds)))
    }

    /// Curves one after another, with a straight line across each gap.
    ///
    /// ```
    /// use meanwhile_picture::{Curve, Line};
    ///
    /// let rails = [Line::new((0.0, 0.0), (9.0, 0.0)), Line::new((9.0, 2.0), (0.0, 2.0))];
    /// assert!((Curve::join(rails).length() - 20.0).abs() < 1e-9);
    /// ```
    pub fn join(curves: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let (parts, bounds): (Vec<_>, Vec<_>) =
            curves.into_iter().filter_map(|curve| curve.into().0).unzip();
        let Some(bounds) = bounds.into_iter().reduce(union) else { return Self(None) };
        let extent = parts.iter().map(Geometry::extent).reduce(union).unwrap_or(bounds);
        if parts.iter().all(Geometry::is_exact_path) {
            let paths = parts.iter().map(|part| part.to_path(0.0)).collect();
            return join(paths, extent.size().max_side()).into();
        }
        Self(Some((Recipe::geometry(Rule::Join, parts, extent), bounds)))
    }

    /// This curve and then another, as by [`join`](Self::join).
    ///
    /// ```
    /// use meanwhile_picture::{Area, Curve, Line, Point};
    ///
    /// let arch = Curve::new(|t| Point::new(t, t * (t - 1.0)));
    /// assert!(Area::inside([arch.then(Line::new((1.0, 0.0), (0.0, 0.0)))]).is_ok());
    /// ```
    pub fn then(self, next: impl Into<Self>) -> Self {
        Self::join([self, next.into()])
    }

    /// The curve transformed. Stroking it afterwards gives an even width.
    ///
    /// ```
    /// use meanwhile_picture::{Curve, Line, Warp};
    ///
    /// let string = Curve::from(Line::new((0.0, 0.0), (0.0, 80.0))).warp(Warp::wave(5.0, 40.0));
    /// assert!(string.length() > 90.0);
    /// ```
    pub fn warp(self, warp: impl Into<Warp>) -> Self {
        Self(self.0.map(|(geometry, bounds)| geometry.warped(bounds, warp.into(), Open::Leave)))
    }

    /// The area that a pen covers along the curve. The style is a width or a
    /// [`Stroke`](crate::Stroke).
    ///
    /// ```
    /// use meanwhile_picture::{Circle, Curve};
    ///
    /// let ring = Curve::from(Circle::new((0.0, 0.0), 10.0)).stroke(2.0);
    /// assert!(ring.contains((10.5, 0.0)) && !ring.contains((0.0, 0.0)));
    /// ```
    pub fn stroke(self, style: impl Into<StrokeStyle>) -> Area {
        Area(self.0.and_then(|(geometry, bounds)| {
            let style = style.into().settle(&geometry)?;
            let reach = crate::stroke::reach(&style, &geometry);
            let extent = cut_to_plane(geometry.extent().inflate(reach, reach));
            let recipe = Recipe::geometry(Rule::Stroke(style, reach), vec![geometry], extent);
            Some((recipe, cut_to_plane(bounds.inflate(reach, reach))))
        }))
    }

    /// A picture made from the curve's lines and Bézier curves, as they are at the resolution of
    /// drawing.
    ///
    /// `make` gets the whole curve, within a tenth of a pixel, and is called again when the zoom
    /// has halved or doubled. It must give the same picture for the same path. Regions in the
    /// picture are hit as they are at a scale of one. The bounds are the whole plane, unless you
    /// [clip](Picture::clip) it. Analyses more than 16 deep inside others are empty.
    ///
    /// ```
    /// use meanwhile_picture::{Circle, Curve, Picture, Point, Rect, colors};
    ///
    /// let parabola = Curve::new(|t| Point::new(100.0 * t, 100.0 * t * t));
    /// let beads = parabola.analyze(|path| {
    ///     let corners = path.iter().filter_map(|element| element.end_point());
    ///     corners.map(|at| Picture::fill(Circle::new(at, 0.5), colors::RED)).collect()
    /// });
    /// let count = |zoom| {
    ///     let svg = beads.to_svg(Rect::new(0.0, 0.0, 100.0, 100.0), zoom).unwrap();
    ///     svg.matches("<path").count()
    /// };
    /// assert!(count(100.0) > count(1.0));
    /// ```
    pub fn analyze(self, make: impl Fn(&BezPath) -> Picture + Send + Sync + 'static) -> Picture {
        let Some((geometry, _)) = self.0 else { return Picture::empty() };
        Picture::new(PLANE, Kind::Analysis(Box::new(Analysis::new(geometry, make))))
    }

    /// The curve as lines and Bézier curves, within `tolerance` of it.
    pub fn to_path(&self, tolerance: f64) -> BezPath {
        self.0.as_ref().map(|(geometry, _)| geometry.to_path(tolerance)).unwrap_or_default()
    }

    /// The distance along the curve, to about five digits. It is measured on each call.
    pub fn length(&self) -> f64 {
        Track::new(self).map_or(0.0, |track| track.length())
    }
}

impl<S: Shape> From<S> for Curve {
    #[inline]
    fn from(shape: S) -> Self {
        Self(Geometry::new(shape))
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = self.0.as_ref().map(|(_, bounds)| bounds);
        f.debug_struct("Curve").field("bounds", &bounds).finish_non_exhaustive()
    }
}
