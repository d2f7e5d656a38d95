//! The checks of steps 1 to 5, which each make a part of a box.

use meanwhile::prelude::*;

use super::{ASIDE, GREEN, RED, YELLOW, wiggled};
use crate::given::{PALETTE, SAMPLE, SWATCH};
use crate::scene::Mark;
use crate::trial::{Outcome, Trial};

const NEAR: Point = Point::new(120.0, 100.0);
const MIDWAY: Point = Point::new(280.0, 200.0);
const FAR: Point = Point::new(460.0, 300.0);

fn between(color: Color, corner: Point, opposite: Point) -> Mark {
    Mark::new(color, Rect::from_points(corner, opposite))
}

pub(crate) fn two_corners(trial: &mut Trial) -> Outcome {
    trial.click(Left, NEAR).illustrate("A click marks a corner").expect(
        &[Mark::dot(NEAR)],
        "The first click shows a dot, and no box yet.",
        "Emit the dot, and then wait for another `press(Left)`.",
    )?;
    trial.press(Left, FAR).illustrate("The next makes a box").expect(
        &[between(RED, NEAR, FAR)],
        "The second press shows a box between the two places.",
        "Await `press(Left)` again, and emit a box in `PALETTE[0]`. `out.emit` needs `.await` too.",
    )?;
    trial.release(Left).click(Left, ASIDE).illustrate("And it starts again").expect(
        &[Mark::dot(ASIDE)],
        "The third click starts again, with a dot.",
        "Both presses belong inside the one loop.",
    )?;
    trial.click(Left, MIDWAY).expect(
        &[between(RED, ASIDE, MIDWAY)],
        "The corners can come in any order.",
        "`Rect::from_points` sorts them out.",
    )
}

pub(crate) fn double_click(trial: &mut Trial) -> Outcome {
    let (shown, at) = ([Mark::new(RED, SAMPLE)], SAMPLE.center());
    trial.click(Right, at).illustrate("One right click").wait(100).expect(
        &shown,
        "One click is not a double click.",
        "Wait for one press, and only then for another.",
    )?;
    trial.wait(150).expect(
        &shown,
        "One click is not a double click, however long ago it was.",
        "When the time runs out, do not return: go round a loop, and wait for a first press again.",
    )?;
    trial.click(Right, at).illustrate("Another, 250 ms later").expect(
        &shown,
        "Two slow clicks are not a double click.",
        "After the first press, ask whether the second comes `before` `sleep(DOUBLE_CLICK)` ends.",
    )?;
    trial.wait(150).click(Right, at).illustrate("A third, 150 ms later").expect(
        &[],
        "Two quick clicks are a double click, even after a slow one.",
        "Wait for the press and the sleep at once. After a miss, start again from the first press.",
    )?;
    trial.double_click(Left, at).expect(
        &shown,
        "A double click works with any button.",
        "Use the parameter `button` for both presses.",
    )?;
    trial.restart().click(Right, at).wait(200).click(Right, at).expect(
        &shown,
        "Clicks that are exactly 200 ms apart are too slow.",
        "Sleep for DOUBLE_CLICK, and no longer.",
    )?;
    trial.restart().click(Right, at).wait(199).click(Right, at).expect(
        &[],
        "Clicks that are less than 200 ms apart are a double click.",
        "Sleep for DOUBLE_CLICK, from the first press.",
    )
}

pub(crate) fn cycle_color(trial: &mut Trial) -> Outcome {
    let swatch = |color| [Mark::new(color, SWATCH)];
    trial.move_to(ASIDE).illustrate("The first colour").expect(
        &swatch(RED),
        "The first colour shows at once.",
        "Emit a colour before you wait.",
    )?;
    trial.click(Middle, ASIDE).expect(
        &swatch(YELLOW),
        "A middle click shows the next colour.",
        "Wait once for each colour, for all the events at once. Return only if Right came first.",
    )?;
    trial.key(Key::Space).illustrate("Two colours on").expect(
        &swatch(GREEN),
        "Space shows the next colour too.",
        "Keep the `race` of the two. It is an event like any other, so `before` can take it.",
    )?;
    trial.click(Right, ASIDE).illustrate("A right click chooses").expect(
        &[Mark::new(GREEN, SAMPLE)],
        "A right click ends the signal, with the colour on show as its result.",
        "Ask whether the `race` comes `before` `press(Right)`. If it does not, `return color`.",
    )?;
    trial.restart();
    for _ in PALETTE {
        trial.key(Key::Space);
    }
    trial.expect(
        &swatch(RED),
        "After the last colour comes the first.",
        "Keep the `loop` around the `for`.",
    )
}

pub(crate) fn drag_rect(trial: &mut Trial) -> Outcome {
    let follow = "Map `pointer()` to rectangles, and give that to `out.run`, `until` the release.";
    trial.press(Left, NEAR).move_to(MIDWAY).illustrate("Press, and move").expect(
        &[between(RED, NEAR, MIDWAY)],
        "The box shows while it is dragged out.",
        follow,
    )?;
    trial.move_to(FAR).illustrate("Move on").expect(
        &[between(RED, NEAR, FAR)],
        "The box follows every move.",
        follow,
    )?;
    trial.release(Left).expect(
        &[between(YELLOW, NEAR, FAR)],
        "The release ends the drag, with the last rectangle as its result.",
        "`until(release(Left))` hands back the release that ended it. Await that, not a new one.",
    )?;
    trial.move_to(MIDWAY).illustrate("Release, and move away").expect(
        &[between(YELLOW, NEAR, FAR)],
        "Nothing follows the pointer between drags.",
        "Wait for `press(Left)` before you emit anything.",
    )?;
    trial.press(Left, MIDWAY).move_to(NEAR).expect(
        &[between(RED, MIDWAY, NEAR)],
        "A drag can go up and to the left.",
        "`Rect::from_points` takes corners in any order.",
    )
}

pub(crate) fn choose_color(trial: &mut Trial) -> Outcome {
    let after = |milliseconds, color| [Mark::new(color, wiggled(SAMPLE, milliseconds))];
    let zip = "`zip` one `wiggle(rect)` with one `cycle_color()`, and paint the pairs.";
    trial.move_to(SAMPLE.origin()).wait(300).illustrate("It swings right").expect(
        &after(300, RED),
        "The box wiggles from the start.",
        "Paint the rectangle that `wiggle` emits, not the one that was passed in.",
    )?;
    trial.key(Key::Space).expect(
        &after(300, YELLOW),
        "The colour changes while the box wiggles, and the box does not jump.",
        zip,
    )?;
    trial.wait(650).illustrate("Space, and it swings left").expect(
        &after(950, YELLOW),
        "The box keeps its colour as it wiggles on.",
        zip,
    )?;
    trial.wait(650).key(Key::Space).expect(
        &after(1600, GREEN),
        "The box wiggles for as long as the choice takes.",
        "No `sleep` is needed: a `zip` ends when either side does.",
    )?;
    trial.click(Right, SAMPLE.origin()).wait(300).illustrate("Space, and a right click").expect(
        &[Mark::new(GREEN, SAMPLE)],
        "A right click ends the wiggle, with the colour on show as the result.",
        "`zip` hands back both sides. Await `.result()` of the side that was `cycle_color()`.",
    )
}
