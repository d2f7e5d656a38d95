//! `cargo xtask test`.

use std::process::Command;
use std::time::Instant;

use crate::command::{self, cargo};
use crate::{Result, features, files, pages, screenshots, system};

/// The cheap ones come first. All select the same packages and features, and so share one build of
/// the dependencies.
const STEPS: [&str; 4] = [
    "fmt --all --check",
    "clippy --locked --workspace --all-targets --all-features -- -D warnings",
    "doc --locked --workspace --all-features --no-deps",
    "test --locked --workspace --all-features --no-fail-fast",
];

/// For what `--all-features` hides: code and a test for when SDL is not compiled in. They keep all
/// the other features, since without those most dependencies would be built again.
const STEPS_WITHOUT_SDL: [&str; 2] =
    ["check --locked --workspace", "test --locked --workspace --test refusals"];

pub(crate) fn run() -> Result {
    let start = Instant::now();
    check_everything().map_err(|failure| failure + note_on_exercises())?;
    eprintln!("\nEverything passed, in {} s.", start.elapsed().as_secs());
    Ok(())
}

fn check_everything() -> Result {
    system::install_missing(system::NEEDED)?;
    pages::run()?;
    for step in STEPS {
        command::run(cargo(step).env("RUSTDOCFLAGS", "-D warnings"))?;
    }
    screenshots::run()?;
    let features = features::all_except("sdl")?.join(",");
    for step in STEPS_WITHOUT_SDL {
        command::run(cargo(step).args(["--features", &features]))?;
    }
    Ok(())
}

/// A learner's answers can fail the formatter, the lints and the workshop's tests.
fn note_on_exercises() -> &'static str {
    let status = ["status", "--porcelain", "docs/workshop/exercises"];
    match command::read(Command::new("git").args(status).current_dir(files::root())) {
        Ok(changes) if !changes.is_empty() => {
            "\nnote: you have edited the workshop's exercises, and these checks expect them as they \
             are handed out. `git stash push docs/workshop/exercises` sets your answers aside, and \
             `git stash pop` brings them back."
        }
        _ => "",
    }
}
