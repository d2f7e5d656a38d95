//! The workshop as it is handed out: each check fails on its starting point and on the likely wrong
//! answers, and passes on the solution.

mod answers;

use std::fs;
use std::path::Path;
use std::process::Command;

use workshop::STEPS;

const IF_EDITED: &str = "If you have worked on that exercise, nothing is wrong: this test is for the \
    workshop as it is handed out. To run it, set your answers aside with \
    `git stash push docs/workshop/exercises`, and get them back with `git stash pop`.\n";

fn workshop(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_exercises"));
    command.args(arguments.split(' ')).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.env_remove("WAYLAND_SOCKET");
    command
}

/// What it prints when it succeeds, or when it fails.
fn outcome(command: &mut Command) -> Result<String, String> {
    let output = command.output().unwrap();
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout).unwrap()),
        false => Err(String::from_utf8(output.stderr).unwrap()),
    }
}

fn page(name: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name));
    text.unwrap().replace("\r\n", "\n")
}

#[test]
fn each_check_passes_on_its_solution() {
    for number in 1..=STEPS.len() {
        match outcome(&mut workshop(&format!("check {number} --solution"))) {
            Ok(verdict) => assert!(verdict.starts_with(&format!("Step {number} passes"))),
            Err(report) => panic!("{report}"),
        }
    }
}

/// The reason is the one that the step's page tells the learner to expect.
#[test]
fn each_check_fails_on_its_starting_point_for_the_reason_of_the_exercise() {
    for (step, number) in STEPS.iter().zip(1..) {
        let outcome = outcome(&mut workshop(&format!("check {number}")));
        let (Ok(report) | Err(report)) = &outcome;
        let (page, verdict) = (page(step.page), report.lines().next().unwrap_or_default());
        let quoted =
            page.split("says:\n\n```text\n").nth(1).and_then(|rest| rest.split("```").next());
        assert!(
            outcome.is_err() && quoted.is_some_and(|quoted| report.starts_with(quoted)),
            "docs/workshop/exercises/step_{number}.rs does not fail as {} says that a starting \
             point does. Its check says:\n\n    {verdict}\n\n{IF_EDITED}",
            step.page,
        );
    }
}

#[test]
fn each_starting_point_runs_to_a_screenshot() {
    let folder = tempfile::tempdir().unwrap();
    for number in 1..=STEPS.len() {
        let path = folder.path().join(format!("{number}.png"));
        let run = outcome(workshop(&format!("run {number}")).env("MEANWHILE_SCREENSHOT", &path));
        run.unwrap_or_else(|error| panic!("step {number} does not run:\n{error}\n{IF_EDITED}"));
        assert!(fs::read(path).unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_wrong_command_gets_the_way_out() {
    let refusal = |arguments| outcome(&mut workshop(arguments)).unwrap_err();
    for arguments in ["check 0", "check 9", "run one"] {
        assert!(refusal(arguments).contains("choose from 1 to 8"), "{arguments}");
    }
    assert!(refusal("check").contains("cargo workshop check STEP"));
    if cfg!(target_os = "linux") {
        assert!(refusal("run 2").contains("`cargo workshop check 2` needs no display"));
    }
}

#[test]
fn each_likely_wrong_answer_is_caught_by_a_rule_that_the_leader_is_told_of() {
    let leader = page("leading.md");
    for (number, answer, rule) in answers::wrong() {
        let failure = STEPS[number - 1].check(answer).expect_err(rule);
        assert!(failure.rule.starts_with(rule), "step {number} should break `{rule}`: {failure}");
        assert!(leader.contains(failure.rule), "leading.md lacks `{}`", failure.rule);
    }
}

#[test]
fn other_right_answers_pass() {
    for (number, answer) in answers::right() {
        STEPS[number - 1].check(answer).unwrap_or_else(|failure| panic!("{number}: {failure}"));
    }
}
