//! alien-signals, with an effect for each watcher.
//!
//! It allocates for each new value that is aligned to more than a byte, as a `u64` is. A user who
//! knows that can store its bytes instead, so it is measured both ways.

use std::marker::PhantomData;
use std::rc::Rc;

use alien_signals::{
    Computed, Signal, computed, effect, effect_scope, end_batch, signal, start_batch,
};

use crate::graph::{Graph, Shareable};
use crate::rounds::*;
use crate::workload::*;

pub(crate) const ALIEN_SIGNALS: Library = ("alien-signals", build::<u64>);
pub(crate) const UNBOXED: Library = ("alien-signals unboxed", build::<[u8; 8]>);

/// How a number is stored.
trait Word: Copy + PartialEq + 'static {
    fn pack(number: u64) -> Self;
    fn unpack(self) -> u64;
}

impl Word for u64 {
    fn pack(number: u64) -> Self {
        number
    }

    fn unpack(self) -> u64 {
        self
    }
}

impl Word for [u8; 8] {
    fn pack(number: u64) -> Self {
        number.to_ne_bytes()
    }

    fn unpack(self) -> u64 {
        u64::from_ne_bytes(self)
    }
}

/// A signal and an effect for each item, so also for a list, although that gives no list to watch.
fn items<W: Word>(count: usize, offset: fn(usize) -> u64) -> Option<Rounds> {
    let item = |at| {
        let (source, offset) = (signal(W::pack(0)), offset(at));
        effect(move || watch(offset + source.get().unpack()));
        source
    };
    let sources: Vec<_> = (0..count).map(item).collect();
    each_round(move |n| sources[pick(n, count)].set(W::pack(n)))
}

fn build<W: Word>(workload: Workload) -> Option<Rounds> {
    let source = signal(W::pack(0));
    let read = move || source.get().unpack();
    match workload {
        Workload::OneOf(count) => return items::<W>(count, |_| 0),
        Workload::ListItem => return items::<W>(MANY, |at| at as u64),
        Workload::Cached(shape) => return shape.build(Nodes::<W>(PhantomData)),
        Workload::Fan => (0..FAN).for_each(|_| _ = effect(move || watch(read()))),
        Workload::Chain => {
            let start: Box<dyn Fn() -> u64> = Box::new(read);
            let last = (0..CHAIN).fold(start, |above, _| Box::new(move || above() + 1));
            effect(move || watch(last()));
        }
        Workload::Diamond => {
            let (left, right) = (move || read() + 1, move || 2 * read());
            effect(move || watch(left() + right()));
        }
        Workload::Phases(_) => {
            let cells = [0, 1].map(|value| signal(W::pack(value)));
            effect(move || watch(cells[read() as usize % 2].get().unpack()));
        }
        // It never frees a node, so this costs it fresh memory and no call to `free`.
        Workload::Churn => {
            let values: &[_] = Vec::leak((0..CHURN).map(|_| signal(W::pack(1))).collect());
            let watchers = move || {
                for &value in values {
                    effect(move || watch(value.get().unpack()));
                }
            };
            return each_round(move |_| effect_scope(watchers).dispose());
        }
        Workload::Nested(_) | Workload::Timers | Workload::KeptList => return None,
    }
    each_round(move |n| source.set(W::pack(n)))
}

struct Nodes<W>(PhantomData<W>);

#[derive(Clone, Copy)]
enum Node<W> {
    Input(Signal<W>),
    Cached(Computed<W>),
}

impl<W: Word> Node<W> {
    fn new(compute: impl Fn() -> u64 + 'static) -> Self {
        Self::Cached(computed(move |_| W::pack(compute())))
    }

    #[inline]
    fn get(self) -> u64 {
        match self {
            Self::Input(input) => input.get().unpack(),
            Self::Cached(cached) => cached.get().unpack(),
        }
    }
}

impl<W: Word> Graph for Nodes<W> {
    type Input = Signal<W>;
    type Node = Node<W>;

    fn input(value: u64) -> (Signal<W>, Node<W>) {
        let input = signal(W::pack(value));
        (input, Node::Input(input))
    }

    /// A user would know which kind it reads, so the commonest node does not ask on each run.
    fn map(&node: &Node<W>, f: impl Fn(u64) -> u64 + Shareable) -> Node<W> {
        match node {
            Node::Input(input) => Node::new(move || f(input.get().unpack())),
            Node::Cached(cached) => Node::new(move || f(cached.get().unpack())),
        }
    }

    fn zip(&a: &Node<W>, &b: &Node<W>, f: impl Fn(u64, u64) -> u64 + Shareable) -> Node<W> {
        Node::new(move || f(a.get(), b.get()))
    }

    fn sum(nodes: Vec<Node<W>>) -> Node<W> {
        Node::new(move || nodes.iter().map(|node| node.get()).sum())
    }

    fn gather_and_split(nodes: Vec<Node<W>>) -> Vec<Node<W>> {
        let places = 0..nodes.len();
        let all = computed(move |_| nodes.iter().map(|node| node.get()).collect::<Rc<[_]>>());
        places.map(|at| Node::new(move || all.get()[at])).collect()
    }

    fn choose(&by: &Node<W>, &even: &Node<W>, &odd: &Node<W>) -> Node<W> {
        Node::new(move || if by.get().is_multiple_of(2) { even.get() } else { odd.get() })
    }

    fn watch(&mut self, &node: &Node<W>) {
        effect(move || watch(node.get()));
    }

    fn play<const N: usize>(
        self,
        inputs: Vec<Signal<W>>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds> {
        let write = move |n| writes(n).into_iter().for_each(|(at, v)| inputs[at].set(W::pack(v)));
        if N == 1 {
            return each_round(write);
        }
        each_round(move |n| {
            start_batch();
            write(n);
            end_batch();
        })
    }
}
