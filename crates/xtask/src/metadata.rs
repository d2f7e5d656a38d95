//! What Cargo says of the workspace.

use std::path::PathBuf;

use serde_json::Value;

use crate::Result;
use crate::command::{self, cargo};

pub(crate) struct Workspace(Value);

impl Workspace {
    pub(crate) fn read() -> Result<Self> {
        let json = command::read(&mut cargo("metadata --format-version 1 --no-deps"))?;
        let metadata = serde_json::from_str(&json);
        metadata.map(Self).map_err(|cause| format!("cannot read Cargo's metadata: {cause}"))
    }

    pub(crate) fn packages(&self) -> impl Iterator<Item = &Value> {
        items(&self.0["packages"])
    }

    pub(crate) fn published(&self) -> impl Iterator<Item = &Value> {
        self.packages().filter(|package| package["publish"].is_null())
    }

    /// The names of all the targets of a kind, such as `bench`.
    pub(crate) fn targets(&self, kind: &str) -> impl Iterator<Item = &str> {
        (self.packages().flat_map(|package| items(&package["targets"])))
            .filter(move |target| items(&target["kind"]).any(|other| other == kind))
            .map(|target| text(&target["name"]))
    }

    pub(crate) fn target_folder(&self) -> PathBuf {
        text(&self.0["target_directory"]).into()
    }
}

pub(crate) fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

pub(crate) fn text(string: &Value) -> &str {
    string.as_str().unwrap_or_default()
}
