//! Regions: the shapes in a picture that receive input.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use kurbo::{Affine, Point};

use crate::Warp;

/// The identity of a region, unique in the process.
///
/// It outlives any one picture: give each new form of a thing the same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegionId(u64);

impl RegionId {
    /// An id that differs from all others.
    #[expect(
        clippy::new_without_default,
        reason = "a default that never equals itself would mislead"
    )]
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A region found by [`Picture::hit`](crate::Picture::hit).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// Which region it is.
    pub region: RegionId,
    /// The point, in the coordinates of the region's shape.
    pub point: Point,
    /// The way into those coordinates, through the placement of the region that was hit.
    pub mapping: Mapping,
}

/// Takes points from the coordinates of a whole picture to those of one region in it.
///
/// Keep it to follow a drag through the view where it began. The default changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    /// From the coordinates below the innermost warp, if there is one, to those of the picture.
    warp: Option<Arc<Warp>>,
    /// From there to the region.
    affine: Affine,
}

impl Mapping {
    /// The point in the region's coordinates, whether or not it is inside the region or its clips.
    pub fn to_local(&self, point: impl Into<Point>) -> Point {
        let point = point.into();
        self.affine * self.warp.as_ref().map_or(point, |warp| warp.backward(point))
    }

    pub(crate) fn under_transform(&self, transform: Affine) -> Self {
        Self { warp: self.warp.clone(), affine: transform.inverse() * self.affine }
    }

    pub(crate) fn under_warp(&self, inner: &Warp) -> Self {
        let placed = inner.then(self.affine.inverse());
        let warp = self.warp.as_ref().map_or(placed.clone(), |outer| placed.then(&**outer));
        Self { warp: Some(Arc::new(warp)), affine: Affine::IDENTITY }
    }
}
