//! The checks of steps 6 to 8, which put the parts together.

use meanwhile::prelude::*;

use super::{ASIDE, GREEN, RED, YELLOW, wiggled};
use crate::given::SAMPLE;
use crate::scene::Mark;
use crate::trial::{Outcome, Trial};

const FIRST: Rect = Rect::new(60.0, 60.0, 240.0, 220.0);
const SECOND: Rect = Rect::new(320.0, 100.0, 480.0, 280.0);
/// It covers the right-hand end of [`FIRST`], so the order of the two shows in their outlines.
const COVER: Rect = Rect::new(160.0, 40.0, 280.0, 260.0);

pub(crate) fn one_box(trial: &mut Trial) -> Outcome {
    let (shown, inside) = ([Mark::new(YELLOW, SAMPLE)], SAMPLE.center());
    let region = "Use `.in_region(rect)` on the whole signal, after `.until(..)`.";
    trial.drag(SAMPLE).key(Key::Space).click(Right, inside).illustrate("A finished box").expect(
        &shown,
        "A box stays once it has its colour.",
        "Keep it on show with `always`, until the double click.",
    )?;
    trial.double_click(Right, ASIDE).illustrate("A double click beside it").expect(
        &shown,
        "A double click beside the box does not delete it.",
        region,
    )?;
    trial.wait(500).click(Right, ASIDE).click(Right, inside).expect(
        &shown,
        "Both clicks must be on the box.",
        region,
    )?;
    trial.wait(500).double_click(Right, inside).illustrate("A double click on it").expect(
        &[],
        "A double click on the box deletes it.",
        region,
    )?;
    trial.restart().drag(FIRST).click(Right, ASIDE).double_click(Right, FIRST.center()).expect(
        &[],
        "The region is wherever the box was drawn.",
        "Give `in_region` the `rect` that the drag gave.",
    )
}

pub(crate) fn boxes(trial: &mut Trial) -> Outcome {
    let spawn = "Give `dyn_list` the signal `spawn(one_box)`, and stack all of each list.";
    let (first, second) = (Mark::new(YELLOW, FIRST), Mark::new(RED, SECOND));
    trial.drag(FIRST).key(Key::Space).click(Right, ASIDE).expect(
        &[first],
        "One drag makes one box.",
        "A box must be running before its press comes, or it misses it. `spawn` sees to that.",
    )?;
    trial.drag(SECOND).illustrate("A second box").expect(
        &[first, second],
        "Another drag makes another box, and the first stays.",
        spawn,
    )?;
    let (covered, second) = (Rect { x1: COVER.x0, ..FIRST }, Mark::new(GREEN, SECOND));
    trial.key(Key::Space).key(Key::Space).drag(COVER).click(Right, ASIDE);
    trial.illustrate("A third, over the first").expect(
        &[Mark::new(YELLOW, covered), second, Mark::new(RED, COVER)],
        "A box can start while another wiggles, and the newest is on top.",
        "Keep the list in its order: `stacked` puts later pictures on top.",
    )?;
    trial.double_click(Right, FIRST.intersect(COVER).center());
    trial.illustrate("A double click on both").expect(
        &[first, second],
        "A double click deletes only the box on top.",
        "`dyn_list` drops an item when its signal ends, so nothing else need remember the boxes.",
    )
}

pub(crate) fn tabs(trial: &mut Trial) -> Outcome {
    let copy = "Call `fork()` on the tab that is on show, `tabs[at]`.";
    let original = [Mark::new(YELLOW, wiggled(FIRST, 300))];
    trial.drag(FIRST).key(Key::Space).wait(300).key('d').illustrate("D, in mid-wiggle").expect(
        &original,
        "A new tab shows what the old one did, even in mid-wiggle.",
        copy,
    )?;
    let changed = [Mark::new(GREEN, FIRST), Mark::new(RED, SECOND)];
    trial.key(Key::Space).drag(SECOND).click(Right, ASIDE).wait(650);
    trial.illustrate("The copy goes its own way").expect(
        &changed,
        "The copy is a running program, which goes on from where the original was.",
        "Copy the program with `fork()`, not the picture that it shows.",
    )?;
    trial.key(Key::ArrowLeft).illustrate("The original has waited").expect(
        &original,
        "What is done in the copy does not change the original.",
        "`clone()` gives another handle to the same program. `fork()` gives a new program.",
    )?;
    trial.key(Key::ArrowRight).key('d').expect(&changed, "D copies the tab that is on show.", copy)
}
