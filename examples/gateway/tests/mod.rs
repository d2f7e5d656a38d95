//! The gateway and its `select!` twin, held to the same transcripts.

mod bad_clients;
mod rig;
mod transcripts;
mod twin;

/// CI checks that both files are as rustfmt leaves them.
#[test]
fn it_is_at_most_seven_tenths_as_long_as_its_twin() {
    let lines = |code: &str| {
        code.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("//")).count()
    };
    let (ours, twin) = (lines(include_str!("../protocol.rs")), lines(include_str!("twin.rs")));
    assert!(10 * ours <= 7 * twin, "{ours} lines against {twin}");
}
