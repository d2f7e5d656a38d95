//! What a subpicture inherits from the pictures around it.

use kurbo::{Affine, Rect, Vec2};

use crate::canvas::MAX_SIDE;
use crate::fit::Resolution;
use crate::plane::{encloses, intersection};

/// How far outside its bounds a shape can colour a pixel, in pixels.
pub(crate) const BLEED: f64 = 1.0;

/// Every pixel that can be drawn on.
pub(super) const STAGE: Rect = Rect::new(0.0, 0.0, MAX_SIDE as f64, MAX_SIDE as f64);

/// Up to this many pixels from the origin, `f32` places a point to within 1/256 of a pixel.
const ACCURATE_PIXELS: f64 = 32_768.0;

/// Beyond this factor either way, the fixed thresholds inside renderers begin to show.
const ACCURATE_SCALE: f64 = 4096.0;

/// How far a curve may stray from the shape that it stands for, in pixels.
pub(crate) const TOLERANCE: f64 = 0.1;

/// Each layer holds a buffer, and rounds all that is in it to eight bits once more.
const MAX_LAYERS: u8 = 32;

/// Fainter ink than this rounds to nothing.
const INVISIBLE: f32 = 1.0 / 1024.0;

#[derive(Clone, Copy)]
pub(super) struct View {
    /// From local coordinates to device pixels.
    pub(super) transform: Affine,
    /// Encloses `area` in local coordinates.
    pub(super) local_area: Rect,
    /// `TOLERANCE` in local units.
    pub(super) tolerance: f64,
    /// Opacity that no layer applies, and that each shape must apply for itself.
    pub(super) fade: f32,
    pub(super) layers: u8,
    /// Whether the transformation only scales and moves.
    pub(super) is_upright: bool,
    /// The device pixels that matter, with their bleed.
    pub(super) area: Rect,
    /// The device pixels in which curves must be accurate. Unlike `area`, it is the same however
    /// little is redrawn.
    pub(super) stage: Rect,
    /// Encloses the pixels of the stage that the clips leave. It too ignores what is redrawn.
    pub(super) unclipped: Rect,
    /// The local coordinates that a canvas can transform accurately. May be inside out.
    accurate: Rect,
    /// The opacity of all layers and `fade` together.
    opacity: f32,
}

impl View {
    pub(super) fn new(transform: Affine, area: Rect, stage: Rect) -> Option<Self> {
        let stage = intersection(stage, STAGE)?;
        let area = intersection(area, stage)?.inflate(BLEED, BLEED);
        let device = Self {
            transform: Affine::IDENTITY,
            local_area: area,
            tolerance: TOLERANCE,
            fade: 1.0,
            layers: 0,
            is_upright: true,
            area,
            stage,
            unclipped: stage,
            accurate: STAGE,
            opacity: 1.0,
        };
        device.transformed(transform)
    }

    /// `None` if the transformations together overflow or collapse.
    pub(super) fn transformed(&self, inner: Affine) -> Option<Self> {
        let transform = self.transform * inner;
        let inverse = transform.inverse();
        let [_, b, c, ..] = transform.as_coeffs();
        (inverse.is_finite() && transform.determinant().is_finite()).then(|| Self {
            transform,
            local_area: preimage(inverse, self.area),
            tolerance: TOLERANCE / scale(transform),
            is_upright: b == 0.0 && c == 0.0,
            accurate: accurate_part(transform),
            ..*self
        })
    }

    /// The transformation of the [inner view](Self::transformed), if that plainly exists and is
    /// accurate for these bounds. It is much cheaper than the whole view.
    #[inline]
    pub(super) fn accurate_transform(&self, inner: Affine, bounds: Rect) -> Option<Affine> {
        let transform = self.transform * inner;
        let is_invertible = transform.determinant().abs() > f64::EPSILON;
        (is_invertible && encloses(accurate_part(transform), bounds)).then_some(transform)
    }

    /// The same pixels, in the device's own coordinates.
    pub(super) fn device(&self) -> Self {
        let plain = Self { transform: Affine::IDENTITY, ..*self };
        plain.transformed(Affine::IDENTITY).unwrap_or(plain)
    }

    /// The view through a clip to these device pixels, for a view of the device.
    pub(super) fn staged(&self, pixels: Rect) -> Option<Self> {
        let area = intersection(self.area, pixels)?;
        Some(Self { area, local_area: area, stage: intersection(self.stage, pixels)?, ..*self })
    }

    /// What local geometry needs in order to be accurate on the stage.
    pub(super) fn resolution(&self) -> Resolution {
        let seen = preimage(self.transform.inverse(), self.stage.inflate(BLEED, BLEED));
        Resolution { tolerance: self.tolerance, seen }
    }

    /// `None` if nothing inside `bounds` matters.
    pub(super) fn confined(&self, bounds: Rect) -> Option<Self> {
        let area = intersection(self.area, self.pixels_under(bounds).inflate(BLEED, BLEED))?;
        let unclipped = self.unclipped.intersect(self.transform.transform_rect_bbox(bounds));
        Some(Self {
            area,
            local_area: preimage(self.transform.inverse(), area),
            unclipped,
            ..*self
        })
    }

    /// `None` if nothing would be left to see.
    pub(super) fn faded(&self, by: f32) -> Option<Self> {
        let opacity = self.opacity * by;
        (opacity >= INVISIBLE).then(|| match self.layers {
            MAX_LAYERS => Self { opacity, fade: self.fade * by, ..*self },
            layers => Self { opacity, layers: layers + 1, ..*self },
        })
    }

    /// Whether a canvas can be given geometry with these bounds as it is.
    #[inline]
    pub(super) fn is_accurate_for(&self, bounds: &Rect) -> bool {
        encloses(self.accurate, *bounds)
    }

    /// The whole pixels that matter and that something with these bounds can touch.
    pub(super) fn pixels_under(&self, bounds: Rect) -> Rect {
        let pixels = self.transform.transform_rect_bbox(bounds).inflate(BLEED, BLEED);
        intersection(pixels, self.area).map_or(Rect::ZERO, |pixels| pixels.expand())
    }
}

#[inline]
fn scale(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (a.abs() + c.abs()).max(b.abs() + d.abs())
}

#[inline]
fn accurate_part(transform: Affine) -> Rect {
    let (scale, Vec2 { x, y }) = (scale(transform), transform.translation());
    let is_moderate = (1.0 / ACCURATE_SCALE..=ACCURATE_SCALE).contains(&scale);
    let reach = if is_moderate { (ACCURATE_PIXELS - x.abs().max(y.abs())) / scale } else { -1.0 };
    Rect::new(-reach, -reach, reach, reach)
}

/// Encloses what `inverse` makes of `area`, allowing for the rounding of both directions.
fn preimage(inverse: Affine, area: Rect) -> Rect {
    let offset = inverse.translation();
    let rounding = 8.0 * f64::EPSILON * (offset.x.abs() + offset.y.abs());
    inverse.transform_rect_bbox(area).inflate(rounding, rounding)
}
