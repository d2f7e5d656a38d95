//! What shapes are painted with.

use std::sync::Arc;

use kurbo::Point;
use peniko::color::{AlphaColor, ColorSpace};
use peniko::{Color, Extend, Gradient};

use crate::gradient::PlacedGradient;
use crate::shader::{Shader, pixel};
use crate::{Image, Warp};

/// What a shape is painted with: a [`Color`], a [`Gradient`], an [`Image`] or a
/// [function](Self::from_fn).
///
/// Pass any of the first three where a brush is wanted. Gradients and images lie in the coordinates of
/// the shape that they paint, and an image repeats in both directions.
///
/// Colour components are clamped to the range 0 to 1, with NaN as 0. A gradient's stops are put in
/// order. A gradient that has no stops, no extent or a number out of range is transparent.
///
/// ```
/// use meanwhile_picture::{Gradient, Picture, Rect, colors};
///
/// let stops = [colors::NAVY, colors::CORAL];
/// let dusk = Gradient::new_linear((0.0, 0.0), (0.0, 600.0)).with_stops(stops);
/// let sky = Picture::fill(Rect::new(0.0, 0.0, 800.0, 600.0), dusk);
/// assert!(sky.to_svg(sky.bounds(), 1.0)?.contains("<linearGradient"));
/// # Ok::<(), meanwhile_picture::SvgSizeError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Brush(pub(crate) Texture);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Texture {
    Color(Color),
    Gradient(Arc<PlacedGradient>),
    Image(Arc<Image>),
    Function(Shader),
}

impl Brush {
    /// The colour that a function gives for each point.
    ///
    /// It is called once for each pixel in view that the shape covers or nearly touches, on all
    /// cores, and must give the same colour for the same point. Keep the brush: a new one counts
    /// as a change, and is drawn again.
    ///
    /// ```
    /// use meanwhile_picture::{Affine, Brush, Circle, Picture, colors};
    ///
    /// let glow = Brush::from_fn(|p| {
    ///     colors::RED.lerp_rect(colors::BLACK, p.to_vec2().length_squared() as f32)
    /// });
    /// let ember = || Picture::fill(Circle::new((0.0, 0.0), 1.0), glow.clone()).scale(100.0);
    /// assert_eq!(ember().differences(&ember(), Affine::IDENTITY).count(), 0);
    /// ```
    pub fn from_fn(color_at: impl Fn(Point) -> Color + Send + Sync + 'static) -> Self {
        Self(Texture::Function(Shader::new(move |point| pixel(color_at(point)))))
    }

    /// The brush transformed, apart from any shape. It is then drawn as a function is.
    ///
    /// ```
    /// use meanwhile_picture::{Brush, Gradient, Picture, Rect, Warp, colors};
    ///
    /// let sea = Gradient::new_linear((0.0, 0.0), (90.0, 0.0)).with_stops([colors::NAVY, colors::AQUA]);
    /// let rough = Brush::from(sea).warp(Warp::wave(5.0, 20.0));
    /// let picture = Picture::fill(Rect::new(0.0, 0.0, 90.0, 90.0), rough);
    /// assert!(picture.to_svg(picture.bounds(), 1.0)?.contains("<image"));
    /// # Ok::<(), meanwhile_picture::SvgSizeError>(())
    /// ```
    #[must_use]
    pub fn warp(self, warp: impl Into<Warp>) -> Self {
        if let Texture::Color(_) = self.0 {
            return self;
        }
        Self(Texture::Function(self.0.shader().warp(warp.into())))
    }
}

/// Clamps each component to the range 0 to 1, with NaN as 0.
#[inline]
pub fn displayable(color: Color) -> Color {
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
        let sampler = image.sampler.with_extend(Extend::Repeat);
        Self(Texture::Image(Arc::new(Image { sampler, ..image })))
    }
}
