//! The table of steps.

use meanwhile::prelude::*;

use crate::trial::{Failure, Outcome, Trial};
use crate::{checks, solutions};

/// What each exercise and solution calls `program`.
pub type Program = fn() -> Sig<Picture>;

/// One step of the workshop.
#[derive(Debug)]
pub struct Step {
    /// Its page, in the workshop's folder.
    pub page: &'static str,
    /// The program once the exercise is done.
    pub solution: Program,
    /// What its window says to try.
    pub(crate) help: &'static str,
    pub(crate) script: fn(&mut Trial) -> Outcome,
}

impl Step {
    /// Plays the step's check through `program`, with no display.
    ///
    /// # Errors
    ///
    /// At the first thing that the program gets wrong.
    pub fn check(&self, program: Program) -> Result<(), Failure> {
        Trial::run(program, self.script).map(drop)
    }
}

const BOX_HELP: &str =
    "Drag: new box    Space: next colour    Right click: fix    Right double click: delete";

/// The steps, in order.
pub const STEPS: [Step; 8] = [
    Step {
        page: "1-click.md",
        solution: solutions::step_1::program,
        help: "Click in two places",
        script: checks::parts::two_corners,
    },
    Step {
        page: "2-double-click.md",
        solution: solutions::step_2::program,
        help: "Right double click: delete    Left double click: bring back",
        script: checks::parts::double_click,
    },
    Step {
        page: "3-colors.md",
        solution: solutions::step_3::program,
        help: "Middle click or Space: next colour    Right click: choose",
        script: checks::parts::cycle_color,
    },
    Step {
        page: "4-drag.md",
        solution: solutions::step_4::program,
        help: "Drag with the left button",
        script: checks::parts::drag_rect,
    },
    Step {
        page: "5-wiggle.md",
        solution: solutions::step_5::program,
        help: "Middle click or Space: next colour    Right click: choose",
        script: checks::parts::choose_color,
    },
    Step {
        page: "6-one-box.md",
        solution: solutions::step_6::program,
        help: BOX_HELP,
        script: checks::wholes::one_box,
    },
    Step {
        page: "7-many-boxes.md",
        solution: solutions::step_7::program,
        help: BOX_HELP,
        script: checks::wholes::boxes,
    },
    Step {
        page: "8-tabs.md",
        solution: solutions::step_8::program,
        help: "Draw as before    D: duplicate the tab    ← →: switch tabs",
        script: checks::wholes::tabs,
    },
];
