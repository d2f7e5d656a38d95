//! The little language of the search: signals of numbers, and what hosts do to them.

use std::fmt;
use std::rc::Rc;

/// How many variables there are, and likewise how many a forkable makes for itself.
pub(crate) const VARS: usize = 2;
/// How many sources a host can fire.
pub(crate) const SOURCES: usize = 3;

/// One or two programs, what they have in common, and what happens to them.
#[derive(Clone)]
pub(crate) struct Case {
    /// The definitions of [`Name::Cell`]. Each is a shared signal or a derived value.
    pub(crate) cells: Vec<Signal>,
    /// The definitions of [`Name::OwnCell`], and last the signal of the forkable that makes them.
    pub(crate) forkable: Vec<Signal>,
    pub(crate) programs: Vec<Signal>,
    /// Whether a host lets time pass while something from outside is waiting.
    pub(crate) late: bool,
    pub(crate) script: Vec<Action>,
}

/// Something that has a current form and many readers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Name {
    Var(usize),
    Cell(usize),
    /// Made by the forkable, so each copy has its own.
    OwnVar(usize),
    OwnCell(usize),
    /// What the nearest [`Op::Let`] or [`Op::Keyed`] gives. Outside any, it is `Var(0)`.
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    Source(usize),
    /// A source that the forkable makes.
    Own,
    /// A source that is made from a stream.
    Stream,
}

#[derive(Clone)]
pub(crate) struct Signal {
    pub(crate) op: Op,
    pub(crate) parts: Rc<[Self]>,
}

/// Times are in nanoseconds. A label tells the calls of one closure from those of another.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    Always(u64),
    Occurrences(Event),
    /// Takes whichever source occurs, over and over, beginning its two waits in a random order.
    Select(usize, usize),
    /// Counts periods.
    Ticks(u64),
    /// The time that it waited for each frame.
    Frames,
    /// Awaits a foreign future that [`Action::Wake`] completes, emits 0 and ends.
    Foreign,
    Read(Name),
    /// A label and the inputs.
    Derive(u64, Vec<Name>),
    /// Reads the newest forkable.
    Forkable,
    /// Forks the newest forkable, and reads the copy.
    Fork,

    /// Has a label.
    Map(u64),
    Scan,
    Evens,
    /// Ends at the first emission. Its part calls no labelled closure, as it is cut short.
    Once,
    /// Mixes in the time since it started, by `now()`.
    Timed,
    Debounce(u64),
    Throttle(u64),
    /// Writes each emission, and passes it on.
    Write(Name),
    /// Sends each emission, and passes it on.
    Send(Event),

    Then,
    Merge,
    /// Neither side ends: one that would is left waiting for ever.
    Zip,
    /// Runs the first part until it or the second ends.
    Until,
    /// Like `Until`, and then what is left of the first part goes on when the third has ended.
    Pause,
    /// The first part chooses among the others.
    Switch,
    /// The first part gives the [`rows`] and the second is the item. Emits changes of the list.
    Keyed,
    /// The first part gives the [`speed`] of the second.
    AtSpeed,
    /// Shares the first part, for the second to read.
    Let,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// Moves a program on by `wait`, with `advance`.
    Advance {
        program: usize,
        wait: u64,
    },
    /// Likewise, with `step`.
    Step {
        program: usize,
        wait: u64,
    },
    /// Likewise, with `feed`.
    Feed {
        program: usize,
        wait: u64,
        input: Vec<Input>,
    },
    Drop {
        program: usize,
    },
    /// Writes a variable from outside.
    Set(usize, u64),
    /// Sends on a source from outside.
    Send(usize, u64),
    /// Gives the stream an item.
    Push(u64),
    /// Completes every foreign future that has begun.
    Wake,
    /// A fork of the newest forkable becomes the newest.
    Fork,
    /// Notes the present moment of the newest forkable.
    Mark,
    /// A copy as of the last mark, if there is one, becomes the newest.
    Rewind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Input {
    Fire(usize, u64),
    Set(usize, u64),
    Frame,
}

/// What can be seen after an action.
#[derive(Debug, PartialEq)]
pub(crate) enum Seen {
    Nothing,
    Ran {
        /// Each with its time.
        emissions: Vec<(u64, u64)>,
        /// The label and argument of each call of a closure, sorted.
        calls: Vec<(u64, u64)>,
        /// There are none once the program has ended.
        requests: Option<Requests>,
    },
    /// The form of the copy.
    Forked(Option<u64>),
    Cycle,
    /// The model never gives these.
    ForkFailed(String),
    Failed(String),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Requests {
    pub(crate) deadline: Option<u64>,
    pub(crate) frame: bool,
    /// Left empty if there are two programs: which of them awaits for a shared signal is open.
    pub(crate) sources: Vec<usize>,
}

pub(crate) fn mix(a: u64, b: u64) -> u64 {
    (a * 31 + b + 1) % 1_000_003
}

/// What a derived value makes of its mixed inputs. It is often what it was before.
pub(crate) fn derived(inputs: u64) -> u64 {
    inputs % 5
}

/// Powers of two, which seldom need rounding.
pub(crate) fn speed(n: u64) -> f64 {
    [2.0, 0.5, 0.0, 1.0][n as usize % 4]
}

/// Up to three data, whose keys may be equal.
pub(crate) fn rows(n: u64) -> Vec<u64> {
    (0..(n + 2) % 4).map(|at| (n / 2 + at * (n % 5 + 1)) % 9).collect()
}

pub(crate) fn key(datum: u64) -> u64 {
    datum % 3
}

impl Signal {
    pub(crate) fn new(op: Op, parts: impl IntoIterator<Item = Self>) -> Self {
        Self { op, parts: parts.into_iter().collect() }
    }
}

impl Case {
    /// The script, after the start of each program, and with the turns that a prompt host adds.
    pub(crate) fn actions(&self) -> Vec<Action> {
        let settle = |program| Action::Advance { program, wait: 0 };
        let mut actions: Vec<_> = (0..self.programs.len()).map(settle).collect();
        let mut disturbed = false;
        for action in &self.script {
            match *action {
                Action::Advance { program, wait }
                | Action::Step { program, wait }
                | Action::Feed { program, wait, .. } => {
                    let is_settling = wait == 0 && !matches!(action, Action::Feed { .. });
                    if disturbed && !self.late && !is_settling {
                        actions.push(settle(program));
                    }
                    disturbed = self.programs.len() > 1;
                }
                _ => disturbed = true,
            }
            actions.push(action.clone());
        }
        actions
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.op)?;
        if !self.parts.is_empty() {
            let parts: Vec<_> = self.parts.iter().map(Self::to_string).collect();
            write!(f, "[{}]", parts.join(", "))?;
        }
        Ok(())
    }
}

/// The definitions that do anything.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (root, own) = self.forkable.split_last().expect("a forkable has a signal");
        let named = |kind, signals: &[Signal]| -> Vec<_> {
            let name = |(at, signal): (_, &Signal)| (format!("{kind}({at})"), signal.clone());
            signals.iter().enumerate().map(name).collect()
        };
        let all = [
            named("Cell", &self.cells),
            named("OwnCell", own),
            vec![("Forkable".into(), root.clone())],
            named("Program", &self.programs),
        ];
        for (name, signal) in all.concat() {
            if signal.op != Op::Always(0) {
                writeln!(f, "  {name} = {signal}")?;
            }
        }
        writeln!(f, "  Any other is Always(0), and each variable starts at 0.")
    }
}
