//! The passing of time between instants.

use super::World;
use super::signal::State;
use super::survey::Wait;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Clock {
    #[default]
    Host,
    /// That of an `at_speed`, from when it starts or is resumed until it is frozen or dropped.
    Scaled(u64),
    /// The semantics do not say. That matters only to what awaits a timer or a frame.
    Unknown,
}

#[derive(Default)]
pub(super) struct Clocks {
    made: u64,
    /// Each scaled clock that is running, the clock around it, and its speed against that.
    pub(super) running: Vec<(Clock, Clock, f64)>,
    /// The scaled clocks on which a time has passed that was not a whole number of nanoseconds.
    rounded: Vec<Clock>,
}

impl Clocks {
    pub(super) fn fresh(&mut self) -> Clock {
        self.made += 1;
        Clock::Scaled(self.made)
    }

    /// The speeds from `clock` out to the host's, if they are known.
    pub(super) fn speeds(&self, mut clock: Clock) -> Option<Vec<f64>> {
        let mut speeds = Vec::new();
        while clock != Clock::Host {
            let &(_, outer, speed) = self.running.iter().find(|it| it.0 == clock)?;
            speeds.push(speed);
            clock = outer;
        }
        Some(speeds)
    }

    pub(super) fn is_stopped(&self, clock: Clock) -> bool {
        self.speeds(clock).is_some_and(|speeds| speeds.contains(&0.0))
    }

    /// Whether `clock`, or one around it, may be between two nanoseconds.
    fn is_rounded(&self, clock: Clock) -> bool {
        let around = self.running.iter().find(|it| it.0 == clock);
        self.rounded.contains(&clock) || around.is_some_and(|it| self.is_rounded(it.1))
    }

    /// How long the host takes for `time` on a clock that is not stopped, unless that is rounded.
    pub(super) fn to_host(&self, clock: Clock, time: u64) -> Option<u64> {
        if self.is_rounded(clock) {
            return None;
        }
        self.speeds(clock)?.iter().try_fold(time, |time, speed| whole(time as f64 / speed))
    }

    fn on_clock(&self, clock: Clock, time: u64) -> Option<u64> {
        self.speeds(clock)?.iter().try_rfold(time, |time, speed| whole(time as f64 * speed))
    }

    /// Lets the host's `time` pass for all that runs in `state`. Returns whether that was exact.
    fn pass(&mut self, state: &mut State, clock: Clock, time: u64) -> bool {
        let mut is_exact = true;
        state.visit(clock, &mut |wait, clock| match (wait, self.on_clock(clock, time)) {
            (Wait::Timer(left), Some(time)) => *left -= time,
            (Wait::Frame(passed) | Wait::Stopwatch(passed), Some(time)) => *passed += time,
            (Wait::Timer(_) | Wait::Frame(_) | Wait::Stopwatch(_), None) => is_exact = false,
            (Wait::Scaled(inner, _), _) if self.on_clock(inner, time).is_none() => {
                self.rounded.push(inner);
            }
            _ => {}
        });
        is_exact
    }
}

fn whole(time: f64) -> Option<u64> {
    (time.fract() == 0.0).then_some(time as u64)
}

impl World {
    /// Moves a program on to `time`, which is not past its deadline.
    pub(super) fn elapse(&mut self, program: usize, time: u64) {
        let own = &mut self.programs[program];
        let passed = time - std::mem::replace(&mut own.now, time);
        let Some(root) = own.root.as_mut().filter(|_| passed > 0) else { return };
        let mut is_exact = self.clocks.pass(root, Clock::Host, passed);
        for &(scope, at) in &own.survey.cells {
            // A cell follows whichever of its programs has gone furthest.
            let cell = &mut self.scopes[scope].cells[at];
            let lag = cell.lags[program].expect("the program reads it");
            let gained = passed.saturating_sub(lag);
            cell.lags[program] = Some(lag.saturating_sub(passed));
            cell.lags[1 - program] = cell.lags[1 - program].map(|lag| lag + gained);
            if let Some(body) = &mut cell.body {
                is_exact &= self.clocks.pass(body, cell.clock, gained);
            }
        }
        if !is_exact {
            self.leave_open("the rounding of a scaled time");
        }
    }
}
