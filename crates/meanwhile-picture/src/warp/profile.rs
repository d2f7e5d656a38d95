//! Ways for a [`Lens`](crate::Lens) to [fall off](crate::Lens::profile) from its focus to its rim.
//! Each rises from 0 at 0 to 1 at 1.

/// Evenly, with a crease at the focus and at the rim.
pub fn linear(z: f64) -> f64 {
    z
}

/// Slowly at first, with a crease only at the rim.
pub fn quadratic(z: f64) -> f64 {
    z * z
}

/// Along a cubic with no crease.
pub fn smooth(z: f64) -> f64 {
    z * z * (3.0 - 2.0 * z)
}

/// Along a bell curve, out to three standard deviations.
pub fn gaussian(z: f64) -> f64 {
    let fall = |z: f64| 1.0 - (-4.5 * z * z).exp();
    fall(z) / fall(1.0)
}
