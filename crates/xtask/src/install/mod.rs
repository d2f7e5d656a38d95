//! `cargo xtask install-check`: uses Meanwhile from outside the checkout, as a user would.

mod archives;
mod picture;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::command::{self, cargo};
use crate::metadata::Workspace;
use crate::{Result, files};

pub(crate) fn run() -> Result {
    let workspace = Workspace::read()?;
    let outside = tempfile::tempdir();
    let outside = outside.map_err(|cause| format!("cannot make a temporary folder: {cause}"))?;
    let (outside, target) = (outside.path(), workspace.target_folder());

    let patches: String = (archives::unpack(&workspace, outside)?.iter())
        .map(|(name, folder)| format!("{name} = {{ path = {folder:?} }}\n"))
        .collect();
    let version = format!("version = \"={}\"", env!("CARGO_PKG_VERSION"));
    let patches = format!("[patch.crates-io]\n{patches}");
    let packaged = Consumer::create(outside, "packaged", &version, &patches, &target)?;
    packaged.draw()?;
    command::run(&mut packaged.cargo("check --all-features"))?;

    let git = format!("git = {:?}", snapshot(&target.join("install-check/meanwhile.git"))?);
    Consumer::create(outside, "git", &git, "", &target)?.draw()
}

/// A package that depends on Meanwhile.
struct Consumer {
    name: &'static str,
    folder: PathBuf,
    /// The workspace's own, so that the dependencies are built only once.
    target: PathBuf,
}

impl Consumer {
    fn create(
        outside: &Path,
        name: &'static str,
        source: &str,
        patches: &str,
        target: &Path,
    ) -> Result<Self> {
        let (root, folder) = (files::root(), outside.join(name));
        let manifest = format!(
            r#"[package]
name = "consumer"
edition = "2024"

[workspace]

[features]
default = ["meanwhile/graphics"]
rest = ["meanwhile/default"]

[dependencies]
meanwhile = {{ {source}, default-features = false }}

[profile.dev]
debug = false
incremental = false

{patches}"#
        );
        files::write(&folder.join("Cargo.toml"), manifest)?;
        // With the workspace's lock file, the result does not depend on what is published today.
        for (from, to) in [
            ("Cargo.lock", "Cargo.lock"),
            ("crates/xtask/consumer/main.rs", "src/main.rs"),
            ("examples/boxes/program.rs", "src/program.rs"),
        ] {
            files::write(&folder.join(to), files::read(&root.join(from))?)?;
        }
        Ok(Self { name, folder, target: target.to_owned() })
    }

    fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = cargo(arguments);
        cargo.current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    fn draw(&self) -> Result {
        let path = self.target.join(format!("install-check/{}.png", self.name));
        // An earlier run's picture must not pass for this one's.
        files::write(&path, [])?;
        command::run(self.cargo("run --").arg(&path))?;
        let png = fs::read(&path).map_err(files::cannot("read", &path))?;
        picture::check(&png).map_err(|fault| format!("{} is wrong: {fault}", path.display()))?;
        eprintln!("{} is right.", path.display());
        Ok(())
    }
}

/// Commits the files as they are now to a new repository, and gives its URL.
///
/// The checkout's own would leave out what is not committed yet. The date is fixed so that the same
/// files make the same commit, which Cargo then fetches and builds only once.
fn snapshot(repository: &Path) -> Result<String> {
    if repository.exists() {
        fs::remove_dir_all(repository).map_err(files::cannot("remove", repository))?;
    }
    fs::create_dir_all(repository).map_err(files::cannot("create", repository))?;
    for arguments in ["init", "add --all", "commit --no-verify --no-gpg-sign --message Snapshot"] {
        let mut git = Command::new("git");
        git.args(arguments.split(' ')).current_dir(files::root());
        // A hook that runs this inherits the checkout's own index.
        git.env("GIT_DIR", repository).env("GIT_WORK_TREE", ".").env_remove("GIT_INDEX_FILE");
        for role in ["AUTHOR", "COMMITTER"] {
            git.env(format!("GIT_{role}_NAME"), "xtask").env(format!("GIT_{role}_EMAIL"), "");
            git.env(format!("GIT_{role}_DATE"), "2000-01-01T00:00:00Z");
        }
        command::read(&mut git)?;
    }
    let path = repository.to_string_lossy().replace('\\', "/");
    let path = path.replace('%', "%25").replace('#', "%23").replace('?', "%3F");
    Ok(format!("file:///{}", path.trim_start_matches('/')))
}
