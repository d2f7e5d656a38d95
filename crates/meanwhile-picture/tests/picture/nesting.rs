use std::thread;

use meanwhile_picture::*;

use crate::recorder::{record, square};

const DEPTH: usize = 100_000;

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn every_kind_of_nesting_builds_draws_hits_compares_and_drops() {
    type Wrap = fn(Picture) -> Picture;
    let wrappers: [(Wrap, usize, usize); 6] = [
        (|inner| square(0.0, 0.0).over(inner), DEPTH + 1, 1),
        (|inner| inner.over(square(0.0, 0.0)), DEPTH + 1, 1),
        (|inner| inner.clip(Circle::new((5.0, 5.0), 6.0)), 1, 1),
        (|inner| inner.opacity(0.99999), 1, 1),
        (|inner| inner.region(RegionId::new(), Rect::ZERO), 1, DEPTH + 1),
        (|inner| inner.translate((1e-6, 0.0)).over(square(0.0, 0.0)), DEPTH + 1, 1),
    ];
    for (wrap, shapes, regions) in wrappers {
        on_a_small_stack(move || {
            let id = RegionId::new();
            let nest = |core: Picture| {
                let core = core.clone().region(id, core.bounds());
                (0..DEPTH).fold(core, |inner, _| wrap(inner))
            };
            let (picture, other) = (nest(square(0.0, 0.0)), nest(square(1.0, 0.0)));
            let drawn = record(&picture);
            assert_eq!(drawn.shapes.len(), shapes);
            assert!(drawn.most_layers <= 32);
            let hits = picture.hit((5.0, 5.0));
            assert_eq!((hits[0].region, hits.len()), (id, regions));
            assert_eq!(picture.differences(&other, Affine::IDENTITY).count(), 2);
            assert!(format!("{picture:?}").len() < 200);
        });
    }
}

#[test]
fn dropping_a_deep_picture_leaves_its_shared_parts_whole() {
    on_a_small_stack(|| {
        let pile = |base| (0..DEPTH).fold(base, |below, _| square(0.0, 0.0).over(below));
        let half = pile(Picture::empty());
        drop(pile(half.clone()));
        assert_eq!(record(&half).shapes.len(), DEPTH);
    });
}

#[test]
fn layers_nest_as_deeply_as_stacks() {
    on_a_small_stack(|| {
        let pile = |core| {
            (0..DEPTH).fold(core, |below, _| {
                let mut layers = internal::Layers::default();
                layers.set(0, &below);
                layers.set(1, &square(0.0, 0.0));
                layers.to_picture()
            })
        };
        let (picture, other) = (pile(square(0.0, 0.0)), pile(square(1.0, 0.0)));
        assert_eq!(record(&picture).shapes.len(), DEPTH + 1);
        assert_eq!(picture.differences(&other, Affine::IDENTITY).count(), 2);
    });
}

#[test]
fn a_brush_can_be_warped_any_number_of_times() {
    on_a_small_stack(|| {
        let step = Affine::translate((5.0 / DEPTH as f64, 0.0));
        let edge = |at| Brush::from_fn(move |p| if p.x < at { colors::RED } else { colors::BLUE });
        let moved = (0..DEPTH).fold(edge(1.0), |brush, _| brush.warp(step));
        let pixels = |brush| record(&Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), brush)).images;
        let pixels_moved = pixels(moved);
        assert!(pixels_moved == pixels(edge(6.0)) && pixels_moved != pixels(edge(1.0)));
    });
}

#[test]
fn a_curve_that_was_warped_any_number_of_times_can_be_measured() {
    on_a_small_stack(|| {
        let step = Affine::scale(2_f64.powf(1.0 / DEPTH as f64));
        let line = Curve::new(|t| Point::new(10.0 * t, 0.0));
        let doubled = (0..DEPTH).fold(line, |curve, _| curve.warp(step));
        assert!((doubled.length() - 20.0).abs() < 1e-3);
    });
}
