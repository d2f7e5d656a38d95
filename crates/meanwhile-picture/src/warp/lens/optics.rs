//! Where a lens takes points and rectangles.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};

use super::Lens;
use super::table::Table;
use crate::plane::{overlap, rect_in_range, union};
use crate::warp::bend::{Bend, Map};
use crate::warp::root::root;
use crate::warp::{Warp, norm};

const RUNGS: u8 = 64;

impl Lens {
    #[inline]
    fn distance(&self, offset: Vec2) -> f64 {
        self.norm.as_ref().map_or_else(|| norm::round(offset), |norm| norm(offset))
    }

    /// The magnification of what is seen at a distance within the ring.
    #[inline]
    fn power(&self, seen: f64) -> f64 {
        let z = (seen - self.focus) / (self.rim - self.focus);
        // The ends are pinned, so that a profile that misses them still has a root between them.
        let profile = self.profile.as_ref().filter(|_| z > 0.0 && z < 1.0);
        let fallen = profile.map_or(z, |profile| profile(z));
        let fallen = if fallen > 0.0 { fallen.min(1.0) } else { 0.0 };
        self.magnification - (self.magnification - 1.0) * fallen
    }

    /// What an offset at this distance is multiplied by. It rises with distance backwards, and
    /// falls forwards.
    #[inline(always)]
    fn factor(&self, distance: f64, backwards: bool) -> f64 {
        let Self { focus, rim, magnification, .. } = *self;
        match (backwards, &self.table) {
            _ if distance >= rim => 1.0,
            (true, _) if distance <= focus => magnification.recip(),
            (true, Some(table)) => table.power_seen_at(distance).recip(),
            (true, None) => self.power(distance).recip(),
            (false, _) if distance * magnification <= focus => magnification,
            (false, Some(table)) => table.power_taken_from(distance),
            (false, None) => self.search(distance) / distance,
        }
    }

    /// Where in the ring a distance is seen.
    fn search(&self, distance: f64) -> f64 {
        let excess = |seen| seen - distance * self.power(seen);
        let next = self.rungs.partition_point(|&(seen, power)| seen < distance * power);
        let next = next.clamp(1, self.rungs.len() - 1);
        let [inner, outer] = [self.rungs[next - 1], self.rungs[next]]
            .map(|(seen, power)| (seen, seen - distance * power));
        root(excess, inner, outer, self.precision)
    }

    #[inline(always)]
    pub(crate) fn apply(&self, point: Point, backwards: bool) -> Point {
        let offset = point - self.center;
        let distance = self.distance(offset);
        if distance < self.rim {
            self.center + offset * self.factor(distance, backwards)
        } else {
            point
        }
    }

    pub(crate) fn within(&self, precision: f64) -> Self {
        // Distances are in the norm's own unit, which may be of any length.
        let unit = self.extent.x.max(self.extent.y);
        let precision = (precision / unit).max(self.precision);
        let table = Table::new(self.focus..self.rim, |seen| self.power(seen), precision);
        Self { precision, table, ..self.clone() }
    }

    pub(crate) fn footprint(&self) -> Rect {
        let Vec2 { x, y } = self.extent * self.rim;
        Rect::from_points(self.center, self.center).inflate(x, y)
    }

    /// No point of the rectangle is nearer than the first, or further than the second.
    fn distances(&self, rect: Rect) -> (f64, f64) {
        let Rect { x0, y0, x1, y1 } = rect - self.center.to_vec2();
        let furthest = |a: f64, b: Vec2| a.max(self.distance(b));
        let corners = [(x0, y0), (x1, y0), (x0, y1), (x1, y1)].map(Vec2::from);
        let nearest = if self.norm.is_none() {
            norm::round(Vec2::new(x0.max(-x1).max(0.0), y0.max(-y1).max(0.0)))
        } else {
            // By the triangle inequality.
            let half = rect.size().to_vec2() / 2.0;
            let radius = [half, Vec2::new(half.x, -half.y)].into_iter().fold(0.0, furthest);
            (self.distance(rect.center() - self.center) - radius).max(0.0)
        };
        (nearest, corners.into_iter().fold(0.0, furthest))
    }

    pub(crate) fn bounds(&self, rect: Rect, backwards: bool) -> Rect {
        let footprint = self.footprint();
        if !overlap(rect, footprint) {
            return rect;
        }
        let inside = rect.intersect(footprint);
        let (nearest, furthest) = self.distances(inside);
        let [a, b] = [nearest, furthest].map(|distance| {
            Affine::scale_about(self.factor(distance, backwards), self.center)
                .transform_rect_bbox(inside)
        });
        let moved = union(a, b).intersect(footprint);
        if inside == rect { moved } else { union(moved, rect) }
    }

    pub(crate) fn affine_over(&self, rect: Rect, backwards: bool) -> Option<Affine> {
        let (nearest, furthest) = self.distances(rect);
        if nearest >= self.rim || !overlap(rect, self.footprint()) {
            return Some(Affine::IDENTITY);
        }
        let seen = if backwards { furthest } else { furthest * self.magnification };
        (seen <= self.focus).then(|| Affine::scale_about(self.factor(0.0, backwards), self.center))
    }

    /// A ring that is not round shears as well as magnifies.
    pub(crate) fn stretch(&self) -> f64 {
        2.0 * self.magnification
    }
}

impl From<Lens> for Warp {
    fn from(mut lens: Lens) -> Self {
        let is_usable = (0.0..lens.rim).contains(&lens.focus)
            && lens.magnification > 1.0
            && rect_in_range(lens.footprint());
        if !is_usable {
            return Self::default();
        }
        let across =
            |rung| lens.focus + (lens.rim - lens.focus) * f64::from(rung) / f64::from(RUNGS);
        lens.rungs = (0..=RUNGS).map(across).map(|seen| (seen, lens.power(seen))).collect();
        Bend::new(Map::Lens(Arc::new(lens))).to_warp()
    }
}
