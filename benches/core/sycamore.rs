//! sycamore-reactive, with an effect for each watcher.

use std::ops::Range;
use std::rc::Rc;

use sycamore_reactive::*;

use crate::graph::{Graph, Shareable};
use crate::rounds::*;
use crate::workload::*;

pub(crate) const SYCAMORE: Library = ("sycamore", |workload| {
    let mut rounds = None;
    let root = Root(create_root(|| rounds = build(workload)));
    let mut rounds = rounds?;
    Some(Box::new(move |range| root.play(&mut rounds, range)))
});

struct Root(RootHandle);

impl Root {
    fn play(&self, rounds: &mut Rounds, range: Range<u64>) {
        self.0.run_in(|| rounds(range));
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.0.dispose();
    }
}

/// A signal and an effect for each item. For a list this is far faster than `map_keyed`, although
/// it gives no list to watch.
fn items(count: usize, offset: fn(usize) -> u64) -> Option<Rounds> {
    let item = |at| {
        let (source, offset) = (create_signal(0), offset(at));
        create_effect(move || watch(offset + source.get()));
        source
    };
    let sources: Vec<_> = (0..count).map(item).collect();
    each_round(move |n| sources[pick(n, count)].set(n))
}

fn build(workload: Workload) -> Option<Rounds> {
    let source = create_signal(0);
    match workload {
        Workload::OneOf(count) => return items(count, |_| 0),
        Workload::ListItem => return items(MANY, |at| at as u64),
        Workload::Fan => (0..FAN).for_each(|_| create_effect(move || watch(source.get()))),
        Workload::Cached(shape) => return shape.build(Selectors),
        Workload::Chain => {
            let start: Box<dyn Fn() -> u64> = Box::new(move || source.get());
            let last = (0..CHAIN).fold(start, |above, _| Box::new(move || above() + 1));
            create_effect(move || watch(last()));
        }
        Workload::Diamond => {
            let (left, right) = (move || source.get() + 1, move || 2 * source.get());
            create_effect(move || watch(left() + right()));
        }
        Workload::Phases(_) => {
            let cells = [0, 1].map(create_signal);
            create_effect(move || watch(cells[source.get() as usize % 2].get()));
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| create_signal(1)).collect();
            return each_round(move |_| {
                let watchers =
                    || values.iter().for_each(|&value| create_effect(move || watch(value.get())));
                create_child_scope(watchers).dispose();
            });
        }
        Workload::Nested(_) | Workload::Timers | Workload::KeptList => return None,
    }
    each_round(move |n| source.set(n))
}

type Node = ReadSignal<u64>;

/// A selector is a memo that stops at an equal value.
struct Selectors;

impl Graph for Selectors {
    type Input = Signal<u64>;
    type Node = Node;

    fn input(value: u64) -> (Signal<u64>, Node) {
        let input = create_signal(value);
        (input, *input)
    }

    fn map(&node: &Node, f: impl Fn(u64) -> u64 + Shareable) -> Node {
        create_selector(move || f(node.get()))
    }

    fn zip(&a: &Node, &b: &Node, f: impl Fn(u64, u64) -> u64 + Shareable) -> Node {
        create_selector(move || f(a.get(), b.get()))
    }

    fn sum(nodes: Vec<Node>) -> Node {
        create_selector(move || nodes.iter().map(|node| node.get()).sum())
    }

    fn gather_and_split(nodes: Vec<Node>) -> Vec<Node> {
        let places = 0..nodes.len();
        let all = create_memo(move || nodes.iter().map(|node| node.get()).collect::<Rc<[_]>>());
        places.map(|at| create_selector(move || all.with(|all| all[at]))).collect()
    }

    fn choose(&by: &Node, &even: &Node, &odd: &Node) -> Node {
        create_selector(move || if by.get().is_multiple_of(2) { even.get() } else { odd.get() })
    }

    fn watch(&mut self, &node: &Node) {
        create_effect(move || watch(node.get()));
    }

    fn play<const N: usize>(
        self,
        inputs: Vec<Signal<u64>>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds> {
        let write = move |n| writes(n).into_iter().for_each(|(at, value)| inputs[at].set(value));
        if N == 1 { each_round(write) } else { each_round(move |n| batch(|| write(n))) }
    }
}
