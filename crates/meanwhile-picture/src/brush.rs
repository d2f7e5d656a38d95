//! What shapes are painted with.

use std::sync::Arc;

use peniko::color::{AlphaColor, ColorSpace};
use peniko::{Color, Extend, Gradient, ImageBrush};

use crate::Image;
use crate::gradient::PlacedGradient;

/// What a shape is painted with: a [`Color`], a [`Gradient`] or an [`Image`].
///
/// Pass any of the three where a brush is wanted. Gradients and images lie in the coordinates of
/// the shape that they paint, and an image repeats in both directions unless it is drawn at less
/// than about 1/200 of its size.
///
/// Colour components are clamped to the range 0 to 1, with NaN as 0. A gradient's stops are put in
/// order. A gradient that has no stops, no extent or a number out of range is transparent.
///
/// # Examples
///
/// ```
/// use meanwhile_picture::{Gradient, Picture, Rect, colors};
///
/// let stops = [colors::NAVY, colors::CORAL];
/// let dusk = Gradient::new_linear((0.0, 0.0), (0.0, 600.0)).with_stops(stops);
/// let sky = Picture::fill(Rect::new(0.0, 0.0, 800.0, 600.0), dusk);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Brush(pub(crate) Texture);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Texture {
    Color(Color),
    Gradient(Arc<PlacedGradient>),
    Image(Arc<ImageBrush>),
}

#[inline]
pub(crate) fn displayable(color: Color) -> Color {
    Color::new(color.components.map(unit))
}

/// Clamps to the range 0 to 1, with NaN as 0.
#[inline]
pub(crate) fn unit(number: f32) -> f32 {
    let positive = if number > 0.0 { number } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

impl<Space: ColorSpace> From<AlphaColor<Space>> for Brush {
    #[inline]
    fn from(color: AlphaColor<Space>) -> Self {
        Self(Texture::Color(displayable(color.convert())))
    }
}

impl From<Gradient> for Brush {
    fn from(gradient: Gradient) -> Self {
        let texture = PlacedGradient::new(gradient).map(Arc::new).map(Texture::Gradient);
        Self(texture.unwrap_or(Texture::Color(Color::TRANSPARENT)))
    }
}

impl From<Image> for Brush {
    fn from(image: Image) -> Self {
        Self(Texture::Image(Arc::new(image.0.with_extend(Extend::Repeat))))
    }
}
