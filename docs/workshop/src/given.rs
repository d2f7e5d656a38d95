//! The colours, shapes and drawings that the steps share.

use meanwhile::prelude::*;

/// Red, yellow, green, blue and purple.
pub const PALETTE: [Color; 5] = [
    colors::TOMATO,
    colors::GOLD,
    colors::MEDIUM_SEA_GREEN,
    colors::DODGER_BLUE,
    colors::MEDIUM_ORCHID,
];

/// The presses of a double click are less than this far apart.
pub const DOUBLE_CLICK: Duration = Duration::from_millis(200);

/// A box for the steps in which none is dragged out.
pub const SAMPLE: Rect = Rect::new(200.0, 120.0, 400.0, 280.0);

/// A small square in the middle of [`SAMPLE`].
pub const SWATCH: Rect = Rect::new(270.0, 170.0, 330.0, 230.0);

pub(crate) const WINDOW: Size = Size::new(600.0, 400.0);
pub(crate) const DOT_RADIUS: f64 = 8.0;
/// Where the strip of tabs begins.
pub(crate) const STRIP_TOP: f64 = 360.0;

/// A box.
pub fn paint(rect: Rect, color: Color) -> Picture {
    Picture::fill(rect, color)
}

/// A black dot.
pub fn dot(center: Point) -> Picture {
    Picture::fill(Circle::new(center, DOT_RADIUS), colors::BLACK)
}

/// A row of `count` numbered tabs, in which the one with the index `at` stands out.
pub fn tab_strip(at: usize, count: usize) -> Picture {
    Picture::stack((0..count).map(|index| {
        let tab = Rect::from_origin_size((20.0 + 54.0 * index as f64, STRIP_TOP), (50.0, 32.0));
        let color = if index == at { colors::LIGHT_SKY_BLUE } else { colors::GAINSBORO };
        let number = Picture::text((index + 1).to_string(), TextStyle::new(22.0));
        number.center_at(tab.center()).over(paint(tab, color))
    }))
}
