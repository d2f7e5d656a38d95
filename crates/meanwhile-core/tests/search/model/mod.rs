//! The specification. A whole thread is one plain value, and an action gives the next.
//!
//! It has no marks, wakers or logs. Each instant runs all that is running, from the top of the
//! program down. What is not run stands still by itself, and a fork is a clone.
//!
//! Where the semantics leave something open, the model calls [`World::leave_open`], and the case
//! is compared only up to that action.

mod cell;
mod clock;
mod fork;
mod host;
mod instant;
mod signal;
mod survey;

use std::collections::VecDeque;

use crate::language::{Action, Case, Event, Seen};
use cell::{CellId, Scope};
use clock::Clocks;
use signal::State;
use survey::{Audience, Survey};

#[derive(Default)]
struct World {
    /// The first is the outside, and each of the others is a forkable.
    scopes: Vec<Scope>,
    programs: Vec<Program>,
    clocks: Clocks,
    stream: VecDeque<u64>,
    /// How often the foreign futures have been completed.
    wakes: u64,
    /// The scope of the newest forkable.
    newest: usize,
    mark: Option<Scope>,
    /// How many instants and sends there have been, which gives each a number.
    instants: u64,
    sends: u64,
    instant: Instant,
    calls: Vec<(u64, u64)>,
    has_cycle: bool,
    open: Option<&'static str>,
}

#[derive(Default)]
struct Program {
    /// There is none once it has ended or been dropped.
    root: Option<State>,
    now: u64,
    sends: Vec<Sent>,
    emissions: Vec<(u64, u64)>,
    survey: Survey,
}

/// A source, and the scope that made it.
type SourceId = (usize, Event);

#[derive(Clone)]
struct Sent {
    number: u64,
    source: SourceId,
    value: u64,
    /// Whether the program that it waits for made it.
    is_own: bool,
    /// Whether the other program has had it, and with that the cells that both read.
    is_repeat: bool,
    /// What awaited it when it was made.
    audience: Audience,
}

/// What is remembered until the end of an instant.
#[derive(Default)]
struct Instant {
    program: usize,
    /// Each sender's values.
    sent: Vec<(SourceId, Vec<u64>)>,
    /// The forkables that were forked, and whether each was running.
    forked: Vec<(CellId, bool)>,
    met_cycle: bool,
    /// Whether readers on different clocks started or resumed one cell.
    clocks_tied: bool,
    speed_changed: bool,
}

impl World {
    fn leave_open(&mut self, question: &'static str) {
        self.open.get_or_insert(question);
    }
}

/// What is seen after each action, up to a cycle or an open question, which is given too.
pub(crate) fn run(case: &Case, actions: &[Action]) -> (Vec<Seen>, Option<&'static str>) {
    let program = |signal| Program { root: Some(State::new(signal)), ..Program::default() };
    let mut world = World {
        scopes: vec![Scope::new(&case.cells), Scope::new(&case.forkable)],
        programs: case.programs.iter().map(program).collect(),
        newest: 1,
        ..World::default()
    };
    let mut seen = Vec::new();
    for action in actions {
        let next = world.act(action);
        if world.open.is_some() {
            break;
        }
        if world.has_cycle {
            seen.push(Seen::Cycle);
            break;
        }
        seen.push(next);
    }
    (seen, world.open)
}
