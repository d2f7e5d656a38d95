//! Explores a directory or a JSON file as a tidy tree: `tree [--print] [PATH]`.
//!
//! Click to fold or unfold, drag to pan, scroll to zoom, and press L for a lens. With `--print`, the
//! tree is written out as text and no window opens.

mod branch;
mod disk;
mod entry;
mod json;
#[cfg(test)]
mod tests;
mod transition;
mod view;

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitCode;

use meanwhile::prelude::*;

use entry::Entry;

fn explorer(root: Entry) -> Sig<Picture> {
    view::navigate(transition::animate(branch::branch(root, true)))
}

fn run(arguments: &[PathBuf]) -> Result<(), Box<dyn std::error::Error>> {
    let prints = arguments.first().is_some_and(|first| first == "--print");
    let root = match &arguments[usize::from(prints)..] {
        [] => disk::root(".".into()),
        [path] if !path.to_string_lossy().starts_with('-') => disk::root(path.clone()),
        _ => return Err("usage: tree [--print] [DIRECTORY or JSON FILE]".into()),
    };
    if !prints {
        let window = Window::new("Tree").background(colors::WHITE).dev_tools();
        return Ok(window.run(explorer(root))?);
    }
    match root.print(&mut io::stdout().lock()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        Ok(faults @ 1..) => Err(format!("entries that could not be read: {faults}").into()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    run(&arguments).inspect_err(|error| eprintln!("{error}")).map_or(1, |()| 0).into()
}
