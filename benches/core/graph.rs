//! Graphs of cached nodes. Each is built in one place, so that it is the same for every library.

use std::array;

use crate::rounds::{Rounds, watch};
use crate::workload::pick;

const CHAINS: u64 = 100;
const LAYERS: usize = 1_000;
const BROAD: u64 = 50;
const DEEP: u64 = 50;
const SIDES: u64 = 5;
const MUX: usize = 100;
const REPEATS: u64 = 30;
const TRIANGLE: u64 = 10;

/// What the strictest of the libraries asks of a function.
pub(crate) trait Shareable: Copy + Send + Sync + 'static {}

impl<F: Copy + Send + Sync + 'static> Shareable for F {}

/// A library's inputs and cached nodes. A value holds it while its watchers are added.
pub(crate) trait Graph: Sized {
    type Input;
    type Node: Clone;

    fn input(value: u64) -> (Self::Input, Self::Node);

    fn map(node: &Self::Node, f: impl Fn(u64) -> u64 + Shareable) -> Self::Node;

    /// A map that must not pass on a value that is equal to its last.
    fn distinct(node: &Self::Node, f: impl Fn(u64) -> u64 + Shareable) -> Self::Node {
        Self::map(node, f)
    }

    fn zip(a: &Self::Node, b: &Self::Node, f: impl Fn(u64, u64) -> u64 + Shareable) -> Self::Node;

    fn sum(nodes: Vec<Self::Node>) -> Self::Node;

    /// One node that holds the values of all, and a distinct node for each that picks it out again.
    fn gather_and_split(nodes: Vec<Self::Node>) -> Vec<Self::Node>;

    /// The value of `even` or of `odd`, by the value of `by`. It depends only on the chosen one.
    fn choose(by: &Self::Node, even: &Self::Node, odd: &Self::Node) -> Self::Node;

    fn watch(&mut self, node: &Self::Node);

    /// `writes` gives a round's values, with the positions of their inputs. They change together.
    fn play<const N: usize>(
        self,
        inputs: Vec<Self::Input>,
        writes: impl Fn(u64) -> [(usize, u64); N] + 'static,
    ) -> Option<Rounds>;
}

/// Those from `Avoidable` on are the shapes of the kairo benchmarks, with no busy loops.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// One node between the input and its watcher.
    Single,
    /// A node sums `n + 1` and `2n`, which are nodes too.
    Diamond,
    /// One input has [`CHAINS`] chains of as many nodes, each with a watcher.
    Chains,
    /// Four inputs change together, above [`LAYERS`] layers of four nodes.
    Cellx,
    /// The second node of five always gives 0, so the rest must not run.
    Avoidable,
    /// One input has [`BROAD`] chains of two nodes, each with a watcher.
    Broad,
    /// One chain of [`DEEP`] nodes.
    Deep,
    /// A node sums [`SIDES`] nodes that each read the input.
    WideDiamond,
    /// [`MUX`] inputs go into one node and out again, each to a node and a watcher. One changes.
    Mux,
    /// A node reads the input [`REPEATS`] times.
    Repeated,
    /// A node sums all the [`TRIANGLE`] stages of a chain.
    Triangle,
    /// A node needs one of two others, and a different one in each round.
    Unstable,
}

fn cellx_inputs(round: u64) -> [u64; 4] {
    if round.is_multiple_of(2) { [1, 2, 3, 4] } else { [4, 3, 2, 1] }
}

/// Tells the order of two cells apart, as a sum would not.
fn digits(high: u64, low: u64) -> u64 {
    high.wrapping_mul(100).wrapping_add(low)
}

impl Shape {
    pub(crate) const ALL: [Self; 12] = [
        Self::Single,
        Self::Diamond,
        Self::Chains,
        Self::Cellx,
        Self::Avoidable,
        Self::Broad,
        Self::Deep,
        Self::WideDiamond,
        Self::Mux,
        Self::Repeated,
        Self::Triangle,
        Self::Unstable,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Single => "one cached node",
            Self::Diamond => "a cached diamond",
            Self::Chains => "100 chains of 100 cached nodes",
            Self::Cellx => "cellx, 1,000 layers",
            Self::Avoidable => "kairo avoidable",
            Self::Broad => "kairo broad",
            Self::Deep => "kairo deep",
            Self::WideDiamond => "kairo diamond",
            Self::Mux => "kairo mux",
            Self::Repeated => "kairo repeated",
            Self::Triangle => "kairo triangle",
            Self::Unstable => "kairo unstable",
        }
    }

    pub(crate) fn watchers(self) -> usize {
        match self {
            Self::Chains => CHAINS as usize,
            Self::Broad => BROAD as usize,
            _ => 1,
        }
    }

    pub(crate) fn expected(self, n: u64) -> u64 {
        match self {
            Self::Single | Self::Mux => n + 1,
            Self::Diamond => 3 * n + 1,
            Self::Chains => CHAINS * (n + CHAINS),
            Self::Cellx => {
                let layer =
                    |[a, b, c, d]: [u64; 4], _| [b, a.wrapping_sub(c), b.wrapping_add(d), c];
                let [a, b, c, d] = (0..LAYERS).fold(cellx_inputs(n), layer);
                digits(digits(a, b), digits(c, d))
            }
            Self::Avoidable => n,
            Self::Broad => (0..BROAD).map(|offset| n + offset + 1).sum(),
            Self::Deep => n + DEEP,
            Self::WideDiamond => SIDES * (n + 1),
            Self::Repeated => REPEATS * n,
            Self::Triangle => (0..TRIANGLE).map(|stage| n + stage).sum(),
            Self::Unstable if n.is_multiple_of(2) => n.wrapping_neg(),
            Self::Unstable => 2 * n,
        }
    }

    pub(crate) fn build<G: Graph>(self, mut graph: G) -> Option<Rounds> {
        let (input, top) = G::input(0);
        let next = |node: &G::Node| G::map(node, |n| n + 1);
        let chain = |length| (0..length).fold(top.clone(), |above, _| next(&above));
        let ends = match self {
            Self::Cellx => return cellx(graph),
            Self::Mux => return mux(graph),
            Self::Single => vec![chain(1)],
            Self::Diamond => vec![G::zip(&chain(1), &G::map(&top, |n| 2 * n), |a, b| a + b)],
            Self::Chains => (0..CHAINS).map(|_| chain(CHAINS)).collect(),
            Self::Avoidable => vec![avoidable::<G>(&top)],
            Self::Broad => (0..BROAD).map(|by| next(&G::map(&top, move |n| n + by))).collect(),
            Self::Deep => vec![chain(DEEP)],
            Self::WideDiamond => vec![G::sum((0..SIDES).map(|_| chain(1)).collect())],
            Self::Repeated => vec![G::sum(vec![top.clone(); REPEATS as usize])],
            Self::Triangle => {
                let stages = (1..TRIANGLE).fold(vec![top.clone()], |mut stages, _| {
                    stages.push(next(&stages[stages.len() - 1]));
                    stages
                });
                vec![G::sum(stages)]
            }
            Self::Unstable => {
                vec![G::choose(&top, &G::map(&top, u64::wrapping_neg), &G::map(&top, |n| 2 * n))]
            }
        };
        ends.iter().for_each(|end| graph.watch(end));
        graph.play(vec![input], |n| [(0, n)])
    }
}

/// The watcher never runs, so two nodes report instead: the one that must run, and the next.
fn avoidable<G: Graph>(top: &G::Node) -> G::Node {
    let zero = |n| {
        watch(n);
        0
    };
    let constant = G::distinct(&G::map(top, |n| n), zero);
    let spared = G::map(&constant, move |n| zero(n) + 1);
    G::map(&G::map(&spared, |n| n + 2), |n| n + 3)
}

fn cellx<G: Graph>(mut graph: G) -> Option<Rounds> {
    let inputs = cellx_inputs(0).map(G::input);
    let top = inputs.each_ref().map(|(_, node)| node.clone());
    let [a, b, c, d] = (0..LAYERS).fold(top, |[a, b, c, d], _| {
        [
            G::map(&b, |b| b),
            G::zip(&a, &c, u64::wrapping_sub),
            G::zip(&b, &d, u64::wrapping_add),
            G::map(&c, |c| c),
        ]
    });
    graph.watch(&G::zip(&G::zip(&a, &b, digits), &G::zip(&c, &d, digits), digits));
    let writes = |n| array::from_fn(|at| (at, cellx_inputs(n)[at]));
    graph.play::<4>(inputs.map(|(input, _)| input).into(), writes)
}

fn mux<G: Graph>(mut graph: G) -> Option<Rounds> {
    let (inputs, nodes) = (0..MUX).map(|_| G::input(0)).unzip();
    for node in G::gather_and_split(nodes) {
        graph.watch(&G::map(&node, |n| n + 1));
    }
    graph.play(inputs, |n| [(pick(n, MUX), n)])
}
