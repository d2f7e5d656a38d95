//! usvg's colours, gradients and strokes as ours.

use std::sync::Arc;

use kurbo::{Affine, Cap, Join, Point, Stroke};
use peniko::color::ColorSpaceTag;
use peniko::{Color, ColorStop, Extend, Gradient, InterpolationAlphaSpace};
use usvg::{BaseGradient, ColorInterpolation, LineCap, LineJoin, SpreadMethod, Transform};

use crate::Brush;
use crate::brush::Texture;
use crate::gradient::PlacedGradient;
use crate::plane::is_invertible;

pub(super) fn affine(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

pub(super) fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

pub(super) fn color(color: usvg::Color, opacity: f32) -> Color {
    Color::from_rgb8(color.red, color.green, color.blue).with_alpha(opacity)
}

pub(super) fn linear(line: &usvg::LinearGradient, opacity: f32) -> Brush {
    let (start, end) = (point(line.x1(), line.y1()), point(line.x2(), line.y2()));
    gradient(Gradient::new_linear(start, end), line, opacity)
}

pub(super) fn radial(cone: &usvg::RadialGradient, opacity: f32) -> Brush {
    let (focus, center) = (point(cone.fx(), cone.fy()), point(cone.cx(), cone.cy()));
    let shape = Gradient::new_two_point_radial(focus, cone.fr().get(), center, cone.r().get());
    gradient(shape, cone, opacity)
}

fn gradient(mut gradient: Gradient, base: &BaseGradient, opacity: f32) -> Brush {
    let color = |stop: &usvg::Stop| color(stop.color(), stop.opacity().get() * opacity);
    let stops = base.stops().iter().map(|stop| ColorStop::from((stop.offset().get(), color(stop))));
    gradient.stops.extend(stops);
    gradient.extend = match base.spread_method() {
        SpreadMethod::Pad => Extend::Pad,
        SpreadMethod::Reflect => Extend::Reflect,
        SpreadMethod::Repeat => Extend::Repeat,
    };
    gradient.interpolation_alpha_space = InterpolationAlphaSpace::Unpremultiplied;
    gradient.interpolation_cs = match base.color_interpolation() {
        ColorInterpolation::SRGB => ColorSpaceTag::Srgb,
        ColorInterpolation::LinearRGB => ColorSpaceTag::LinearSrgb,
    };
    // In SVG, a gradient with no extent has the colour of its last stop.
    let Some(mut placed) = PlacedGradient::new(gradient) else {
        return base.stops().last().map_or(Color::TRANSPARENT, color).into();
    };
    placed.placement = affine(base.transform()) * placed.placement;
    if !is_invertible(placed.placement) {
        return Color::TRANSPARENT.into();
    }
    Brush(Texture::Gradient(Arc::new(placed)))
}

pub(super) fn stroke_style(stroke: &usvg::Stroke) -> Stroke {
    let cap = match stroke.linecap() {
        LineCap::Butt => Cap::Butt,
        LineCap::Round => Cap::Round,
        LineCap::Square => Cap::Square,
    };
    let join = match stroke.linejoin() {
        LineJoin::Miter | LineJoin::MiterClip => Join::Miter,
        LineJoin::Round => Join::Round,
        LineJoin::Bevel => Join::Bevel,
    };
    let dashes = stroke.dasharray().unwrap_or_default().iter().copied().map(f64::from);
    Stroke::new(stroke.width().get().into())
        .with_caps(cap)
        .with_join(join)
        .with_miter_limit(stroke.miterlimit().get().into())
        .with_dashes(stroke.dashoffset().into(), dashes)
}
