//! Tree layout takes linear time, and less of it than the tidy-tree crate.

mod shapes;

use std::hint::black_box;
use std::process::ExitCode;

use fastrand::Rng;
use meanwhile_benches::{Contender, Figure, Report};
use meanwhile_tree::{Layout, Tidy};
use shapes::Node;
use tidy_tree::{Layout as _, TidyLayout};

const GAP: f64 = 1.0;
const SIZES: [(&str, usize); 4] =
    [("1,000", 1_000), ("10,000", 10_000), ("100,000", 100_000), ("1,000,000", 1_000_000)];

fn lay_out(tree: &Node) -> Layout<&Node> {
    let tidy = Tidy::new().sibling_gap(GAP).level_gap(GAP);
    tidy.lay_out(tree, |node| &node.children, |node| node.size).unwrap()
}

/// Small trees take turns, as the paper's do. Laying out one tree again and again would measure a
/// processor that has learnt its every branch.
fn forest(count: usize, make: impl FnMut() -> Node) -> Vec<Node> {
    std::iter::repeat_with(make).take((100_000 / count).max(1)).collect()
}

fn ours<'a>(size: &str, count: usize, trees: &'a [Node]) -> Contender<'a> {
    assert!(trees.iter().all(|tree| lay_out(tree).nodes().len() == count));
    let mut turns = trees.iter().cycle();
    Contender::new(size, move || black_box(lay_out(turns.next().unwrap())).bounds()).per(count)
}

fn each_size(forests: &[Vec<Node>; 4]) -> [Contender<'_>; 4] {
    std::array::from_fn(|at| ours(SIZES[at].0, SIZES[at].1, &forests[at]))
}

/// The peer is timed on a tree that is already in its own type, and lays it out in place.
fn peer(size: &str, count: usize, tree: &Node) -> Contender<'static> {
    let (mut root, mut tidy) = (tree.for_peer(), TidyLayout::new(GAP, GAP));
    tidy.layout(&mut root);
    // It centres a parent between its children's centres and not their edges, so only the heights
    // and the overall width can be compared.
    let (layout, mut waiting) = (lay_out(tree), vec![&*root]);
    let (mut left, mut right) = (0.0_f64, 0.0_f64);
    for placed in &layout {
        let node = waiting.pop().expect("both have the same nodes");
        assert!((node.y - placed.rect.y).abs() < 1e-6 && node.width == placed.rect.width);
        (left, right) = (left.min(node.x), right.max(node.x));
        waiting.extend(node.children.iter().rev().map(|child| &**child));
    }
    assert!(((right - left) / layout.bounds().width - 1.0).abs() < 0.05, "the widths differ");
    Contender::new(&format!("tidy-tree {size}"), move || tidy.layout(black_box(&mut root)))
        .per(count)
}

fn by_size(report: &mut Report, shape: &str, sizes: &[Figure]) {
    let what = format!("a node, by size of tree: {shape}");
    report.at_most(&what, &Figure::most(sizes), 3.0, &Figure::least(sizes));
    report.note(&what, sizes);
}

fn random(report: &mut Report) {
    let mut rng = Rng::with_seed(3);
    let forests = SIZES.map(|(_, count)| forest(count, || Node::random(count, &mut rng)));
    let large = [2, 3];
    let peers = large.map(|at| peer(SIZES[at].0, SIZES[at].1, &forests[at][0]));
    let figures = report.time_all("random", each_size(&forests).into_iter().chain(peers).collect());
    let (sizes, peers) = figures.split_at(SIZES.len());
    for (at, peer) in large.into_iter().zip(peers) {
        let (ours, peer) = (sizes[at].clone().named("meanwhile"), peer.clone().named("tidy-tree"));
        report.at_most(&format!("a node of {} random ones", SIZES[at].0), &ours, 0.7, &peer);
    }
    by_size(report, "random", sizes);
}

fn main() -> ExitCode {
    let mut report = Report::new("tree");
    random(&mut report);
    let forests = SIZES.map(|(_, count)| forest(count, || Node::worst_case(count)));
    let sizes = report.time("worst case", each_size(&forests));
    by_size(&mut report, "worst case", &sizes);
    report.finish()
}
