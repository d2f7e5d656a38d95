//! Transformations that need not be affine.

mod bend;
mod estimate;
mod lens;
pub mod norm;
pub mod profile;
mod root;
mod sweep;

use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect};

pub(crate) use self::bend::Bend;
use self::bend::{Custom, Map};
pub use self::lens::Lens;
use self::sweep::Sweep;
use crate::Curve;
use crate::plane::in_range;

/// Any transformation of the plane, as a function and its inverse.
///
/// Edges go through the function. Textures and input go through the inverse, so a
/// [warped](crate::Picture::warp) picture is still live. An [`Affine`] and a [`Lens`] convert to a
/// warp, and a clone costs one reference count.
///
/// ```
/// use meanwhile_picture::{Picture, Point, TextStyle, Warp};
///
/// let sag = |x: f64| x * x / 400.0;
/// let droop = Warp::new(
///     move |p| Point::new(p.x, p.y + sag(p.x)),
///     move |p| Point::new(p.x, p.y - sag(p.x)),
/// );
/// assert_eq!(droop.forward((200.0, 0.0)), Point::new(200.0, 100.0));
/// let tired = Picture::text("It has been a long day", TextStyle::new(20.0)).warp(droop);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Warp {
    first: Straight,
    rest: Option<Arc<[Link]>>,
}

/// An affine transformation and its inverse.
#[derive(Clone, Copy, Default)]
struct Straight {
    forth: Affine,
    back: Affine,
}

#[derive(Clone)]
struct Link {
    bend: Bend,
    then: Straight,
}

impl Straight {
    fn then(self, next: Self) -> Self {
        Self { forth: next.forth * self.forth, back: self.back * next.back }
    }

    fn inverse(self) -> Self {
        Self { forth: self.back, back: self.forth }
    }
}

impl Warp {
    /// A warp from a continuous function and its inverse.
    ///
    /// Nothing is known of where it takes things, so all of a picture under it counts as in view.
    /// Prefer [`bounded`](Self::bounded) for large pictures.
    ///
    /// A point for which a function gives NaN or infinity stays where it is. An edge crosses a
    /// jump in a straight line. If `inverse` is wrong, so are textures and input, but not edges.
    ///
    /// ```
    /// # use meanwhile_picture::{Point, Warp};
    /// let cubed = Warp::new(|p| Point::new(p.x.powi(3), p.y), |p| Point::new(p.x.cbrt(), p.y));
    /// assert_eq!(cubed.forward((2.0, 1.0)), Point::new(8.0, 1.0));
    /// assert_eq!(cubed.backward((8.0, 1.0)), Point::new(2.0, 1.0));
    /// ```
    pub fn new(
        forward: impl Fn(Point) -> Point + Send + Sync + 'static,
        inverse: impl Fn(Point) -> Point + Send + Sync + 'static,
    ) -> Self {
        Custom { forward: Box::new(forward), inverse: Box::new(inverse), bounds: None }.into_warp()
    }

    /// Like [`new`](Self::new), with a function that encloses where `forward` takes a rectangle.
    ///
    /// What is out of view is then skipped, and only what changed is redrawn. Whatever leaves its
    /// bounds may be missing or stale.
    ///
    /// ```
    /// use meanwhile_picture::{Picture, Rect, Warp, colors};
    ///
    /// let ripple = Warp::bounded(
    ///     |p| p + (0.0, p.x.sin()),
    ///     |p| p - (0.0, p.x.sin()),
    ///     |rect| rect.inflate(0.0, 1.0),
    /// );
    /// let band = Picture::fill(Rect::new(0.0, 0.0, 90.0, 9.0), colors::TEAL).warp(ripple);
    /// assert_eq!(band.bounds(), Rect::new(0.0, -1.0, 90.0, 10.0));
    /// ```
    pub fn bounded(
        forward: impl Fn(Point) -> Point + Send + Sync + 'static,
        inverse: impl Fn(Point) -> Point + Send + Sync + 'static,
        bounds: impl Fn(Rect) -> Rect + Send + Sync + 'static,
    ) -> Self {
        let (forward, inverse) = (Box::new(forward), Box::new(inverse));
        Custom { forward, inverse, bounds: Some(Box::new(bounds)) }.into_warp()
    }

    /// Moves each point sideways by `amplitude * sin(2π * y / wavelength)`.
    ///
    /// With a number out of range, or no wavelength, it changes nothing.
    ///
    /// ```
    /// use meanwhile_picture::{Point, Warp};
    ///
    /// assert_eq!(Warp::wave(5.0, 40.0).forward((0.0, 10.0)), Point::new(5.0, 10.0));
    /// ```
    pub fn wave(amplitude: f64, wavelength: f64) -> Self {
        let frequency = std::f64::consts::TAU / wavelength;
        if !(in_range(amplitude) && in_range(frequency)) {
            return Self::default();
        }
        Bend::new(Map::Wave { amplitude, frequency }).to_warp()
    }

    /// Lays the x axis along a curve: x becomes the distance along it, and y the distance to its
    /// right. Beyond its ends it goes straight on.
    ///
    /// The inverse finds the nearest point of the curve. So it is exact for x from 0 to the
    /// curve's [`length`](Curve::length), wherever no other part of the curve is nearer. A curve
    /// with no length changes nothing. Making a sweep measures the curve, so keep it.
    ///
    /// ```
    /// use meanwhile_picture::{Circle, Picture, TextStyle, Warp};
    ///
    /// let round = Warp::sweep(Circle::new((0.0, 0.0), 100.0));
    /// assert!(round.forward((157.08, 10.0)).distance((0.0, 90.0).into()) < 0.01);
    /// let seal = Picture::text("Round and round it goes", TextStyle::new(20.0)).warp(round);
    /// ```
    pub fn sweep(curve: impl Into<Curve>) -> Self {
        Sweep::new(&curve.into())
            .map_or_else(Self::default, |sweep| Bend::new(Map::Sweep(Arc::new(sweep))).to_warp())
    }

    /// This warp, and then another.
    ///
    /// ```
    /// use meanwhile_picture::{Affine, Point, Warp};
    ///
    /// let both = Warp::wave(5.0, 40.0).then(Affine::scale(2.0));
    /// assert_eq!(both.forward((0.0, 10.0)), Point::new(10.0, 20.0));
    /// ```
    pub fn then(&self, next: impl Into<Self>) -> Self {
        let next = next.into();
        let mut links = self.links().to_vec();
        let Some(last) = links.last_mut() else {
            return Self { first: self.first.then(next.first), rest: next.rest };
        };
        last.then = last.then.then(next.first);
        links.extend_from_slice(next.links());
        Self { first: self.first, rest: Some(links.into()) }
    }

    /// The warp that undoes this one.
    ///
    /// ```
    /// use meanwhile_picture::{Point, Warp};
    ///
    /// assert_eq!(Warp::wave(5.0, 40.0).inverse().forward((5.0, 10.0)), Point::new(0.0, 10.0));
    /// ```
    pub fn inverse(&self) -> Self {
        let mut straight = self.first.inverse();
        let mut links = Vec::new();
        for link in self.links() {
            links.push(Link { bend: link.bend.inverse(), then: straight });
            straight = link.then.inverse();
        }
        links.reverse();
        Self { first: straight, rest: (!links.is_empty()).then(|| links.into()) }
    }

    /// This warp, itself transformed: it does to transformed points what it did to the originals.
    ///
    /// ```
    /// use meanwhile_picture::{Affine, Point, Warp};
    ///
    /// let upright = Warp::wave(5.0, 40.0).warp(Affine::rotate(90f64.to_radians()));
    /// assert!(upright.forward((-10.0, 0.0)).distance(Point::new(-10.0, 5.0)) < 1e-9);
    /// ```
    pub fn warp(&self, by: impl Into<Self>) -> Self {
        let by = by.into();
        by.inverse().then(self).then(by)
    }

    /// Where a point goes.
    #[inline]
    pub fn forward(&self, point: impl Into<Point>) -> Point {
        let start = self.first.forth * point.into();
        self.links().iter().fold(start, |point, link| link.then.forth * link.bend.forward(point))
    }

    /// Where a point came from.
    #[inline]
    pub fn backward(&self, point: impl Into<Point>) -> Point {
        let undo = |point, link: &Link| link.bend.backward(link.then.back * point);
        self.first.back * self.links().iter().rfold(point.into(), undo)
    }

    /// [`backward`](Self::backward) for each point, with less work for each.
    pub(crate) fn all_backward(&self, points: &mut [Point]) {
        let transform = |points: &mut [Point], by: Affine| {
            if by != Affine::IDENTITY {
                points.iter_mut().for_each(|point| *point = by * *point);
            }
        };
        for link in self.links().iter().rev() {
            transform(points, link.then.back);
            link.bend.all_backward(points);
        }
        transform(points, self.first.back);
    }

    fn links(&self) -> &[Link] {
        self.rest.as_deref().unwrap_or_default()
    }

    /// The affine transformation that comes first, then each bend and the one after it.
    pub(crate) fn steps(&self) -> (Affine, impl Iterator<Item = (&Bend, Affine)>) {
        (self.first.forth, self.links().iter().map(|link| (&link.bend, link.then.forth)))
    }
}

impl From<Affine> for Warp {
    fn from(affine: Affine) -> Self {
        Self { first: Straight { forth: affine, back: affine.inverse() }, rest: None }
    }
}

impl From<&Self> for Warp {
    fn from(warp: &Self) -> Self {
        warp.clone()
    }
}

impl fmt::Debug for Warp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Warp").field("bends", &self.links().len()).finish_non_exhaustive()
    }
}
