//! The signals, translated into the public API.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::time::Duration;

use futures::FutureExt;
use futures::channel::oneshot;
use futures::future::select;
use meanwhile_core::*;

use super::Outside;
use crate::language::{Event, Name, Op, Signal, VARS, derived, key, mix, rows, speed};

/// What the host makes, or one copy of the forkable.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) vars: [Var<u64>; VARS],
    source: Source<u64>,
    cells: RefCell<Vec<Shared<u64>>>,
}

/// The scopes are weak because their cells hold builders.
#[derive(Clone)]
pub(super) struct Builder {
    outside: Rc<Outside>,
    outer: Weak<Scope>,
    own: Weak<Scope>,
    /// The number of the copy that it builds for, if a replay began that.
    copy: Option<u32>,
    local: Option<Shared<u64>>,
}

impl Builder {
    pub(super) fn outermost(outside: &Rc<Outside>, cells: &[Signal]) -> (Self, Rc<Scope>) {
        let scope = Rc::new(Scope::default());
        let (outer, own) = (Rc::downgrade(&scope), Rc::downgrade(&scope));
        let builder = Self { outside: outside.clone(), outer, own, copy: None, local: None };
        builder.define(cells);
        (builder, scope)
    }

    pub(super) fn forkable(&self, signals: &[Signal]) -> Forkable<u64> {
        let (outer, signals) = (self.clone(), signals.to_vec());
        let make = move || {
            let (root, cells) = signals.split_last().expect("a forkable has a signal");
            let scope = Rc::new(Scope::default());
            let (own, copy) = (Rc::downgrade(&scope), outer.outside.replaying.get());
            let builder = Self { own, copy, ..outer.clone() };
            builder.define(cells);
            builder.signal(root).map_result(move |()| drop(scope))
        };
        Forkable::new(make)
    }

    fn define(&self, cells: &[Signal]) {
        for signal in cells {
            let cell = self.share(signal);
            scope(&self.own).cells.borrow_mut().push(cell);
        }
    }

    fn share(&self, signal: &Signal) -> Shared<u64> {
        if let Op::Derive(label, names) = &signal.op
            && let Some(value) = self.derive(*label, names)
        {
            return value;
        }
        self.signal(signal).share()
    }

    /// There is none while a cell that it names has yet to be defined.
    fn cell(&self, name: Name) -> Option<Shared<u64>> {
        match name {
            Name::Var(_) | Name::OwnVar(_) => Some(self.var(name).shared().clone()),
            Name::Cell(at) => scope(&self.outer).cells.borrow().get(at).cloned(),
            Name::OwnCell(at) => scope(&self.own).cells.borrow().get(at).cloned(),
            Name::Local => self.local.clone().or_else(|| self.cell(Name::Var(0))),
        }
    }

    fn var(&self, name: Name) -> Var<u64> {
        match name {
            Name::Var(at) => scope(&self.outer).vars[at].clone(),
            Name::OwnVar(at) => scope(&self.own).vars[at].clone(),
            _ => panic!("{name:?} is not a variable"),
        }
    }

    fn source(&self, event: Event) -> Source<u64> {
        match event {
            Event::Source(at) => self.outside.sources[at].clone(),
            Event::Own => scope(&self.own).source.clone(),
            Event::Stream => self.outside.stream.clone(),
        }
    }

    /// A function that notes a call of the closure with this label, unless a replay makes it.
    fn noter(&self, label: u64) -> impl Fn(u64) -> u64 + use<> {
        let (outside, copy) = (self.outside.clone(), self.copy);
        move |argument| {
            if copy.is_none() || outside.replaying.get() != copy {
                outside.calls.borrow_mut().push((label, argument));
            }
            argument
        }
    }

    fn derive(&self, label: u64, names: &[Name]) -> Option<Shared<u64>> {
        let inputs: Vec<_> = names.iter().map(|&name| self.cell(name)).collect::<Option<_>>()?;
        let note = self.noter(label);
        Some(match &inputs[..] {
            [only] => derive(only, move |n| derived(note(mix(0, n)))),
            [a, b] => derive((a, b), move |(a, b)| derived(note(mix(mix(0, a), b)))),
            all => derive(all, move |all| derived(note(all.into_iter().fold(0, mix)))),
        })
    }

    fn with_local(&self, local: Shared<u64>) -> Self {
        Self { local: Some(local), ..self.clone() }
    }

    /// Builds `signal` only when it starts.
    fn later(&self, signal: &Signal) -> Sig<u64> {
        let (builder, signal) = (self.clone(), signal.clone());
        at_start(move || builder.signal(&signal))
    }

    pub(super) fn signal(&self, signal: &Signal) -> Sig<u64> {
        let (parts, outside) = (&signal.parts, self.outside.clone());
        let part = |at: usize| self.signal(&parts[at]);
        let read =
            |cell: Option<Shared<_>>| cell.map_or_else(|| self.later(signal), Shared::into_sig);
        match signal.op {
            Op::Always(n) => always(n),
            Op::Occurrences(event) => self.source(event).occurrences(),
            Op::Select(a, b) => repeat(move || {
                let wait = |at: usize| outside.sources[at].next().map(move |n| mix(at as u64, n));
                let (a, b) = if outside.chance.borrow_mut().bool() { (a, b) } else { (b, a) };
                select(wait(a), wait(b)).map(|either| either.factor_first().0)
            }),
            Op::Ticks(period) => {
                repeat(move || sleep(Duration::from_nanos(period))).scan(0, |n, ()| n + 1).skip(1)
            }
            Op::Frames => repeat(frame).map(|waited| waited.as_nanos() as u64),
            Op::Foreign => at_start(move || {
                let (sender, receiver) = oneshot::channel();
                outside.foreign.borrow_mut().push(sender);
                wait_for(receiver).and_then(|_| emit(0))
            }),
            Op::Read(name) => read(self.cell(name)),
            Op::Derive(label, ref names) => read(self.derive(label, names)),
            Op::Forkable => at_start(move || outside.newest().signal()),
            Op::Fork => at_start(move || {
                let copy = outside.copy(|| outside.newest().fork());
                copy.map_or(Sig::done(()), |copy| copy.signal())
            }),
            Op::Map(label) => {
                let note = self.noter(label);
                part(0).map(move |n| mix(label, note(n)))
            }
            Op::Scan => part(0).scan(0, mix),
            Op::Evens => part(0).filter(|n| n % 2 == 0),
            Op::Once => wait_for(part(0).first_form()).and_then(Sig::from_iter),
            Op::Timed => {
                let part = part(0);
                at_start(|| {
                    let start = now();
                    part.map(move |n| mix(n, (now() - start).as_nanos() as u64))
                })
            }
            Op::Debounce(quiet) => part(0).debounce(Duration::from_nanos(quiet)),
            Op::Throttle(period) => part(0).throttle(Duration::from_nanos(period)),
            Op::Write(name) => {
                let var = self.var(name);
                part(0).map(move |n| {
                    var.set(n);
                    n
                })
            }
            Op::Send(event) => {
                let source = self.source(event);
                part(0).map(move |n| {
                    source.send(n);
                    n
                })
            }
            Op::Then => {
                let next = part(1);
                part(0).and_then(|()| next)
            }
            Op::Merge => part(0).merge(part(1)).map_result(drop),
            Op::Zip => {
                let endless = |at| part(at).and_then(|()| wait_for(never::<()>()));
                endless(0).zip(endless(1)).map(|(a, b)| mix(a, b)).map_result(drop)
            }
            Op::Until => part(0).until(part(1).result()).map_result(drop),
            Op::Pause => {
                let resume = wait_for(part(2).result());
                part(0).until(part(1).result()).and_then(|(rest, _)| resume.and_then(|()| rest))
            }
            Op::Switch => {
                let (builder, branches) = (self.clone(), parts[1..].to_vec());
                part(0)
                    .map(move |n| builder.signal(&branches[n as usize % branches.len()]))
                    .switch()
            }
            Op::Keyed => {
                let (builder, template) = (self.clone(), parts[1].clone());
                let item = move |_, datum| builder.with_local(datum).signal(&template);
                let list = keyed_list(part(0).map(rows), |&datum| key(datum), item);
                list.map(|list| list.into_iter().fold(0, mix)).dedup()
            }
            Op::AtSpeed => part(1).at_speed(part(0).map(speed)),
            Op::Let => self.with_local(self.share(&parts[0])).signal(&parts[1]),
        }
    }
}

fn scope(scope: &Weak<Scope>) -> Rc<Scope> {
    scope.upgrade().expect("a scope outlives what runs in it")
}

fn at_start(make: impl FnOnce() -> Sig<u64> + 'static) -> Sig<u64> {
    wait_for(async {}).and_then(|()| make())
}
