//! What a picture is drawn onto.

use meanwhile_picture::canvas::MAX_SIDE;
use meanwhile_picture::internal::displayable;
use meanwhile_picture::{Affine, Color};

use crate::{PixelRect, RenderError};

/// The size, scale factor and background that a picture is drawn at.
///
/// The picture's origin is at the top left corner.
///
/// An 800×600 window on a display with two pixels to the unit:
///
/// ```
/// use meanwhile_picture::{Point, colors};
/// use meanwhile_render::Viewport;
///
/// let viewport = Viewport::new(1600, 1200).scale_factor(2.0).background(colors::BLACK);
/// assert_eq!(viewport.transform() * Point::new(800.0, 600.0), Point::new(1600.0, 1200.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Viewport {
    pub(crate) width: u32,
    pub(crate) height: u32,
    scale_factor: f64,
    pub(crate) background: Color,
}

impl Viewport {
    /// A size in physical pixels, with scale factor 1 and a white background.
    ///
    /// A side may be zero. One longer than 16,384 is an error when drawn.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height, scale_factor: 1.0, background: Color::WHITE }
    }

    /// Sets how many physical pixels one unit of the picture covers. The size stays as it is.
    pub const fn scale_factor(self, scale_factor: f64) -> Self {
        Self { scale_factor, ..self }
    }

    /// Sets the colour behind the picture, which may be transparent.
    pub fn background(self, color: Color) -> Self {
        Self { background: displayable(color), ..self }
    }

    /// The width in physical pixels.
    pub const fn width(&self) -> u32 {
        self.width
    }

    /// The height in physical pixels.
    pub const fn height(&self) -> u32 {
        self.height
    }

    /// Whether it can be drawn, on the CPU at least. A GPU may have a lower limit.
    ///
    /// # Errors
    ///
    /// If a side is longer than 16,384, or the scale factor is not positive and finite.
    pub fn check(&self) -> Result<(), RenderError> {
        self.check_within(MAX_SIDE)
    }

    pub(crate) fn check_within(&self, max_side: u32) -> Result<(), RenderError> {
        let Self { width, height, scale_factor, .. } = *self;
        let max_side = max_side.min(MAX_SIDE);
        if width.max(height) > max_side {
            Err(RenderError::TooLarge { width, height, max_side })
        } else if !(scale_factor > 0.0 && scale_factor.is_finite()) {
            Err(RenderError::ScaleFactor(scale_factor))
        } else {
            Ok(())
        }
    }

    /// Takes a picture's coordinates to physical pixels.
    pub fn transform(&self) -> Affine {
        Affine::scale(self.scale_factor)
    }

    /// The rectangle of all its pixels.
    pub fn rect(&self) -> PixelRect {
        PixelRect { x: 0, y: 0, width: self.width, height: self.height }
    }
}
