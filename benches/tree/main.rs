//! Tree layout takes linear time, and less of it than the tidy-tree crate.

mod shapes;

use std::hint::black_box;
use std::process::ExitCode;

use fastrand::Rng;
use meanwhile_benches::{Figure, Report};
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

fn ours(report: &mut Report, shape: &str, size: &str, count: usize, trees: &[Node]) -> Figure {
    assert!(trees.iter().all(|tree| lay_out(tree).nodes().len() == count));
    let mut turns = trees.iter().cycle();
    let figure = report.time(&format!("{shape} {size}"), "meanwhile", |bencher| {
        bencher.iter(|| black_box(lay_out(turns.next().unwrap())).bounds());
    });
    figure.per(count)
}

/// The peer is timed on a tree that is already in its own type, and lays it out in place.
fn peer(report: &mut Report, size: &str, count: usize, tree: &Node) -> Figure {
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
    let figure = report.time(&format!("random {size}"), "tidy-tree", |bencher| {
        bencher.iter(|| tidy.layout(black_box(&mut root)));
    });
    figure.per(count)
}

fn main() -> ExitCode {
    let mut report = Report::new("tree");
    let mut rng = Rng::with_seed(3);
    let random = SIZES.map(|(size, count)| {
        let trees = forest(count, || Node::random(count, &mut rng));
        let ours = ours(&mut report, "random", size, count, &trees);
        if count >= 100_000 {
            let peer = peer(&mut report, size, count, &trees[0]);
            report.at_most(&format!("a node of {size} random ones"), &ours, 0.7, &peer);
        }
        ours.named(size)
    });
    let worst = SIZES.map(|(size, count)| {
        let trees = forest(count, || Node::worst_case(count));
        ours(&mut report, "worst case", size, count, &trees).named(size)
    });
    for (shape, sizes) in [("random", random), ("worst case", worst)] {
        let what = format!("a node, by size of tree: {shape}");
        report.at_most(&what, &Figure::most(&sizes), 3.0, &Figure::least(&sizes));
        report.note(&what, &sizes);
    }
    report.finish()
}
