//! Any texture as a function from a point to a pixel, for where a renderer cannot sample it.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use kurbo::Point;
use peniko::color::Srgb;
use peniko::{
    Color, Extend, Gradient, GradientKind, InterpolationAlphaSpace, RadialGradientPosition,
};

use crate::brush::{Texture, displayable};
use crate::texels::Texels;
use crate::{Image, Warp};

/// Premultiplied sRGB.
pub(crate) type Pixel = [u8; 4];

#[derive(Clone)]
pub(crate) struct Shader(Arc<dyn Shade>);

trait Shade: Send + Sync {
    fn at(&self, point: Point) -> Pixel;

    fn as_warped(&self) -> Option<&Warped> {
        None
    }

    fn as_image(&self) -> Option<&Image> {
        None
    }
}

impl Shade for Image {
    fn at(&self, point: Point) -> Pixel {
        Texels::new(&self.pyramid.original, self.sampler).sample(point)
    }

    fn as_image(&self) -> Option<&Image> {
        Some(self)
    }
}

impl<F: Fn(Point) -> Pixel + Send + Sync> Shade for F {
    fn at(&self, point: Point) -> Pixel {
        self(point)
    }
}

/// Warping it again joins the warps, so that shaders never nest deeply.
struct Warped(Shader, Warp);

impl Shade for Warped {
    fn at(&self, point: Point) -> Pixel {
        self.0.at(self.1.backward(point))
    }

    fn as_warped(&self) -> Option<&Warped> {
        Some(self)
    }
}

/// As many colours as vello gives a gradient.
const RAMP: u16 = 512;

impl Texture {
    pub(crate) fn shader(&self) -> Shader {
        match self {
            Self::Function(shader) => shader.clone(),
            &Self::Color(color) => Shader::new(move |_| pixel(color)),
            Self::Image(image) => Shader(image.clone()),
            Self::Gradient(placed) => {
                let (shader, back) =
                    (Shader::gradient(&placed.gradient), placed.placement.inverse());
                Shader::new(move |point| shader.at(back * point))
            }
        }
    }
}

impl Shader {
    pub(crate) fn new(function: impl Fn(Point) -> Pixel + Send + Sync + 'static) -> Self {
        Self(Arc::new(function))
    }

    #[inline]
    pub(crate) fn at(&self, point: Point) -> Pixel {
        self.0.at(point)
    }

    /// An image can be filtered where it is shrunken, which a function of single points cannot.
    pub(crate) fn as_warped_image(&self) -> Option<(&Image, &Warp)> {
        let Warped(plain, warp) = self.0.as_warped()?;
        Some((plain.0.as_image()?, warp))
    }

    pub(crate) fn warp(self, warp: Warp) -> Self {
        Self(Arc::new(match self.0.as_warped() {
            Some(Warped(plain, earlier)) => Warped(plain.clone(), earlier.then(warp)),
            None => Warped(self, warp),
        }))
    }

    pub(crate) fn gradient(gradient: &Gradient) -> Self {
        let last = f32::from(RAMP - 1);
        let ramp: Vec<_> =
            (0..RAMP).map(|step| pixel(color_at(gradient, f32::from(step) / last))).collect();
        let Gradient { kind, extend, .. } = *gradient;
        Self::new(move |point| {
            let Some(offset) = offset(&kind, point) else { return [0; 4] };
            let offset = match extend {
                Extend::Pad => offset.clamp(0.0, 1.0),
                Extend::Repeat => offset.rem_euclid(1.0),
                Extend::Reflect => 1.0 - (offset.rem_euclid(2.0) - 1.0).abs(),
            };
            ramp[(offset as f32 * last + 0.5) as usize]
        })
    }
}

#[inline]
pub(crate) fn pixel(color: Color) -> Pixel {
    displayable(color).premultiply().to_rgba8().to_u8_array()
}

/// Divides red, green and blue by alpha.
#[inline]
pub fn unpremultiply(pixel: [u8; 4]) -> [u8; 4] {
    let [red, green, blue, alpha] = pixel;
    if alpha == 0 || alpha == u8::MAX {
        return pixel;
    }
    let divisor = u32::from(alpha);
    let divide = |channel: u8| ((u32::from(channel) * 255 + divisor / 2) / divisor).min(255) as u8;
    [divide(red), divide(green), divide(blue), alpha]
}

/// The stops must be in order, and there must be two or more.
pub(crate) fn color_at(gradient: &Gradient, offset: f32) -> Color {
    let stops = &gradient.stops;
    let next = stops.partition_point(|stop| stop.offset <= offset).clamp(1, stops.len() - 1);
    let (a, b) = (stops[next - 1], stops[next]);
    let share = match offset {
        _ if offset >= b.offset => 1.0,
        _ if offset <= a.offset => 0.0,
        _ => (offset - a.offset) / (b.offset - a.offset),
    };
    let (space, hues) = (gradient.interpolation_cs, gradient.hue_direction);
    let color = match gradient.interpolation_alpha_space {
        InterpolationAlphaSpace::Premultiplied => {
            a.color.interpolate(b.color, space, hues).eval(share)
        }
        InterpolationAlphaSpace::Unpremultiplied => {
            a.color.interpolate_unpremultiplied(b.color, space, hues).eval(share)
        }
    };
    displayable(color.to_alpha_color::<Srgb>())
}

/// How far along its stops a gradient is at a point. A cone leaves some points bare.
fn offset(kind: &GradientKind, point: Point) -> Option<f64> {
    match kind {
        GradientKind::Linear(line) => {
            let span = line.end - line.start;
            Some(span.dot(point - line.start) / span.length_squared())
        }
        GradientKind::Radial(cone) => offset_in_cone(cone, point),
        GradientKind::Sweep(fan) => {
            let angle = (point - fan.center).atan2().rem_euclid(TAU);
            Some((angle - f64::from(fan.start_angle)) / f64::from(fan.end_angle - fan.start_angle))
        }
    }
}

/// The greatest offset whose circle passes through the point, and has a radius of zero or more.
fn offset_in_cone(cone: &RadialGradientPosition, point: Point) -> Option<f64> {
    let (travel, from) = (cone.end_center - cone.start_center, point - cone.start_center);
    let radius = f64::from(cone.start_radius);
    let growth = f64::from(cone.end_radius) - radius;
    let offsets = kurbo::common::solve_quadratic(
        from.length_squared() - radius * radius,
        -2.0 * (from.dot(travel) + radius * growth),
        travel.length_squared() - growth * growth,
    );
    offsets.into_iter().rfind(|offset| radius + offset * growth >= 0.0)
}

impl PartialEq for Shader {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Shader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shader").finish_non_exhaustive()
    }
}
