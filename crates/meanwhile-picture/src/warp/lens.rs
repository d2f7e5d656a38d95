//! Focus+context lenses, after Carpendale and Montagnese.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};

use super::bend::{Bend, Map};
use super::root::root;
use super::{Warp, norm};
use crate::plane::{overlap, rect_in_range, union};

/// A magnifying glass that hides nothing.
///
/// Its *focus* is magnified evenly, all outside its *rim* is untouched, and what is left is
/// squeezed into the ring between. Both radii are as seen, after magnification. Pass it to
/// [`Picture::warp`](crate::Picture::warp).
///
/// A lens changes nothing unless `0 <= focus < rim` and its numbers are finite.
///
/// # Examples
///
/// ```
/// use meanwhile_picture::{Lens, Picture, Point, Rect, RegionId, norm, profile};
///
/// let lens = Lens::new((400.0, 300.0), 100.0, 200.0).magnification(4.0);
/// let boxy = lens.norm(norm::squircle).profile(profile::quadratic);
///
/// let page = Picture::empty().region(RegionId::new(), Rect::new(0.0, 0.0, 800.0, 600.0));
/// assert_eq!(page.warp(boxy).hit((440.0, 300.0))[0].point, Point::new(410.0, 300.0));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Lens {
    center: Point,
    focus: f64,
    rim: f64,
    magnification: f64,
    /// Round if there is none.
    norm: Option<Function<Vec2>>,
    /// Linear if there is none.
    profile: Option<Function<f64>>,
    /// Half the size of a box around the offsets of norm 1.
    extent: Vec2,
    /// Distances across the ring as they are seen, each with its magnification. They give the
    /// search for a forward distance a close start. Empty until the lens becomes a warp.
    rungs: Vec<(f64, f64)>,
    /// How closely a forward distance is searched for.
    precision: f64,
}

type Function<T> = Arc<dyn Fn(T) -> f64 + Send + Sync>;

const RUNGS: u8 = 64;

const MAX_MAGNIFICATION: f64 = 1e4;

impl Lens {
    /// A round lens with these radii, which magnifies three times and has a linear profile.
    pub fn new(center: impl Into<Point>, focus: f64, rim: f64) -> Self {
        let (center, extent) = (center.into(), Vec2::new(1.0, 1.0));
        Self {
            center,
            focus,
            rim,
            magnification: 3.0,
            norm: None,
            profile: None,
            extent,
            rungs: Vec::new(),
            precision: rim * 1e-11,
        }
    }

    /// The same lens somewhere else.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Lens, Point, Warp};
    ///
    /// let moved = Warp::from(Lens::new(Point::ZERO, 50.0, 90.0).at((200.0, 0.0)));
    /// assert_eq!(moved.forward((210.0, 0.0)), Point::new(230.0, 0.0));
    /// ```
    pub fn at(&self, center: impl Into<Point>) -> Self {
        Self { center: center.into(), ..self.clone() }
    }

    /// Sets how many times the focus is magnified, clamped to the range 1 to 10,000.
    pub fn magnification(self, times: f64) -> Self {
        Self { magnification: times.clamp(1.0, MAX_MAGNIFICATION), ..self }
    }

    /// Sets how distance from the centre is measured, and with it the shape of the lens.
    ///
    /// Take one from [`norm`](crate::norm), or any other norm: a function that doubles when the
    /// offset does, is the same for opposite offsets, and gives a convex shape. With one that is
    /// not positive in every direction, the lens changes nothing.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Lens, Point};
    ///
    /// let wide = Lens::new(Point::ZERO, 50.0, 90.0).norm(|v| (v.x / 2.0).hypot(v.y));
    /// ```
    pub fn norm(self, norm: impl Fn(Vec2) -> f64 + Send + Sync + 'static) -> Self {
        const DIRECTIONS: u16 = 256;
        /// Covers a corner that falls between two directions.
        const MARGIN: f64 = 1.05;
        let mut extent = Vec2::ZERO;
        for step in 0..DIRECTIONS {
            let direction = Vec2::from_angle(TAU * f64::from(step) / f64::from(DIRECTIONS));
            let length = norm(direction);
            let edge = if length > 0.0 { direction / length } else { Vec2::splat(f64::INFINITY) };
            extent = Vec2::new(extent.x.max(edge.x.abs()), extent.y.max(edge.y.abs()));
        }
        Self { norm: Some(Arc::new(norm)), extent: extent * MARGIN, ..self }
    }

    /// Sets how the magnification falls off across the ring.
    ///
    /// Take one from [`profile`](crate::profile), or any other continuous function that rises from
    /// 0 at 0 (the focus) to 1 at 1 (the rim). No derivative is needed. Results are clamped to
    /// that range, and one that falls somewhere makes the ring fold over itself.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Lens, Point};
    ///
    /// let steep = Lens::new(Point::ZERO, 50.0, 90.0).profile(|z| z.powi(3));
    /// ```
    pub fn profile(self, profile: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { profile: Some(Arc::new(profile)), ..self }
    }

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
    #[inline]
    fn factor(&self, distance: f64, backwards: bool) -> f64 {
        let Self { focus, rim, magnification, .. } = *self;
        match backwards {
            _ if distance >= rim => 1.0,
            true if distance <= focus => magnification.recip(),
            true => self.power(distance).recip(),
            false if distance * magnification <= focus => magnification,
            false => {
                let excess = |seen| seen - distance * self.power(seen);
                let next = self.rungs.partition_point(|&(seen, power)| seen < distance * power);
                let next = next.clamp(1, self.rungs.len() - 1);
                let [inner, outer] = [self.rungs[next - 1], self.rungs[next]]
                    .map(|(seen, power)| (seen, seen - distance * power));
                root(excess, inner, outer, self.precision) / distance
            }
        }
    }

    #[inline]
    pub(super) fn apply(&self, point: Point, backwards: bool) -> Point {
        let offset = point - self.center;
        let distance = self.distance(offset);
        if distance < self.rim {
            self.center + offset * self.factor(distance, backwards)
        } else {
            point
        }
    }

    pub(super) fn within(&self, precision: f64) -> Self {
        Self { precision: precision.max(self.precision), ..self.clone() }
    }

    pub(super) fn footprint(&self) -> Rect {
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

    pub(super) fn bounds(&self, rect: Rect, backwards: bool) -> Rect {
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

    pub(super) fn affine_over(&self, rect: Rect, backwards: bool) -> Option<Affine> {
        let (nearest, furthest) = self.distances(rect);
        if nearest >= self.rim || !overlap(rect, self.footprint()) {
            return Some(Affine::IDENTITY);
        }
        let seen = if backwards { furthest } else { furthest * self.magnification };
        (seen <= self.focus).then(|| Affine::scale_about(self.factor(0.0, backwards), self.center))
    }

    /// A ring that is not round shears as well as magnifies.
    pub(super) fn stretch(&self) -> f64 {
        2.0 * self.magnification
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        fn address<T>(function: &Option<Function<T>>) -> Option<*const ()> {
            function.as_ref().map(|function| Arc::as_ptr(function).cast())
        }
        let key = |lens: &Self| {
            let functions = (address(&lens.norm), address(&lens.profile));
            (lens.center, lens.focus, lens.rim, lens.magnification, functions)
        };
        key(self) == key(other)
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

impl From<&Lens> for Warp {
    fn from(lens: &Lens) -> Self {
        lens.clone().into()
    }
}

impl fmt::Debug for Lens {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lens")
            .field("center", &self.center)
            .field("focus", &self.focus)
            .field("rim", &self.rim)
            .field("magnification", &self.magnification)
            .finish_non_exhaustive()
    }
}
