//! The little language that conformance cases are written in.

use std::rc::Rc;

use serde_json::Value;

pub(crate) const SOURCES: [&str; 3] = ["a", "b", "c"];

pub(crate) type Event = Rc<EventForm>;
pub(crate) type Signal = Rc<SignalForm>;

/// Each form names the public function that it tests, or says what it does.
#[derive(Debug)]
pub(crate) enum EventForm {
    Done(u64),
    Next(usize),
    Sleep(u64),
    Frame,
    Never,
    Then(Event, Event),
    First(Event, Event),
    Both(Event, Event),
    /// `first` of the first two, then the third, then what is left of the first.
    Pause(Event, Event, Event),
    Before(Event, Event),
    /// Runs it afresh until its result is even.
    Even(Event),
    At(Signal, Event),
    /// The first even emission.
    Find(Signal),
    Result(Signal),
    Fold(Signal),
}

#[derive(Debug)]
pub(crate) enum SignalForm {
    Emit(u64),
    Always(u64),
    Wait(Event),
    Repeat(Event),
    Seq(Signal, Signal),
    Map(u64, Signal),
    Scan(u64, Signal),
    Until(Signal, Event),
    /// `until` the first event, then the second event, then what is left of the signal.
    Resume(Signal, Event, Event),
    /// `until` the first event, then a fork of what is left until the second, then what is left.
    Branch(Signal, Event, Event),
    Zip(Signal, Signal),
    IndexBy(Signal, Signal),
    /// `dyn_list` of `spawn`, with the forms mixed newest first.
    DynList(Signal),
}

pub(crate) fn mix(a: u64, b: u64) -> u64 {
    (a * 31 + b + 1) % 1_000_003
}

pub(crate) fn opt(value: Option<u64>) -> u64 {
    value.map_or(0, |value| value + 1)
}

pub(crate) fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub(crate) fn source(name: &str) -> usize {
    SOURCES
        .iter()
        .position(|&known| known == name)
        .unwrap_or_else(|| panic!("unknown source {name}"))
}

fn parts(form: &Value) -> (&str, &[Value]) {
    match form.as_array().map(Vec::as_slice) {
        Some([Value::String(name), arguments @ ..]) => (name, arguments),
        _ => panic!("{form} is not a form"),
    }
}

fn event(form: &Value) -> Event {
    use EventForm as E;
    Rc::new(match parts(form) {
        ("done", [n]) => E::Done(number(n)),
        ("next", [Value::String(name)]) => E::Next(source(name)),
        ("sleep", [time]) => E::Sleep(number(time)),
        ("frame", []) => E::Frame,
        ("never", []) => E::Never,
        ("then", [a, b]) => E::Then(event(a), event(b)),
        ("first", [a, b]) => E::First(event(a), event(b)),
        ("both", [a, b]) => E::Both(event(a), event(b)),
        ("pause", [a, b, c]) => E::Pause(event(a), event(b), event(c)),
        ("before", [a, b]) => E::Before(event(a), event(b)),
        ("even", [a]) => E::Even(event(a)),
        ("at", [s, a]) => E::At(signal(s), event(a)),
        ("find", [s]) => E::Find(signal(s)),
        ("result", [s]) => E::Result(signal(s)),
        ("fold", [s]) => E::Fold(signal(s)),
        _ => panic!("unknown form {form}"),
    })
}

pub(crate) fn signal(form: &Value) -> Signal {
    use SignalForm as S;
    Rc::new(match parts(form) {
        ("emit", [n]) => S::Emit(number(n)),
        ("always", [n]) => S::Always(number(n)),
        ("wait", [a]) => S::Wait(event(a)),
        ("repeat", [a]) => S::Repeat(event(a)),
        ("seq", [s, t]) => S::Seq(signal(s), signal(t)),
        ("map", [n, s]) => S::Map(number(n), signal(s)),
        ("scan", [n, s]) => S::Scan(number(n), signal(s)),
        ("until", [s, a]) => S::Until(signal(s), event(a)),
        ("resume", [s, a, b]) => S::Resume(signal(s), event(a), event(b)),
        ("branch", [s, a, b]) => S::Branch(signal(s), event(a), event(b)),
        ("zip", [s, t]) => S::Zip(signal(s), signal(t)),
        ("index_by", [s, t]) => S::IndexBy(signal(s), signal(t)),
        ("dyn_list", [s]) => S::DynList(signal(s)),
        _ => panic!("unknown form {form}"),
    })
}

/// What the world does in one step.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Fire { values: [Option<u64>; 3], frame: bool },
    Advance(u64),
}

/// What can be seen of a program after a step.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Seen {
    pub(crate) emits: Vec<u64>,
    pub(crate) state: State,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum State {
    Ended(u64),
    Waiting { awaits: Vec<String>, timer: Option<u64> },
}

impl State {
    pub(crate) fn waiting(sources: [bool; 3], frame: bool, timer: Option<u64>) -> Self {
        let named = SOURCES.into_iter().zip(sources).chain([("frame", frame)]);
        Self::Waiting { awaits: named.filter(|it| it.1).map(|it| it.0.into()).collect(), timer }
    }
}
