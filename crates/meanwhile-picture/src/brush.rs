//! What shapes are painted with.

use std::sync::Arc;

use peniko::color::{AlphaColor, ColorSpace};
use peniko::{Color, Extend, Gradient, GradientKind, ImageBrush};

use crate::Image;
use crate::plane::in_range;

/// What a shape is painted with: a [`Color`], a [`Gradient`] or an [`Image`].
///
/// Pass any of the three where a brush is wanted. Gradients and images lie in the coordinates of
/// the shape that they paint, and an image repeats in both directions.
///
/// Colour components are clamped to the range 0 to 1, with NaN as 0. A gradient's stops are put in
/// order. A gradient that has no stops, no extent or a number out of range is transparent.
///
/// # Examples
///
/// ```
/// use meanwhile_picture::{Gradient, Picture, Rect, colors};
///
/// let dusk = Gradient::new_linear((0.0, 0.0), (0.0, 600.0)).with_stops([colors::NAVY, colors::CORAL]);
/// let sky = Picture::fill(Rect::new(0.0, 0.0, 800.0, 600.0), dusk);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Brush(pub(crate) Texture);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Texture {
    Color(Color),
    Gradient(Arc<Gradient>),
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
    fn from(mut gradient: Gradient) -> Self {
        let is_finite = |components: [f32; 4]| components.into_iter().all(f32::is_finite);
        if !has_extent(gradient.kind)
            || !gradient.stops.iter().all(|stop| is_finite(stop.color.components))
        {
            return Color::TRANSPARENT.into();
        }
        for stop in gradient.stops.iter_mut() {
            stop.offset = unit(stop.offset);
            stop.color.components[3] = unit(stop.color.components[3]);
        }
        gradient.stops.sort_by(|a, b| a.offset.total_cmp(&b.offset));
        match gradient.stops[..] {
            [] => Color::TRANSPARENT.into(),
            [only] => only.color.to_alpha_color::<peniko::color::Srgb>().into(),
            _ => Self(Texture::Gradient(Arc::new(gradient))),
        }
    }
}

fn has_extent(kind: GradientKind) -> bool {
    let all_in_range = |numbers: &[f64]| numbers.iter().copied().all(in_range);
    match kind {
        GradientKind::Linear(line) => {
            all_in_range(&[line.start.x, line.start.y, line.end.x, line.end.y])
                && line.start != line.end
        }
        GradientKind::Radial(cone) => {
            let (from, to) = (cone.start_center, cone.end_center);
            let radii = [cone.start_radius, cone.end_radius].map(f64::from);
            all_in_range(&[from.x, from.y, to.x, to.y, radii[0], radii[1]])
                && radii[0].min(radii[1]) >= 0.0
                && (from, radii[0]) != (to, radii[1])
        }
        GradientKind::Sweep(fan) => {
            all_in_range(&[
                fan.center.x,
                fan.center.y,
                fan.start_angle.into(),
                fan.end_angle.into(),
            ]) && fan.start_angle < fan.end_angle
        }
    }
}

impl From<Image> for Brush {
    fn from(image: Image) -> Self {
        Self(Texture::Image(Arc::new(image.0.with_extend(Extend::Repeat))))
    }
}
