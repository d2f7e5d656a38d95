//! Solving equations in one unknown.

/// Ends the search on a function that jumps over zero.
const MAX_STEPS: usize = 64;

/// Where `f` is within `tolerance` of zero, between two `(x, f(x))` of opposite sign.
///
/// This is the Anderson–Björck form of false position. It needs no derivative, and unlike Newton's
/// method it cannot leave the interval.
#[inline]
pub(super) fn root(
    f: impl Fn(f64) -> f64,
    (mut a, mut fa): (f64, f64),
    (mut b, mut fb): (f64, f64),
    tolerance: f64,
) -> f64 {
    for step in 0..MAX_STEPS {
        if fb.abs() <= tolerance || fa == fb {
            break;
        }
        // False position can crawl on a function with a flat stretch.
        let is_slow = step > 8 && step % 2 == 0;
        let x = if is_slow { a.midpoint(b) } else { (a * fb - b * fa) / (fb - fa) };
        let fx = f(x);
        if (fx < 0.0) == (fb < 0.0) {
            let shrink = 1.0 - fx / fb;
            fa *= if shrink > 0.0 { shrink } else { 0.5 };
        } else {
            (a, fa) = (b, fb);
        }
        (b, fb) = (x, fx);
    }
    b
}
