//! Agreement with d3-flextree.

use std::{env, fs};

use meanwhile_tree::Tidy;
use serde_json::Value;

use crate::sample::near;

fn parts(node: &Value) -> &[Value] {
    let parts = node.as_array().filter(|parts| parts.len() >= 2);
    parts.unwrap_or_else(|| panic!("{node} is not [width, height, child, ...]"))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[test]
fn centres_match_the_recorded_ones() {
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/trees.jsonl");
    let file = env::var("MEANWHILE_CASES").unwrap_or_else(|_| own.into());
    let text = fs::read_to_string(&file).unwrap_or_else(|cause| panic!("{file}: {cause}"));
    assert!(!text.trim().is_empty(), "{file} holds no cases");
    for (line, case) in (1..).zip(text.lines()).filter(|(_, case)| !case.trim().is_empty()) {
        let case: Value =
            serde_json::from_str(case).unwrap_or_else(|cause| panic!("{file}:{line}: {cause}"));
        let size = |node: &&Value| (number(&parts(node)[0]), number(&parts(node)[1]));
        let layout = Tidy::new().lay_out(&case["tree"], |node| &parts(node)[2..], size).unwrap();
        let found: Vec<f64> = layout.iter().map(|placed| placed.rect.center().0).collect();
        let expected = case["centres"].as_array().expect("a case has centres");
        assert!(
            found.len() == expected.len()
                && found.iter().zip(expected).all(|(&a, b)| near(a, number(b))),
            "{file}:{line}: found {found:?}, expected {}",
            case["centres"],
        );
    }
}
