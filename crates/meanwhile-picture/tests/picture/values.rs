use std::f64::consts::FRAC_PI_2;

use meanwhile_picture::*;

use crate::recorder::{record, square};

#[test]
fn a_picture_is_one_word_that_can_cross_threads() {
    fn is_shareable<T: Send + Sync + Unpin + Clone + 'static>() {}
    is_shareable::<Picture>();
    is_shareable::<Hit>();
    is_shareable::<TextStyle>();
    assert_eq!(size_of::<Picture>(), size_of::<usize>());
}

#[test]
fn the_first_of_a_stack_is_drawn_first() {
    let (a, b) = (square(0.0, 0.0), square(5.0, 5.0));
    let expected = [a.bounds(), b.bounds()];
    let stacked = Some(vec![a.clone(), Picture::default(), b.clone()]).map(Picture::stack).unwrap();
    assert_eq!(record(&stacked).shapes, expected);
    assert_eq!(record(&b.over(a)).shapes, expected);
}

#[test]
fn transformations_apply_in_the_order_written() {
    let moved = square(0.0, 0.0).translate((10.0, 0.0));
    assert_eq!(moved.clone().scale(2.0).bounds(), Rect::new(20.0, 0.0, 40.0, 20.0));
    assert_eq!(moved.clone().rotate(FRAC_PI_2).bounds().round(), Rect::new(-10.0, 10.0, 0.0, 20.0));
    assert_eq!(moved.center_at((0.0, 0.0)).bounds(), Rect::new(-5.0, -5.0, 5.0, 5.0));
}

#[test]
fn bounds_take_in_strokes_and_regions_and_leave_out_what_is_clipped() {
    let rect = Rect::new(0.0, 0.0, 10.0, 10.0);
    assert_eq!(Picture::stroke(rect, 4.0, colors::RED).bounds(), rect.inflate(2.0, 2.0));
    assert_eq!(
        square(20.0, 20.0).region(RegionId::new(), rect).bounds(),
        Rect::new(0.0, 0.0, 30.0, 30.0)
    );
    assert_eq!(square(5.0, 5.0).clip(rect).bounds(), Rect::new(5.0, 5.0, 10.0, 10.0));
    assert_eq!(Picture::fill(Rect::new(10.0, 10.0, 0.0, 0.0), colors::RED).bounds(), rect);
    assert!(square(50.0, 50.0).clip(rect).is_empty());
}

#[test]
fn nothing_stays_nothing() {
    let nothing = Picture::stack([]).scale(2.0).opacity(0.5).clip(Circle::new((0.0, 0.0), 1.0));
    assert!(nothing.is_empty());
    assert_eq!(nothing.bounds(), Rect::ZERO);
}

#[test]
fn bad_images_are_refused_with_the_reason() {
    assert!(matches!(
        Image::from_rgba(2, 2, vec![0; 15]),
        Err(ImageError::Length { expected: 16, found: 15, .. })
    ));
    assert!(matches!(
        Image::from_rgba(0, 2, vec![]),
        Err(ImageError::Size { width: 0, height: 2, .. })
    ));
    let error = Image::from_rgba(u32::MAX, u32::MAX, vec![]).unwrap_err();
    assert!(error.to_string().contains("from 1 to 65535"));
}

#[test]
fn recoloring_keeps_shapes_and_regions_at_any_depth_and_sharing() {
    let (id, cell) = (RegionId::new(), square(0.0, 0.0));
    let leaf = cell.clone().region(id, cell.bounds());
    let deep = (0..100_000).fold(leaf, |picture, _| picture.over(square(500.0, 0.0)));
    let recolored = deep.clone().recolor(colors::TEAL);
    assert_eq!(record(&recolored).shapes, record(&deep).shapes);
    assert_eq!(recolored.hit(cell.bounds().center())[0].region, id);
    let doubled = (0..80).fold(cell, |picture, _| picture.clone().over(picture));
    assert_eq!(doubled.clone().recolor(colors::TEAL).bounds(), doubled.bounds());
}
