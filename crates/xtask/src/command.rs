//! Running other programs.

use std::env;
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use crate::{Result, files};

/// Cargo at the workspace's root, with arguments that are separated by spaces.
pub(crate) fn cargo(arguments: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(arguments.split_whitespace()).current_dir(files::root());
    cargo
}

/// Announces a command, and runs it.
pub(crate) fn run(command: &mut Command) -> Result {
    let line = line(command);
    eprintln!("\n$ {line}");
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("`{line}` failed ({status})")),
        Err(cause) => Err(format!("cannot start `{line}`: {cause}")),
    }
}

/// What a command prints, if it succeeds.
pub(crate) fn read(command: &mut Command) -> Result<String> {
    let line = line(command);
    let output = command.output().map_err(|cause| format!("cannot start `{line}`: {cause}"))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        false => Err(format!("`{line}` failed: {}", String::from_utf8_lossy(&output.stderr))),
    }
}

pub(crate) fn exists(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

fn line(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_stem();
    let words = program.into_iter().chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}
