//! `cargo xtask features`: the facade builds with no feature, and with each one alone.

use serde_json::Value;

use crate::Result;
use crate::command::{self, cargo};
use crate::metadata::{Workspace, text};

pub(crate) fn run() -> Result {
    let lint =
        |what: &str| command::run(&mut cargo(&format!("clippy --locked {what} -- -D warnings")));
    let bare = "--package meanwhile --no-default-features";
    lint(bare)?;
    for feature in of_facade()? {
        lint(&format!("{bare} --features {feature}"))?;
    }
    // A learner builds it alone, without the features that the rest of the workspace turns on.
    lint("--package meanwhile-workshop")
}

/// Those of every package, as `package/feature`.
pub(crate) fn all_except(unwanted: &str) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for package in Workspace::read()?.packages() {
        let wanted = names(package).filter(|&feature| feature != unwanted);
        all.extend(wanted.map(|feature| format!("{}/{feature}", text(&package["name"]))));
    }
    Ok(all)
}

/// `default` is one of them.
fn of_facade() -> Result<Vec<String>> {
    let workspace = Workspace::read()?;
    let facade = workspace.packages().find(|package| package["name"] == "meanwhile");
    Ok(names(facade.ok_or("the workspace has no package `meanwhile`")?).cloned().collect())
}

fn names(package: &Value) -> impl Iterator<Item = &String> {
    package["features"].as_object().into_iter().flat_map(|features| features.keys())
}

#[cfg(test)]
mod tests {
    use crate::files;

    #[test]
    fn the_manual_has_a_row_for_each_feature() {
        let page = files::read(&files::root().join("docs/installing.md")).unwrap();
        let features = super::of_facade().unwrap();
        assert!(features.iter().any(|feature| feature == "window"));
        for feature in features.iter().filter(|&feature| feature != "default") {
            assert!(page.contains(&format!("\n| `{feature}`")), "installing.md lacks {feature}");
        }
    }
}
