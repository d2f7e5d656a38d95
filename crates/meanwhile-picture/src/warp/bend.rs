//! One step of a warp that is not affine.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect};

use super::sweep::Sweep;
use super::{Lens, Link, Straight, Warp};
use crate::plane::{cut_to_plane, in_range, union};

/// A map, or its inverse. Both directions give a point in the plane for every point in it.
#[derive(Clone, PartialEq)]
pub(crate) struct Bend {
    map: Map,
    is_inverted: bool,
}

#[derive(Clone)]
pub(super) enum Map {
    Lens(Arc<Lens>),
    Wave { amplitude: f64, frequency: f64 },
    Sweep(Arc<Sweep>),
    Custom(Arc<Custom>),
}

type Function<T> = Box<dyn Fn(T) -> T + Send + Sync>;

pub(super) struct Custom {
    pub(super) forward: Function<Point>,
    pub(super) inverse: Function<Point>,
    pub(super) bounds: Option<Function<Rect>>,
}

/// A measured stretch above this is taken for a jump, which no precision would smooth.
const MAX_STRETCH: f64 = 1e6;

impl Custom {
    pub(super) fn into_warp(self) -> Warp {
        Bend::new(Map::Custom(Arc::new(self))).to_warp()
    }
}

impl Bend {
    pub(super) fn new(map: Map) -> Self {
        Self { map, is_inverted: false }
    }

    pub(crate) fn to_warp(&self) -> Warp {
        let link = Link { bend: self.clone(), then: Straight::default() };
        Warp { first: Straight::default(), rest: Some(Arc::new([link])) }
    }

    pub(crate) fn inverse(&self) -> Self {
        Self { map: self.map.clone(), is_inverted: !self.is_inverted }
    }

    #[inline]
    pub(crate) fn forward(&self, point: Point) -> Point {
        self.map.apply(point, self.is_inverted)
    }

    #[inline]
    pub(crate) fn backward(&self, point: Point) -> Point {
        self.map.apply(point, !self.is_inverted)
    }

    /// [`backward`](Self::backward) for each point, with less work for each.
    pub(super) fn all_backward(&self, points: &mut [Point]) {
        match &self.map {
            // A lens keeps points inside its footprint, so there is no range to check.
            Map::Lens(lens) if !self.is_inverted => {
                points.iter_mut().for_each(|point| *point = lens.apply(*point, true));
            }
            _ => points.iter_mut().for_each(|point| *point = self.backward(*point)),
        }
    }

    pub(crate) fn forward_bounds(&self, rect: Rect) -> Option<Rect> {
        self.map.bounds(rect, self.is_inverted)
    }

    pub(super) fn backward_bounds(&self, rect: Rect) -> Option<Rect> {
        self.map.bounds(rect, !self.is_inverted)
    }

    /// The same bend, which may save work by being this far off.
    pub(crate) fn within(&self, precision: f64) -> Self {
        match &self.map {
            Map::Lens(lens) if !self.is_inverted => {
                Self::new(Map::Lens(Arc::new(lens.within(precision))))
            }
            _ => self.clone(),
        }
    }

    /// A rectangle that is mapped onto itself, and outside which nothing moves.
    pub(crate) fn footprint(&self) -> Option<Rect> {
        let Map::Lens(lens) = &self.map else { return None };
        Some(lens.footprint())
    }

    pub(super) fn affine_over(&self, rect: Rect) -> Option<Affine> {
        let Map::Lens(lens) = &self.map else { return None };
        lens.affine_over(rect, self.is_inverted)
    }

    pub(super) fn stretch(&self, rect: Rect) -> f64 {
        match &self.map {
            Map::Lens(lens) if !self.is_inverted => lens.stretch(),
            Map::Wave { amplitude, frequency } => 1.0 + (amplitude * frequency).abs(),
            _ => {
                let step = rect.size().max_side() * 1e-5;
                let slopes = grid(rect).flat_map(|point| {
                    let at = self.forward(point);
                    [(step, 0.0), (0.0, step)]
                        .map(|by| self.forward(point + by).distance(at) / step)
                });
                2.0 * slopes.fold(1.0 / MAX_STRETCH, f64::max).min(MAX_STRETCH)
            }
        }
    }

    pub(super) fn rough_bounds(&self, rect: Rect) -> Rect {
        self.forward_bounds(rect).unwrap_or_else(|| {
            let dots = grid(rect).map(|point| self.forward(point));
            dots.map(|dot| Rect::from_points(dot, dot)).reduce(union).unwrap_or(rect)
        })
    }
}

fn grid(rect: Rect) -> impl Iterator<Item = Point> {
    const SHARES: [f64; 5] = [0.0, 0.23, 0.51, 0.79, 1.0];
    let at = move |x, y| rect.origin() + (x * rect.width(), y * rect.height());
    SHARES.into_iter().flat_map(move |x| SHARES.map(|y| at(x, y)))
}

impl Map {
    #[inline]
    fn apply(&self, point: Point, backwards: bool) -> Point {
        let moved = match (self, backwards) {
            (Self::Lens(lens), _) => lens.apply(point, backwards),
            (Self::Wave { amplitude, frequency }, _) => {
                let shift = amplitude * (frequency * point.y).sin();
                point + (if backwards { -shift } else { shift }, 0.0)
            }
            (Self::Sweep(sweep), false) => sweep.forward(point),
            (Self::Sweep(sweep), true) => sweep.backward(point),
            (Self::Custom(custom), false) => (custom.forward)(point),
            (Self::Custom(custom), true) => (custom.inverse)(point),
        };
        if in_range(moved.x) & in_range(moved.y) { moved } else { point }
    }

    fn bounds(&self, rect: Rect, backwards: bool) -> Option<Rect> {
        let bounds = match (self, backwards) {
            (Self::Lens(lens), _) => lens.bounds(rect, backwards),
            (Self::Wave { amplitude, frequency }, _) => {
                // No slope of a sine exceeds 1.
                let middle = (frequency * rect.center().y).sin();
                let swing = (frequency * rect.height() / 2.0).abs();
                let amplitude = if backwards { -amplitude } else { *amplitude };
                let [a, b] = [-swing, swing].map(|by| amplitude * (middle + by).clamp(-1.0, 1.0));
                Rect::new(rect.x0 + a.min(b), rect.y0, rect.x1 + a.max(b), rect.y1)
            }
            (Self::Sweep(sweep), false) => sweep.bounds(rect),
            (Self::Custom(custom), false) => custom.bounds.as_ref()?(rect),
            (Self::Sweep(_) | Self::Custom(_), true) => return None,
        };
        (!bounds.is_nan()).then(|| cut_to_plane(bounds))
    }
}

/// Functions are equal only if they are one and the same.
impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Lens(a), Self::Lens(b)) => a.is_same(b),
            (Self::Wave { amplitude: a, frequency: f }, Self::Wave { amplitude, frequency }) => {
                (a, f) == (amplitude, frequency)
            }
            (Self::Sweep(a), Self::Sweep(b)) => Arc::ptr_eq(a, b),
            (Self::Custom(a), Self::Custom(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
