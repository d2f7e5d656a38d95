//! Recordings, time travel and the harness stand above the rest of the crate.

use std::fs;
use std::path::Path;

const ABOVE: [&str; 5] = ["lib.rs", "program.rs", "harness", "recording", "time_travel"];
const THEIR_WORDS: [&str; 6] =
    ["record", "replay", "fork", "time_travel", "time travel", "harness"];

#[test]
fn the_router_and_what_is_below_it_know_nothing_of_the_layers_above() {
    let mut paths = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            let inside = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
            paths.extend(inside.filter(|path| !ABOVE.iter().any(|name| path.ends_with(name))));
            continue;
        }
        // Examples and messages can point a user at the harness.
        let text = fs::read_to_string(&path).unwrap().to_lowercase().replace("`harness`", "");
        let mut is_example = false;
        for line in text.lines() {
            is_example ^= line.contains("```");
            let knows = !is_example && THEIR_WORDS.iter().any(|word| line.contains(word));
            assert!(!knows, "{}: {line}", path.display());
        }
    }
}
