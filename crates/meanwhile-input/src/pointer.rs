//! The pointer, as the surrounding region sees it.

use meanwhile_core::{Sig, repeat};
use meanwhile_picture::{Point, Vec2};

use crate::surroundings::{next_where, signal_of, surrounding};
use crate::{Button, Region};

/// One turn of the wheel, or one movement of fingers on a touchpad.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wheel {
    /// How far to scroll right and down, in logical pixels. No transformation affects it.
    pub delta: Vec2,
    /// Where the pointer is, in the region's coordinates.
    pub position: Point,
}

impl Wheel {
    /// The distance that one notch of a wheel counts for.
    pub const NOTCH: f64 = 40.0;
}

/// A button going up.
#[derive(Clone, Copy)]
pub(crate) struct Release {
    pub(crate) button: Button,
    pub(crate) position: Point,
    /// The router decides, since only it knows the distance on the screen.
    pub(crate) is_click: bool,
}

/// Waits for `button` to go down on the surrounding region, and gives the place.
///
/// A press captures the pointer: until all buttons are up, its events go to the same regions.
///
/// It ties with every other wait for the same press, in this region and those around it.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Button::{Left, Right}, Harness, press};
/// # use meanwhile_picture::Point;
/// let mut harness = Harness::new(wait_for(press(Left)));
/// harness.move_to((4.0, 3.0)).press(Right).move_to((8.0, 6.0)).press(Left);
/// assert_eq!(harness.result(), Some(&Point::new(8.0, 6.0)));
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait, and does not end a capture. A press that comes while it is
/// frozen, or between one wait and the next, is missed.
pub async fn press(button: Button) -> Point {
    let Region(region) = surrounding();
    next_where(&region.presses, |&(pressed, _)| pressed == button).await.1
}

/// The place of every [`press`]. It never ends.
///
/// ```
/// # use meanwhile_input::{Button::Left, Harness, presses};
/// # use meanwhile_picture::{Circle, Picture, colors};
/// let dot = presses(Left).map(|at| Picture::fill(Circle::new(at, 9.0), colors::RED));
/// let mut harness = Harness::new(dot);
/// assert_eq!(harness.move_to((40.0, 30.0)).press(Left).color_at((40.0, 30.0)), colors::RED);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn presses(button: Button) -> Sig<Point> {
    repeat(move || press(button))
}

/// Waits for `button` to go up after a [`press`] on the surrounding region, and gives the place,
/// which can be outside it. Losing the focus counts as a release.
///
/// It ties with a [`click`] and with the end of a [`drag`](crate::drag).
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Button::Left, Harness, release};
/// # use meanwhile_picture::Point;
/// let mut harness = Harness::new(wait_for(release(Left)));
/// harness.drag(Left, (10.0, 10.0), (-50.0, 10.0));
/// assert_eq!(harness.result(), Some(&Point::new(-50.0, 10.0)));
/// ```
///
/// # Cancel safety
///
/// Dropping it forgets nothing: a new wait still sees the release of a button that is already down.
/// If it is frozen during the release, it misses that and waits for the release of a later press.
pub async fn release(button: Button) -> Point {
    next_release(button).await.position
}

/// Waits for a [`press`] and [`release`] that are no drag, and gives the place of the press.
///
/// In between, the pointer stays within 4 logical pixels of the window, however the region is
/// scaled. Losing the focus is no click.
///
/// It ties with that release.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Button::Left, Harness, click};
/// # use meanwhile_picture::Point;
/// let mut harness = Harness::new(wait_for(click(Left)));
/// assert!(!harness.drag(Left, (10.0, 10.0), (50.0, 10.0)).is_done());
/// assert_eq!(harness.click(Left, (20.0, 30.0)).result(), Some(&Point::new(20.0, 30.0)));
/// ```
///
/// # Cancel safety
///
/// Dropping it forgets a half-finished click, so a new wait that begins while the button is down
/// needs another press. Freezing it keeps a press that it has seen, but it misses presses and
/// releases meanwhile. If it misses the release, it ends at a later click and gives the place of
/// the old press.
pub async fn click(button: Button) -> Point {
    loop {
        let place = press(button).await;
        if next_release(button).await.is_click {
            return place;
        }
    }
}

/// The place of every [`click`]. It never ends.
///
/// ```
/// # use meanwhile_input::{Button::Left, Harness, clicks};
/// # use meanwhile_picture::{Picture, Rect, colors};
/// let widths = clicks(Left).scan(0.0, |width, _| width + 10.0);
/// let bar = widths.map(|width| Picture::fill(Rect::new(0.0, 0.0, width, 5.0), colors::RED));
/// let mut harness = Harness::new(bar);
/// harness.click(Left, (1.0, 1.0)).click(Left, (1.0, 1.0));
/// assert_eq!(harness.picture().bounds().width(), 20.0);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn clicks(button: Button) -> Sig<Point> {
    repeat(move || click(button))
}

async fn next_release(button: Button) -> Release {
    let Region(region) = surrounding();
    next_where(&region.releases, |release| release.button == button).await
}

/// Waits for the wheel to turn over the surrounding region.
///
/// It ties with every other wait for the same turn, in this region and those around it.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, Wheel, wheel};
/// let mut harness = Harness::new(wait_for(async { wheel().await.delta.y / Wheel::NOTCH }));
/// assert_eq!(harness.wheel((0.0, 80.0)).result(), Some(&2.0));
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A turn that comes while it is frozen, or between one wait and
/// the next, is missed.
pub async fn wheel() -> Wheel {
    let Region(region) = surrounding();
    region.turns.next().await
}

/// The pointer's position while it is on the surrounding region or captured by it. It never ends.
///
/// It has a form as soon as the position is known, with no need for a move. In the instant of a
/// press or release it is already at that place.
///
/// ```
/// # use meanwhile_input::{Harness, pointer};
/// # use meanwhile_picture::{Circle, Picture, colors};
/// let dot = pointer().map(|at| Picture::fill(Circle::new(at, 9.0), colors::RED));
/// let mut harness = Harness::new(dot);
/// assert!(harness.picture().is_empty());
/// assert_eq!(harness.move_to((40.0, 30.0)).color_at((40.0, 30.0)), colors::RED);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn pointer() -> Sig<Point> {
    signal_of(|Region(region)| region.position.signal().filter_map(|position| position))
}

/// Whether the pointer is on the surrounding region, now and at each change. It never ends.
///
/// It follows the picture as well as the pointer. During a drag it can be true only for the regions
/// where that began.
///
/// ```
/// # use meanwhile_input::{Harness, InRegion, hovered};
/// # use meanwhile_picture::{Picture, Rect, colors};
/// let shape = Rect::new(0.0, 0.0, 50.0, 50.0);
/// let paint = move |is_on| Picture::fill(shape, if is_on { colors::GOLD } else { colors::GRAY });
/// let mut harness = Harness::new(hovered().map(paint).in_region(shape));
/// assert_eq!(harness.move_to((9.0, 9.0)).color_at((1.0, 1.0)), colors::GOLD);
/// assert_eq!(harness.move_to((90.0, 9.0)).color_at((1.0, 1.0)), colors::GRAY);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn hovered() -> Sig<bool> {
    signal_of(|Region(region)| region.hovered.signal())
}
