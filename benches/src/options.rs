//! What a run was asked for, by its environment and its arguments.

use std::env;

const CHECK: &str = "MEANWHILE_BENCH_CHECK";
const ONLY: &str = "MEANWHILE_BENCH_ONLY";
const MEASURE: &str = "MEANWHILE_BENCH_MEASURE";

#[derive(Debug, Default)]
pub(crate) struct Options {
    pub(crate) check: bool,
    /// Parts of [`name`]s. With none, every benchmark is wanted.
    pub(crate) only: Vec<String>,
    pub(crate) no_times: bool,
    pub(crate) no_instructions: bool,
}

impl Options {
    pub(crate) fn read() -> Result<Self, String> {
        let listed = env::var(ONLY).unwrap_or_default();
        // Cargo passes `--bench` to every benchmark.
        let arguments = env::args().skip(1).filter(|word| word != "--bench");
        let parts = listed.split(',').map(String::from).chain(arguments);
        let only: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
        if let Some(flag) = only.iter().find(|part| part.starts_with("--")) {
            return Err(format!(
                "there is no option `{flag}`: give only parts of benchmarks' names"
            ));
        }
        let (no_times, no_instructions) = match env::var(MEASURE).unwrap_or_default().as_str() {
            "" => (false, false),
            "time" => (false, true),
            "instructions" => (true, false),
            other => return Err(format!("{MEASURE} is `{other}`: use `time` or `instructions`")),
        };
        Ok(Self { check: env::var_os(CHECK).is_some(), only, no_times, no_instructions })
    }

    pub(crate) fn selects(&self, workload: &str, who: &str) -> bool {
        let name = name(workload, who);
        self.only.is_empty() || self.only.iter().any(|part| name.contains(part))
    }
}

/// Such as `one-of-100-000-sources-fires/futures-signals`.
pub(crate) fn name(workload: &str, who: &str) -> String {
    let slug = |text: &str| {
        let words = text.split(|letter: char| !letter.is_ascii_alphanumeric());
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_ascii_lowercase()
    };
    format!("{}/{}", slug(workload), slug(who))
}
