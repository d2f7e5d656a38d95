//! Gradients as pictures store them.

use kurbo::{Affine, Point};
use peniko::{Gradient, GradientKind};

use crate::brush::unit;
use crate::plane::is_invertible;

/// A gradient of unit size at the origin, and the way to where it was asked for. Renderers hold
/// gradients in `f32`, which would lose one that is tiny, huge or far away.
#[derive(Debug, PartialEq)]
pub(crate) struct PlacedGradient {
    /// Has two or more stops, in order.
    pub(crate) gradient: Gradient,
    pub(crate) placement: Affine,
}

impl PlacedGradient {
    /// `None` if it has no stops, no extent or a number out of range.
    pub(crate) fn new(mut gradient: Gradient) -> Option<Self> {
        let placement = normalize(&mut gradient.kind).filter(|&found| is_invertible(found))?;
        let stops = &mut gradient.stops;
        if let [only] = stops[..] {
            stops.push(only);
        }
        for stop in stops.iter_mut() {
            stop.offset = unit(stop.offset);
            stop.color.components[3] = unit(stop.color.components[3]);
        }
        stops.sort_by(|a, b| a.offset.total_cmp(&b.offset));
        let is_finite = stops.iter().flat_map(|stop| stop.color.components).all(f32::is_finite);
        (is_finite && !stops.is_empty()).then_some(Self { gradient, placement })
    }
}

fn normalize(kind: &mut GradientKind) -> Option<Affine> {
    let (origin, size) = match kind {
        GradientKind::Linear(line) => {
            let (origin, span) = (line.start, line.end - line.start);
            (line.start, line.end) = (Point::ZERO, span.normalize().to_point());
            (origin, span.length())
        }
        GradientKind::Radial(cone) => {
            let (origin, span) = (cone.start_center, cone.end_center - cone.start_center);
            let radii = [cone.start_radius, cone.end_radius].map(f64::from);
            let size = span.length().max(radii[0]).max(radii[1]);
            (cone.start_center, cone.end_center) = (Point::ZERO, (span / size).to_point());
            [cone.start_radius, cone.end_radius] = radii.map(|radius| (radius / size) as f32);
            let has_extent = span.length() + (radii[0] - radii[1]).abs() > 0.0;
            (has_extent && radii.iter().all(|&radius| radius >= 0.0)).then_some((origin, size))?
        }
        GradientKind::Sweep(fan) => {
            let (origin, sweep) = (fan.center, fan.end_angle - fan.start_angle);
            fan.center = Point::ZERO;
            (sweep > 0.0 && sweep.is_finite()).then_some((origin, 1.0))?
        }
    };
    Some(Affine::scale(size).then_translate(origin.to_vec2()))
}
