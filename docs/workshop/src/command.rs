//! `cargo workshop`.

use std::error::Error;
use std::path::Path;
use std::process::{self, ExitCode};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{env, thread};

use meanwhile::prelude::*;

use crate::given::WINDOW;
use crate::{Program, STEPS, illustration};

const USAGE: &str = "usage:
  cargo workshop run STEP     open your program for a step, from 1 to 8, in a window
  cargo workshop check STEP   check it, with no display
  cargo workshop pictures     draw the pages' pictures again, from the solutions

Add --solution after STEP to run or check the solution instead.";

/// A check takes under a second, so one that takes this long is stuck.
const PATIENCE: Duration = Duration::from_secs(20);

type Outcome = Result<(), Box<dyn Error>>;

/// Obeys the command line, given the learner's program for each step.
pub fn main(exercises: [Program; STEPS.len()]) -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(|word| word.to_str().unwrap_or("?")).collect();
    match obey(&arguments, exercises) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn obey(arguments: &[&str], exercises: [Program; STEPS.len()]) -> Outcome {
    let (verb, number, programs) = match *arguments {
        [verb @ ("run" | "check"), number] => (verb, number, exercises),
        [verb @ ("run" | "check"), number, "--solution"]
        | [verb @ ("run" | "check"), "--solution", number] => {
            (verb, number, STEPS.map(|step| step.solution))
        }
        ["pictures"] => {
            return draw_pictures(&Path::new(env!("CARGO_MANIFEST_DIR")).join("pictures"));
        }
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            return Ok(());
        }
        _ => return Err(format!("`{}` is not a command.\n\n{USAGE}", arguments.join(" ")).into()),
    };
    let Some(number) = number.parse().ok().filter(|step| (1..=STEPS.len()).contains(step)) else {
        return Err(
            format!("There is no step `{number}`: choose from 1 to {}.", STEPS.len()).into()
        );
    };
    if verb == "run" {
        run(number, programs[number - 1])
    } else {
        check(number, programs[number - 1])
    }
}

fn run(number: usize, program: Program) -> Outcome {
    let with_help = move || {
        let style = TextStyle::new(13.0).color(colors::DIM_GRAY);
        let help = Picture::text(STEPS[number - 1].help, style).translate((16.0, 12.0));
        program().starting_with(Picture::empty()).map(move |picture| picture.under(&help))
    };
    match Window::new(format!("Step {number}")).size(WINDOW).dev_tools().run(with_help) {
        Err(error @ meanwhile::Error::NoDisplay { .. }) => {
            Err(format!("{error}\n`cargo workshop check {number}` needs no display.").into())
        }
        outcome => Ok(outcome?),
    }
}

fn check(number: usize, program: Program) -> Outcome {
    let (_running, finished) = mpsc::channel::<()>();
    // Nothing can interrupt a loop that never awaits, short of ending the process.
    thread::spawn(move || {
        if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            eprintln!(
                "Step {number} is not done yet. The program is stuck: look for a loop that can go \
                 round without awaiting an event, or for a call that blocks, such as `thread::sleep`."
            );
            process::exit(1);
        }
    });
    let outcome = STEPS[number - 1].check(program);
    outcome.map_err(|failure| format!("Step {number} is not done yet. {failure}"))?;
    match STEPS.get(number) {
        Some(next) => println!("Step {number} passes. Go on to docs/workshop/{}.", next.page),
        None => println!("Step {number} passes, and it was the last."),
    }
    Ok(())
}

fn draw_pictures(folder: &Path) -> Outcome {
    for (step, number) in STEPS.iter().zip(1..) {
        let path = folder.join(format!("step-{number}.png"));
        illustration::save(step, &path)?;
        println!("{}", path.display());
    }
    Ok(())
}
