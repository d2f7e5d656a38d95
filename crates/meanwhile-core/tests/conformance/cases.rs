//! The runtime against results computed by the original Haskell library.

use std::{env, fs};

use serde_json::Value;

use crate::language::{Action, Seen, Signal, State, number, signal, source};
use crate::model;
use crate::runtime::{Style, World};

const OWN_FILES: [&str; 2] = ["core.jsonl", "branch.jsonl"];

struct Case {
    /// The file and line.
    name: String,
    program: Signal,
    actions: Vec<Action>,
    steps: Vec<Value>,
}

fn cases() -> Vec<Case> {
    let own =
        OWN_FILES.map(|file| format!("{}/tests/cases/{file}", env!("CARGO_MANIFEST_DIR")).into());
    let paths = env::var_os("MEANWHILE_CASES").map_or_else(|| own.to_vec(), |path| vec![path]);
    let mut cases = Vec::new();
    for path in paths {
        // Cargo runs tests in the crate's folder, and people name files from the workspace's.
        let from_workspace =
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(&path);
        let text = fs::read_to_string(&path).or_else(|_| fs::read_to_string(from_workspace));
        let text = text.unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        cases.extend(lines.map(|(line, at)| parse(line, format!("{}:{at}", path.display()))));
    }
    assert!(!cases.is_empty(), "there are no cases to run");
    cases
}

fn parse(line: &str, name: String) -> Case {
    let case: Value = serde_json::from_str(line).unwrap_or_else(|error| panic!("{name}: {error}"));
    let steps = case["steps"].as_array().filter(|steps| !steps.is_empty());
    let steps = steps.unwrap_or_else(|| panic!("{name} has no steps")).clone();
    Case {
        program: signal(&case["program"]),
        actions: steps[1..].iter().map(action).collect(),
        steps,
        name,
    }
}

fn action(step: &Value) -> Action {
    let Some(fired) = step["fire"].as_object() else {
        return Action::Advance(number(&step["advance"]));
    };
    let mut values = [None; 3];
    for (name, value) in fired.iter().filter(|(name, _)| *name != "frame") {
        values[source(name)] = Some(number(value));
    }
    Action::Fire { values, frame: fired.contains_key("frame") }
}

fn check(case: &Case, seen: &[Seen], who: &str) {
    assert_eq!(seen.len(), case.steps.len());
    let mut form = None;
    for (at, (step, seen)) in case.steps.iter().zip(seen).enumerate() {
        let place = format!("{}, step {at}, {who}", case.name);
        form = seen.emits.last().copied().or(form);
        match step.get("form") {
            Some(expected) => assert_eq!(&Value::from(form), expected, "form at {place}"),
            None => {
                assert_eq!(Value::from(seen.emits.clone()), step["emits"], "emissions at {place}")
            }
        }
        let expected = match step.get("result") {
            Some(result) => State::Ended(number(result)),
            None => {
                let mut awaits: Vec<String> =
                    serde_json::from_value(step["awaits"].clone()).unwrap();
                awaits.sort();
                State::Waiting {
                    awaits,
                    timer: serde_json::from_value(step["timer"].clone()).unwrap(),
                }
            }
        };
        assert_eq!(seen.state, expected, "state at {place}");
    }
}

fn conforms(style: Style) {
    for case in cases() {
        let world = World::new(style);
        check(&case, &world.run(world.signal(&case.program), &case.actions), &format!("{style:?}"));
    }
}

#[test]
fn written_as_async_blocks() {
    conforms(Style::Async);
}

#[test]
fn written_as_chains() {
    conforms(Style::Chained);
}

#[test]
fn polled_by_foreign_combinators() {
    conforms(Style::Foreign);
}

#[test]
fn with_every_signal_shared() {
    conforms(Style::Shared);
}

#[test]
fn the_model_conforms_too() {
    for case in cases() {
        check(&case, &model::run(&case.program, &case.actions), "the model");
    }
}
