//! Ways to measure distance, which give a [`Lens`](crate::Lens) its [shape](crate::Lens::norm).

use kurbo::Vec2;

/// The Euclidean norm, L².
pub fn round(offset: Vec2) -> f64 {
    offset.length_squared().sqrt()
}

/// The maximum norm, L<sup>∞</sup>.
pub fn square(offset: Vec2) -> f64 {
    offset.x.abs().max(offset.y.abs())
}

/// The Manhattan norm, L¹.
pub fn diamond(offset: Vec2) -> f64 {
    offset.x.abs() + offset.y.abs()
}

/// L⁴: a square with rounded corners.
pub fn squircle(offset: Vec2) -> f64 {
    (offset.x.powi(4) + offset.y.powi(4)).sqrt().sqrt()
}

/// L<sup>p</sup>: a diamond at 1, a circle at 2, and ever more square above. Less counts as 1.
///
/// ```
/// # use meanwhile_picture::{Vec2, norm};
/// assert_eq!([1.0, 2.0].map(|p| norm::lp(p)(Vec2::new(3.0, 4.0))), [7.0, 5.0]);
/// ```
pub fn lp(p: f64) -> impl Fn(Vec2) -> f64 + Copy {
    let p = p.max(1.0);
    move |offset| {
        let (long, short) = (square(offset), offset.x.abs().min(offset.y.abs()));
        if long == 0.0 { 0.0 } else { long * (1.0 + (short / long).powf(p)).powf(p.recip()) }
    }
}
