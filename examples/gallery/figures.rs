//! The figures of "A Library for Declarative Resolution-Independent 2D Graphics", by Klint and van
//! der Ploeg. Each fits the square from −1 to 1.

use std::f64::consts::{PI, TAU};

use meanwhile::picture::OpenCurveError;
use meanwhile::picture::kurbo::Triangle;
use meanwhile::prelude::*;

pub(crate) const FRAME: Rect = Rect::new(-1.0, -1.0, 1.0, 1.0);
const TRIANGLE: Triangle = Triangle::from_coords((0.0, 0.0), (1.0, 0.5), (1.0, -0.5));

pub(crate) fn figures() -> Result<[(&'static str, Picture); 7], OpenCurveError> {
    let centered = Affine::translate((-0.5, 0.0)).then_scale(1.7);
    let wave = Warp::wave(1.0, TAU).warp(Affine::scale(1.0 / 30.0));
    let thin = Affine::scale_non_uniform(spiral().length(), 1.0 / 6.0);
    let swept = triangle().transform(thin).warp(Warp::sweep(spiral()));
    Ok([
        ("Spiral", Picture::stroke(spiral(), 0.02, colors::BLACK)),
        ("Pac-Man", pac_man()?),
        ("Texture", triangle().transform(centered)),
        ("Wave", triangle().warp(&wave).transform(centered)),
        ("Sweep", swept.clone()),
        ("Sweep and wave", swept.warp(wave)),
        ("Cushion treemap", super::treemap::treemap(FRAME.inset(-0.1))),
    ])
}

fn spiral() -> Curve {
    Curve::bounded(FRAME, |t| {
        let angle = 6.0 * PI * (1.0 + t);
        (Vec2::from_angle(angle) * (angle / 10.0).exp() / 50.0).to_point()
    })
}

fn pac_man() -> Result<Picture, OpenCurveError> {
    let circle = Curve::bounded(FRAME, |t| Vec2::from_angle(t * TAU).to_point());
    let glow =
        Brush::from_fn(|p| colors::RED.lerp_rect(colors::BLACK, p.to_vec2().hypot2() as f32));
    Ok(Picture::fill(Area::inside([circle])?.difference(TRIANGLE), glow).scale(0.9))
}

fn triangle() -> Picture {
    let bands = Brush::from_fn(|Point { x, y }| {
        let band = 1.0 - (2.0 * (10.0 * x).fract() - 1.0).abs();
        let shade = (2.0 * y / x).powi(2).min(1.0);
        colors::RED.lerp_rect(colors::YELLOW, band as f32).lerp_rect(colors::BLACK, shade as f32)
    });
    Picture::fill(TRIANGLE, bands)
}
