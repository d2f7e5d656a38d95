//! `cargo xtask screenshots`: runs every example with `MEANWHILE_SCREENSHOT`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::command::{self, cargo};
use crate::metadata::Workspace;
use crate::{Result, files, pixels};

/// These have no window, and only have to succeed.
const WINDOWLESS: [&str; 3] = ["chat", "gateway", "reflection"];

pub(crate) fn run() -> Result {
    // The same selection as the tests', so that their build is shared.
    command::run(&mut cargo("build --locked --workspace --all-features --examples"))?;
    let workspace = Workspace::read()?;
    let target = workspace.target_folder();
    for name in workspace.targets("example") {
        let path = target.join(format!("screenshots/{name}.png"));
        // An earlier run's picture must not pass for this one's.
        files::write(&path, [])?;
        let mut example = Command::new(target.join("debug/examples").join(name));
        example.current_dir(files::root()).env("MEANWHILE_SCREENSHOT", &path);
        command::read(example.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"))?;
        match WINDOWLESS.contains(&name) {
            true => fs::remove_file(&path).map_err(files::cannot("remove", &path))?,
            false => check(&path)?,
        }
    }
    eprintln!("The screenshots are in {}.", target.join("screenshots").display());
    Ok(())
}

fn check(path: &Path) -> Result {
    let png = fs::read(path).map_err(files::cannot("read", path))?;
    let (_, pixels) =
        pixels::decode(&png).map_err(|fault| format!("{}: {fault}", path.display()))?;
    match pixels.iter().all(|&pixel| pixel == pixels[0]) {
        true => Err(format!("{} is blank", path.display())),
        false => Ok(()),
    }
}
