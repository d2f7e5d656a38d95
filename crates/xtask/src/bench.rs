//! `cargo xtask bench`.

use crate::Result;
use crate::command::{self, cargo};
use crate::metadata::Workspace;

/// Each of its `[[bench]]` targets is a group, behind a feature of the same name.
const PACKAGE: &str = "meanwhile-benches";
const CHECK: &str = "MEANWHILE_BENCH_CHECK";

pub(crate) fn run(wanted: Option<&str>, check: bool) -> Result {
    let mut failed = select(groups()?, wanted)?;
    failed.retain(|group| {
        let mut bench =
            cargo(&format!("bench --package {PACKAGE} --features {group} --bench {group}"));
        if check {
            bench.env(CHECK, "1");
        }
        command::run(&mut bench).inspect_err(|failure| eprintln!("{failure}")).is_err()
    });
    match failed.is_empty() {
        true => Ok(()),
        false => Err(format!("these groups failed or missed a target: {}", failed.join(", "))),
    }
}

fn groups() -> Result<Vec<String>> {
    Ok(Workspace::read()?.targets("bench").map(String::from).collect())
}

fn select(groups: Vec<String>, wanted: Option<&str>) -> Result<Vec<String>> {
    match wanted {
        None => Ok(groups),
        Some(name) if groups.iter().any(|group| group == name) => Ok(vec![name.into()]),
        Some(name) => {
            Err(format!("there is no group called `{name}`: choose from {}", groups.join(", ")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_are_found_and_a_wrong_name_lists_them() {
        let groups = groups().unwrap();
        assert_eq!(select(groups.clone(), Some("render")), Ok(vec!["render".into()]));
        assert_eq!(select(groups.clone(), None), Ok(groups.clone()));
        let refusal = select(groups.clone(), Some("rendre")).unwrap_err();
        assert!(groups.iter().all(|group| refusal.contains(group)), "{refusal}");
    }
}
