//! Following a function with straight lines, as closely as it will be seen.
//!
//! Lines rather than cubics, because a renderer would flatten cubics again and add an error of its
//! own, and because halving needs no derivative and is not upset by corners, cusps or jumps.

use std::sync::Arc;

use kurbo::{BezPath, ParamCurve, PathEl, PathSeg, Point, Rect};

use crate::Warp;
use crate::draw::{Open, cut, hull};
use crate::plane::{encloses, in_range, overlap};

/// A curve, for parameters from 0 to 1.
pub(crate) type Parametric = Arc<dyn Fn(f64) -> Point + Send + Sync>;

/// How closely geometry is needed, and where. Elsewhere it need only wind the same way.
#[derive(Clone, Copy)]
pub(crate) struct Resolution {
    pub(crate) tolerance: f64,
    pub(crate) seen: Rect,
}

/// A little off the middle, so that samples do not fall in step with a periodic function.
const SPLIT: f64 = 0.4871;

/// By now the parameter has run out of digits. A jump is bridged here.
const MAX_DEPTH: u8 = 46;

/// Down to this depth, what looks out of view is checked against the known bounds.
const DOUBTED_DEPTH: u8 = 8;

/// The most times that one function is halved.
const FUNCTION_BUDGET: usize = 1 << 17;

#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    point: Point,
}

struct Fitter<'a, F, O> {
    function: F,
    emit: O,
    resolution: Resolution,
    /// Whether a straight piece must also be run through evenly. A function can turn back along
    /// its own line, which a warped segment cannot.
    is_paced: bool,
    /// A longer piece could hide a feature between its samples.
    longest: f64,
    /// Whether what lies between two parameters is known to come near the view.
    may_show: &'a dyn Fn(f64, f64) -> bool,
    /// Halvings left. Noise would otherwise be followed for ever.
    budget: usize,
}

impl<F: Fn(f64) -> Point, O: FnMut(f64, Point)> Fitter<'_, F, O> {
    fn sample(&self, t: f64) -> Sample {
        Sample { t, point: (self.function)(t) }
    }

    fn between(&self, a: Sample, b: Sample) -> Sample {
        self.sample(a.t + (b.t - a.t) * SPLIT)
    }

    /// Emits the points after `a`, up to and with `b`.
    fn follow(&mut self, a: Sample, middle: Sample, b: Sample, depth: u8) {
        if depth < MAX_DEPTH && self.budget > 0 {
            let (early, late) = (self.between(a, middle), self.between(middle, b));
            if !self.is_settled([a, early, middle, late, b], depth) {
                self.budget -= 1;
                self.follow(a, early, middle, depth + 1);
                return self.follow(middle, late, b, depth + 1);
            }
        }
        if is_sound(b.point) {
            (self.emit)(b.t, b.point);
        }
    }

    fn is_settled(&self, samples: [Sample; 5], depth: u8) -> bool {
        let [a, inner @ .., b] = samples;
        if !samples.iter().all(|sample| is_sound(sample.point)) {
            return !samples.iter().any(|sample| is_sound(sample.point));
        }
        let chord = b.point - a.point;
        let span = chord.length_squared();
        let strays = inner.map(|Sample { t, point }| {
            let share = match self.is_paced || span == 0.0 {
                true => (t - a.t) / (b.t - a.t),
                false => (chord.dot(point - a.point) / span).clamp(0.0, 1.0),
            };
            point.distance_squared(a.point + chord * share)
        });
        let stray = strays.into_iter().fold(0.0, f64::max);
        let Resolution { tolerance, seen } = self.resolution;
        if stray <= tolerance * tolerance && span <= self.longest * self.longest {
            return true;
        }
        let margin = 2.0 * stray.sqrt() + span.sqrt() / 4.0;
        let near = Rect::from_points(a.point, b.point).inflate(margin, margin);
        !(overlap(near, seen) || depth < DOUBTED_DEPTH && (self.may_show)(a.t, b.t))
    }
}

pub(crate) fn is_sound(point: Point) -> bool {
    in_range(point.x) & in_range(point.y)
}

/// Emits points of a function in order, with their parameters, starting from `parts` even parts.
/// Those that are out of range are left out.
pub(crate) fn fit_function(
    function: &dyn Fn(f64) -> Point,
    parts: usize,
    resolution: Resolution,
    emit: impl FnMut(f64, Point),
) {
    /// A very short line at each end gives a cap or a join the true direction.
    const TIP: f64 = 1e-7;
    let (longest, may_show) = (f64::INFINITY, &|_, _| false);
    let mut fitter =
        Fitter { function, emit, resolution, is_paced: true, longest, may_show, budget: 0 };
    let mut from = fitter.sample(0.0);
    if is_sound(from.point) {
        (fitter.emit)(0.0, from.point);
    }
    let inner = (1..parts).map(|part| part as f64 / parts as f64);
    for t in [TIP].into_iter().chain(inner).chain([1.0 - TIP, 1.0]) {
        let to = fitter.sample(t);
        fitter.budget += FUNCTION_BUDGET / (parts + 2);
        fitter.follow(from, fitter.between(from, to), to, 0);
        from = to;
    }
}

/// Takes paths through a warp.
pub(crate) struct Projection<'a> {
    pub(crate) warp: &'a Warp,
    /// After the warp.
    pub(crate) resolution: Resolution,
    /// The longest line that may stand for a bent piece.
    pub(crate) longest: f64,
    /// Segments up to this long after the warp may stay single segments. That suits glyphs, whose
    /// curves a renderer flattens when they are not bent, too.
    pub(crate) short: f64,
    /// Halvings left. With none, each segment becomes one line.
    pub(crate) budget: usize,
}

impl Projection<'_> {
    pub(crate) fn path(&mut self, path: &BezPath, open: Open) -> BezPath {
        // A parameter has too few digits to find the view along an enormous segment.
        let source = self.warp.backward_bounds(self.resolution.seen);
        let is_enormous = |source: &Rect| {
            let margin = source.size().max_side() * 16.0;
            margin > 0.0 && !encloses(source.inflate(margin, margin), path.control_box())
        };
        let shortened = source.filter(is_enormous).map(|source| cut(path, source, open));

        let mut out = BezPath::with_capacity(2 * path.elements().len());
        for subpath in crate::geometry::subpaths(shortened.as_ref().unwrap_or(path)) {
            let [PathEl::MoveTo(start), ..] = *subpath else { continue };
            let mut at = self.warp.forward(start);
            out.move_to(at);
            let is_closed = open == Open::Close || subpath.last() == Some(&PathEl::ClosePath);
            let closing = is_closed.then_some(PathEl::ClosePath);
            for segment in kurbo::segments(subpath.iter().copied().chain(closing)) {
                at = self.segment(segment, at, &mut out);
            }
            out.extend(closing);
        }
        if out.is_finite() { out } else { BezPath::new() }
    }

    /// Returns where the segment ends.
    fn segment(&mut self, segment: PathSeg, start: Point, out: &mut BezPath) -> Point {
        let Self { warp, resolution, longest, budget, .. } = *self;
        let end = warp.forward(segment.end());
        if let Some(element) = self.whole(segment, start, end) {
            out.push(element);
            return end;
        }
        let may_show = &|from, to| {
            let bounds = warp.forward_bounds(hull(segment.subsegment(from..to)));
            bounds.is_some_and(|bounds| overlap(bounds, resolution.seen))
        };
        let function = |t| warp.forward(segment.eval(t));
        let emit = |_, point| out.line_to(point);
        let mut fitter =
            Fitter { function, emit, resolution, is_paced: false, longest, may_show, budget };
        let a = Sample { t: 0.0, point: start };
        let b = Sample { t: 1.0, point: end };
        fitter.follow(a, fitter.between(a, b), b, 0);
        self.budget = fitter.budget;
        end
    }

    /// One segment for a short one, if the warp is nearly affine across it.
    fn whole(&self, segment: PathSeg, start: Point, end: Point) -> Option<PathEl> {
        if start.distance_squared(end) >= self.short * self.short {
            return None;
        }
        let (chord, tolerance) = (end - start, self.resolution.tolerance);
        let bulge = || self.warp.forward(segment.eval(0.5)) - start.midpoint(end);
        match segment {
            PathSeg::Line(_) => {
                let is_straight = bulge().cross(chord).powi(2) < tolerance.powi(2) * chord.hypot2();
                is_straight.then_some(PathEl::LineTo(end))
            }
            // This control point puts the middle where it belongs. Under an affine map it would be
            // the image of the old one, and the curve's error is a small part of their distance.
            PathSeg::Quad(quad) => {
                let control = start.midpoint(end) + 2.0 * bulge();
                let gap = control.distance_squared(self.warp.forward(quad.p1));
                (gap <= (4.0 * tolerance).powi(2)).then_some(PathEl::QuadTo(control, end))
            }
            PathSeg::Cubic(_) => None,
        }
    }
}
