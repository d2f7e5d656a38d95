//! What each kind of signal does in one instant.

use super::World;
use super::cell::{Address, Reader};
use super::clock::Clock;
use super::instant::Occurred;
use crate::language::{Event, Name, Op, Signal, derived, key, mix, rows, speed};

/// Where a signal runs, and what reaches it there.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) scope: usize,
    pub(super) local: Option<Address>,
    pub(super) clock: Clock,
    /// The program whose input it hears, if that is known.
    pub(super) owner: Option<usize>,
    pub(super) occurred: &'a Occurred,
    /// Whether it starts or is resumed in this instant.
    pub(super) joining: bool,
}

impl Context<'_> {
    /// A wait sees only the instants after the one in which it began or was resumed.
    fn afresh(self) -> Self {
        Self { occurred: Occurred::NOTHING, joining: true, ..self }
    }
}

type Part = Box<State>;

/// What is left of a signal. Timers hold the time that is left, and stopwatches what has passed.
#[derive(Clone)]
pub(super) enum State {
    Unstarted(Signal),
    Ended,
    Never,
    /// Emits the number, and goes on as the part.
    Emit(u64, Part),
    Occurrences(Event),
    Select(usize, usize),
    Ticks {
        period: u64,
        timer: u64,
        count: u64,
    },
    Frames {
        stopwatch: u64,
    },
    Foreign {
        wakes: u64,
    },
    Read(Reader),
    Derive {
        label: u64,
        inputs: Vec<Reader>,
        last: Option<u64>,
    },
    Map(u64, Part),
    Scan(u64, Part),
    Evens(Part),
    Once(Part),
    Timed {
        stopwatch: u64,
        part: Part,
    },
    Debounce {
        quiet: u64,
        held: Option<u64>,
        timer: Option<u64>,
        part: Part,
    },
    Throttle {
        period: u64,
        held: Option<u64>,
        timer: Option<u64>,
        part: Part,
    },
    Write(Name, Part),
    Send(Event, Part),
    Then(Part, Signal),
    Merge(Part, Part),
    Zip {
        forms: (Option<u64>, Option<u64>),
        left: Part,
        right: Part,
    },
    Until {
        form: Option<u64>,
        part: Part,
        stop: Part,
        resume: Option<Signal>,
    },
    Paused {
        form: Option<u64>,
        frozen: Part,
        resume: Part,
    },
    Switch {
        selector: Part,
        branches: Vec<Signal>,
        branch: Part,
    },
    Keyed {
        data: Part,
        template: Signal,
        items: Vec<Item>,
        last: Option<u64>,
    },
    AtSpeed {
        speeds: Part,
        speed: f64,
        clock: Clock,
        part: Part,
    },
    Let(Address, Part),
}

#[derive(Clone)]
pub(super) struct Item {
    key: u64,
    datum: Address,
    form: Option<u64>,
    pub(super) state: State,
}

impl State {
    pub(super) fn new(signal: &Signal) -> Self {
        Self::Unstarted(signal.clone())
    }

    pub(super) fn has_ended(&self) -> bool {
        matches!(self, Self::Ended)
    }

    fn start(Signal { op, parts }: &Signal, world: &mut World, cx: Context<'_>) -> Self {
        let part = |at: usize| Box::new(Self::new(&parts[at]));
        let reader = |name| Reader::new(Address::of(name, cx));
        match *op {
            Op::Always(n) => Self::Emit(n, Self::Never.into()),
            Op::Occurrences(event) => Self::Occurrences(event),
            Op::Select(a, b) => Self::Select(a, b),
            Op::Ticks(period) => Self::Ticks { period, timer: period, count: 0 },
            Op::Frames => Self::Frames { stopwatch: 0 },
            Op::Foreign => Self::Foreign { wakes: world.wakes },
            Op::Read(name) => Self::Read(reader(name)),
            Op::Derive(label, ref names) => {
                let inputs = names.iter().copied().map(reader).collect();
                Self::Derive { label, inputs, last: None }
            }
            Op::Forkable => Self::Read(Reader::new(world.forkable(world.newest))),
            Op::Fork => Self::Read(Reader::new(world.fork_in_instant(cx))),
            Op::Map(label) => Self::Map(label, part(0)),
            Op::Scan => Self::Emit(0, Self::Scan(0, part(0)).into()),
            Op::Evens => Self::Evens(part(0)),
            Op::Once => Self::Once(part(0)),
            Op::Timed => Self::Timed { stopwatch: 0, part: part(0) },
            Op::Debounce(quiet) => Self::Debounce { quiet, held: None, timer: None, part: part(0) },
            Op::Throttle(period) => {
                Self::Throttle { period, held: None, timer: None, part: part(0) }
            }
            Op::Write(name) => Self::Write(name, part(0)),
            Op::Send(event) => Self::Send(event, part(0)),
            Op::Then => Self::Then(part(0), parts[1].clone()),
            Op::Merge => Self::Merge(part(0), part(1)),
            Op::Zip => Self::Zip { forms: (None, None), left: part(0), right: part(1) },
            Op::Until | Op::Pause => {
                let resume = parts.get(2).cloned();
                Self::Until { form: None, part: part(0), stop: part(1), resume }
            }
            Op::Switch => {
                let branches = parts[1..].to_vec();
                Self::Switch { selector: part(0), branches, branch: Self::Ended.into() }
            }
            Op::Keyed => {
                let template = parts[1].clone();
                Self::Keyed { data: part(0), template, items: Vec::new(), last: None }
            }
            Op::AtSpeed => {
                Self::AtSpeed { speeds: part(0), speed: 1.0, clock: cx.clock, part: part(1) }
            }
            Op::Let => Self::Let(world.share(&parts[0], cx), part(1)),
        }
    }

    /// Runs it through the instant, and gives what it emits.
    pub(super) fn run(&mut self, world: &mut World, cx: Context<'_>) -> Vec<u64> {
        let (forms, ended) = self.step(world, cx);
        if ended {
            *self = Self::Ended;
        }
        forms
    }

    /// Runs it as the last thing that its parent does, so that the two end together.
    fn pass(&mut self, world: &mut World, cx: Context<'_>) -> (Vec<u64>, bool) {
        (self.run(world, cx), self.has_ended())
    }

    fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Ended)
    }

    /// What it emits, and whether it ends.
    fn step(&mut self, world: &mut World, cx: Context<'_>) -> (Vec<u64>, bool) {
        match self {
            Self::Unstarted(signal) => {
                *self = Self::start(signal, world, cx);
                self.step(world, cx.afresh())
            }
            Self::Ended => (Vec::new(), true),
            Self::Never => (Vec::new(), false),
            Self::Emit(n, rest) => {
                let first = vec![*n];
                *self = rest.take();
                ([first, self.run(world, cx)].concat(), self.has_ended())
            }
            Self::Occurrences(event) => (Vec::from_iter(cx.occurred.value(*event)), false),
            Self::Select(a, b) => {
                let heard = |at| Some(mix(at as u64, cx.occurred.value(Event::Source(at))?));
                let forms: Vec<_> = [*a, *b].into_iter().filter_map(heard).collect();
                if forms.len() > 1 {
                    world.leave_open("a tie in an unbiased select");
                }
                (forms, false)
            }
            Self::Ticks { period, timer: timer @ 0, count } => {
                (*timer, *count) = (*period, *count + 1);
                (vec![*count], false)
            }
            Self::Frames { stopwatch } if cx.occurred.frame => {
                (vec![std::mem::take(stopwatch)], false)
            }
            Self::Foreign { wakes } if *wakes < world.wakes && (cx.occurred.wake || cx.joining) => {
                if cx.joining {
                    world.leave_open("whether a wake-up shares the instant of the resumption");
                }
                (vec![0], true)
            }
            Self::Ticks { .. } | Self::Frames { .. } | Self::Foreign { .. } => (Vec::new(), false),
            Self::Read(reader) => reader.read(world, cx),
            Self::Derive { label, inputs, last } => {
                let (mut changed, mut ended) = (false, false);
                for input in inputs.iter_mut() {
                    let (forms, end) = input.read(world, cx);
                    (changed, ended) = (changed || !forms.is_empty(), ended || end);
                }
                if ended && cx.joining {
                    world
                        .leave_open("whether a derived value sees the last form of what has ended");
                }
                let mix_in = |all, input: &Reader| Some(mix(all, input.latest(world, cx)?));
                let Some(all) = inputs.iter().try_fold(0, mix_in).filter(|_| changed) else {
                    return (Vec::new(), ended);
                };
                world.calls.push((*label, all));
                (if_changed(last, derived(all)), ended)
            }
            Self::Map(label, part) => {
                let forms = part.run(world, cx);
                world.calls.extend(forms.iter().map(|&n| (*label, n)));
                (forms.into_iter().map(|n| mix(*label, n)).collect(), part.has_ended())
            }
            Self::Scan(total, part) => {
                let add = |n| {
                    *total = mix(*total, n);
                    *total
                };
                (part.run(world, cx).into_iter().map(add).collect(), part.has_ended())
            }
            Self::Evens(part) => {
                (part.run(world, cx).into_iter().filter(|n| n % 2 == 0).collect(), part.has_ended())
            }
            Self::Once(part) => match part.run(world, cx).first() {
                Some(&n) => (vec![n], true),
                None => (Vec::new(), part.has_ended()),
            },
            Self::Timed { stopwatch, part } => {
                let forms = part.run(world, cx);
                (forms.into_iter().map(|n| mix(n, *stopwatch)).collect(), part.has_ended())
            }
            Self::Debounce { quiet, held, timer, part } => {
                let kept = timer.take_if(|left| *left == 0).and_then(|_| held.take());
                if let Some(latest) = part.run(world, cx).pop() {
                    (*held, *timer) = (Some(latest), Some(*quiet));
                }
                let last = held.take_if(|_| part.has_ended());
                (kept.into_iter().chain(last).collect(), part.has_ended())
            }
            Self::Throttle { period, held, timer, part } => {
                timer.take_if(|left| *left == 0);
                *held = part.run(world, cx).pop().or(*held);
                let form = held.take_if(|_| timer.is_none() || part.has_ended());
                if form.is_some() {
                    *timer = Some(*period);
                }
                (Vec::from_iter(form), part.has_ended())
            }
            Self::Write(name, part) => {
                let forms = part.run(world, cx);
                if let Some(&last) = forms.last() {
                    world.write(Address::of(*name, cx).id(cx.scope), last);
                }
                (forms, part.has_ended())
            }
            Self::Send(event, part) => {
                let forms = part.run(world, cx);
                world.send_in_instant(event.id(cx.scope), &forms);
                (forms, part.has_ended())
            }
            Self::Then(part, next) => {
                let mut forms = part.run(world, cx);
                if part.has_ended() {
                    *self = Self::new(next);
                    forms.extend(self.run(world, cx));
                }
                (forms, self.has_ended())
            }
            Self::Merge(left, right) => {
                let forms = [left.run(world, cx), right.run(world, cx)].concat();
                (forms, left.has_ended() && right.has_ended())
            }
            Self::Zip { forms, left, right } => {
                (zip(forms, left.run(world, cx), right.run(world, cx)), false)
            }
            Self::Until { form, part, stop, resume } => {
                let mut forms = part.run(world, cx);
                *form = forms.last().copied().or(*form).filter(|_| !part.has_ended());
                stop.run(world, cx);
                let stopped = part.has_ended() || stop.has_ended();
                let Some(resume) = resume.as_ref().filter(|_| stopped) else {
                    return (forms, stopped);
                };
                let mut resume = Box::new(Self::new(resume));
                resume.run(world, cx);
                if resume.has_ended() {
                    // It has had this instant, and was never frozen.
                    forms.extend(*form);
                    *self = part.take();
                } else {
                    *self = Self::Paused { form: *form, frozen: part.take().into(), resume };
                }
                (forms, self.has_ended())
            }
            Self::Paused { form, frozen, resume } => {
                resume.run(world, cx);
                if !resume.has_ended() {
                    return (Vec::new(), false);
                }
                // It starts from its current form: the old one, unless what it reads has changed.
                let mut forms = frozen.run(world, cx.afresh());
                forms.extend(form.filter(|_| forms.is_empty()));
                *self = frozen.take();
                (forms, self.has_ended())
            }
            Self::Switch { selector, branches, branch } => {
                if let Some(n) = selector.run(world, cx).pop() {
                    **branch = Self::new(&branches[n as usize % branches.len()]);
                }
                (branch.run(world, cx), selector.has_ended() && branch.has_ended())
            }
            Self::Keyed { data, template, items, last } => {
                if let Some(n) = data.run(world, cx).pop() {
                    *items = rearrange(std::mem::take(items), n, template, world, cx.scope);
                }
                for Item { datum, form, state, .. } in items.iter_mut() {
                    let latest = state.run(world, Context { local: Some(*datum), ..cx }).pop();
                    *form = latest.or(*form).filter(|_| !state.has_ended());
                }
                (if_changed(last, items.iter().filter_map(|item| item.form).fold(0, mix)), false)
            }
            Self::AtSpeed { speeds, speed: current, clock, part } => {
                if cx.joining {
                    *clock = world.clocks.fresh();
                }
                // A stopped clock has no frames. A new speed applies after this instant.
                let frame = cx.occurred.frame && *current != 0.0;
                let occurred = &Occurred { frame, ..cx.occurred.clone() };
                let next = speeds.run(world, cx).pop().map_or(*current, speed);
                world.instant.speed_changed |=
                    std::mem::replace(current, next) != next && !cx.joining;
                part.pass(world, Context { clock: *clock, occurred, ..cx })
            }
            Self::Let(cell, part) => part.pass(world, Context { local: Some(*cell), ..cx }),
        }
    }
}

fn if_changed(last: &mut Option<u64>, new: u64) -> Vec<u64> {
    if last.replace(new) == Some(new) { Vec::new() } else { vec![new] }
}

fn zip(
    forms: &mut (Option<u64>, Option<u64>),
    mut left: Vec<u64>,
    mut right: Vec<u64>,
) -> Vec<u64> {
    // Only a left side that comes later than the right keeps all of its first instant.
    if forms.1.is_none() {
        left = Vec::from_iter(left.pop());
    }
    if forms.0.is_none() || forms.1.is_none() {
        right = Vec::from_iter(right.pop());
    }
    let pair = |at: usize| {
        *forms = (left.get(at).copied().or(forms.0), right.get(at).copied().or(forms.1));
        Some(mix(forms.0?, forms.1?))
    };
    (0..left.len().max(right.len())).filter_map(pair).collect()
}

/// The items for the rows of `n`. One whose key has gone is left out before it sees the instant.
fn rearrange(
    mut old: Vec<Item>,
    n: u64,
    template: &Signal,
    world: &mut World,
    scope: usize,
) -> Vec<Item> {
    let item = |value| {
        let key = key(value);
        let Some(at) = old.iter().position(|item| item.key == key) else {
            let datum = world.hold(value, scope);
            return Item { key, datum, form: None, state: State::new(template) };
        };
        let item = old.remove(at);
        let datum = &mut world[item.datum.id(scope)];
        if datum.latest() != Some(value) {
            datum.publish(vec![value]);
        }
        item
    };
    rows(n).into_iter().map(item).collect()
}
