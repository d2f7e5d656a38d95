//! A contender in a process of its own, where it inherits no heap that another has scattered.
//!
//! The process is this binary again. It sets its contender up and prints [`READY`], or prints
//! [`UNABLE`]. It then answers each line, a number of rounds, with the nanoseconds that they took.
//! Between requests it sleeps, and it ends with its input.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{self, Child, ChildStdout, Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use crate::memory;
use crate::options::name;

const APART: &str = "MEANWHILE_BENCH_APART";
const READY: &str = "ready";
const UNABLE: &str = "unable";

/// The benchmark that this process was started for, by [`Report`](crate::Report).
#[derive(Debug)]
pub struct Assignment(String);

impl Assignment {
    /// There is none in the process that the user started.
    pub fn of_this_process() -> Option<Self> {
        let name = env::var(APART).ok()?;
        // The count would be charged to those contenders that allocate.
        memory::stop_counting();
        Some(Self(name))
    }

    /// Whether it is this one.
    pub fn is(&self, workload: &str, who: &str) -> bool {
        self.0 == name(workload, who)
    }

    /// Plays rounds on request, or says that the contender cannot express the workload.
    ///
    /// `play` must call [`timed`](crate::timed) once, around the rounds.
    pub fn serve(&self, play: Option<impl FnMut(u64) -> Duration>) -> ! {
        let Some(mut play) = play else {
            println!("{UNABLE}");
            process::exit(0)
        };
        println!("{READY}");
        for request in io::stdin().lines().map_while(Result::ok) {
            println!("{}", play(request.parse().expect("a request is a number")).as_nanos());
        }
        // Dropping a large graph can take longer than measuring it did.
        process::exit(0)
    }
}

pub(crate) fn this_binary() -> PathBuf {
    env::current_exe().expect("the benchmark knows its own path")
}

/// The other end of an [`Assignment`].
pub(crate) struct Process {
    name: String,
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Process {
    /// `command` runs [`this_binary`]. Gives `None` if the contender cannot express the workload.
    pub(crate) fn start(mut command: Command, name: String) -> io::Result<Option<Self>> {
        command.env(APART, &name).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let answers = BufReader::new(child.stdout.take().expect("it is piped"));
        let mut process = Self { name, child, answers };
        Ok((process.answer() != UNABLE).then_some(process))
    }

    pub(crate) fn play(&mut self, rounds: u64) -> Duration {
        let requests = self.child.stdin.as_mut().expect("it is piped");
        // If it has died, the lack of an answer says so.
        _ = requests.write_all(format!("{rounds}\n").as_bytes());
        Duration::from_nanos(self.answer().parse().expect("an answer is a number"))
    }

    fn answer(&mut self) -> String {
        let line = (&mut self.answers).lines().next().and_then(Result::ok);
        line.unwrap_or_else(|| panic!("the process of {} failed", self.name))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let ended_well = self.child.wait().is_ok_and(|status| status.success());
        assert!(ended_well || thread::panicking(), "the process of {} failed", self.name);
    }
}
