//! A pure model of chapter 4 of van der Ploeg's thesis: a computation is a value, and an instant
//! gives the next value. It has no arena, no wakers and no freezing, since what is not updated
//! stands still by itself.

use std::rc::Rc;

use crate::language::{Action, Event, EventForm, Seen, Signal, SignalForm, State, mix, opt};

#[derive(Clone, Copy, Default)]
struct Wanted {
    sources: [bool; 3],
    frame: bool,
    timer: Option<u64>,
}

#[derive(Clone, Copy, Default)]
struct Instant {
    values: [Option<u64>; 3],
    frame: bool,
    /// The time since the instant before, which never passes a timer.
    passed: u64,
    /// Whether timers that have run out ring in it.
    rings: bool,
}

trait Value: Clone + 'static {}
impl<T: Clone + 'static> Value for T {}

#[derive(Clone)]
enum React<T> {
    Done(T),
    Await(Wanted, Rc<dyn Fn(Instant) -> Self>),
}

use React::{Await, Done};

impl<T: Value> React<T> {
    fn then<U: Value>(self, next: impl Fn(T) -> React<U> + Clone + 'static) -> React<U> {
        match self {
            Done(value) => next(value),
            Await(wanted, go) => Await(wanted, Rc::new(move |now| go(now).then(next.clone()))),
        }
    }

    fn map<U: Value>(self, f: impl Fn(T) -> U + Clone + 'static) -> React<U> {
        self.then(move |value| Done(f(value)))
    }

    fn done(&self) -> Option<T> {
        if let Done(value) = self { Some(value.clone()) } else { None }
    }

    fn after(&self, now: Instant) -> Self {
        if let Await(_, go) = self { go(now) } else { self.clone() }
    }
}

fn never<T: Value>() -> React<T> {
    Await(Wanted::default(), Rc::new(|_| never()))
}

fn next(source: usize) -> React<u64> {
    let wanted = Wanted { sources: [0, 1, 2].map(|it| it == source), ..Wanted::default() };
    Await(wanted, Rc::new(move |now| now.values[source].map_or_else(|| next(source), Done)))
}

fn sleep(left: u64) -> React<()> {
    let go = move |now: Instant| match left - now.passed {
        0 if now.rings => Done(()),
        left => sleep(left),
    };
    Await(Wanted { timer: Some(left), ..Wanted::default() }, Rc::new(go))
}

fn frame(waited: u64) -> React<u64> {
    let go = move |now: Instant| if now.frame { Done(waited) } else { frame(waited + now.passed) };
    Await(Wanted { frame: true, ..Wanted::default() }, Rc::new(go))
}

fn first<A: Value, B: Value>(a: React<A>, b: React<B>) -> React<(React<A>, React<B>)> {
    let (&Await(x, _), &Await(y, _)) = (&a, &b) else { return Done((a, b)) };
    let wanted = Wanted {
        sources: [0, 1, 2].map(|it| x.sources[it] || y.sources[it]),
        frame: x.frame || y.frame,
        timer: x.timer.into_iter().chain(y.timer).min(),
    };
    Await(wanted, Rc::new(move |now| first(a.after(now), b.after(now))))
}

/// A signal waits for its head.
type Sig<A, R> = React<Head<A, R>>;

#[derive(Clone)]
enum Head<A, R> {
    Form(A, Rc<Sig<A, R>>),
    End(R),
}

use Head::{End, Form};

fn form<A, R>(form: A, rest: Sig<A, R>) -> Sig<A, R> {
    Done(Form(form, Rc::new(rest)))
}

fn tail<A: Value, R: Value>(rest: &Sig<A, R>) -> Sig<A, R> {
    rest.clone()
}

/// The signal with `latest` put back in front, if there is one.
fn with_form<A, R>(latest: Option<A>, rest: Sig<A, R>) -> Sig<A, R> {
    match latest {
        Some(latest) => form(latest, rest),
        None => rest,
    }
}

/// Skips the emissions of this instant, and keeps the last.
fn skim<A: Value, R: Value>(
    mut latest: Option<A>,
    mut signal: Sig<A, R>,
) -> (Option<A>, Sig<A, R>) {
    while let Done(Form(form, rest)) = signal {
        (latest, signal) = (Some(form), tail(&rest));
    }
    (latest, signal)
}

type Numbers = Sig<u64, u64>;

fn seq<T: Value>(signal: Sig<u64, T>, next: Rc<dyn Fn(T) -> Numbers>) -> Numbers {
    signal.then(move |head| match head {
        Form(n, rest) => form(n, seq(tail(&rest), next.clone())),
        End(result) => next(result),
    })
}

fn finish<T: Value>(signal: Sig<u64, T>, f: impl Fn(T) -> u64 + 'static) -> Numbers {
    seq(signal, Rc::new(move |result| Done(End(f(result)))))
}

fn repeat<T: Value>(event: React<T>) -> Sig<T, u64> {
    event.clone().then(move |value| form(value, repeat(event.clone())))
}

/// Emits `mix(state, n)` for each `n`, and keeps that as the state if `accumulate` is set.
fn transform(state: u64, accumulate: bool, signal: Numbers) -> Numbers {
    signal.then(move |head| match head {
        Form(n, rest) => {
            let next = if accumulate { mix(state, n) } else { state };
            form(mix(state, n), transform(next, accumulate, tail(&rest)))
        }
        End(result) => Done(End(result)),
    })
}

fn fold<R: Value>(state: u64, signal: Sig<u64, R>) -> React<(u64, R)> {
    signal.then(move |head| match head {
        Form(n, rest) => fold(mix(state, n), tail(&rest)),
        End(result) => Done((state, result)),
    })
}

fn find(signal: Numbers) -> React<u64> {
    signal.then(|head| match head {
        Form(n, _) if n % 2 == 0 => Done(opt(Some(n))),
        Form(_, rest) => find(tail(&rest)),
        End(_) => Done(opt(None)),
    })
}

fn until(
    latest: Option<u64>,
    signal: Numbers,
    event: React<u64>,
) -> Sig<u64, (Numbers, React<u64>)> {
    first(signal, event).then(move |(signal, event)| match signal {
        Done(Form(n, rest)) => form(n, until(Some(n), tail(&rest), event)),
        Done(End(_)) => Done(End((signal, event))),
        Await(..) => Done(End((with_form(latest, signal), event))),
    })
}

fn current(signal: &Numbers) -> u64 {
    opt(if let Done(Form(n, _)) = signal { Some(*n) } else { None })
}

/// The right side's first form is awaited first, so only a left side that comes later keeps all
/// the emissions of its first instant.
fn zip(forms: (Option<u64>, Option<u64>), left: Numbers, right: Numbers) -> Numbers {
    first(left, right).then(move |(left, right)| {
        let one = |latest, signal: Numbers| match signal {
            Done(Form(n, rest)) => (Some(n), tail(&rest), false),
            _ => (latest, signal.clone(), signal.done().is_some()),
        };
        let all = |latest, signal| {
            let (latest, rest) = skim(latest, signal);
            (latest, rest.clone(), rest.done().is_some())
        };
        let ((a, left, left_ended), (b, right, right_ended)) = match forms {
            (Some(_), Some(_)) => (one(forms.0, left), one(forms.1, right)),
            (None, Some(_)) => (one(forms.0, left), all(forms.1, right)),
            (_, None) => (all(forms.0, left), all(forms.1, right)),
        };
        match (a, b) {
            _ if left_ended || right_ended => Done(End(0)),
            (Some(x), Some(y)) => form(mix(x, y), zip((a, b), left, right)),
            _ => zip((a, b), left, right),
        }
    })
}

fn index_by(latest: Option<u64>, signal: Numbers, index: Numbers) -> Numbers {
    first(signal, index).then(move |(signal, index)| match (skim(latest, signal), index) {
        ((_, Done(_)), _) | (_, Done(End(_))) => Done(End(0)),
        ((latest, signal), Done(Form(_, index))) => {
            with_form(latest, index_by(latest, signal, tail(&index)))
        }
        ((latest, signal), index) => index_by(latest, signal, index),
    })
}

/// `items` are newest first, and all waiting. It emits in each instant in which a form changes.
fn list(template: Numbers, newcomer: Numbers, items: Vec<(u64, Numbers)>) -> Numbers {
    let anything = items.iter().fold(newcomer.clone().map(drop), |so_far, (_, item)| {
        first(so_far, item.clone()).map(drop)
    });
    let Await(wanted, _) = anything else { unreachable!("generated items wait before they emit") };
    Await(
        wanted,
        Rc::new(move |now| {
            let (mut newcomer, mut changed) = (newcomer.after(now), false);
            let mut moved: Vec<_> =
                items.iter().map(|(n, item)| (Some(*n), item.after(now))).collect();
            if newcomer.done().is_some() {
                moved.insert(0, (None, std::mem::replace(&mut newcomer, template.clone())));
            }
            let live = moved.into_iter().filter_map(|(old, item)| {
                let touched = item.done().is_some();
                let (latest, item) = skim(old, item);
                let live = latest.filter(|_| item.done().is_none());
                changed |= touched && (old.is_some() || live.is_some());
                Some((live?, item))
            });
            let items: Vec<_> = live.collect();
            let shown = changed.then(|| items.iter().map(|item| item.0).fold(0, mix));
            with_form(shown, list(template.clone(), newcomer, items))
        }),
    )
}

fn event(event_form: &Event) -> React<u64> {
    use EventForm as E;
    let then = |a: React<u64>, b: React<u64>| a.then(move |a| b.clone().map(move |b| mix(a, b)));
    match &**event_form {
        E::Done(n) => Done(*n),
        E::Next(source) => next(*source),
        &E::Sleep(time) => sleep(time).map(move |()| time),
        E::Frame => frame(0),
        E::Never => never(),
        E::Then(a, b) => then(event(a), event(b)),
        E::First(a, b) => first(event(a), event(b)).map(|(a, b)| mix(opt(a.done()), opt(b.done()))),
        E::Both(a, b) => first(event(a), event(b)).then(move |(a, b)| then(a, b)),
        E::Pause(a, b, c) => {
            let c = event(c);
            first(event(a), event(b))
                .then(move |(a, _)| c.clone().then(move |c| a.clone().map(move |a| mix(a, c))))
        }
        E::Before(a, b) => first(event(a), event(b))
            .map(|(a, b)| u64::from(a.done().is_some() && b.done().is_none())),
        E::Even(a) => {
            let again = event_form.clone();
            event(a).then(move |n| if n % 2 == 0 { Done(n) } else { event(&again) })
        }
        E::At(s, a) => {
            fold(0, until(None, signal(s), event(a))).map(|(_, (rest, _))| current(&rest))
        }
        E::Find(s) => find(signal(s)),
        E::Result(s) => fold(0, signal(s)).map(|(_, result)| result),
        E::Fold(s) => fold(0, signal(s)).map(|(state, _)| state),
    }
}

fn signal(signal_form: &Signal) -> Numbers {
    use SignalForm as S;
    match &**signal_form {
        &S::Emit(n) => form(n, Done(End(n))),
        &S::Always(n) => form(n, never()),
        S::Wait(a) => event(a).map(End),
        S::Repeat(a) => repeat(event(a)),
        S::Seq(s, t) => {
            let t = signal(t);
            seq(signal(s), Rc::new(move |s| finish(t.clone(), move |t| mix(s, t))))
        }
        S::Map(n, s) => transform(*n, false, signal(s)),
        S::Scan(n, s) => form(*n, transform(*n, true, signal(s))),
        S::Until(s, a) => {
            finish(until(None, signal(s), event(a)), |(s, a)| mix(current(&s), opt(a.done())))
        }
        S::Resume(s, a, b) => {
            let b = event(b);
            let resume = move |(rest, _): (Numbers, _)| {
                b.clone().then(move |b| finish(rest.clone(), move |s| mix(s, b)))
            };
            seq(until(None, signal(s), event(a)), Rc::new(resume))
        }
        S::Branch(s, a, b) => {
            let b = event(b);
            let branch = move |(rest, _): (Numbers, _)| {
                seq(until(None, rest.clone(), b.clone()), Rc::new(move |_| rest.clone()))
            };
            seq(until(None, signal(s), event(a)), Rc::new(branch))
        }
        S::Zip(s, t) => zip((None, None), signal(s), signal(t)),
        S::IndexBy(s, t) => index_by(None, signal(s), signal(t)),
        S::DynList(s) => form(0, list(signal(s), signal(s), Vec::new())),
    }
}

/// Whether the event ends in the instant in which it starts.
pub(crate) fn is_instant(form: &Event) -> bool {
    event(form).done().is_some()
}

/// What is seen at the start, and after each action.
pub(crate) fn run(program: &Signal, actions: &[Action]) -> Vec<Seen> {
    let mut program = signal(program);
    let start = [Action::Advance(0)];
    let steps = start.iter().chain(actions).map(|action| {
        let mut left = match *action {
            Action::Advance(time) => time,
            Action::Fire { values, frame } => {
                program = program.after(Instant { values, frame, ..Instant::default() });
                0
            }
        };
        let mut emits = Vec::new();
        loop {
            program = match program.clone() {
                Done(Form(n, rest)) => {
                    emits.push(n);
                    tail(&rest)
                }
                Done(End(result)) => return Seen { emits, state: State::Ended(result) },
                Await(wanted, _) if left == 0 && wanted.timer != Some(0) => {
                    return Seen {
                        emits,
                        state: State::waiting(wanted.sources, wanted.frame, wanted.timer),
                    };
                }
                Await(wanted, go) => {
                    let passed = wanted.timer.map_or(left, |timer| timer.min(left));
                    left -= passed;
                    go(Instant { passed, rings: true, ..Instant::default() })
                }
            };
        }
    });
    steps.collect()
}
