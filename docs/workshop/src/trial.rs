//! Playing a user's part against a program, and telling the story when it goes wrong.

use std::panic::{self, AssertUnwindSafe};
use std::{error, fmt};

use meanwhile::Limits;
use meanwhile::input::Router;
use meanwhile::prelude::*;

use crate::Program;
use crate::given::WINDOW;
use crate::illustration::Panel;
use crate::scene::{Mark, Scene, place};

pub(crate) type Outcome = Result<(), Failure>;

/// What a check did, what it expected, and what happened instead.
#[derive(Debug)]
pub struct Failure {
    /// The rule that the program broke.
    pub rule: &'static str,
    actions: Vec<String>,
    expected: String,
    found: String,
    hint: &'static str,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n\nThe check started your program, and then:", self.rule)?;
        for action in &self.actions {
            writeln!(f, "  - {action}")?;
        }
        if self.actions.is_empty() {
            writeln!(f, "  - did nothing")?;
        }
        write!(
            f,
            "\nExpected: {}\nFound:    {}\nHint:     {}",
            self.expected, self.found, self.hint
        )
    }
}

impl error::Error for Failure {}

/// A harness that keeps an account of what it does.
pub(crate) struct Trial {
    program: Program,
    harness: Harness,
    actions: Vec<String>,
    pointer: Point,
    panels: Vec<Panel>,
}

impl Trial {
    /// Gives the moments that the script chose for the step's picture.
    pub(crate) fn run(
        program: Program,
        script: fn(&mut Self) -> Outcome,
    ) -> Result<Vec<Panel>, Failure> {
        let harness = Harness::new(always(Picture::empty()));
        let mut trial =
            Self { program, harness, actions: vec![], pointer: Point::ZERO, panels: vec![] };
        match panic::catch_unwind(AssertUnwindSafe(|| script(trial.restart()))) {
            Ok(outcome) => outcome.map(|()| trial.panels),
            Err(payload) => {
                let message = payload.downcast_ref::<String>().map(String::as_str);
                let message = message.or(payload.downcast_ref().copied()).unwrap_or("no message");
                Err(Failure {
                    rule: "The program must not panic.",
                    actions: trial.actions,
                    expected: "that it goes on running".into(),
                    found: format!("a panic: {message}"),
                    hint: "If it names a loop, make that await an event. `out.emit` is not one.",
                })
            }
        }
    }

    /// Starts afresh, so that a failure's story stays short.
    pub(crate) fn restart(&mut self) -> &mut Self {
        self.actions.clear();
        // The default limit would take a debug build several seconds to reach.
        let limits = Limits::default().with_turns(1_000);
        self.harness = Router::new((self.program)(), WINDOW, 1.0).with_limits(limits).into();
        self
    }

    pub(crate) fn move_to(&mut self, to: Point) -> &mut Self {
        self.pointer = to;
        self.note(format!("moved the pointer to {}", place(to))).move_to(to);
        self
    }

    pub(crate) fn press(&mut self, button: Button, at: Point) -> &mut Self {
        self.pointer = at;
        let action = format!("pressed {button:?} at {}, and held it", place(at));
        self.note(action).move_to(at).press(button);
        self
    }

    pub(crate) fn release(&mut self, button: Button) -> &mut Self {
        self.note(format!("released {button:?}")).release(button);
        self
    }

    pub(crate) fn click(&mut self, button: Button, at: Point) -> &mut Self {
        self.pointer = at;
        self.note(format!("clicked {button:?} at {}", place(at))).click(button, at);
        self
    }

    pub(crate) fn double_click(&mut self, button: Button, at: Point) -> &mut Self {
        self.pointer = at;
        let action = format!("double-clicked {button:?} at {}", place(at));
        self.note(action).click(button, at).click(button, at);
        self
    }

    pub(crate) fn drag(&mut self, rect: Rect) -> &mut Self {
        let (from, to) = (rect.origin(), Point::new(rect.x1, rect.y1));
        self.pointer = to;
        self.note(format!("dragged from {} to {}", place(from), place(to))).drag(Left, from, to);
        self
    }

    pub(crate) fn key(&mut self, key: impl Into<Key>) -> &mut Self {
        let key = key.into();
        let name = match key {
            Key::Character(letter) => letter.to_uppercase().to_string(),
            named => format!("{named:?}"),
        };
        self.note(format!("pressed the key {name}")).key(key);
        self
    }

    pub(crate) fn wait(&mut self, milliseconds: u64) -> &mut Self {
        self.note(format!("waited {milliseconds} ms")).advance(Duration::from_millis(milliseconds));
        self
    }

    /// Keeps what is on show for the step's picture.
    pub(crate) fn illustrate(&mut self, caption: &'static str) -> &mut Self {
        let picture = self.harness.picture().clone();
        self.panels.push(Panel { caption, picture, pointer: self.pointer });
        self
    }

    /// The window must show these marks and no others.
    pub(crate) fn expect(
        &mut self,
        marks: &[Mark],
        rule: &'static str,
        hint: &'static str,
    ) -> Outcome {
        let expected = Scene(marks.to_vec());
        let (found, hint) = match Scene::read(&self.harness.screenshot()) {
            _ if self.harness.is_done() => (
                "the program had ended, which closes its window".into(),
                "A signal ends when its body does. Keep it going with `loop` or `always`.",
            ),
            found if expected.is_like(&found) => return Ok(()),
            found => (found.to_string(), hint),
        };
        let (actions, expected) = (self.actions.clone(), expected.to_string());
        Err(Failure { rule, actions, expected, found, hint })
    }

    fn note(&mut self, action: String) -> &mut Harness {
        self.actions.push(action);
        &mut self.harness
    }
}
