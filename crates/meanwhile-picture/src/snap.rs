//! Boxes and lines that keep to the device's pixels at a fractional scale factor.
//!
//! They are fitted as they are drawn, since only then is it known where they lie. No edge moves
//! outwards by more than [`BLEED`](crate::draw::BLEED), so their bounds hold for culling and damage.

use std::sync::Arc;

use kurbo::{Affine, Axis, Rect, Vec2};

use crate::geometry::Geometry;
use crate::{Area, Curve};

/// A rectangle to fill, stroke or clip with, which stays sharp at scale factors such as 1.25.
///
/// At a whole scale factor, and wherever it is scaled, turned or bent, it is the plain shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snapped {
    rect: Rect,
    /// Along x and y.
    fits: [Fit; 2],
    radius: Option<f64>,
    growth: f64,
}

/// What becomes of two opposite edges.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fit {
    /// They stay where they are.
    Free,
    /// Each goes to the nearest pixel, so neighbours stay joined.
    Edges,
    /// The right or bottom one does, and the other lies the same distance from it everywhere.
    Thickness,
}

impl Snapped {
    /// A box, each edge of which goes to the nearest pixel.
    pub fn area(rect: Rect) -> Self {
        Self { rect, fits: [Fit::Edges; 2], radius: None, growth: 0.0 }
    }

    /// A line along the rectangle's longer side, which is equally thick wherever it lies.
    pub fn line(rect: Rect) -> Self {
        let along = if rect.width() < rect.height() { Axis::Vertical } else { Axis::Horizontal };
        Self::along(along, rect, Fit::Edges)
    }

    /// Like a line, with ends that can move by less than a pixel.
    pub fn bar(along: Axis, rect: Rect) -> Self {
        Self::along(along, rect, Fit::Free)
    }

    fn along(axis: Axis, rect: Rect, ends: Fit) -> Self {
        let fits = match axis {
            Axis::Horizontal => [ends, Fit::Thickness],
            Axis::Vertical => [Fit::Thickness, ends],
        };
        Self { fits, ..Self::area(rect) }
    }

    /// With round corners, which have this radius after any growth.
    #[must_use]
    pub fn rounded(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// Larger on all sides, or smaller if `by` is negative. A stroke that is twice as wide as the
    /// growth covers whole pixels, from the edge of the rectangle on.
    #[must_use]
    pub fn grown(self, by: f64) -> Self {
        Self { growth: by, ..self }
    }

    fn shape(&self, rect: Rect, growth: f64) -> Option<(Geometry, Rect)> {
        match self.radius {
            Some(radius) => Geometry::new(rect.inset(growth).to_rounded_rect(radius)),
            None => Geometry::new(rect.inset(growth)),
        }
    }

    fn geometry(self) -> Option<(Geometry, Rect)> {
        let (plain, bounds) = self.shape(self.rect, self.growth)?;
        Some((Geometry::Snapped(Arc::new(SnappedGeometry { plain, snapped: self })), bounds))
    }
}

impl From<Snapped> for Area {
    fn from(snapped: Snapped) -> Self {
        Self(snapped.geometry())
    }
}

impl From<Snapped> for Curve {
    fn from(snapped: Snapped) -> Self {
        Self(snapped.geometry())
    }
}

#[derive(PartialEq)]
pub(crate) struct SnappedGeometry {
    /// What it is for all purposes but drawing on a [`PixelGrid`].
    pub(crate) plain: Geometry,
    snapped: Snapped,
}

/// The pixels of a device whose scale factor is fractional, as seen from some place in a picture.
#[derive(Clone, Copy)]
pub(crate) struct PixelGrid {
    scale: f64,
    /// Where the whole picture's origin lies, in device pixels.
    offset: Vec2,
    /// Where the local origin lies in the whole picture.
    origin: Vec2,
}

impl PixelGrid {
    /// For a picture that `transform` takes to the device. `None` if there is nothing to snap to.
    pub(crate) fn new(transform: Affine) -> Option<Self> {
        let scale = transform.as_coeffs()[0];
        let grid = Self { scale, offset: transform.translation(), origin: Vec2::ZERO };
        grid.within(transform).filter(|_| scale > 1.0 && scale.fract() != 0.0)
    }

    /// For a part that `transform` takes to the device, if that has only been moved.
    pub(crate) fn within(self, transform: Affine) -> Option<Self> {
        let [a, b, c, d, ..] = transform.as_coeffs();
        let is_moved = [a - self.scale, b, c, d - self.scale].iter().all(|it| it.abs() < 1e-9);
        let origin = (transform.translation() - self.offset) / self.scale;
        is_moved.then_some(Self { origin, ..self })
    }

    /// The shape on whole pixels, in local coordinates.
    pub(crate) fn fit(&self, geometry: &SnappedGeometry) -> Option<Geometry> {
        let Snapped { rect, fits, growth, .. } = geometry.snapped;
        let (x0, x1) = self.span(Axis::Horizontal, rect.x0, rect.x1, fits[0]);
        let (y0, y1) = self.span(Axis::Vertical, rect.y0, rect.y1, fits[1]);
        let growth = (self.thickness(2.0 * growth.abs()) / 2.0).copysign(growth);
        Some(geometry.snapped.shape(Rect::new(x0, y0, x1, y1), growth)?.0)
    }

    /// The nearest length that is a whole number of pixels.
    pub(crate) fn thickness(&self, length: f64) -> f64 {
        nearest(length * self.scale) / self.scale
    }

    fn span(&self, axis: Axis, start: f64, end: f64, fit: Fit) -> (f64, f64) {
        match fit {
            Fit::Free => (start, end),
            Fit::Edges => (self.edge(axis, start), self.edge(axis, end)),
            Fit::Thickness => {
                let snapped = self.edge(axis, end);
                (snapped - self.thickness(end - start), snapped)
            }
        }
    }

    /// Layout puts things on whole logical pixels. What lies between two of those is on the move,
    /// so it glides from the one resting place to the other and never jumps.
    fn edge(&self, axis: Axis, local: f64) -> f64 {
        let (origin, offset) = (self.origin.get_coord(axis), self.offset.get_coord(axis));
        let at_rest = |origin: f64| nearest(offset + self.scale * (origin + local));
        let (before, after) = (at_rest(origin.floor()), at_rest(origin.floor() + 1.0));
        let pixels = before + (after - before) * (origin - origin.floor());
        (pixels - offset) / self.scale - origin
    }
}

/// A half goes down, so that a hairline is one pixel thick at a scale factor of 1.5.
fn nearest(pixels: f64) -> f64 {
    (pixels - 0.5).ceil()
}
