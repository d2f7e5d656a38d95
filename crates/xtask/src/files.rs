//! Reading and writing files, with errors that name them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::Result;

/// The workspace's folder.
pub(crate) fn root() -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR");
    let package = PathBuf::from(package.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()));
    package.ancestors().nth(2).expect("this package is in crates/").to_owned()
}

/// The files under `root`, relative to it and sorted, without what Git and Cargo keep there.
pub(crate) fn list(root: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = folders.pop() {
        let path = root.join(&folder);
        for entry in fs::read_dir(&path).map_err(cannot("list", &path))? {
            let entry = entry.map_err(cannot("list", &path))?;
            let name = entry.file_name();
            if name == ".git" || name == "target" || entry.path().join("CACHEDIR.TAG").exists() {
                continue;
            }
            if entry.path().is_dir() { &mut folders } else { &mut files }.push(folder.join(name));
        }
    }
    files.sort();
    Ok(files)
}

pub(crate) fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(cannot("read", path))
}

/// Also makes the folders on the way.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, contents)).map_err(cannot("write", path))
}

pub(crate) fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> String {
    move |cause| format!("cannot {verb} {}: {cause}", path.display())
}
