//! Packaging the crates, and checking what is in the packages.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::command::{self, cargo};
use crate::metadata::{Workspace, items, text};
use crate::{Result, files};

/// About three times the largest package, so that only a mistake in `include` passes it.
const MAX_BYTES: u64 = 300 << 10;

/// Gives each published crate's name, and the folder under `folder` that its package is unpacked to.
pub(super) fn unpack(workspace: &Workspace, folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    // Cargo's own verification is left to the builds that follow, which share their dependencies.
    command::run(&mut cargo("package --workspace --locked --allow-dirty --no-verify --quiet"))?;
    let license = files::read(&files::root().join("LICENSE"))?;
    let unpack = |package: &Value| {
        let name = text(&package["name"]);
        let stem = format!("{name}-{}", text(&package["version"]));
        let archive = workspace.target_folder().join(format!("package/{stem}.crate"));
        command::read(Command::new("tar").arg("-xzf").arg(&archive).current_dir(folder))?;

        let mut faults = manifest_faults(package);
        let bytes = fs::metadata(&archive).map_err(files::cannot("measure", &archive))?.len();
        if bytes > MAX_BYTES {
            faults.push(format!("takes {bytes} bytes, and the limit is {MAX_BYTES}"));
        }
        let unpacked = folder.join(stem);
        if files::read(&unpacked.join("LICENSE")).as_ref() != Ok(&license) {
            faults.push("lacks the licence: its LICENSE must be a link to the top one".into());
        }
        match faults.is_empty() {
            true => Ok((name.to_owned(), unpacked)),
            false => Err(format!("the package {name} {}", faults.join("; it "))),
        }
    };
    workspace.published().map(unpack).collect()
}

fn manifest_faults(package: &Value) -> Vec<String> {
    let fields = ["description", "license", "readme", "keywords", "categories", "rust_version"];
    let is_missing = |value: &Value| text(value).is_empty() && items(value).next().is_none();
    let missing = (fields.into_iter().filter(|&field| is_missing(&package[field])))
        .map(|field| format!("has no `{field}`"));
    let exact = format!("={}", text(&package["version"]));
    let loose = items(&package["dependencies"])
        .filter(|other| other["path"].is_string() && other["kind"] != "dev")
        .filter(|sibling| text(&sibling["req"]) != exact)
        .map(|sibling| format!("must require {} as `{exact}`", text(&sibling["name"])));
    missing.chain(loose).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_field_and_a_loose_pin_are_faults() {
        let workspace = Workspace::read().unwrap();
        let mut core =
            workspace.published().find(|it| it["name"] == "meanwhile-core").unwrap().clone();
        assert!(manifest_faults(&core).is_empty());
        core["keywords"] = Value::Array(vec![]);
        core["dependencies"] = serde_json::json!([{ "name": "seq", "path": "seq", "req": "^0.1" }]);
        let pin = format!("must require seq as `={}`", env!("CARGO_PKG_VERSION"));
        assert_eq!(manifest_faults(&core), ["has no `keywords`", &pin]);
    }
}
