//! Meanwhile, written with combinators and with an `async` loop for each watcher.

use std::convert::Infallible;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::*;

use crate::graph::{Graph, Shareable};
use crate::rounds::*;
use crate::workload::*;

pub(crate) const COMBINATORS: Library = ("combinators", |workload| {
    build(workload, |source| source.occurrences().for_each(watch), |signal| signal.for_each(watch))
});

pub(crate) const ASYNC: Library = ("async", |workload| build(workload, source_loop, signal_loop));

fn source_loop(source: &Source<u64>) -> React<()> {
    let source = source.clone();
    React::new(async move {
        loop {
            watch(source.next().await);
        }
    })
}

fn signal_loop(mut signal: Sig<u64>) -> React<()> {
    React::new(async move {
        while let Some(value) = futures::StreamExt::next(&mut signal).await {
            watch(value);
        }
    })
}

pub(crate) fn start<R>(program: React<R>) -> Interpreter<Infallible, R> {
    let mut interpreter = Interpreter::react(program);
    interpreter.advance(Duration::ZERO).unwrap();
    interpreter
}

fn feeding<R>(
    program: React<R>,
    mut occur: impl FnMut(&mut Occurrences<'_>, u64) + 'static,
) -> Option<Rounds> {
    let mut interpreter = start(program);
    each_round(move |n| interpreter.feed(Duration::ZERO, |instant| occur(instant, n)).unwrap())
}

pub(crate) fn sources(count: usize) -> Vec<Source<u64>> {
    (0..count).map(|_| Source::new()).collect()
}

pub(crate) fn emit_each<A>(forms: impl IntoIterator<Item = A> + 'static) -> Sig<A> {
    Sig::new(async |out| {
        for form in forms {
            out.emit(form).await;
        }
    })
}

fn build(
    workload: Workload,
    watch_source: fn(&Source<u64>) -> React<()>,
    watch_signal: fn(Sig<u64>) -> React<()>,
) -> Option<Rounds> {
    let source = Source::new();
    match workload {
        Workload::OneOf(count) => {
            let sources = sources(count);
            let program = all(sources.iter().map(watch_source));
            feeding(program, move |instant, n| instant.fire(&sources[pick(n, count)], n))
        }
        Workload::Fan => {
            let program = all((0..FAN).map(|_| watch_source(&source)));
            feeding(program, move |instant, n| instant.fire(&source, n))
        }
        Workload::Chain => {
            let chain = (0..CHAIN).fold(source.occurrences(), |chain, _| chain.map(|n| n + 1));
            feeding(watch_signal(chain), move |instant, n| instant.fire(&source, n))
        }
        Workload::Diamond => {
            let top = Var::new(0);
            let sum =
                top.map(|n| n + 1).zip(top.map(|n| 2 * n)).map(|(a, b)| a + b).map_result(drop);
            feeding(watch_signal(sum), move |instant, n| instant.set(&top, n))
        }
        Workload::Cached(shape) => shape.build(Derived { watch_signal, watchers: Vec::new() }),
        Workload::Nested(Rival::Never) => {
            let nested = (0..NESTING).fold(watch_source(&source), |inner, _| {
                React::new(async move { _ = race(inner, never::<()>()).await })
            });
            feeding(nested, move |instant, n| instant.fire(&source, n))
        }
        Workload::Nested(Rival::Source) => {
            let nested = sources(NESTING).into_iter().fold(watch_source(&source), |inner, stop| {
                React::new(async move { _ = race(inner, stop.next()).await })
            });
            feeding(nested, move |instant, n| instant.fire(&source, n))
        }
        Workload::Phases(ending) => {
            let (cells, turn) = ([0, 1].map(Var::new), source.clone());
            let program = match ending {
                Ending::Until => watch_signal(Sig::new(async move |out| {
                    for cell in cells.iter().cycle() {
                        out.run(cell.signal().until(turn.next())).await;
                    }
                })),
                Ending::First => React::new(async move {
                    for cell in cells.iter().cycle() {
                        _ = first(watch_signal(cell.signal()), turn.next()).await;
                    }
                }),
            };
            feeding(program, move |instant, n| instant.fire(&source, n))
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Var::new(1)).collect();
            let toggle = source.clone();
            let program = React::new(async move {
                loop {
                    toggle.next().await;
                    race(
                        all(values.iter().map(|value| watch_signal(value.signal()))),
                        toggle.next(),
                    )
                    .await;
                }
            });
            feeding(program, move |instant, n| (0..2).for_each(|_| instant.fire(&source, n)))
        }
        Workload::Timers => each_round(move |_| {
            let timers = (0..MANY).map(timer_millis).map(|millis| async move {
                sleep(Duration::from_millis(millis)).await;
                watch(millis);
            });
            start(all(timers)).advance(Duration::from_secs(1)).unwrap();
        }),
        Workload::ListItem => list(watch_signal, drop),
        Workload::KeptList => {
            let mut kept = None;
            list(watch_signal, move |list| drop(kept.replace(list)))
        }
    }
}

/// `keep` is given each snapshot once its change has been read.
fn list(
    watch_signal: fn(Sig<u64>) -> React<()>,
    mut keep: impl FnMut(List<u64>) + 'static,
) -> Option<Rounds> {
    let sources = sources(MANY);
    let items =
        sources.iter().zip(0..).map(|(source, at)| source.occurrences().map(move |n| at + n));
    let changed = dyn_list(emit_each(items.collect::<Vec<_>>())).filter_map(move |list| {
        let value = match *list.changes() {
            [Change::Insert(key) | Change::Update(key)] => list.get(key).copied(),
            _ => None,
        };
        keep(list);
        value
    });
    let mut interpreter = start(watch_signal(changed));
    let fill = |instant: &mut Occurrences<'_>| sources.iter().for_each(|s| instant.fire(s, 0));
    interpreter.feed(Duration::ZERO, fill).unwrap();
    each_round(move |n| {
        interpreter
            .feed(Duration::ZERO, |instant| instant.fire(&sources[pick(n, MANY)], n))
            .unwrap();
    })
}

type Node = Shared<u64>;

struct Derived {
    watch_signal: fn(Sig<u64>) -> React<()>,
    watchers: Vec<React<()>>,
}

impl Graph for Derived {
    type Input = Var<u64>;
    type Node = Node;

    fn input(value: u64) -> (Var<u64>, Node) {
        let input = Var::new(value);
        (input.clone(), input.shared().clone())
    }

    fn map(node: &Node, f: impl Fn(u64) -> u64 + Shareable) -> Node {
        derive(node, f)
    }

    fn zip(a: &Node, b: &Node, f: impl Fn(u64, u64) -> u64 + Shareable) -> Node {
        derive((a, b), move |(a, b)| f(a, b))
    }

    fn sum(nodes: Vec<Node>) -> Node {
        derive(&nodes[..], |values| values.iter().sum())
    }

    fn gather_and_split(nodes: Vec<Node>) -> Vec<Node> {
        let all = derive(&nodes[..], Rc::new);
        (0..nodes.len()).map(|at| derive(&all, move |all| all[at])).collect()
    }

    fn choose(by: &Node, even: &Node, odd: &Node) -> Node {
        let sides = [even.clone(), odd.clone()];
        by.map(move |by| sides[by as usize % 2].signal()).switch().share()
    }

    fn watch(&mut self, node: &Node) {
        self.watchers.push((self.watch_signal)(node.signal()));
    }

    fn play<const N: usize>(
        mut self,
        inputs: Vec<Var<u64>>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds> {
        let write = move |instant: &mut Occurrences<'_>, n| {
            writes(n).into_iter().for_each(|(at, value)| instant.set(&inputs[at], value));
        };
        match self.watchers.len() {
            1 => feeding(self.watchers.remove(0), write),
            _ => feeding(all(self.watchers), write),
        }
    }
}
