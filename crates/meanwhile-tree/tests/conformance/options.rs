//! Gaps, layers, positions, orientations and bounds.

use fastrand::Rng;
use meanwhile_tree::{Orientation, Rect, Tidy};

use crate::sample::{Sample, near};

fn samples() -> impl Iterator<Item = Sample> {
    (0..200).map(|seed| Sample::random(&mut Rng::with_seed(seed), |rng| f64::from(rng.u8(1..9))))
}

#[test]
fn gaps_act_as_margins_around_the_nodes() {
    for tree in samples() {
        let sizes = tree.sizes.iter().map(|(width, height)| (width + 3.0, height + 2.0)).collect();
        let padded = Sample { sizes, ..tree.clone() }.rects(Tidy::new());
        for (a, b) in tree.rects(Tidy::new().sibling_gap(3.0).level_gap(2.0)).iter().zip(padded) {
            assert!(near(a.center().0, b.center().0) && a.y == b.y, "{tree:?}");
        }
    }
}

#[test]
fn a_row_begins_one_gap_under_the_tallest_node_of_the_last() {
    for tree in samples() {
        let layout = tree.layout(Tidy::new().layered().level_gap(2.0));
        for placed in &layout.nodes()[1..] {
            let above = layout.iter().filter(|other| other.depth() + 1 == placed.depth());
            assert_eq!(placed.rect.y, above.map(|at| at.rect.bottom()).fold(0.0, f64::max) + 2.0);
        }
    }
}

#[test]
fn prescribed_positions_win_over_gaps_and_rows() {
    for mut tree in samples() {
        tree.prescribe(&mut Rng::with_seed(1));
        let rects = tree.rects(Tidy::new().level_gap(3.0).layered());
        assert!(rects.iter().map(|rect| Some(rect.y)).eq(tree.positions));
    }
}

#[test]
fn an_early_child_tucks_in_over_a_late_one_whose_children_follow_it() {
    let mut tree = Sample::default();
    let root = tree.add(None, (2.0, 1.0));
    let [early, late] = [(2.0, 1.0), (20.0, 1.0)].map(|size| tree.add(Some(root), size));
    let grandchild = tree.add(Some(late), (1.0, 1.0));
    tree.positions[late] = Some(10.0);
    let rects = tree.rects(Tidy::new().sibling_gap(1.0).level_gap(1.0));
    assert_eq!(rects[early].right() + 1.0, rects[late].center().0);
    assert_eq!([early, late, grandchild].map(|node| rects[node].y), [2.0, 10.0, 12.0]);
}

#[test]
fn a_parent_may_reach_its_child_up_to_rounding() {
    let mut tree = Sample::default();
    tree.add(None, (1.0, 0.2));
    tree.add(Some(0), (1.0, 1.0));
    tree.positions = vec![Some(0.1), Some(0.3)];
    let rects = tree.rects(Tidy::new());
    assert!(rects[0].bottom() > 0.3 && rects[1].y == 0.3);
}

#[test]
fn each_orientation_turns_the_drawing_and_keeps_the_sizes() {
    let mut tree = Sample::default();
    for (parent, size) in [(None, (4.0, 2.0)), (Some(0), (2.0, 6.0)), (Some(0), (8.0, 4.0))] {
        tree.add(parent, size);
    }
    for (orientation, corner, line) in [
        (Orientation::Down, (-3.0, 3.0), [(0.0, 2.0), (1.0, 3.0)]),
        (Orientation::Up, (-3.0, -7.0), [(0.0, -2.0), (1.0, -3.0)]),
        (Orientation::Right, (5.0, 1.0), [(4.0, 0.0), (5.0, 3.0)]),
        (Orientation::Left, (-13.0, 1.0), [(-4.0, 0.0), (-5.0, 3.0)]),
    ] {
        let layout = tree.layout(Tidy::new().level_gap(1.0).orientation(orientation));
        let edge = layout.edges().last().unwrap();
        assert_eq!(edge.child.rect, Rect { x: corner.0, y: corner.1, width: 8.0, height: 4.0 });
        assert_eq!([edge.from, edge.to], line);
    }
}

#[test]
fn bounds_touch_the_outermost_nodes() {
    let orientations = [Orientation::Down, Orientation::Up, Orientation::Right, Orientation::Left];
    let sides: [fn(Rect) -> f64; 4] = [|r| -r.x, |r| -r.y, |r| r.right(), |r| r.bottom()];
    for (tree, orientation) in samples().zip(orientations.into_iter().cycle()) {
        let layout = tree.layout(Tidy::new().sibling_gap(1.0).orientation(orientation));
        for side in sides {
            let outermost = layout.iter().map(|at| side(at.rect)).fold(f64::MIN, f64::max);
            assert!(near(side(layout.bounds()), outermost));
        }
    }
}
