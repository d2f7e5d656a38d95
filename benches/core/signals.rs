//! futures-signals, with a task for each watcher on a `LocalPool`.

use std::rc::Rc;

use futures::executor::LocalPool;
use futures::future::{FutureExt, pending, ready, select};
use futures::task::LocalSpawnExt;
use futures_signals::map_ref;
use futures_signals::signal::{Broadcaster, LocalBoxSignal, Mutable, Signal, SignalExt};
use futures_signals::signal_vec::{self, MutableVec, SignalVecExt, VecDiff};

use crate::graph::{Graph, Shareable};
use crate::rounds::*;
use crate::workload::*;

pub(crate) const FUTURES_SIGNALS: Library = ("futures-signals", build);

fn each<T>(signal: impl Signal<Item = T>, mut f: impl FnMut(T)) -> impl Future<Output = ()> {
    signal.for_each(move |value| {
        f(value);
        ready(())
    })
}

fn spawn(pool: &LocalPool, task: impl Future<Output = ()> + 'static) {
    pool.spawner().spawn_local(task).unwrap();
}

fn spawn_watcher(pool: &LocalPool, signal: impl Signal<Item = u64> + 'static) {
    spawn(pool, each(signal, watch));
}

fn running(mut pool: LocalPool, mut write: impl FnMut(u64) + 'static) -> Option<Rounds> {
    pool.run_until_stalled();
    each_round(move |n| {
        write(n);
        pool.run_until_stalled();
    })
}

/// The items' sources, and a list that a task for each item writes to. `map_signal` would be
/// shorter, but it polls every item for each change.
fn list(pool: &mut LocalPool) -> (Vec<Mutable<u64>>, Rc<MutableVec<u64>>) {
    let list = Rc::new(MutableVec::new_with_values(vec![0; MANY]));
    let item = |at| {
        let (source, list) = (Mutable::new(0), list.clone());
        spawn(pool, each(source.signal(), move |n| list.lock_mut().set(at, at as u64 + n)));
        source
    };
    let sources = (0..MANY).map(item).collect();
    pool.run_until_stalled();
    (sources, list)
}

fn build(workload: Workload) -> Option<Rounds> {
    let (mut pool, source) = (LocalPool::new(), Mutable::new(0));
    match workload {
        Workload::OneOf(count) => {
            let sources: Vec<_> = (0..count).map(|_| Mutable::new(0)).collect();
            sources.iter().for_each(|source| spawn_watcher(&pool, source.signal()));
            running(pool, move |n| sources[pick(n, count)].set(n))
        }
        Workload::Fan => {
            (0..FAN).for_each(|_| spawn_watcher(&pool, source.signal()));
            running(pool, move |n| source.set(n))
        }
        Workload::Chain => {
            let start = source.signal().boxed_local();
            spawn_watcher(
                &pool,
                (0..CHAIN).fold(start, |chain, _| chain.map(|n| n + 1).boxed_local()),
            );
            running(pool, move |n| source.set(n))
        }
        Workload::Diamond => {
            let (left, right) = (source.signal().map(|n| n + 1), source.signal().map(|n| 2 * n));
            spawn_watcher(&pool, map_ref!(left, right => left + right));
            running(pool, move |n| source.set(n))
        }
        Workload::Cached(shape) => shape.build(Broadcasts(pool)),
        Workload::Nested(Rival::Never) => {
            let watcher = each(source.signal(), watch).boxed_local();
            let race = |inner, _| select(inner, pending::<()>()).map(drop).boxed_local();
            spawn(&pool, (0..NESTING).fold(watcher, race));
            running(pool, move |n| source.set(n))
        }
        Workload::Nested(Rival::Source) => {
            let stops: Vec<_> = (0..NESTING).map(|_| Mutable::new(false)).collect();
            let nested =
                stops.iter().fold(each(source.signal(), watch).boxed_local(), |inner, stop| {
                    select(inner, stop.signal().wait_for(true)).map(drop).boxed_local()
                });
            spawn(&pool, nested);
            running(pool, move |n| {
                let _keep = &stops;
                source.set(n);
            })
        }
        Workload::Phases(_) => {
            let cells = [0, 1].map(Mutable::new);
            let phase = move |n| {
                let cell: &Mutable<u64> = &cells[n as usize % 2];
                // Without a write, it would remember every watcher that it has ever had.
                cell.set(n % 2);
                cell.signal()
            };
            spawn_watcher(&pool, source.signal().switch(phase));
            running(pool, move |n| source.set(n))
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Mutable::new(1)).collect();
            each_round(move |_| {
                let mut pool = LocalPool::new();
                values.iter().for_each(|value| spawn_watcher(&pool, value.signal()));
                pool.run_until_stalled();
                drop(pool);
                // A `Mutable` forgets its dropped watchers only when it is next written.
                values.iter().for_each(|value| value.set(1));
            })
        }
        Workload::Timers => None,
        Workload::ListItem => {
            let (sources, list) = list(&mut pool);
            let watcher = list.signal_vec().for_each(|change| {
                if let VecDiff::UpdateAt { value, .. } = change {
                    watch(value);
                }
                ready(())
            });
            spawn(&pool, watcher);
            running(pool, move |n| sources[pick(n, MANY)].set(n))
        }
        // Its only snapshot is a copy, which does not say what changed.
        Workload::KeptList => {
            let (sources, list) = list(&mut pool);
            let (mut round, mut kept) = (0, None);
            let watcher = each(list.signal_vec().to_signal_cloned(), move |snapshot| {
                watch(snapshot[pick(round, MANY)]);
                drop(kept.replace(snapshot));
                round += 1;
            });
            spawn(&pool, watcher);
            running(pool, move |n| sources[pick(n, MANY)].set(n))
        }
    }
}

/// A `Broadcaster` is its node that keeps a value for any number of readers.
#[derive(Clone)]
enum Node {
    Input(Mutable<u64>),
    Cached(Broadcaster<LocalBoxSignal<'static, u64>>),
}

impl Node {
    fn new(signal: impl Signal<Item = u64> + 'static) -> Self {
        Self::Cached(signal.boxed_local().broadcast())
    }

    fn signal(&self) -> LocalBoxSignal<'static, u64> {
        match self {
            Self::Input(input) => input.signal().boxed_local(),
            Self::Cached(cached) => cached.signal().boxed_local(),
        }
    }
}

fn gathered<T>(nodes: Vec<Node>, f: impl FnMut(&[u64]) -> T) -> impl Signal<Item = T> {
    signal_vec::always(nodes).map_signal(|node| node.signal()).to_signal_map(f)
}

struct Broadcasts(LocalPool);

impl Graph for Broadcasts {
    type Input = Mutable<u64>;
    type Node = Node;

    fn input(value: u64) -> (Mutable<u64>, Node) {
        let input = Mutable::new(value);
        (input.clone(), Node::Input(input))
    }

    fn map(node: &Node, f: impl Fn(u64) -> u64 + Shareable) -> Node {
        Node::new(node.signal().map(f))
    }

    fn distinct(node: &Node, f: impl Fn(u64) -> u64 + Shareable) -> Node {
        Node::new(node.signal().map(f).dedupe())
    }

    fn zip(a: &Node, b: &Node, f: impl Fn(u64, u64) -> u64 + Shareable) -> Node {
        Node::new(map_ref!(let a = a.signal(), let b = b.signal() => f(*a, *b)))
    }

    fn sum(nodes: Vec<Node>) -> Node {
        Node::new(gathered(nodes, |values| values.iter().sum()))
    }

    fn gather_and_split(nodes: Vec<Node>) -> Vec<Node> {
        let places = 0..nodes.len();
        let all = gathered(nodes, <[u64]>::to_vec).broadcast();
        places.map(|at| Node::new(all.signal_ref(move |all| all[at]).dedupe())).collect()
    }

    fn choose(by: &Node, even: &Node, odd: &Node) -> Node {
        let sides = [even.clone(), odd.clone()];
        Node::new(by.signal().switch(move |by| sides[by as usize % 2].signal()))
    }

    fn watch(&mut self, node: &Node) {
        spawn_watcher(&self.0, node.signal());
    }

    fn play<const N: usize>(
        self,
        inputs: Vec<Mutable<u64>>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds> {
        running(self.0, move |n| writes(n).into_iter().for_each(|(at, v)| inputs[at].set(v)))
    }
}
