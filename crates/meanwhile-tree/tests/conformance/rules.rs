//! The paper's aesthetic rules, on random trees in every mode.

use fastrand::Rng;
use meanwhile_tree::{Rect, Tidy};

use crate::sample::{Sample, near};

/// Small integers make contours tie and touch, which random floats never do. Tenths tie only up to
/// rounding.
const SIZES: [fn(&mut Rng) -> f64; 4] = [
    |rng| f64::from(rng.u8(1..6)),
    |rng| f64::from(rng.u8(0..3)),
    |rng| f64::from(rng.u8(1..5)) / 10.0,
    |rng| 1.0 + 9.0 * rng.f64(),
];

#[derive(Debug)]
struct Case {
    tree: Sample,
    tidy: Tidy,
    gap: f64,
    rects: Vec<Rect>,
}

fn cases() -> impl Iterator<Item = Case> {
    (0..2000).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut tree = Sample::random(rng, SIZES[seed as usize % SIZES.len()]);
        if rng.u8(0..4) == 0 {
            tree.prescribe(rng);
        }
        let [gap, level_gap] = [(); 2].map(|()| f64::from(rng.u8(0..4).saturating_sub(1)));
        let tidy = Tidy::new().sibling_gap(gap).level_gap(level_gap);
        let tidy = if rng.u8(0..4) == 0 { tidy.layered() } else { tidy };
        Case { rects: tree.rects(tidy), tree, tidy, gap }
    })
}

fn collide(a: &Rect, b: &Rect, gap: f64) -> bool {
    let shared_height = a.bottom().min(b.bottom()) - a.y.max(b.y);
    shared_height > 1e-6 && (a.x - b.right()).max(b.x - a.right()) < gap - 1e-6
}

#[test]
fn nodes_do_not_overlap() {
    for case in cases() {
        for (index, a) in case.rects.iter().enumerate() {
            assert!(!case.rects[..index].iter().any(|b| collide(a, b, case.gap)), "{case:?}");
        }
    }
}

#[test]
fn children_keep_their_order() {
    for case in cases() {
        for pair in case.tree.children.iter().flat_map(|children| children.windows(2)) {
            let [a, b] = [pair[0], pair[1]].map(|node| case.rects[node].center().0);
            assert!(a + case.gap <= b + 1e-6, "{case:?}");
        }
    }
}

#[test]
fn parents_are_centred() {
    for case in cases() {
        for (parent, children) in case.rects.iter().zip(&case.tree.children) {
            if let (Some(&first), Some(&last)) = (children.first(), children.last()) {
                let middle = (case.rects[first].x + case.rects[last].right()) / 2.0;
                assert!(near(parent.center().0, middle), "{case:?}");
            }
        }
    }
}

#[test]
fn a_subtree_looks_the_same_as_it_does_alone() {
    for case in cases() {
        // Rows belong to the whole drawing, and prescribed nodes lie across them.
        if case.tree.positions[0].is_some() && case.tidy == case.tidy.layered() {
            continue;
        }
        for root in 1..case.rects.len().min(8) {
            let alone = case.tree.layout_under(root, case.tidy);
            let offset = case.rects[root].center().0;
            let same = alone.iter().all(|at| near(at.rect.x + offset, case.rects[at.node].x));
            assert!(same, "under {root} in {case:?}");
        }
    }
}

#[test]
fn a_mirrored_tree_gets_the_mirrored_drawing() {
    for case in cases() {
        let mut mirrored = case.tree.clone();
        mirrored.children.iter_mut().for_each(|children| children.reverse());
        for (a, b) in case.rects.iter().zip(mirrored.rects(case.tidy)) {
            assert!(near(a.x, -b.right()) && a.y == b.y, "{case:?}");
        }
    }
}

#[test]
fn no_node_stands_in_the_lane_to_a_prescribed_one() {
    for case in cases().filter(|case| case.tree.positions[0].is_some()) {
        for edge in case.tree.layout(case.tidy).edges() {
            // In the gap or row under the parent, the line has yet to turn towards the child.
            let siblings = &case.tree.children[edge.parent.node];
            let turn = siblings.iter().map(|&n| case.rects[n].y).fold(f64::INFINITY, f64::min);
            let lane = Rect { x: edge.to.0, y: turn, width: 0.0, height: edge.to.1 - turn };
            assert!(!case.rects.iter().any(|rect| collide(rect, &lane, case.gap)), "{case:?}");
        }
    }
}
