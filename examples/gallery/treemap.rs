//! A cushion treemap, after van Wijk and van de Wetering: every level of a tree adds a bump to the
//! surface over its rectangle, and the leaves are lit by the slope of the sum.

use meanwhile::prelude::*;

/// The slope of a sum of parabolic bumps, which is linear in the position.
#[derive(Clone, Copy, Default)]
struct Slope {
    at_origin: Vec2,
    change: Vec2,
}

const HUES: [Color; 3] = [colors::CORAL, colors::LIGHT_SKY_BLUE, colors::PALE_GREEN];
const DEPTH: u32 = 4;

pub(crate) fn treemap(frame: Rect) -> Picture {
    let branches =
        parts(frame, 0).zip(HUES).map(|(rect, hue)| branch(rect, 1, Slope::default(), hue));
    // The background would show as a pale line wherever two cushions share a pixel.
    Picture::stack(branches).over(Picture::fill(frame, colors::BLACK))
}

fn branch(rect: Rect, depth: u32, below: Slope, hue: Color) -> Picture {
    let slope = below.with_bump(rect, 0.5 * 0.75f64.powf(depth.into()));
    if depth == DEPTH || rect.area() < 0.04 {
        let lit = move |point| colors::BLACK.lerp_rect(hue, slope.light(point));
        return Picture::fill(rect, Brush::from_fn(lit));
    }
    parts(rect, depth).map(|part| branch(part, depth + 1, slope, hue)).collect()
}

/// Three unequal parts, side by side or above each other in turn.
fn parts(rect: Rect, depth: u32) -> impl Iterator<Item = Rect> {
    let sway = 0.1 * (17.0 * rect.x0 + 29.0 * rect.y0).sin();
    let cuts = [0.0, 0.45 + sway, 0.8 + sway / 2.0, 1.0];
    (0..3).map(move |part| {
        let [a, b] = [part, part + 1].map(|cut| rect.origin() + rect.size().to_vec2() * cuts[cut]);
        match depth % 2 {
            0 => Rect { x0: a.x, x1: b.x, ..rect },
            _ => Rect { y0: a.y, y1: b.y, ..rect },
        }
    })
}

impl Slope {
    fn with_bump(self, rect: Rect, height: f64) -> Self {
        let bend = Vec2::new(1.0 / rect.width(), 1.0 / rect.height()) * 8.0 * height;
        let at_origin = Vec2::new(bend.x * rect.center().x, bend.y * rect.center().y);
        Self { at_origin: self.at_origin + at_origin, change: self.change - bend }
    }

    /// The brightness under a lamp that is above, and a little to the upper left.
    fn light(self, point: Point) -> f32 {
        let slope = self.at_origin + Vec2::new(self.change.x * point.x, self.change.y * point.y);
        let facing = (slope.dot(Vec2::new(0.1, 0.2)) + 0.97) / (slope.hypot2() + 1.0).sqrt();
        0.15 + 0.85 * facing.max(0.0) as f32
    }
}
