//! `cargo xtask compat`: the programs of the release still work with the present crates.
//!
//! They get a workspace of their own, which differs from the present one only in having them. So
//! Cargo resolves the same versions and features, and reuses what `cargo xtask test` has built.

use std::fs;
#[cfg(unix)]
use std::os::unix::fs::symlink as link_folder;
#[cfg(windows)]
use std::os::windows::fs::symlink_dir as link_folder;
use std::path::Path;
use std::process::Command;

use crate::command::{self, cargo};
use crate::metadata::Workspace;
use crate::{Result, files};

const RELEASE: &str = "5830ea5";

/// The members of the workspace that are taken from the release.
const RELEASED: [&str; 2] = ["examples", "docs/workshop"];

/// The folders of all the other members.
const PRESENT: [&str; 2] = ["crates", "benches"];

/// Building the others a second time, as tests, would take minutes and find nothing.
const EXAMPLES_WITH_TESTS: [&str; 4] = ["paddleball", "seven", "tree", "widgets"];

/// Parts of the names of the release's tests that start a display server.
const NEED_A_DISPLAY: [&str; 10] = [
    "::winit::",
    "::sdl::",
    "boxes::a_whole_life_in_a_custom_host",
    "deform::boxes_are_drawn_and_magnified_under_the_lens",
    "failures::a_lost_surface_is_an_error",
    "monitor::",
    "recordings::",
    "wayland::",
    "widgets::a_screen_reader",
    "window::a_scale_factor",
];

pub(crate) fn run() -> Result {
    let target = Workspace::read()?.target_folder();
    let folder = target.join("compat");
    if folder.exists() {
        fs::remove_dir_all(&folder).map_err(files::cannot("remove", &folder))?;
    }
    unpack_release(&folder.join(RELEASE))?;
    make_workspace(&folder)?;

    let in_workspace = |arguments: &str| {
        let mut cargo = cargo(&format!("{arguments} --workspace --all-features"));
        cargo.arg("--manifest-path").arg(folder.join("Cargo.toml"));
        cargo.arg("--target-dir").arg(&target);
        cargo
    };
    let mut test = in_workspace("test --no-fail-fast --test end_to_end --test workshop");
    test.args(EXAMPLES_WITH_TESTS.iter().flat_map(|name| ["--example", name]));
    test.arg("--").args(NEED_A_DISPLAY.iter().flat_map(|name| ["--skip", name]));
    command::run(&mut in_workspace("build --examples"))
        .and_then(|()| command::run(&mut test))
        .map_err(|failure| {
            format!(
                "{failure}\nThe programs of the release {RELEASE} must keep working: see \
                 docs/compatibility.md."
            )
        })
}

fn unpack_release(folder: &Path) -> Result {
    let git = || {
        let mut git = Command::new("git");
        git.current_dir(files::root());
        git
    };
    command::read(git().args(["cat-file", "-e", &format!("{RELEASE}^{{commit}}")])).map_err(
        |failure| {
            format!(
                "the released commit {RELEASE} is not in this checkout. Use a clone with its whole \
                 history: in a shallow one, run `git fetch --unshallow`.\n{}",
                failure.trim_end()
            )
        },
    )?;
    fs::create_dir_all(folder).map_err(files::cannot("make", folder))?;
    let archive = folder.join("release.tar");
    command::read(git().args(["archive", "--output"]).arg(&archive).arg(RELEASE).args(RELEASED))?;
    command::read(Command::new("tar").arg("-xf").arg(&archive).current_dir(folder)).map(drop)
}

/// Cargo tells packages apart by their path in the workspace. The present ones keep theirs, to share
/// their builds, and the released ones get new paths, so as never to be taken for the present ones.
fn make_workspace(folder: &Path) -> Result {
    let root = files::root();
    for name in PRESENT {
        let link = folder.join(name);
        link_folder(root.join(name), &link).map_err(files::cannot("link", &link))?;
    }
    files::write(&folder.join("Cargo.lock"), files::read(&root.join("Cargo.lock"))?)?;
    let mut manifest = files::read(&root.join("Cargo.toml"))?;
    for member in RELEASED {
        manifest =
            replace(&manifest, &format!("\"{member}\""), &format!("\"{RELEASE}/{member}\""))?;
    }
    files::write(&folder.join("Cargo.toml"), manifest)?;

    let workshop = folder.join(RELEASE).join("docs/workshop/Cargo.toml");
    let (released, present) = (r#"version = "=0.1.0", path = "../.."#, r#"path = "../../.."#);
    files::write(&workshop, replace(&files::read(&workshop)?, released, present)?)
}

fn replace(manifest: &str, old: &str, new: &str) -> Result<String> {
    if !manifest.contains(old) {
        return Err(format!("a Cargo.toml no longer has `{old}`: update {}", file!()));
    }
    Ok(manifest.replacen(old, new, 1))
}
