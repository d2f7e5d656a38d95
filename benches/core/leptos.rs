//! `reactive_graph`, in its quickest form: `Arc` signals, which skip its arena, and an
//! `ImmediateEffect` for each watcher, which needs no executor. Only memos need an `Effect`.

use std::sync::Arc;

use any_spawner::Executor;
use reactive_graph::computed::ArcMemo;
use reactive_graph::effect::{Effect, ImmediateEffect};
use reactive_graph::owner::Owner;
use reactive_graph::prelude::*;
use reactive_graph::signal::ArcRwSignal;

use crate::graph::{Graph, Shape, Shareable};
use crate::rounds::*;
use crate::workload::*;

pub(crate) const REACTIVE_GRAPH: Library = ("reactive_graph", build);

type Input = ArcRwSignal<u64>;

fn watcher(read: impl Fn() -> u64 + Send + Sync + 'static) -> ImmediateEffect {
    ImmediateEffect::new(move || watch(read()))
}

fn reader(input: &Input) -> impl Fn() -> u64 + Clone + use<> {
    let input = input.clone();
    move || input.get()
}

/// A signal and an effect for each item, so also for a list, although that gives no list to watch.
fn items(count: usize, offset: fn(usize) -> u64) -> Option<Rounds> {
    let item = |at| {
        let source = Input::new(0);
        let (read, offset) = (reader(&source), offset(at));
        (source, watcher(move || offset + read()))
    };
    let (sources, watchers): (Vec<_>, Vec<_>) = (0..count).map(item).unzip();
    keeping(watchers, move |n| sources[pick(n, count)].set(n))
}

fn build(workload: Workload) -> Option<Rounds> {
    let source = Input::new(0);
    let read = reader(&source);
    let watchers = match workload {
        Workload::OneOf(count) => return items(count, |_| 0),
        Workload::ListItem => return items(MANY, |at| at as u64),
        // A change is passed along every path of the graph, so one round of cellx never ends.
        Workload::Cached(Shape::Cellx) => return None,
        Workload::Cached(shape) => return shape.build(Effects::new()),
        Workload::Fan => (0..FAN).map(|_| watcher(read.clone())).collect(),
        Workload::Chain => {
            let start: Box<dyn Fn() -> u64 + Send + Sync> = Box::new(read);
            vec![watcher((0..CHAIN).fold(start, |above, _| Box::new(move || above() + 1)))]
        }
        Workload::Diamond => vec![watcher(move || (read() + 1) + 2 * read())],
        Workload::Phases(_) => {
            let cells = [0, 1].map(Input::new);
            vec![watcher(move || cells[read() as usize % 2].get())]
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Input::new(1)).collect();
            return each_round(move |_| {
                drop(values.iter().map(|value| watcher(reader(value))).collect::<Vec<_>>());
                // A signal forgets its dropped watchers only when it is next written.
                values.iter().for_each(|value| value.set(1));
            });
        }
        Workload::Nested(_) | Workload::Timers | Workload::KeptList => return None,
    };
    keeping(watchers, move |n| source.set(n))
}

/// An `ImmediateEffect` runs as soon as one path reaches it, and so would see the others stale.
struct Effects(Owner);

impl Effects {
    fn new() -> Self {
        Executor::init_futures_executor().expect("each contender has a process to itself");
        Self(Owner::new())
    }
}

#[derive(Clone)]
enum Node {
    Input(Input),
    Cached(ArcMemo<u64>),
}

impl Node {
    fn new(compute: impl Fn() -> u64 + Send + Sync + 'static) -> Self {
        Self::Cached(ArcMemo::new(move |_| compute()))
    }

    fn get(&self) -> u64 {
        match self {
            Self::Input(input) => input.get(),
            Self::Cached(cached) => cached.get(),
        }
    }
}

impl Graph for Effects {
    type Input = Input;
    type Node = Node;

    fn input(value: u64) -> (Input, Node) {
        let input = Input::new(value);
        (input.clone(), Node::Input(input))
    }

    fn map(node: &Node, f: impl Fn(u64) -> u64 + Shareable) -> Node {
        let node = node.clone();
        Node::new(move || f(node.get()))
    }

    fn zip(a: &Node, b: &Node, f: impl Fn(u64, u64) -> u64 + Shareable) -> Node {
        let (a, b) = (a.clone(), b.clone());
        Node::new(move || f(a.get(), b.get()))
    }

    fn sum(nodes: Vec<Node>) -> Node {
        Node::new(move || nodes.iter().map(Node::get).sum())
    }

    fn gather_and_split(nodes: Vec<Node>) -> Vec<Node> {
        let places = 0..nodes.len();
        let all = ArcMemo::new(move |_| nodes.iter().map(Node::get).collect::<Arc<[_]>>());
        let part = |at: usize| {
            let all = all.clone();
            Node::new(move || all.with(|all| all[at]))
        };
        places.map(part).collect()
    }

    fn choose(by: &Node, even: &Node, odd: &Node) -> Node {
        let (by, even, odd) = (by.clone(), even.clone(), odd.clone());
        Node::new(move || if by.get().is_multiple_of(2) { even.get() } else { odd.get() })
    }

    fn watch(&mut self, node: &Node) {
        let node = node.clone();
        self.0.with(|| Effect::new(move || watch(node.get())));
    }

    fn play<const N: usize>(
        self,
        inputs: Vec<Input>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds> {
        Executor::poll_local();
        keeping(self.0, move |n| {
            writes(n).into_iter().for_each(|(at, value)| inputs[at].set(value));
            Executor::poll_local();
        })
    }
}
