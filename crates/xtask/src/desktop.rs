//! `cargo xtask desktop`: the tests with real input methods, a screen reader and compositors.

use crate::Result;
use crate::command::{self, cargo};
use crate::system::{self, Sign};

const NEEDED: &[(&str, Sign)] = &[
    ("fcitx5", Sign::LinuxProgram("fcitx5")),
    ("fcitx5-anthy", Sign::LinuxLibrary("libanthy.so")),
    ("ibus", Sign::LinuxProgram("ibus-daemon")),
    ("ibus-anthy", Sign::LinuxLibrary("libanthygobject")),
    ("fonts-ipafont-gothic", Sign::LinuxFont("IPAGothic")),
    ("orca", Sign::LinuxProgram("orca")),
    ("sway", Sign::LinuxProgram("sway")),
    ("wl-clipboard", Sign::LinuxProgram("wl-copy")),
];

/// The first builds the examples, which the second runs.
const STEPS: [&str; 2] = [
    "build --locked --workspace --all-features --examples",
    "test --locked --workspace --all-features --test end_to_end -- --ignored",
];

pub(crate) fn run() -> Result {
    if !cfg!(target_os = "linux") {
        return Err("these tests need Linux".into());
    }
    system::install_missing(system::NEEDED)?;
    system::install_missing(NEEDED)?;
    STEPS.into_iter().try_for_each(|step| command::run(&mut cargo(step)))
}
