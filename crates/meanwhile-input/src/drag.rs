//! The pointer, from a press until its release.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{Sig, emit, now, wait_for};
use meanwhile_picture::{Point, Rect, Vec2};

use crate::{Button, pointer, press, release};

/// The velocity is the average over this much of the past, as single moves are too uneven.
const RECENT: Duration = Duration::from_millis(100);

/// How far a [`drag`] has got, in the surrounding region's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drag {
    /// Where the button went down.
    pub start: Point,
    /// Where the pointer is.
    pub position: Point,
    /// How far the pointer has moved since the form before.
    pub step: Vec2,
    /// How far it goes in a second, by the last 100 ms. At the release, this is the speed of a fling.
    pub velocity: Vec2,
    /// Whether the button has gone up, which it has only in the last form.
    pub is_released: bool,
}

impl Drag {
    /// From the start to the pointer.
    pub fn offset(self) -> Vec2 {
        self.position - self.start
    }

    /// The rectangle that has the start and the pointer as opposite corners.
    pub fn rect(self) -> Rect {
        Rect::from_points(self.start, self.position)
    }
}

/// Where the pointer has lately been, and when.
struct Trail {
    start: Point,
    /// Oldest first. Only the first can be from longer ago than `RECENT`.
    places: VecDeque<(Duration, Point)>,
}

impl Trail {
    fn extend_to(&mut self, position: Point, is_released: bool) -> Drag {
        let (time, step) = (now(), position - self.places.back().map_or(self.start, |last| last.1));
        self.places.push_back((time, position));
        while self.places.get(1).is_some_and(|&(then, _)| then + RECENT <= time) {
            self.places.pop_front();
        }
        let (then, from) = self.places[0];
        let span = RECENT.min(time.saturating_sub(then)).as_secs_f64();
        let velocity = if span > 0.0 { (position - from) / span } else { Vec2::ZERO };
        Drag { start: self.start, position, step, velocity, is_released }
    }
}

/// Waits for a [`press`], and emits then, at each move and at the [`release`], where it ends with
/// that last form. A click is a drag that goes nowhere.
///
/// It starts and ends in the instants of that press and release.
///
/// ```
/// # use meanwhile_input::{Button::Left, Harness, drag};
/// # use meanwhile_picture::{Picture, Rect, colors};
/// let mut harness = Harness::new(drag(Left).map(|drag| Picture::fill(drag.rect(), colors::GRAY)));
/// harness.move_to((50.0, 60.0)).press(Left).move_to((10.0, 20.0));
/// assert_eq!(harness.picture().bounds(), Rect::new(10.0, 20.0, 50.0, 60.0));
/// assert_eq!(harness.release(Left).result().unwrap().offset().x, -40.0);
/// ```
///
/// # Cancel safety
///
/// Dropping it forgets a half-finished drag: no form with `is_released` comes, and a new `drag`
/// needs another press. If it is frozen during the release, it goes on until the release of a later
/// press.
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn drag(button: Button) -> Sig<Drag, Drag> {
    wait_for(press(button)).and_then(move |start| drag_from(button, start))
}

/// Like [`drag`], for a press at `start` that has been awaited already, as one that ends another
/// phase has.
///
/// ```
/// # use meanwhile_core::always;
/// # use meanwhile_input::{Button::Left, Harness, drag_from, press};
/// # use meanwhile_picture::{Picture, colors};
/// let waiting = always(Picture::empty()).during(press(Left));
/// let dragging = |start| drag_from(Left, start).map(|drag| Picture::fill(drag.rect(), colors::GRAY));
/// let mut harness = Harness::new(waiting.and_then(dragging));
/// assert_eq!(harness.drag(Left, (10.0, 10.0), (50.0, 20.0)).result().unwrap().offset().x, 40.0);
/// ```
///
/// # Cancel safety
///
/// Dropping it ends the drag without a form that has `is_released`. If it is frozen during the
/// release, it goes on until the release of a later press.
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn drag_from(button: Button, start: Point) -> Sig<Drag, Drag> {
    let trail = Rc::new(RefCell::new(Trail { start, places: VecDeque::new() }));
    let growing = trail.clone();
    let moves = pointer().map(move |at| growing.borrow_mut().extend_to(at, false));
    moves.during(release(button)).and_then(move |at| {
        let last = trail.borrow_mut().extend_to(at, true);
        emit(last).map_result(move |()| last)
    })
}

/// The forms of one [`drag`] after another. It never ends.
///
/// ```
/// # use meanwhile_input::{Button::Left, Harness, drags};
/// # use meanwhile_picture::{Circle, Picture, Point, colors};
/// let center = drags(Left).scan(Point::ZERO, |center, drag| center + drag.step);
/// let mut harness = Harness::new(center.map(|at| Picture::fill(Circle::new(at, 9.0), colors::RED)));
/// harness.drag(Left, (0.0, 0.0), (30.0, 0.0)).drag(Left, (100.0, 100.0), (100.0, 120.0));
/// assert_eq!(harness.picture().bounds().center(), Point::new(30.0, 20.0));
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn drags(button: Button) -> Sig<Drag> {
    Sig::new(async move |out| {
        loop {
            out.run(drag(button)).await;
        }
    })
}
