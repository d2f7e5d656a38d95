//! The marks that the built-in widgets have in common.
//!
//! Straight edges are [`Snapped`], or they would be blurred at a fractional scale factor.

use meanwhile_picture::internal::Snapped;
use meanwhile_picture::{
    Affine, BezPath, Circle, Color, Curve, Picture, Point, Rect, Size, Stroke, Vec2,
};

use crate::{ControlState, Theme};

pub(crate) fn mix(from: Color, to: Color, fraction: f32) -> Color {
    from.lerp_rect(to, fraction)
}

/// The path of a hairline just inside a rounded box.
pub(crate) fn edge(rect: Rect, radius: f64) -> Snapped {
    Snapped::area(rect).grown(-0.5).rounded((radius - 0.5).max(0.0))
}

/// A rounded box of one colour.
pub(crate) fn block(rect: Rect, radius: f64, color: Color) -> Picture {
    Picture::fill(Snapped::area(rect).rounded(radius), color)
}

/// A thin rectangle, which is sharp and equally thick wherever it lies.
pub(crate) fn rule(rect: Rect, color: Color) -> Picture {
    Picture::fill(Snapped::line(rect), color)
}

/// A hairline along the bottom.
pub(crate) fn underline(size: Size, color: Color) -> Picture {
    rule(Rect::new(0.0, size.height - 1.0, size.width, size.height), color)
}

/// A rounded box with a hairline just inside its edge.
pub(crate) fn panel(rect: Rect, radius: f64, fill: Color, outline: Color) -> Picture {
    let edge = edge(rect, radius);
    Picture::stroke(edge, 1.0, outline).over(Picture::fill(edge, fill))
}

/// `color`, as the pointer changes it.
pub(crate) fn touched(state: &ControlState, color: Color) -> Color {
    let fraction = match (state.is_hovered, state.is_pressed) {
        (true, true) => 0.14,
        (true, false) => 0.06,
        (false, _) => 0.0,
    };
    state.look.ink(mix(color, state.theme().text, fraction))
}

pub(crate) fn button_face(state: &ControlState, rect: Rect) -> Picture {
    let theme = state.theme();
    state.look.panel(rect, touched(state, theme.button), state.look.ink(theme.border))
}

pub(crate) fn ring(rect: Rect, radius: f64, color: Color) -> Picture {
    let path = Snapped::area(rect).grown(1.5).rounded(radius + 1.5);
    halo(path, color)
}

fn halo(path: impl Into<Curve>, color: Color) -> Picture {
    Picture::stroke(path, 3.0, color.multiply_alpha(0.45))
}

/// It keeps to its circle and not to the pixels, so that the two move as one.
pub(crate) fn round_focus_ring(state: &ControlState, around: Circle) -> Picture {
    let path = Circle::new(around.center, around.radius + 1.5);
    if state.shows_focus { halo(path, state.theme().accent) } else { Picture::empty() }
}

pub(crate) fn focus_ring(state: &ControlState, rect: Rect, radius: f64) -> Picture {
    match state.shows_focus {
        true => ring(rect, radius, state.theme().accent),
        false => Picture::empty(),
    }
}

/// The outline of a field or a list, which goes over its contents.
pub(crate) fn well_edge(state: &ControlState, rect: Rect) -> Picture {
    let theme = state.theme();
    let color = if state.is_focused { theme.accent } else { state.look.ink(theme.border) };
    Picture::stroke(edge(rect, theme.radius), 1.0, color).over(focus_ring(
        state,
        rect,
        theme.radius,
    ))
}

pub(crate) fn well(state: &ControlState, rect: Rect) -> Picture {
    block(rect, state.theme().radius, state.look.ink(state.theme().field))
}

/// The body of something that floats. Its shadow is layered, since pictures have no blur.
pub(crate) fn floating(theme: &Theme, rect: Rect, radius: f64) -> Picture {
    let layers = (1..=10).map(f64::from).map(|spread| {
        let shape =
            (rect.inset(spread - 2.0) + Vec2::new(0.0, 3.0)).to_rounded_rect(radius + spread);
        Picture::fill(shape, theme.shadow.multiply_alpha(0.09 - 0.008 * spread as f32))
    });
    panel(rect, radius, theme.surface, theme.border).over(Picture::stack(layers))
}

fn polyline(points: [(f64, f64); 3], place: Affine, width: f64, color: Color) -> Picture {
    let mut path = BezPath::new();
    path.move_to(points[0]);
    points[1..].iter().for_each(|&point| path.line_to(point));
    Picture::stroke(place * path, Stroke::new(width), color)
}

pub(crate) fn tick(center: impl Into<Point>, color: Color) -> Picture {
    let place = Affine::translate(center.into().to_vec2());
    polyline([(-3.8, 0.2), (-1.2, 2.9), (3.9, -2.9)], place, 1.9, color)
}

pub(crate) fn chevron(center: impl Into<Point>, points_down: bool, color: Color) -> Picture {
    let turn = if points_down { 0.0 } else { -std::f64::consts::FRAC_PI_2 };
    let place = Affine::rotate(turn).then_translate(center.into().to_vec2());
    polyline([(-4.0, -2.0), (0.0, 2.0), (4.0, -2.0)], place, 1.5, color)
}
