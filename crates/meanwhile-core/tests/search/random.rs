//! Seeded random cases.

use fastrand::Rng;

use crate::language::{Action, Case, Event, Input, Name, Op, SOURCES, Signal, VARS};

/// What a case may use besides sharing, switching, lists, pacing and feedback.
#[derive(Clone, Copy, Default)]
pub(crate) struct Features {
    /// A variable chooses which cells read which.
    pub(crate) rewiring: bool,
    pub(crate) speeds: bool,
    pub(crate) late: bool,
    pub(crate) two_programs: bool,
    pub(crate) forks: bool,
}

/// Times are multiples of this, so that they often tie and can be halved several times.
const TICK: u64 = 1000;
const ACTIONS: usize = 14;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Cell,
    Forkable,
    Program,
}

struct Generator {
    rng: Rng,
    features: Features,
    /// A bit for each kind of signal. A case that leaves many out has more of the others meet.
    kinds: u64,
    place: Place,
    readable: Vec<Name>,
    labels: u64,
}

pub(crate) fn case(mut rng: Rng, features: Features) -> Case {
    let kinds = rng.u64(..) | rng.u64(..);
    let readable = (0..VARS).map(Name::Var).collect();
    let mut it = Generator { rng, features, kinds, place: Place::Cell, readable, labels: 0 };
    let cells = it.cells(Name::Cell);

    let mut forkable = vec![Signal::new(Op::Always(0), [])];
    if features.forks {
        let outside = it.readable.clone();
        it.place = Place::Forkable;
        it.readable.extend((0..VARS).map(Name::OwnVar));
        forkable = it.cells(Name::OwnCell);
        forkable.push(it.root(2));
        it.readable = outside;
    }

    it.place = Place::Program;
    let programs = (0..=usize::from(features.two_programs)).map(|_| it.program()).collect();
    let script = (0..ACTIONS).map(|_| it.action()).collect();
    Case { cells, forkable, programs, late: features.late, script }
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(0..n) == 0
    }

    /// Defines cells, and makes them readable.
    fn cells(&mut self, name: fn(usize) -> Name) -> Vec<Signal> {
        if self.features.rewiring {
            return self.rewired_cells(name);
        }
        let count = self.rng.usize(0..if self.features.forks { 3 } else { 5 });
        // The last two bits are both unset in one case in 16, which then tends to have a cycle.
        if self.kinds >> 62 == 0 {
            self.readable.extend((0..count).map(name));
        }
        let cell = |at| {
            let depth = self.rng.u32(0..3);
            let cell = if self.one_in(4) { self.derive() } else { self.signal(depth) };
            self.readable.push(name(at));
            cell
        };
        (0..count).map(cell).collect()
    }

    /// Each branch has its own order in which cells read earlier ones, and now and then a cycle.
    fn rewired_cells(&mut self, name: fn(usize) -> Name) -> Vec<Signal> {
        let (count, before) = (self.rng.usize(2..6), self.readable.clone());
        let mut order: Vec<_> = (0..count).collect();
        let mut cells = vec![vec![Signal::new(Op::Read(Name::Var(0)), [])]; count];
        for _ in 0..self.rng.u32(2..4) {
            self.rng.shuffle(&mut order);
            self.readable.clone_from(&before);
            if self.one_in(10) {
                self.readable.extend((0..count).map(name));
            }
            for &at in &order {
                let depth = self.rng.u32(0..2);
                cells[at].push(self.signal(depth));
                self.readable.push(name(at));
            }
        }
        cells.into_iter().map(|parts| Signal::new(Op::Switch, parts)).collect()
    }

    /// Usually reads more than one thing, and does not end soon.
    fn root(&mut self, depth: u32) -> Signal {
        let first = self.signal(depth);
        if self.one_in(4) {
            return first;
        }
        Signal::new(Op::Merge, [first, self.signal(depth - 1)])
    }

    fn program(&mut self) -> Signal {
        if !self.features.forks || self.one_in(4) {
            return self.root(3);
        }
        // Starting afresh now and then is what gets a program to read the copies.
        let copy = if self.rng.bool() { Op::Fork } else { Op::Forkable };
        let copies = Signal::new(Op::Switch, [self.later(), Signal::new(copy, []), self.signal(2)]);
        Signal::new(Op::Merge, [Signal::new(Op::Forkable, []), copies])
    }

    /// The latest names are the likeliest, which makes for long chains of cells.
    fn name(&mut self) -> Name {
        let count = self.readable.len();
        self.readable[self.rng.usize(0..count).max(self.rng.usize(0..count))]
    }

    fn var(&mut self) -> Name {
        let own = self.place == Place::Forkable && !self.one_in(3);
        (if own { Name::OwnVar } else { Name::Var })(self.rng.usize(0..VARS))
    }

    fn event(&mut self) -> Event {
        if self.place == Place::Forkable && self.one_in(3) {
            return Event::Own;
        }
        Event::Source(self.rng.usize(0..SOURCES))
    }

    fn period(&mut self) -> u64 {
        2 * TICK * self.rng.u64(1..5)
    }

    fn label(&mut self) -> u64 {
        self.labels += 1;
        self.labels
    }

    fn derive(&mut self) -> Signal {
        let names = (0..self.rng.u32(1..4)).map(|_| self.name()).collect();
        Signal::new(Op::Derive(self.label(), names), [])
    }

    /// A number below `count` whose bit, counted from `first`, is set. The first always is.
    fn kind(&mut self, first: u32, count: u32) -> u32 {
        loop {
            let kind = self.rng.u32(0..count);
            if kind == 0 || self.kinds >> (first + kind) & 1 == 1 {
                return kind;
            }
        }
    }

    fn leaf(&mut self) -> Signal {
        let Features { late, forks, .. } = self.features;
        let op = match self.kind(0, 20) {
            1..=3 => Op::Occurrences(self.event()),
            4 | 5 => Op::Ticks(self.period()),
            6 => Op::Frames,
            7 => Op::Always(self.rng.u64(0..8)),
            8 | 9 => return self.derive(),
            10 => Op::Read(self.var()),
            11 if late => Op::Occurrences(Event::Stream),
            12 if late && self.place != Place::Forkable => Op::Foreign,
            13 | 14 if self.place == Place::Forkable => {
                let first = self.rng.usize(0..SOURCES);
                Op::Select(first, (first + 1) % SOURCES)
            }
            13 | 14 if forks && self.place == Place::Program => Op::Forkable,
            _ => Op::Read(self.name()),
        };
        Signal::new(op, [])
    }

    /// A signal that does not emit as it starts.
    fn later(&mut self) -> Signal {
        let op =
            if self.rng.bool() { Op::Occurrences(self.event()) } else { Op::Ticks(self.period()) };
        Signal::new(op, [])
    }

    /// A signal that is likely to end.
    fn ending(&mut self) -> Signal {
        let part = match self.rng.u32(0..5) {
            0 | 1 => self.later(),
            2 => Signal::new(Op::Evens, [self.leaf()]),
            _ => self.leaf(),
        };
        Signal::new(Op::Once, [part])
    }

    fn with_local(&mut self, depth: u32) -> Signal {
        self.readable.push(Name::Local);
        let signal = self.signal(depth);
        self.readable.pop();
        signal
    }

    fn signal(&mut self, depth: u32) -> Signal {
        let Some(below) = depth.checked_sub(1) else { return self.leaf() };
        let op = match self.kind(20, 26) {
            1 | 2 => Op::Map(self.label()),
            3 => Op::Scan,
            4 => Op::Evens,
            5 => Op::Timed,
            6 => Op::Debounce(self.period()),
            7 => Op::Throttle(self.period()),
            8 => Op::Write(self.var()),
            9 => Op::Send(self.event()),
            10 => Op::Then,
            11 => Op::Merge,
            12 | 13 => Op::Zip,
            14 => Op::Until,
            15 | 16 => Op::Pause,
            17..=19 => Op::Switch,
            20 => Op::Keyed,
            21 => Op::Let,
            22..=25 if self.features.speeds => Op::AtSpeed,
            _ => return self.leaf(),
        };
        let parts = match op {
            Op::Then if self.features.forks && self.place == Place::Program => {
                vec![Signal::new(Op::Once, [self.later()]), Signal::new(Op::Fork, [])]
            }
            Op::Then if self.rng.bool() => vec![self.ending(), self.signal(below)],
            Op::Then | Op::Merge | Op::Zip => vec![self.signal(below), self.signal(below)],
            Op::Until => vec![self.signal(below), self.ending()],
            Op::Pause => vec![self.signal(below), self.ending(), self.ending()],
            Op::Switch => vec![self.signal(below / 2), self.signal(below), self.signal(below)],
            Op::Keyed => vec![self.signal(below / 2), self.with_local(below)],
            Op::Let => vec![self.signal(below), self.with_local(below)],
            Op::AtSpeed => vec![self.signal(below / 2), self.signal(below)],
            _ => vec![self.signal(below)],
        };
        Signal::new(op, parts)
    }

    fn action(&mut self) -> Action {
        let Features { late, two_programs, forks, .. } = self.features;
        let program = usize::from(two_programs && self.rng.bool());
        let (wait, value) = (TICK * self.rng.u64(0..8), self.rng.u64(0..8));
        match self.rng.u32(0..24) {
            0..=2 => Action::Advance { program, wait },
            3 | 4 => Action::Step { program, wait },
            5..=8 => Action::Set(self.rng.usize(0..VARS), value),
            9 => Action::Send(self.rng.usize(0..SOURCES), value),
            10 | 11 if late => Action::Push(value),
            12 if late => Action::Wake,
            13 if two_programs && self.one_in(2) => Action::Drop { program },
            14 | 15 if forks => Action::Fork,
            16 if forks => Action::Mark,
            17 if forks => Action::Rewind,
            _ => {
                let wait = if self.rng.bool() { wait } else { 0 };
                Action::Feed { program, wait, input: self.input() }
            }
        }
    }

    fn input(&mut self) -> Vec<Input> {
        let mut input = vec![Input::Frame, Input::Set(self.rng.usize(0..VARS), self.rng.u64(0..8))];
        input.extend((0..SOURCES).map(|at| Input::Fire(at, self.rng.u64(0..8))));
        self.rng.shuffle(&mut input);
        // Fewer ties leave more of an unbiased select to compare.
        let most = if self.features.forks && !self.one_in(4) { 1 } else { 3 };
        input.truncate(self.rng.usize(1..=most));
        input
    }
}
