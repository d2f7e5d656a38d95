//! The project's own commands.

mod bench;
#[cfg(test)]
mod cancel_safety;
mod command;
mod compat;
mod desktop;
mod features;
mod files;
mod install;
mod metadata;
mod pages;
mod pixels;
mod screenshots;
mod system;
mod test;

use std::env;
use std::process::ExitCode;

const USAGE: &str = "usage:
  cargo xtask test                      install what the tests need, lint, and run every test
  cargo xtask pages                     check the links and code blocks of the Markdown files
  cargo xtask screenshots               run every example with MEANWHILE_SCREENSHOT
  cargo xtask desktop                   test with real input methods and a screen reader
  cargo xtask features                  lint the library with no feature, and with each alone
  cargo xtask install-check             use the packaged crates, and a git URL, from outside
  cargo xtask compat                    test the released examples and workshop on these crates
  cargo xtask bench [GROUP] [--check]   run the benchmarks; with --check, fail on a missed target or figure";

/// A failure is a sentence for the person who ran the command.
type Result<T = ()> = std::result::Result<T, String>;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(|word| word.to_str().unwrap_or("-")).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result {
    match *arguments {
        ["test"] => test::run(),
        ["pages"] => pages::run(),
        ["screenshots"] => screenshots::run(),
        ["desktop"] => desktop::run(),
        ["features"] => features::run(),
        ["install-check"] => install::run(),
        ["compat"] => compat::run(),
        ["bench"] => bench::run(None, false),
        ["bench", "--check"] => bench::run(None, true),
        ["bench", group] if !group.starts_with('-') => bench::run(Some(group), false),
        ["bench", group, "--check"] | ["bench", "--check", group] => bench::run(Some(group), true),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(format!("`{}` is not a command\n\n{USAGE}", arguments.join(" "))),
    }
}
