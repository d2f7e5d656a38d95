//! Focus+context lenses, after Carpendale and Montagnese.

mod optics;
mod table;

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use kurbo::{Point, Vec2};

use self::table::Table;
use super::Warp;

/// A magnifying glass that hides nothing.
///
/// Its *focus* is magnified evenly, all outside its *rim* is untouched, and what is left is
/// squeezed into the ring between. Both radii are as seen, after magnification. Pass it to
/// [`Picture::warp`](crate::Picture::warp).
///
/// A lens changes nothing unless `0 <= focus < rim` and its numbers are finite.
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
    /// Stands for the profile while the lens is drawn, if it can to within `precision`.
    table: Option<Table>,
}

type Function<T> = Arc<dyn Fn(T) -> f64 + Send + Sync>;

const MAX_MAGNIFICATION: f64 = 1e4;

impl Lens {
    /// A round lens with these radii, which magnifies three times and has a linear profile.
    ///
    /// ```
    /// # use meanwhile_picture::{Lens, Point, Warp};
    /// let lens = Warp::from(Lens::new(Point::ZERO, 50.0, 90.0));
    /// assert_eq!([10.0, 95.0].map(|x| lens.forward((x, 0.0)).x), [30.0, 95.0]);
    /// ```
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
            table: None,
        }
    }

    /// The same lens somewhere else.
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
    ///
    /// ```
    /// # use meanwhile_picture::{Lens, Point, Warp};
    /// let strong = Lens::new(Point::ZERO, 50.0, 90.0).magnification(8.0);
    /// assert_eq!(Warp::from(strong).forward((5.0, 0.0)), Point::new(40.0, 0.0));
    /// ```
    pub fn magnification(self, times: f64) -> Self {
        Self { magnification: times.clamp(1.0, MAX_MAGNIFICATION), ..self }
    }

    /// Sets how distance from the centre is measured, and with it the shape of the lens.
    ///
    /// Take one from [`norm`](crate::norm), or any other norm: a function that doubles when the
    /// offset does, is the same for opposite offsets, and gives a convex shape. With one that is
    /// not positive in every direction, the lens changes nothing.
    ///
    /// ```
    /// use meanwhile_picture::{Lens, Point, Warp};
    ///
    /// let wide = Lens::new(Point::ZERO, 50.0, 90.0).norm(|v| (v.x / 2.0).hypot(v.y));
    /// assert_eq!(Warp::from(&wide).forward((30.0, 0.0)), Point::new(90.0, 0.0));
    /// assert!(Warp::from(&wide).forward((0.0, 30.0)).y < 90.0);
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
    /// ```
    /// use meanwhile_picture::{Lens, Point, Warp};
    ///
    /// let steep = Lens::new(Point::ZERO, 50.0, 90.0).profile(|z| z.powi(3));
    /// // Half-way across the ring, the magnification has fallen by an eighth of the way from 3 to 1.
    /// assert!((Warp::from(steep).backward((70.0, 0.0)).x - 70.0 / 2.75).abs() < 1e-9);
    /// ```
    pub fn profile(self, profile: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { profile: Some(Arc::new(profile)), ..self }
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
