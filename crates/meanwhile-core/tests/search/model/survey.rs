//! What is running between instants, and what that waits for. All else is frozen.

use super::cell::{CellId, HadFrame, Reader};
use super::clock::Clock;
use super::signal::State;
use super::{SourceId, World};
use crate::language::Event;

pub(super) enum Wait<'a> {
    Event(Event),
    Timer(&'a mut u64),
    Frame(&'a mut u64),
    Stopwatch(&'a mut u64),
    /// For there to be more wakes than this.
    Foreign(u64),
    Read(&'a Reader),
    /// What follows is on this clock, at this speed.
    Scaled(Clock, f64),
}

/// What one program runs and awaits.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) cells: Vec<CellId>,
    /// Each with the cell that awaits it, if any.
    pub(super) sources: Vec<(SourceId, Option<CellId>)>,
    pub(super) deadline: Option<u64>,
    pub(super) frame: bool,
    pub(super) wake_ups: usize,
    /// Whether it has yet to start, or to see a change in something that it reads.
    pub(super) is_behind: bool,
    /// These are resolved once all clocks have been found.
    timed: Vec<(Timed, Clock, Option<CellId>)>,
}

/// Whether a program awaits a source by itself, and in a cell that the other program reads too.
#[derive(Clone, Copy)]
pub(super) struct Audience {
    pub(super) alone: bool,
    pub(super) jointly: bool,
}

enum Timed {
    Timer(u64),
    Frame,
    Stopwatch,
}

impl Survey {
    pub(super) fn awaits(&self, source: SourceId) -> bool {
        self.sources.iter().any(|it| it.0 == source)
    }
}

impl State {
    /// Visits each wait that is not frozen, with the clock that it is on.
    pub(super) fn visit(&mut self, clock: Clock, f: &mut impl FnMut(Wait<'_>, Clock)) {
        match self {
            Self::Unstarted(_) | Self::Ended | Self::Never | Self::Emit(..) => {}
            Self::Occurrences(event) => f(Wait::Event(*event), clock),
            Self::Select(a, b) => {
                f(Wait::Event(Event::Source(*a)), clock);
                f(Wait::Event(Event::Source(*b)), clock);
            }
            Self::Ticks { timer, .. } => f(Wait::Timer(timer), clock),
            Self::Frames { stopwatch } => f(Wait::Frame(stopwatch), clock),
            Self::Foreign { wakes } => f(Wait::Foreign(*wakes), clock),
            Self::Read(reader) => f(Wait::Read(reader), clock),
            Self::Derive { inputs, .. } => inputs.iter().for_each(|it| f(Wait::Read(it), clock)),
            Self::Map(_, part)
            | Self::Scan(_, part)
            | Self::Evens(part)
            | Self::Once(part)
            | Self::Write(_, part)
            | Self::Send(_, part)
            | Self::Then(part, _)
            | Self::Paused { resume: part, .. }
            | Self::Let(_, part) => part.visit(clock, f),
            Self::Timed { stopwatch, part } => {
                f(Wait::Stopwatch(stopwatch), clock);
                part.visit(clock, f);
            }
            Self::Debounce { timer, part, .. } | Self::Throttle { timer, part, .. } => {
                if let Some(timer) = timer {
                    f(Wait::Timer(timer), clock);
                }
                part.visit(clock, f);
            }
            Self::Merge(a, b)
            | Self::Zip { left: a, right: b, .. }
            | Self::Until { part: a, stop: b, .. }
            | Self::Switch { selector: a, branch: b, .. } => {
                a.visit(clock, f);
                b.visit(clock, f);
            }
            Self::Keyed { data, items, .. } => {
                data.visit(clock, f);
                items.iter_mut().for_each(|item| item.state.visit(clock, f));
            }
            Self::AtSpeed { speeds, speed, clock: inner, part } => {
                speeds.visit(clock, f);
                f(Wait::Scaled(*inner, *speed), clock);
                part.visit(*inner, f);
            }
        }
    }
}

impl World {
    pub(super) fn audience(&self, program: usize, source: SourceId) -> Audience {
        let waits = self.programs[program].survey.sources.iter().filter(|it| it.0 == source);
        let mut joint = waits.map(|it| it.1.is_some_and(|id| self[id].is_read_by_both()));
        Audience { alone: joint.clone().any(|joint| !joint), jointly: joint.any(|joint| joint) }
    }

    /// Finds what each program runs, and freezes the cells that none reads.
    pub(super) fn survey(&mut self) {
        self.clocks.running.clear();
        let mut before = Vec::new();
        for program in 0..self.programs.len() {
            let mut survey = Survey::default();
            if let Some(mut root) = self.programs[program].root.take() {
                survey.is_behind = matches!(root, State::Unstarted(_));
                self.gather(&mut root, &mut Vec::new(), program, &mut survey);
                self.programs[program].root = Some(root);
            }
            before.push(std::mem::replace(&mut self.programs[program].survey, survey).cells);
        }
        for (program, before) in before.iter().enumerate() {
            self.update_readers(program, before);
        }
        for program in 0..self.programs.len() {
            self.resolve_times(program);
        }
        (self.instant.clocks_tied, self.instant.speed_changed) = (false, false);
    }

    /// `path` is the cells through which the program reads `state`.
    fn gather(&mut self, state: &mut State, path: &mut Vec<CellId>, at: usize, all: &mut Survey) {
        let within = path.last().copied();
        let (scope, clock) = within.map_or((0, Clock::Host), |id| (id.0, self[id].clock));
        state.visit(clock, &mut |wait, clock| match wait {
            Wait::Event(event) => all.sources.push((event.id(scope), within)),
            Wait::Timer(left) => all.timed.push((Timed::Timer(*left), clock, within)),
            Wait::Frame(_) => all.timed.push((Timed::Frame, clock, within)),
            Wait::Stopwatch(_) => all.timed.push((Timed::Stopwatch, clock, within)),
            Wait::Foreign(wakes) => all.wake_ups += usize::from(wakes < self.wakes),
            Wait::Scaled(inner, speed) => self.clocks.running.push((inner, clock, speed)),
            Wait::Read(reader) => {
                let id = reader.cell.id(scope);
                all.is_behind |= reader.is_behind(&self[id]);
                self.has_cycle |= path.contains(&id);
                let is_lent = ![Clock::Host, clock].contains(&self[id].clock);
                if is_lent && self.instant.speed_changed {
                    self.leave_open("whether a reader on another clock takes over at a new speed");
                }
                if all.cells.contains(&id) {
                    return;
                }
                let Some(mut body) = self[id].body.take() else { return };
                let lags = |cell: &CellId| self[*cell].lags[at].is_some_and(|lag| lag > 0);
                let joins_behind = self[id].lags[at].is_none() && path.iter().any(lags);
                let tied = self.instant.clocks_tied && self[id].instants.joined == self.instants;
                if joins_behind || tied {
                    self[id].clock = Clock::Unknown;
                }
                all.cells.push(id);
                path.push(id);
                self.gather(&mut body, path, at, all);
                path.pop();
                self[id].body = Some(body);
            }
        });
    }

    /// Notes which cells a program has begun and ceased to read.
    fn update_readers(&mut self, program: usize, before: &[CellId]) {
        let after = self.programs[program].survey.cells.clone();
        for &id in before.iter().chain(&after) {
            let reads = after.contains(&id);
            let cell = &mut self[id];
            if reads == cell.lags[program].is_some() {
                continue;
            }
            (cell.lags[program], cell.had_frame[program]) = (reads.then_some(0), HadFrame::No);
            if cell.lags[1 - program].is_none() || cell.body.is_none() {
                continue;
            }
            if !reads && cell.owner != Some(1 - program) {
                self.leave_open("how a starter runs a cell that it has left");
            }
            if self.programs.iter().any(|it| !it.sends.is_empty()) {
                self.leave_open("which sends a cell hears that changes hands while they wait");
            }
        }
    }

    fn resolve_times(&mut self, program: usize) {
        for (timed, clock, cell) in self.programs[program].survey.timed.split_off(0) {
            if self.clocks.speeds(clock).is_none() {
                return self.leave_open("the clock of a cell whose starter has gone or tied");
            }
            let lag = cell.and_then(|id| self[id].lags[program]).unwrap_or(0);
            let own = &mut self.programs[program];
            match timed {
                _ if self.clocks.is_stopped(clock) => {}
                Timed::Stopwatch => {}
                Timed::Frame => own.survey.frame = true,
                Timed::Timer(left) => {
                    let Some(left) = self.clocks.to_host(clock, left) else {
                        return self.leave_open("the rounding of a scaled time");
                    };
                    let due = own.now + lag + left;
                    own.survey.deadline = Some(own.survey.deadline.map_or(due, |it| it.min(due)));
                }
            }
        }
    }
}
