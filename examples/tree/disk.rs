//! Directories as entries.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::entry::{Entry, shorten};
use crate::json;

const LARGEST_FILE: u64 = 256 << 20;

/// A directory, or else a file of JSON, whatever its name.
pub(crate) fn root(path: PathBuf) -> Entry {
    let label = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
    Entry::parent(&label, move || if path.is_dir() { list(&path, vec![]) } else { open(&path) })
}

/// `ancestors` are the real paths of the folders that lead here.
fn list(folder: &Path, mut ancestors: Vec<PathBuf>) -> Result<Vec<Entry>, String> {
    let folder = folder.canonicalize().map_err(unreadable)?;
    let paths: io::Result<Vec<_>> =
        fs::read_dir(&folder).and_then(|items| items.map(|item| Ok(item?.path())).collect());
    let mut paths = paths.map_err(unreadable)?;
    paths.sort_by_cached_key(|path| (!path.is_dir(), path.clone()));
    ancestors.push(folder);
    Ok(paths.into_iter().map(|path| item(path, &ancestors)).collect())
}

fn item(path: PathBuf, ancestors: &[PathBuf]) -> Entry {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let fault = |cause| Entry::fault(format!("{}: {cause}", shorten(&name, 60)));
    let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    match path.canonicalize().and_then(|real| Ok((real.metadata()?, real))) {
        Ok((_, real)) if ancestors.contains(&real) => {
            let target = real.file_name().unwrap_or_default();
            fault(format!("symlink loop, back to {}/", target.display()))
        }
        Ok((kind, real)) if kind.is_dir() => {
            let ancestors = ancestors.to_vec();
            Entry::parent(&format!("{name}/"), move || list(&real, ancestors))
        }
        Ok((kind, real)) if kind.is_file() && is_json => Entry::parent(&name, move || open(&real)),
        Ok(_) => Entry::leaf(&name),
        Err(cause) if path.is_symlink() => fault(format!("broken or looping symlink: {cause}")),
        Err(cause) => fault(unreadable(cause)),
    }
}

fn open(path: &Path) -> Result<Vec<Entry>, String> {
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    // A pipe has no length to go by.
    let fits = file.metadata().map_err(unreadable)?.len() <= LARGEST_FILE
        && file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64
            <= LARGEST_FILE;
    if !fits {
        return Err(format!("over the limit of {} MiB: split the file", LARGEST_FILE >> 20));
    }
    json::document(&bytes)
}

fn unreadable(cause: io::Error) -> String {
    format!("cannot be read: {cause}")
}
