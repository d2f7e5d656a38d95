//! The actions, done to interpreters.

use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;
use futures::channel::mpsc;
use meanwhile_core::{
    Forkable, Interpreter, Limits, Moment, Occurrences, ProgramError, Source, now,
};

use super::Outside;
use super::signal::{Builder, Scope};
use crate::language::{Action, Case, Input, Requests, SOURCES, Seen};

/// Far more instants than any action that the model allows can need.
const MOST_TURNS: u32 = 500;

type Program = Interpreter<(u64, u64)>;

pub(super) struct Host {
    programs: Vec<Option<Program>>,
    mark: Option<(Forkable<u64>, Moment)>,
    stream: mpsc::UnboundedSender<u64>,
    scope: Rc<Scope>,
    outside: Rc<Outside>,
}

impl Host {
    pub(super) fn new(case: &Case) -> Self {
        let (stream, items) = mpsc::unbounded();
        let outside = Rc::new(Outside {
            sources: Default::default(),
            stream: Source::from_stream(items),
            foreign: Default::default(),
            newest: None.into(),
            chance: Rng::with_seed(0).into(),
            calls: Default::default(),
            copies: 0.into(),
            replaying: None.into(),
            fork_error: None.into(),
        });
        let (builder, scope) = Builder::outermost(&outside, &case.cells);
        outside.newest.replace(Some(builder.forkable(&case.forkable)));
        let program = |signal| {
            let timed = builder.signal(signal).map(|n| (now().as_nanos() as u64, n));
            let limits = Limits::default().with_rounds(MOST_TURNS);
            Some(Interpreter::new(timed).with_limits(limits))
        };
        let programs = case.programs.iter().map(program).collect();
        Self { programs, mark: None, stream, scope, outside }
    }

    pub(super) fn act(&mut self, action: &Action) -> Seen {
        let seen = self.perform(action);
        self.outside.fork_error.take().map_or(seen, Seen::ForkFailed)
    }

    fn perform(&mut self, action: &Action) -> Seen {
        let (outside, scope) = (self.outside.clone(), self.scope.clone());
        match *action {
            Action::Advance { program, wait } => return self.run(program, wait, Program::advance),
            Action::Step { program, wait } => return self.run(program, wait, step_to),
            Action::Feed { program, wait, ref input } => {
                let occur = |instant: &mut Occurrences<'_>| {
                    for &input in input {
                        match input {
                            Input::Fire(at, value) => instant.fire(&outside.sources[at], value),
                            Input::Set(at, value) => instant.set(&scope.vars[at], value),
                            Input::Frame => instant.frame(),
                        }
                    }
                };
                return self.run(program, wait, |program, time| program.feed(time, occur));
            }
            Action::Drop { program } => self.programs[program] = None,
            Action::Set(at, value) => scope.vars[at].set(value),
            Action::Send(at, value) => outside.sources[at].send(value),
            Action::Push(item) => self.stream.unbounded_send(item).unwrap(),
            Action::Wake => outside.foreign.take().into_iter().for_each(|it| _ = it.send(())),
            Action::Fork => return self.make_newest(outside.copy(|| outside.newest().fork())),
            Action::Mark => self.mark = Some((outside.newest(), outside.newest().moment())),
            Action::Rewind => {
                if let Some((forkable, moment)) = &self.mark {
                    return self.make_newest(outside.copy(|| forkable.rewind(*moment)));
                }
            }
        }
        Seen::Nothing
    }

    fn make_newest(&self, copy: Option<Forkable<u64>>) -> Seen {
        let Some(copy) = copy else { return Seen::Nothing };
        let form = copy.form();
        self.outside.newest.replace(Some(copy));
        Seen::Forked(form)
    }

    fn run(
        &mut self,
        program: usize,
        wait: u64,
        go: impl FnOnce(&mut Program, Duration) -> Result<(), ProgramError>,
    ) -> Seen {
        let is_alone = self.programs.len() == 1;
        let Some(program) = &mut self.programs[program] else {
            return Seen::Ran { emissions: Vec::new(), calls: Vec::new(), requests: None };
        };
        let time = program.now() + Duration::from_nanos(wait);
        match go(program, time).and_then(|()| settle(program)) {
            Ok(()) => {}
            Err(ProgramError::Cycle { .. }) => return Seen::Cycle,
            Err(error) => return Seen::Failed(error.to_string()),
        }
        let asked = program.requests();
        let awaited = |&at: &usize| is_alone && asked.awaits(&self.outside.sources[at]);
        let requests = (!program.is_done()).then(|| Requests {
            deadline: asked.deadline().map(|deadline| deadline.as_nanos() as u64),
            frame: asked.wants_frame(),
            sources: (0..SOURCES).filter(awaited).collect(),
        });
        let mut calls = self.outside.calls.take();
        calls.sort_unstable();
        Seen::Ran { emissions: program.emissions().collect(), calls, requests }
    }
}

/// The forkable's constructor holds the outside, which holds the forkable.
impl Drop for Host {
    fn drop(&mut self) {
        self.outside.newest.take();
    }
}

fn step_to(program: &mut Program, time: Duration) -> Result<(), ProgramError> {
    for _ in 0..MOST_TURNS {
        if !program.step(time)? {
            return Ok(());
        }
    }
    panic!("`step` never runs out of instants");
}

fn settle(program: &mut Program) -> Result<(), ProgramError> {
    for _ in 0..MOST_TURNS {
        if !program.requests().is_ready() {
            return Ok(());
        }
        program.advance(program.now())?;
    }
    panic!("the program is ready for ever");
}
