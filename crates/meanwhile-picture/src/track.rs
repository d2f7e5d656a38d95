//! A curve that has been measured, so that it can be followed at an even pace.

use std::sync::Arc;

use kurbo::{BezPath, ParamCurve, PathSeg, Point, Vec2};

use crate::fit::{Parametric, Resolution, fit_function};
use crate::geometry::Geometry;
use crate::plane::PLANE;
use crate::recipe::Rule;
use crate::{Curve, Warp};

/// Knots only set the pace. Points come from the curve itself, and so are exact at any zoom.
pub(crate) struct Track {
    /// Piece `i` has the parameters from `i` to `i + 1`.
    pieces: Vec<Parametric>,
    /// Two or more, in order.
    pub(crate) knots: Vec<Knot>,
    /// How far the curve strays from the chords between knots.
    pub(crate) tolerance: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Knot {
    pub(crate) parameter: f64,
    pub(crate) distance: f64,
    pub(crate) point: Point,
}

/// Half the span of parameters over which a direction is measured, and a corner is turned.
const STEP: f64 = 1e-6;

impl Track {
    /// `None` if the curve is empty. Gaps in it are bridged by lines.
    pub(crate) fn new(curve: &Curve) -> Option<Self> {
        let (geometry, _) = curve.0.as_ref()?;
        let size = geometry.extent().size().max_side();
        let tolerance = size * 1e-5;
        let mut pieces: Vec<Parametric> = Vec::new();
        for piece in split(geometry, None, size * 1e-10) {
            if let Some(gap) = pieces.last().map(|last| kurbo::Line::new(last(1.0), piece(0.0)))
                && gap.length() > size * 1e-9
            {
                pieces.push(Arc::new(move |t| gap.eval(t)));
            }
            pieces.push(piece);
        }
        let mut knots: Vec<Knot> = Vec::new();
        let parts = (61 / pieces.len().max(1)).max(1);
        for (piece, index) in pieces.iter().zip(0u32..) {
            fit_function(&**piece, parts, Resolution { tolerance, seen: PLANE }, |t, point| {
                let distance = knots.last().map_or(0.0, |k| k.distance + k.point.distance(point));
                knots.push(Knot { parameter: f64::from(index) + t, distance, point });
            });
        }
        knots.dedup_by_key(|knot| knot.parameter);
        (knots.len() >= 2).then_some(Self { pieces, knots, tolerance })
    }

    pub(crate) fn length(&self) -> f64 {
        self.knots.last().map_or(0.0, |knot| knot.distance)
    }

    pub(crate) fn parameter_at(&self, distance: f64) -> f64 {
        self.interpolate(distance, |knot| knot.distance, |knot| knot.parameter)
    }

    pub(crate) fn distance_at(&self, parameter: f64) -> f64 {
        self.interpolate(parameter, |knot| knot.parameter, |knot| knot.distance)
    }

    fn interpolate(&self, at: f64, from: impl Fn(&Knot) -> f64, to: impl Fn(&Knot) -> f64) -> f64 {
        let next = self.knots.partition_point(|knot| from(knot) <= at);
        let next = next.clamp(1, self.knots.len() - 1);
        let (a, b) = (&self.knots[next - 1], &self.knots[next]);
        let span = from(b) - from(a);
        to(a) + if span > 0.0 { (to(b) - to(a)) * (at - from(a)) / span } else { 0.0 }
    }

    fn point(&self, parameter: f64) -> Point {
        let index = (parameter as usize).min(self.pieces.len() - 1);
        self.pieces[index]((parameter - index as f64).clamp(0.0, 1.0))
    }

    /// A point of the curve, and the unit vector along it there.
    pub(crate) fn heading(&self, parameter: f64) -> (Point, Vec2) {
        let chord = self.point(parameter + STEP) - self.point(parameter - STEP);
        let length = chord.length_squared().sqrt();
        (self.point(parameter), if length > 0.0 { chord / length } else { Vec2::new(1.0, 0.0) })
    }
}

/// `outer` is all the warps around `geometry` as one, so that the pieces never nest deeply.
fn split(geometry: &Geometry, outer: Option<&Warp>, tolerance: f64) -> Vec<Parametric> {
    let bend = |piece: Parametric| match outer.cloned() {
        Some(warp) => Arc::new(move |t| warp.forward(piece(t))),
        None => piece,
    };
    if let Geometry::Recipe(recipe) = geometry {
        let parts = |outer| recipe.with_parts(|part| split(part, outer, tolerance)).concat();
        match &recipe.rule {
            Rule::Function(function) => return vec![bend(Arc::clone(function))],
            Rule::Join => return parts(outer),
            Rule::Warp(warp, _) => {
                return parts(Some(&warp.then(outer.cloned().unwrap_or_default())));
            }
            Rule::Stroke(..) | Rule::Combine(_) => {}
        }
    }
    let function = |segment: PathSeg| bend(Arc::new(move |t| segment.eval(t)));
    let is_visible =
        |seg: &PathSeg| !matches!(seg, PathSeg::Line(line) if line.length() <= tolerance);
    let mut scratch = BezPath::new();
    geometry.path(tolerance, &mut scratch).segments().filter(is_visible).map(function).collect()
}
