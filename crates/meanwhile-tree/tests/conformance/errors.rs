//! What is refused, and how the node is named.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_tree::{Extent, LayoutError, LayoutErrorKind, Tidy};

/// Lays out 0 → (1, 2 → (3, 4)), where node 4 has the given extent.
fn with_last(extent: Extent) -> LayoutError {
    let children = |&node: &u8| if node == 0 || node == 2 { node + 1..node + 3 } else { 0..0 };
    let extent = |&node: &u8| if node == 4 { extent } else { Extent::new(1.0, 2.0) };
    let error = Tidy::new().lay_out(0, children, extent).unwrap_err();
    assert_eq!((error.name(), error.path()), (Some("4"), &[1, 1][..]));
    error
}

#[test]
fn bad_numbers_name_their_node() {
    for bad in [-1.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for extent in [Extent::new(bad, 1.0), Extent::new(1.0, bad)] {
            assert!(matches!(with_last(extent).kind(), LayoutErrorKind::Size { .. }));
        }
    }
    for bad in [f64::NAN, f64::INFINITY] {
        assert!(matches!(
            with_last(Extent::new(1.0, 1.0).position(bad)).kind(),
            LayoutErrorKind::Position(_)
        ));
    }
    assert_eq!(
        with_last(Extent::new(-1.0, 3.0)).to_string(),
        "node 4 at root/1/1 has the size -1 × 3: make both finite and at least 0"
    );
}

#[test]
fn a_child_may_not_begin_above_or_inside_its_parent() {
    for position in [-5.0, 3.9] {
        let kind = with_last(Extent::new(1.0, 1.0).position(position)).kind();
        assert_eq!(kind, LayoutErrorKind::AboveParent { position, least: 4.0 });
    }
}

#[test]
fn sizes_that_add_up_to_infinity_are_refused() {
    for size in [(f64::MAX, 1.0), (1.0, f64::MAX)] {
        let error = Tidy::new().lay_out(4, |&node| 0..node, |_| size).unwrap_err();
        assert_eq!(error.kind(), LayoutErrorKind::Overflow);
    }
}

#[test]
fn a_cycle_is_named_where_it_first_closes() {
    for (lead, period) in (0..20).flat_map(|lead| (1..20).map(move |period| (lead, period))) {
        // Each node has a leaf and then two ways on, so a breadth-first walk would explode.
        let children = |&node: &i32| {
            let next = if node + 1 == lead + period { lead } else { node + 1 };
            if node < 0 { vec![] } else { vec![-1, next, next] }
        };
        let error = Tidy::new().lay_out(0, children, |_| (1.0, 1.0)).unwrap_err();
        assert_eq!(
            (error.kind(), error.name()),
            (LayoutErrorKind::Cycle, Some(&*lead.to_string()))
        );
        assert_eq!(error.path(), vec![1; (lead + period) as usize]);
    }
}

#[test]
fn pointers_may_be_shared_but_not_circular() {
    struct Node(RefCell<Vec<Rc<Self>>>);

    let leaf = Rc::new(Node(RefCell::default()));
    let root = Rc::new(Node(RefCell::new(vec![leaf.clone(), leaf.clone()])));
    let count = || {
        let layout = Tidy::new().lay_out(root.clone(), |n| n.0.borrow().clone(), |_| (1.0, 1.0));
        layout.map(|layout| layout.nodes().len()).map_err(|error| error.to_string())
    };
    assert_eq!(count(), Ok(3));
    leaf.0.borrow_mut().push(root.clone());
    assert!(count().unwrap_err().starts_with("the node at root/0/0 is its own ancestor"));
    leaf.0.take();
}

#[test]
fn a_long_path_is_shortened_in_the_message() {
    let error = Tidy::new().lay_out(0, |n| [(n + 1) % 100_000], |_| (1.0, 1.0)).unwrap_err();
    assert_eq!(error.path().len(), 100_000);
    assert!(error.to_string().contains("/0/(99984 more)/0"), "{error}");
}

#[test]
#[should_panic = "a gap must be finite and at least 0, not -1"]
fn a_negative_gap_is_refused() {
    _ = Tidy::new().sibling_gap(-1.0);
}
