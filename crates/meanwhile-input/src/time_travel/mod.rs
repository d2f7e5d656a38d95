//! Pausing a program, and going through its past.

mod closing;
mod panel;
mod timeline;

use std::time::Duration;

use meanwhile_core::{Emitter, Forkable, React, Sig, Winner, both, frame, never, race, sleep};
use meanwhile_picture::Picture;

use crate::program::Start;
use crate::{Key, Program, key, window_size};
use closing::intercept_close_request;
use panel::{Command, Panel};
use timeline::Timeline;

const HOT_KEY: Key = Key::Function(12);

/// A step beyond the present lasts at least this long, and has at least one frame.
const STEP: Duration = Duration::from_millis(16);

/// A frozen program, and the forkable that it reads if it has a past.
struct Subject {
    pictures: Sig<Picture>,
    forkable: Option<Forkable<Picture>>,
}

/// Runs `program`, and pauses it under a timeline when F12 is pressed. It ends when that does.
///
/// `Window::dev_tools` does this for a window. Until F12, it emits just what `program` does, takes
/// no input from it, and awaits only the keyboard. A function's program is run as a [`Forkable`],
/// and can be rewound. A signal can only be paused and stepped forward.
///
/// | While paused | Does |
/// |---|---|
/// | Left, Right | steps by one instant, or from the present by one frame |
/// | Home, End, dragging on the timeline | goes to the start, the present or any instant |
/// | F12, Enter | goes on from there, and drops what came after |
/// | Escape | goes on from the present |
/// | closing the window | goes on from the present, and passes the request to the program |
///
/// ```
/// use meanwhile_core::repeat;
/// use meanwhile_input::{Button::Left, Harness, Key, press, time_travel};
/// use meanwhile_picture::{Circle, Picture, colors};
///
/// let dot = || repeat(|| press(Left)).map(|at| Picture::fill(Circle::new(at, 9.0), colors::RED));
///
/// let mut harness = Harness::new(time_travel(dot));
/// harness.click(Left, (40.0, 30.0)).click(Left, (90.0, 30.0));
/// harness.key(Key::Function(12)).key(Key::ArrowLeft).key(Key::Enter);
/// assert_eq!(harness.picture().bounds().center().x, 40.0);
/// ```
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn time_travel<Kind>(program: impl Program<Kind>) -> Sig<Picture> {
    let mut subject = match program.into_start() {
        Start::Built(pictures) => Subject { pictures, forkable: None },
        Start::Made(make) => Subject::reading(Forkable::new(move || make())),
    };
    Sig::new(async move |out| {
        loop {
            (subject.pictures, _) = out.run(subject.pictures.until(key(HOT_KEY))).await;
            let Some(chosen) = pause(out, subject).await else { return };
            subject = chosen;
            if subject.picture().is_empty() {
                // A program that has no picture yet would leave the panel on show.
                out.emit(Picture::empty()).await;
            }
        }
    })
}

/// Gives what to go on with, unless the program has ended.
async fn pause(out: &Emitter<Picture>, mut present: Subject) -> Option<Subject> {
    let panel = Panel::default();
    while !present.pictures.is_done() {
        let mut timeline = Timeline::new(present);
        if browse(out, &panel, &mut timeline).await == Exit::GoOn {
            return Some(timeline.into_subject());
        }
        present = timeline.into_subject();
        (present.pictures, _) = present.pictures.until(both(sleep(STEP), frame())).result().await;
    }
    None
}

#[derive(PartialEq)]
enum Exit {
    GoOn,
    StepBeyond,
}

async fn browse(out: &Emitter<Picture>, panel: &Panel, timeline: &mut Timeline) -> Exit {
    loop {
        let (last, wanted, is_behind) = (timeline.last(), timeline.wanted, timeline.is_behind());
        let pictures = window_size().map(panel.painter(timeline));
        // Each seek is a replay, so there is one a frame however fast the pointer moves.
        let seek_is_due = async move { if is_behind { frame().await } else { never().await } };
        let closing = async move {
            intercept_close_request().await;
            Command::GoOnFrom(last)
        };
        let command = React::new(race(closing, panel.clone().command(wanted, last)));
        let next = race(command.map(Winner::either), seek_is_due);
        let (_, next) = out.run(pictures.until(next)).await;
        match next.await.left() {
            None => timeline.seek(),
            Some(Command::Show(stop)) => timeline.wanted = stop,
            Some(Command::Forward) if wanted < last => timeline.wanted += 1,
            Some(Command::Forward) => {
                timeline.seek();
                return Exit::StepBeyond;
            }
            Some(Command::GoOnFrom(stop)) => {
                timeline.wanted = stop;
                timeline.seek();
                // If it cannot be reached, the panel stays to say why.
                if timeline.wanted == stop {
                    return Exit::GoOn;
                }
            }
        }
    }
}

impl Subject {
    fn reading(forkable: Forkable<Picture>) -> Self {
        Self { pictures: forkable.signal(), forkable: Some(forkable) }
    }

    fn picture(&self) -> Picture {
        let form = self.forkable.as_ref().map_or(self.pictures.form().cloned(), Forkable::form);
        form.unwrap_or_default()
    }
}
