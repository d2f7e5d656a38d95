//! `cargo xtask features`: the facade builds with no feature, and with each one alone.

use crate::Result;
use crate::command::{self, cargo};
use crate::metadata::Workspace;

const FACADE: &str = "meanwhile";

pub(crate) fn run() -> Result {
    let lint = |features: &str| {
        let selection = format!("--package {FACADE} --no-default-features --features={features}");
        command::run(&mut cargo(&format!("clippy --locked {selection} -- -D warnings")))
    };
    lint("")?;
    features()?.iter().try_for_each(|feature| lint(feature))
}

/// `default` is one of them.
fn features() -> Result<Vec<String>> {
    let workspace = Workspace::read()?;
    let facade = workspace.packages().find(|package| package["name"] == FACADE);
    let features = facade.and_then(|facade| facade["features"].as_object());
    Ok(features.ok_or("the workspace has no facade")?.keys().cloned().collect())
}

#[cfg(test)]
mod tests {
    use crate::files;

    #[test]
    fn the_manual_has_a_row_for_each_feature() {
        let page = files::read(&files::root().join("docs/installing.md")).unwrap();
        let features = super::features().unwrap();
        assert!(features.iter().any(|feature| feature == "window"));
        for feature in features.iter().filter(|&feature| feature != "default") {
            assert!(page.contains(&format!("\n| `{feature}`")), "installing.md lacks {feature}");
        }
    }
}
