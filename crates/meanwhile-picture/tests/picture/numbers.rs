use meanwhile_picture::kurbo::{Arc, CubicBez, PathEl};
use meanwhile_picture::*;

use crate::recorder::{WINDOW, record, square};

const RED: Color = colors::RED;

#[test]
fn numbers_out_of_range_give_the_empty_picture() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e31] {
        let pictures = [
            Picture::fill(Circle::new((0.0, 0.0), bad), RED),
            Picture::fill(Circle::new((bad, 0.0), 1.0), RED),
            Picture::fill(Ellipse::new((0.0, 0.0), (bad, 1.0), 0.0), RED),
            Picture::fill(CubicBez::new((0.0, 0.0), (bad, 0.0), (1.0, 1.0), (0.0, 1.0)), RED),
            Picture::stroke(Arc::new((0.0, 0.0), (1.0, 1.0), 0.0, bad, 0.0), 1.0, RED),
            Picture::stroke(Line::new((0.0, 0.0), (1.0, bad)), 1.0, RED),
            Picture::stroke(WINDOW, bad, RED),
            Picture::text("text", TextStyle::new(bad)),
            Picture::text("text", TextStyle::default().line_height(bad)),
            square(0.0, 0.0).scale(bad),
            square(0.0, 0.0).translate((bad, 0.0)),
            square(0.0, 0.0).clip(Circle::new((0.0, 0.0), bad)),
        ];
        for (case, picture) in pictures.iter().enumerate() {
            assert!(picture.is_empty(), "case {case} with {bad}");
        }
    }
    assert!(square(f64::NAN, 0.0).is_empty());
    assert!(square(0.0, 0.0).scale(0.0).is_empty());
    assert!(Picture::fill([PathEl::LineTo(Point::ZERO)], RED).is_empty());
}

#[test]
fn an_infinite_rectangle_covers_everything() {
    let everything = Rect::new(f64::NEG_INFINITY, f64::MIN, f64::INFINITY, f64::MAX);
    let picture = Picture::fill(everything, RED).region(RegionId::new(), everything).rotate(1.0);
    assert!(record(&picture).shapes[0].contains_rect(WINDOW));
    assert_eq!(picture.hit((1e20, -1e20)).len(), 1);
}

#[test]
fn wild_geometry_reaches_a_canvas_tamed_and_leaves_its_neighbours_alone() {
    const WILD: [f64; 12] =
        [0.0, 0.0, 1.0, 100.0, 100.0, 1e-300, 1e-9, 1e5, 1e19, 1e30, f64::INFINITY, f64::NAN];
    for seed in 0..5000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let choices = &WILD[..rng.usize(5..=WILD.len())];
        let mut n = || choices[rng.usize(..choices.len())] * if rng.bool() { 1.0 } else { -1.0 };
        let curve = CubicBez::new((n(), n()), (n(), n()), (n(), n()), (n(), n()));
        let style = Stroke::new(n().abs()).with_join(Join::Miter).with_miter_limit(n());
        let wild = Picture::stack([
            Picture::fill(curve, RED),
            Picture::stroke(curve, style.clone(), RED),
            Picture::stroke(curve, style.with_dashes(n(), [n().abs(), n().abs()]), RED),
            Picture::stroke(Circle::new((n(), n()), n()), n(), RED),
            Picture::fill(Rect::new(n(), n(), n(), n()).to_rounded_rect(n()), RED),
        ]);
        let moved = wild.clone().transform(Affine::new([n(), n(), n(), n(), n(), n()]));
        let all = wild.over(moved.clip(Circle::new((n(), n()), n()))).opacity(n());
        let picture = Picture::stack([
            square(1.0, 1.0),
            all.region(RegionId::new(), curve),
            square(2.0, 2.0),
        ]);

        let shapes = record(&picture).shapes;
        assert_eq!([shapes[0].x0, shapes[shapes.len() - 1].x0], [1.0, 2.0], "seed {seed}");
        assert!(picture.bounds().is_finite() && picture.hit((n(), n())).len() <= 1, "seed {seed}");
    }
}
