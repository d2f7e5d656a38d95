//! `cargo xtask test`.

use std::time::Instant;

use crate::command::{self, cargo};
use crate::{Result, packages, pages};

/// The cheap ones come first. Most select the same packages and features, and so share one build
/// of the dependencies.
const STEPS: [&str; 8] = [
    "fmt --all --check",
    "clippy --locked --workspace --all-targets --all-features -- -D warnings",
    "clippy --locked --package meanwhile --no-default-features -- -D warnings",
    "clippy --locked --package meanwhile --no-default-features --features window -- -D warnings",
    "check --locked --workspace",
    "doc --locked --workspace --all-features --no-deps",
    "test --locked --workspace --all-features --no-fail-fast",
    // One of these is about a feature that is missing.
    "test --locked --workspace --test refusals",
];

pub(crate) fn run() -> Result {
    let start = Instant::now();
    packages::install_missing()?;
    pages::run()?;
    for step in STEPS {
        command::run(cargo(step).env("RUSTDOCFLAGS", "-D warnings"))?;
    }
    eprintln!("\nEverything passed, in {} s.", start.elapsed().as_secs());
    Ok(())
}
