//! What each step's program must do. A check sees only pictures, so any way of getting them right
//! passes.

pub(crate) mod parts;
pub(crate) mod wholes;

use meanwhile::prelude::*;

use crate::given::PALETTE;

const RED: Color = PALETTE[0];
const YELLOW: Color = PALETTE[1];
const GREEN: Color = PALETTE[2];

/// A place that no box covers.
const ASIDE: Point = Point::new(540.0, 320.0);

/// Where a box is after wiggling for this long.
fn wiggled(rect: Rect, milliseconds: u32) -> Rect {
    rect + Vec2::new((f64::from(milliseconds) / 200.0).sin() * 15.0, 0.0)
}
