//! carboxyl, with a mapped stream for each watcher. Its signals are sampled and not watched.

use carboxyl::{Signal, Sink, lift};

use crate::graph::{Graph, Shape, Shareable};
use crate::rounds::*;
use crate::workload::*;

pub(crate) const CARBOXYL: Library = ("carboxyl", build);

/// A sink and a map for each item, so also for a list, although that gives no list to watch.
fn items(count: usize, offset: fn(usize) -> u64) -> Option<Rounds> {
    let item = |at| {
        let (source, offset) = (Sink::new(), offset(at));
        let watcher = source.stream().map(move |n: u64| watch(offset + n));
        (source, watcher)
    };
    let (sources, watchers): (Vec<_>, Vec<_>) = (0..count).map(item).unzip();
    keeping(watchers, move |n| sources[pick(n, count)].send(n))
}

fn build(workload: Workload) -> Option<Rounds> {
    let source = Sink::new();
    match workload {
        Workload::OneOf(count) => items(count, |_| 0),
        Workload::ListItem => items(MANY, |at| at as u64),
        Workload::Fan => {
            let watchers: Vec<_> = (0..FAN).map(|_| source.stream().map(watch)).collect();
            keeping(watchers, move |n| source.send(n))
        }
        Workload::Chain => {
            let chain = (0..CHAIN).fold(source.stream(), |chain, _| chain.map(|n| n + 1));
            keeping(chain.map(watch), move |n| source.send(n))
        }
        Workload::Diamond => {
            let (left, right) = (source.stream().map(|n| n + 1), source.stream().map(|n| 2 * n));
            let sum = left.merge(&right).coalesce(|a, b| a + b);
            keeping(sum.map(watch), move |n| source.send(n))
        }
        // A change is passed along every path of the graph, so cellx takes exponential time. Nor
        // does it stop at a node whose value stays the same.
        Workload::Cached(Shape::Cellx | Shape::Avoidable | Shape::Mux) => None,
        Workload::Cached(shape) => shape.build(Sampled(Vec::new())),
        Workload::Phases(_) => {
            let cells = [0, 1].map(Signal::new);
            let phases = source.stream().map({
                let cells = cells.clone();
                move |n| cells[n as usize % 2].clone()
            });
            let current = phases.hold(cells[0].clone()).switch();
            each_round(move |n| {
                source.send(n);
                watch(current.sample());
            })
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Sink::new()).collect();
            each_round(move |_| {
                let watchers: Vec<_> =
                    values.iter().map(|value| value.stream().map(watch)).collect();
                // A stream has no current value. This also clears out the last round's watchers.
                values.iter().for_each(|value| value.send(1));
                drop(watchers);
            })
        }
        Workload::Nested(_) | Workload::Timers | Workload::KeptList => None,
    }
}

type Node = Signal<u64>;

struct Sampled(Vec<Node>);

impl Graph for Sampled {
    type Input = Sink<u64>;
    type Node = Node;

    fn input(value: u64) -> (Sink<u64>, Node) {
        let input = Sink::new();
        let node = input.stream().hold(value);
        (input, node)
    }

    fn map(node: &Node, f: impl Fn(u64) -> u64 + Shareable) -> Node {
        node.map(f)
    }

    fn zip(a: &Node, b: &Node, f: impl Fn(u64, u64) -> u64 + Shareable) -> Node {
        lift!(f, a, b)
    }

    /// It lifts no list. A balanced tree keeps the paths short.
    fn sum(mut nodes: Vec<Node>) -> Node {
        if nodes.len() == 1 {
            return nodes.remove(0);
        }
        let right = nodes.split_off(nodes.len() / 2);
        Self::zip(&Self::sum(nodes), &Self::sum(right), |a, b| a + b)
    }

    fn gather_and_split(_: Vec<Node>) -> Vec<Node> {
        unreachable!("it is left out of the shapes that need distinct nodes")
    }

    fn choose(by: &Node, even: &Node, odd: &Node) -> Node {
        let sides = [even.clone(), odd.clone()];
        by.map(move |by| sides[by as usize % 2].clone()).switch()
    }

    fn watch(&mut self, node: &Node) {
        self.0.push(node.clone());
    }

    fn play<const N: usize>(
        self,
        inputs: Vec<Sink<u64>>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds> {
        each_round(move |n| {
            writes(n).into_iter().for_each(|(at, value)| inputs[at].send(value));
            self.0.iter().for_each(|node| watch(node.sample()));
        })
    }
}
