//! Counting instructions with callgrind. Unlike a time, a count does not depend on what else runs.

use std::hint::black_box;
use std::process::Command;
use std::{fs, io};

use crate::process::{Process, this_binary};

/// Callgrind is told the names of these two. Their bodies differ so that they are not merged.
#[inline(never)]
pub(crate) fn begin_count() {
    black_box(0);
}

#[inline(never)]
pub(crate) fn end_count() {
    black_box(1);
}

/// The instructions of `rounds` rounds, after setup and as many to warm up, or `None` if the
/// contender cannot express the workload. Their profile is left for `callgrind_annotate`.
pub(crate) fn count(name: String, rounds: u64) -> io::Result<Option<u64>> {
    // Valgrind is slow to start, so it is not the one to find that out.
    if Process::start(Command::new(this_binary()), name.clone())?.is_none() {
        return Ok(None);
    }
    let profile = this_binary().with_file_name("callgrind").join(&name);
    fs::create_dir_all(profile.parent().expect("it is in a folder"))?;
    let mut valgrind = Command::new("valgrind");
    valgrind
        .args(["--quiet", "--tool=callgrind"])
        .arg(format!("--zero-before={}::begin_count", module_path!()))
        .arg(format!("--dump-before={}::end_count", module_path!()))
        .arg(format!("--callgrind-out-file={}", profile.display()))
        .arg(this_binary());
    let mut process = Process::start(valgrind, name)?.expect("it could without valgrind");
    process.play(rounds);
    process.play(rounds);
    drop(process);

    // Each dump has a numbered file, and the one with no number holds only the exit.
    let dumps = ["1", "2"].map(|number| profile.with_extension(number));
    let text = fs::read_to_string(&dumps[1])?;
    dumps.iter().try_for_each(fs::remove_file)?;
    // A call that began before the count is written as no calls, and `callgrind_annotate` would
    // then charge all that it did to its caller.
    fs::write(profile, text.replace("\ncalls=0 ", "\ncalls=1 "))?;
    let total = text.lines().find_map(|line| line.strip_prefix("totals: ")?.parse().ok());
    total.map(Some).ok_or_else(|| io::Error::other("its profile has no total"))
}
