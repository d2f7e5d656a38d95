use meanwhile_picture::*;

use crate::recorder::square;

/// The left edges of the differences, without their margin of one pixel.
fn changes(old: &Picture, new: &Picture) -> Vec<f64> {
    let mut edges: Vec<_> =
        new.differences(old, Affine::IDENTITY).map(|rect| rect.x0 + 1.0).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    edges
}

fn row() -> Vec<Picture> {
    (0..100).map(|i| square(f64::from(i) * 20.0, 0.0)).collect()
}

fn changes_after(edit: impl FnOnce(&mut Vec<Picture>)) -> Vec<f64> {
    let mut row = row();
    let old = Picture::stack(row.clone());
    edit(&mut row);
    changes(&old, &Picture::stack(row))
}

#[test]
fn an_equal_picture_built_again_differs_nowhere() {
    let build = || {
        let label = Picture::text("same", TextStyle::default());
        let frame = Picture::stroke(Circle::new((0.0, 0.0), 9.0), 1.0, colors::RED);
        let all = Picture::stack(row()).over(label).over(frame);
        all.clip(Circle::new((0.0, 0.0), 99.0))
            .opacity(0.5)
            .scale(2.0)
            .region(RegionId::new(), Rect::ZERO)
    };
    assert_eq!(changes(&build(), &build()), []);
}

#[test]
fn edits_to_a_stack_touch_only_the_edited() {
    assert_eq!(changes_after(|row| row[5] = square(5000.0, 0.0)), [100.0, 5000.0]);
    assert_eq!(changes_after(|row| row.insert(0, square(7.0, 0.0))), [7.0]);
    assert_eq!(
        changes_after(|row| row.retain(|square| square.bounds().x0 % 1000.0 != 20.0)),
        [20.0, 1020.0]
    );
    assert_eq!(changes_after(|row| row.swap(1, 90)), [20.0, 1800.0]);
    assert_eq!(changes_after(|row| row.rotate_left(1)), [0.0]);
    assert_eq!(changes_after(|row| row.rotate_right(1)), [1980.0]);
}

#[test]
fn adding_with_over_touches_only_the_addition() {
    let (plain, added) = (Picture::stack(row()), square(7.0, 0.0));
    assert_eq!(changes(&plain, &added.clone().over(plain.clone())), [7.0]);
    assert_eq!(changes(&plain.clone().over(added), &plain), [7.0]);
}

#[test]
fn a_change_is_found_through_transformations_and_hidden_by_clips() {
    let scene = |x| {
        square(x, 0.0).over(Picture::stack(row())).clip(Rect::new(0.0, 0.0, 99.0, 9.0)).scale(2.0)
    };
    assert_eq!(changes(&scene(30.0), &scene(40.0)), [60.0, 80.0]);
    assert_eq!(changes(&scene(300.0), &scene(400.0)), []);
}
