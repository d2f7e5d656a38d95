//! The pointer, from a press until its release.

use meanwhile_core::Sig;
use meanwhile_picture::{Point, Rect, Vec2};

use crate::{Button, pointer, press, release};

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

    fn to(self, position: Point) -> Self {
        Self { position, step: position - self.position, ..self }
    }
}

/// Waits for a [`press`], emits then and at each move, and ends at the [`release`] with its last
/// form. A click is a drag that goes nowhere.
///
/// It starts and ends in the instants of that press and release. If it is frozen during the
/// release, it goes on until that of a later press. Dropping it affects no other wait.
///
/// ```
/// # use meanwhile_input::{Button::Left, Harness, drag};
/// # use meanwhile_picture::{Picture, Rect, colors};
/// let mut harness = Harness::new(drag(Left).map(|drag| Picture::fill(drag.rect(), colors::GRAY)));
/// harness.move_to((50.0, 60.0)).press(Left).move_to((10.0, 20.0));
/// assert_eq!(harness.picture().bounds(), Rect::new(10.0, 20.0, 50.0, 60.0));
/// assert_eq!(harness.release(Left).result().unwrap().offset().x, -40.0);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn drag(button: Button) -> Sig<Drag, Drag> {
    Sig::new(async move |out| {
        let start = press(button).await;
        let mut last = Drag { start, position: start, step: Vec2::ZERO };
        let at_rest = last;
        let moves = pointer().map(move |position| {
            last = last.to(position);
            last
        });
        let (moves, _) = out.run(moves.until(release(button))).await;
        moves.form().copied().unwrap_or(at_rest)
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
