//! The pointer, as the surrounding region sees it.

use meanwhile_core::Sig;
use meanwhile_picture::{Point, Vec2};

use crate::surroundings::{next_where, signal_of, surrounding};
use crate::{Button, Region};

/// One movement of the wheel or touchpad.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scroll {
    /// How far to scroll right and down, in logical pixels. No transformation affects it.
    pub delta: Vec2,
    /// Where the pointer is, in the region's coordinates.
    pub position: Point,
}

impl Scroll {
    /// The distance that one notch of a wheel counts for.
    pub const NOTCH: f64 = 40.0;
}

/// Waits for `button` to go down on the surrounding region, and gives the place.
///
/// A press captures the pointer: until all buttons are up, its events go to the same regions.
pub async fn press(button: Button) -> Point {
    let Region(region) = surrounding();
    next_where(&region.presses, |&(pressed, _)| pressed == button).await.1
}

/// Waits for `button` to go up after a [`press`] on the surrounding region, and gives the place,
/// which can be outside it. Losing the focus counts as a release.
pub async fn release(button: Button) -> Point {
    let Region(region) = surrounding();
    next_where(&region.releases, |&(released, _)| released == button).await.1
}

/// Waits for the wheel to turn over the surrounding region.
pub async fn wheel() -> Scroll {
    let Region(region) = surrounding();
    region.scrolls.next().await
}

/// The pointer's position while it is on the surrounding region or captured by it. It never ends.
///
/// It has a form as soon as the position is known, with no need for a move. In the instant of a
/// press or release it is already at that place.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Sig;
/// use meanwhile_input::{Button::Left, Harness, pointer, press, release};
/// use meanwhile_picture::{Picture, Rect, colors};
///
/// let selection = Sig::new(async |out| {
///     let start = press(Left).await;
///     let band = move |end| Picture::fill(Rect::from_points(start, end), colors::GRAY);
///     out.run(pointer().map(band).until(release(Left))).await;
/// });
///
/// let mut harness = Harness::new(selection);
/// harness.drag((50.0, 60.0), (10.0, 20.0));
/// assert_eq!(harness.picture().bounds(), Rect::new(10.0, 20.0, 50.0, 60.0));
/// ```
pub fn pointer() -> Sig<Point> {
    signal_of(|Region(region)| region.position.signal().filter_map(|position| position))
}

/// Whether the pointer is on the surrounding region, now and at each change. It never ends.
///
/// It follows the picture as well as the pointer. During a drag it can be true only for the regions
/// where that began.
pub fn hovered() -> Sig<bool> {
    signal_of(|Region(region)| region.hovered.signal())
}
