//! What a host's actions do, and the order and times of the instants that they cause.

use super::World;
use super::instant::Cause;
use crate::language::{Action, Event, Input, Requests, SOURCES, Seen};

/// Feedback that goes on for longer may never settle.
const MOST_INSTANTS: u64 = 60;

impl World {
    pub(super) fn act(&mut self, action: &Action) -> Seen {
        match *action {
            Action::Advance { program, wait } | Action::Step { program, wait } => {
                self.advance(program, wait);
                return self.look(program);
            }
            Action::Feed { program, wait, ref input } => {
                if self.advance(program, wait) {
                    self.leave_open("whether input waits for a wake-up that no deadline follows");
                }
                self.feed(program, input);
                self.advance(program, 0);
                return self.look(program);
            }
            Action::Drop { program } if self.programs[program].root.is_some() => {
                self.end(program);
                self.survey();
            }
            Action::Drop { .. } => {}
            Action::Set(var, value) => self[(0, var)].publish(vec![value]),
            Action::Send(source, value) => self.send((0, Event::Source(source)), value, None),
            Action::Push(item) => self.stream.push_back(item),
            Action::Wake => self.wakes += 1,
            Action::Fork => return self.make_newest(self.copy(self.newest)),
            Action::Mark => self.mark = Some(self.copy(self.newest)),
            Action::Rewind => {
                return self.mark.clone().map_or(Seen::Nothing, |copy| self.make_newest(copy));
            }
        }
        Seen::Nothing
    }

    /// Returns whether it took a wake-up after other instants, with no deadline to come.
    fn advance(&mut self, program: usize, wait: u64) -> bool {
        let (time, first) = (self.programs[program].now + wait, self.instants);
        let (mut caught_up_at, mut went_further) = (None, false);
        self.survey();
        while self.programs[program].root.is_some() && self.open.is_none() && !self.has_cycle {
            let own = &self.programs[program];
            let due = own.survey.deadline.filter(|&deadline| deadline <= time);
            let has_posts = own.survey.is_behind || !own.sends.is_empty();
            let has_item = !self.stream.is_empty() && own.survey.awaits((0, Event::Stream));
            let wake_ups = own.survey.wake_ups + usize::from(has_item);

            let cause = if self.has_writes() || own.sends.iter().any(|sent| sent.is_own) {
                self.posts(program)
            } else if has_posts || wake_ups > 0 {
                // What has come from outside is seen before any deadline that the host is late for.
                let at = due.map_or(time, |deadline| deadline - 1);
                if caught_up_at.replace(at).is_some_and(|before| before != at) {
                    self.leave_open("the time of what is left waiting when a deadline has moved");
                }
                self.elapse(program, at);
                went_further |= !has_posts && due.is_none() && self.instants > first;
                if has_posts { self.posts(program) } else { self.wake_up(program, wake_ups) }
            } else if let Some(deadline) = due {
                caught_up_at = None;
                self.elapse(program, deadline);
                Cause::default()
            } else {
                self.elapse(program, time);
                break;
            };
            self.run_instant(program, &cause);
            if self.instants > first + MOST_INSTANTS {
                self.leave_open("feedback that may never settle");
            }
        }
        went_further
    }

    /// All writes, and one send on each source, occur together.
    fn posts(&mut self, program: usize) -> Cause {
        self.commit_writes();
        Cause { sends: self.take_sends(program), ..Cause::default() }
    }

    /// A foreign future's wake-up, or one item of the stream.
    fn wake_up(&mut self, program: usize, waiting: usize) -> Cause {
        if waiting > 1 {
            self.leave_open("the order of two wake-ups");
        }
        if self.programs[program].survey.wake_ups > 0 {
            return Cause { wake: true, ..Cause::default() };
        }
        let source = (0, Event::Stream);
        if self.programs.len() > 1 && self.audience(1 - program, source).alone {
            self.leave_open("a stream that two programs await");
        }
        let value = self.stream.pop_front().expect("something is waiting");
        self.send(source, value, Some(program));
        self.posts(program)
    }

    fn feed(&mut self, program: usize, input: &[Input]) {
        if self.programs[program].root.is_none() || self.has_cycle {
            return;
        }
        let mut cause = Cause::default();
        for &input in input {
            match input {
                Input::Fire(source, value) => cause.input.push((Event::Source(source), value)),
                Input::Set(var, value) => self[(0, var)].publish(vec![value]),
                Input::Frame => cause.frame = true,
            }
        }
        self.run_instant(program, &cause);
    }

    fn look(&mut self, program: usize) -> Seen {
        let is_alone = self.programs.len() == 1;
        let own = &mut self.programs[program];
        let awaited = |&at: &usize| is_alone && own.survey.awaits((0, Event::Source(at)));
        let requests = own.root.is_some().then(|| Requests {
            deadline: own.survey.deadline,
            frame: own.survey.frame,
            sources: (0..SOURCES).filter(awaited).collect(),
        });
        self.calls.sort_unstable();
        let (emissions, calls) = (own.emissions.split_off(0), self.calls.split_off(0));
        Seen::Ran { emissions, calls, requests }
    }
}
