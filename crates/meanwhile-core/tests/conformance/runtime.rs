//! The case language, translated into the public API.

use std::rc::Rc;
use std::time::Duration;

use futures::StreamExt;
use futures::stream::FuturesUnordered;
use meanwhile_core::*;

use crate::language::{Action, Event, EventForm, Seen, Signal, SignalForm, State, mix, opt};

/// Ways of writing the same program, which must not differ in what they do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    /// Sequences are `async` blocks.
    Async,
    /// Sequences are `and_then` chains, and `first` is `first_of`.
    Chained,
    /// Every event is polled with a foreign waker, and every signal is read as a `Stream`.
    Foreign,
    /// Every signal is shared, with one reader.
    Shared,
}

#[derive(Clone)]
pub(crate) struct World {
    sources: Rc<[Source<u64>; 3]>,
    style: Style,
}

impl World {
    pub(crate) fn new(style: Style) -> Self {
        Self { sources: Rc::default(), style }
    }

    pub(crate) fn event(&self, form: &Event) -> React<u64> {
        let event = self.plain_event(form);
        if self.style != Style::Foreign || event.is_done() {
            return event;
        }
        // With no wait of ours in it, a forkable could not tell the set from a foreign future.
        let silence = React::new(Source::new().next());
        React::new(async { FuturesUnordered::from_iter([event, silence]).next().await.unwrap() })
    }

    fn plain_event(&self, form: &Event) -> React<u64> {
        use EventForm as E;
        match &**form {
            E::Done(n) => React::done(*n),
            E::Next(source) => React::new(self.sources[*source].next()),
            &E::Sleep(time) => {
                self.then(sleep(Duration::from_millis(time)), move |()| React::done(time))
            }
            E::Frame => React::new(frame()).map(|time| time.as_millis() as u64),
            E::Never => never(),
            E::Then(a, b) => {
                let b = self.event(b);
                self.then(self.event(a), |a| b.map(move |b| mix(a, b)))
            }
            E::First(a, b) => {
                self.first(a, b).map(|(a, b)| mix(opt(a.into_done()), opt(b.into_done())))
            }
            E::Both(a, b) if self.style == Style::Chained => {
                self.first(a, b).and_then(|(a, b)| a.and_then(|a| b.map(move |b| mix(a, b))))
            }
            E::Both(a, b) => React::new(both(self.event(a), self.event(b))).map(|(a, b)| mix(a, b)),
            E::Pause(a, b, c) => {
                let (world, c) = (self.clone(), self.event(c));
                self.then(self.first(a, b), move |(a, _)| {
                    world.then(c, |c| a.map(move |a| mix(a, c)))
                })
            }
            E::Before(a, b) => React::new(before(self.event(a), self.event(b))).map(u64::from),
            E::Even(a) => {
                let (world, again) = (self.clone(), form.clone());
                self.then(self.event(a), move |n| match n % 2 {
                    0 => React::done(n),
                    _ => world.event(&again),
                })
            }
            E::At(s, a) => self.signal(s).at(self.event(a)).map(opt),
            E::Find(s) => self.signal(s).find(|n| n % 2 == 0).map(opt),
            E::Result(s) => self.signal(s).result(),
            E::Fold(s) => self.signal(s).fold(0, mix),
        }
    }

    fn first(&self, a: &Event, b: &Event) -> React<(React<u64>, React<u64>)> {
        let (a, b) = (self.event(a), self.event(b));
        match self.style {
            Style::Chained => first_of([a, b]).map(|mut rest| (rest.remove(0), rest.remove(0))),
            _ => first(a, b),
        }
    }

    fn then<T: 'static>(
        &self,
        event: impl Future<Output = T> + 'static,
        next: impl FnOnce(T) -> React<u64> + 'static,
    ) -> React<u64> {
        match self.style {
            Style::Chained => React::new(event).and_then(next),
            _ => React::new(async { next(event.await).await }),
        }
    }

    pub(crate) fn signal(&self, form: &Signal) -> Sig<u64, u64> {
        let mut signal = self.plain_signal(form);
        match self.style {
            Style::Foreign => Sig::new(async move |out| {
                while let Some(form) = signal.next().await {
                    out.emit(form).await;
                }
                signal.into_done().unwrap()
            }),
            Style::Shared => signal.share().signal(),
            _ => signal,
        }
    }

    fn plain_signal(&self, form: &Signal) -> Sig<u64, u64> {
        use SignalForm as S;
        let world = self.clone();
        match &**form {
            &S::Emit(n) => emit(n).map_result(move |()| n),
            &S::Always(n) => always(n).map_result(|()| 0),
            S::Wait(a) => wait_for(self.event(a)),
            S::Repeat(a) => {
                let a = a.clone();
                repeat(move || world.event(&a)).map_result(|()| 0)
            }
            S::Seq(s, t) => {
                let t = self.signal(t);
                self.seq(self.signal(s), |s| t.map_result(move |t| mix(s, t)))
            }
            S::Map(n, s) => {
                let n = *n;
                self.signal(s).map(move |form| mix(n, form))
            }
            S::Scan(n, s) => self.signal(s).scan(*n, mix),
            S::Until(s, a) => {
                let until = self.signal(s).until(self.event(a));
                until.map_result(|(s, a)| mix(opt(s.into_form()), opt(a.into_done())))
            }
            S::Resume(s, a, b) => {
                let b = self.event(b);
                self.seq(self.signal(s).until(self.event(a)), move |(rest, _)| {
                    world.seq(wait_for(b), |b| rest.map_result(move |s| mix(s, b)))
                })
            }
            S::Branch(s, a, b) => {
                let (maker, s, b) = (self.clone(), s.clone(), self.event(b));
                let original = Forkable::new(move || maker.signal(&s)).comparing_forms();
                self.seq(original.signal().until(self.event(a)), move |(rest, _)| {
                    world.seq(original.fork().unwrap().signal().until(b), |_| rest)
                })
            }
            S::Zip(s, t) => {
                self.signal(s).zip(self.signal(t)).map(|(s, t)| mix(s, t)).map_result(|_| 0)
            }
            S::IndexBy(s, t) => self.signal(s).index_by(self.signal(t)).map_result(|()| 0),
            S::DynList(s) => {
                let s = s.clone();
                let list = dyn_list(spawn(move || world.signal(&s)));
                list.map(|list| list.into_iter().rev().fold(0, mix)).map_result(|()| 0)
            }
        }
    }

    fn seq<T>(
        &self,
        signal: Sig<u64, T>,
        next: impl FnOnce(T) -> Sig<u64, u64> + 'static,
    ) -> Sig<u64, u64> {
        match self.style {
            Style::Chained => signal.and_then(next),
            _ => Sig::new(async move |out| out.run(next(out.run(signal).await)).await),
        }
    }

    /// What is seen at the start, and after each action.
    pub(crate) fn run(&self, program: Sig<u64, u64>, actions: &[Action]) -> Vec<Seen> {
        let mut driver = Driver::new(program);
        let mut seen = vec![self.look(&mut driver)];
        for action in actions {
            self.act(&mut driver, action);
            seen.push(self.look(&mut driver));
        }
        seen
    }

    pub(crate) fn act<A, R>(&self, driver: &mut Driver<A, R>, action: &Action) {
        match *action {
            Action::Advance(time) => driver.advance(Duration::from_millis(time)),
            Action::Fire { values, frame } => driver.feed(|instant| {
                for (source, value) in self.sources.iter().zip(values) {
                    value.into_iter().for_each(|value| instant.fire(source, value));
                }
                if frame {
                    instant.frame();
                }
            }),
        };
    }

    fn look(&self, driver: &mut Driver<u64, u64>) -> Seen {
        let requests = driver.requests();
        let awaited = self.sources.each_ref().map(|source| requests.awaits(source));
        let listed =
            self.sources.each_ref().map(|source| requests.sources().contains(&source.id()));
        assert_eq!(awaited, listed, "`awaits` and `sources` disagree");
        let timer =
            requests.deadline().map(|deadline| (deadline - driver.now()).as_millis() as u64);
        let state = match driver.result() {
            Some(&result) => State::Ended(result),
            None => State::waiting(awaited, requests.wants_frame(), timer),
        };
        Seen { emits: driver.emissions(), state }
    }
}
