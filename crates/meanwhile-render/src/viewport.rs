//! What a picture is drawn onto.

use meanwhile_picture::canvas::MAX_SIDE;
use meanwhile_picture::{Affine, Color};

use crate::{Error, PixelRect};

/// The size, scale factor and background that a picture is drawn at.
///
/// The picture's origin is at the top left corner.
///
/// # Examples
///
/// An 800×600 window on a display with two pixels to the unit:
///
/// ```
/// use meanwhile_picture::colors;
/// use meanwhile_render::Viewport;
///
/// let viewport = Viewport::new(1600, 1200).scale_factor(2.0).background(colors::BLACK);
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
        let unit = |component: f32| if component > 0.0 { component.min(1.0) } else { 0.0 };
        Self { background: Color::new(color.components.map(unit)), ..self }
    }

    /// The width in physical pixels.
    pub const fn width(&self) -> u32 {
        self.width
    }

    /// The height in physical pixels.
    pub const fn height(&self) -> u32 {
        self.height
    }

    pub(crate) fn check(&self, max_side: u32) -> Result<(), Error> {
        let Self { width, height, scale_factor, .. } = *self;
        let max_side = max_side.min(MAX_SIDE);
        if width.max(height) > max_side {
            Err(Error::TooLarge { width, height, max_side })
        } else if !(scale_factor > 0.0 && scale_factor.is_finite()) {
            Err(Error::ScaleFactor(scale_factor))
        } else {
            Ok(())
        }
    }

    pub(crate) fn transform(&self) -> Affine {
        Affine::scale(self.scale_factor)
    }

    pub(crate) fn rect(&self) -> PixelRect {
        PixelRect { x: 0, y: 0, width: self.width, height: self.height }
    }
}
