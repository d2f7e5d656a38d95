//! Laying the x axis along a curve, and finding the way back.

use kurbo::{Line, ParamCurveNearest, Point, Rect, Vec2};

use super::root::root;
use crate::Curve;
use crate::plane::{nearest_in, union};
use crate::track::{Knot, Track};

pub(super) struct Sweep {
    track: Track,
    /// Encloses each run of `RUN` chords between knots.
    runs: Vec<Rect>,
}

const RUN: usize = 16;

impl Sweep {
    /// `None` if the curve has no length.
    pub(super) fn new(curve: &Curve) -> Option<Self> {
        let track = Track::new(curve).filter(|track| track.length() > 0.0)?;
        let starts = (0..track.knots.len() - 1).step_by(RUN);
        let runs = starts.filter_map(|start| {
            let knots = track.knots[start..].iter().take(RUN + 1);
            knots.map(|knot| Rect::from_points(knot.point, knot.point)).reduce(union)
        });
        Some(Self { runs: runs.collect(), track })
    }

    pub(super) fn forward(&self, Point { x, y }: Point) -> Point {
        let along = x.clamp(0.0, self.track.length());
        let (point, direction) = self.track.heading(self.track.parameter_at(along));
        point + direction * (x - along) + direction.turn_90() * y
    }

    pub(super) fn backward(&self, point: Point) -> Point {
        let knots = &self.track.knots;
        let offset = |parameter| {
            let (on_curve, direction) = self.track.heading(parameter);
            Vec2::new(direction.dot(point - on_curve), direction.cross(point - on_curve))
        };
        let ahead = |index: usize| (knots[index].parameter, offset(knots[index].parameter).x);

        // The foot of the perpendicular is on the nearest chord's part of the curve, or close by.
        let chord = self.nearest_chord(point);
        let (mut low, mut high) = (chord, chord + 1);
        let (mut before, mut after) = (ahead(low), ahead(high));
        while before.1 < 0.0 && low > chord.saturating_sub(RUN) {
            low -= 1;
            (before, after) = (ahead(low), before);
        }
        while after.1 > 0.0 && before.1 >= 0.0 && high < (chord + RUN).min(knots.len() - 1) {
            high += 1;
            (before, after) = (after, ahead(high));
        }
        let parameter = match (before, after) {
            ((parameter, ..=0.0), _) | (_, (parameter, 0.0..)) => parameter,
            _ => root(|at| offset(at).x, before, after, self.track.length() * 1e-12),
        };
        Point::new(self.track.distance_at(parameter), 0.0) + offset(parameter)
    }

    fn nearest_chord(&self, point: Point) -> usize {
        let gap = |run: &Rect| nearest_in(*run, point).distance_squared(point);
        let search = |run: usize, mut best: (f64, usize)| {
            let chords = self.track.knots.windows(2).enumerate().skip(run * RUN).take(RUN);
            for (index, ends) in chords {
                let gap = Line::new(ends[0].point, ends[1].point).nearest(point, 0.0).distance_sq;
                if gap < best.0 {
                    best = (gap, index);
                }
            }
            best
        };
        // Starting with the likeliest run rules out nearly all the others.
        let gaps = self.runs.iter().map(gap).enumerate();
        let likeliest = gaps.clone().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(run, _)| run);
        let start = search(likeliest, (f64::INFINITY, 0));
        let narrow = |best: (f64, usize), (run, gap)| {
            if gap < best.0 && run != likeliest { search(run, best) } else { best }
        };
        gaps.fold(start, narrow).1
    }

    pub(super) fn bounds(&self, rect: Rect) -> Rect {
        let run_at = |x: f64| {
            let passed = self.track.knots.partition_point(|knot: &Knot| knot.distance <= x);
            (passed.saturating_sub(1) / RUN).min(self.runs.len() - 1)
        };
        let runs = &self.runs[run_at(rect.x0)..=run_at(rect.x1)];
        let overhang = (-rect.x0).max(rect.x1 - self.track.length()).max(0.0);
        let reach = overhang + rect.y0.abs().max(rect.y1.abs()) + 2.0 * self.track.tolerance;
        runs.iter().copied().fold(runs[0], union).inflate(reach, reach)
    }
}
