use std::f64::consts::{PI, TAU};
use std::thread;

use meanwhile_picture::*;

use crate::recorder::record;

fn disc(x: f64, radius: f64) -> Area {
    let edge = Curve::new(move |t| Point::new(x, 0.0) + Vec2::from_angle(t * TAU) * radius);
    Area::inside([edge]).unwrap()
}

#[track_caller]
fn assert_measures(area: Area, size: f64, expected: f64) {
    let found = area.to_path(size * 1e-4).area().abs();
    assert!((found / expected - 1.0).abs() < 0.001, "{found} is not {expected}");
}

#[test]
fn set_operations_have_the_areas_that_geometry_gives() {
    for r in [1e-6, 1.0, 1e9] {
        // Each circle passes through the centre of the other.
        let (a, b) = (disc(0.0, r), Area::from(Circle::new((r, 0.0), r)));
        let (one, shared) = (PI * r * r, (TAU / 3.0 - 0.75f64.sqrt()) * r * r);
        assert_measures(a.clone().intersection(b.clone()), r, shared);
        assert_measures(a.clone().union(b.clone()), r, 2.0 * one - shared);
        assert_measures(a.clone().difference(b.clone()), r, one - shared);
        assert_measures(a.clone().symmetric_difference(b), r, 2.0 * (one - shared));
        assert_measures(a.clone().difference(disc(0.0, r / 2.0)), r, 0.75 * one);
        assert_measures(a.clone().union(a), r, one);
    }
    let ring = Curve::new(|t| Vec2::from_angle(t * TAU).to_point()).stroke(0.5);
    assert_measures(ring.intersection(Rect::new(0.0, -9.0, 9.0, 9.0)), 1.0, PI / 2.0);
    // A wave only shears.
    assert_measures(disc(0.0, 1.0).warp(Warp::wave(0.2, 0.7)).union(disc(9.0, 1.0)), 1.0, TAU);
}

#[test]
fn runs_of_operations_hold_the_points_that_logic_says() {
    let rng = &mut fastrand::Rng::with_seed(5);
    for _ in 0..20 {
        let points: Vec<_> = (0..12).map(|_| Point::new(rng.f64(), rng.f64())).collect();
        let (mut area, mut inside, mut operation) = (Area::default(), [false; 12], 0);
        for _ in 0..7 {
            let circle = Circle::new((rng.f64(), rng.f64()), 0.2 + rng.f64() / 2.0);
            let logic: fn(bool, bool) -> bool;
            (area, logic) = match operation {
                0 => (area.union(circle), (|a, b| a | b) as _),
                1 => (area.intersection(circle), (|a, b| a & b) as _),
                2 => (area.difference(circle), (|a: bool, b: bool| a & !b) as _),
                _ => (area.symmetric_difference(circle), (|a, b| a ^ b) as _),
            };
            inside = std::array::from_fn(|i| logic(inside[i], circle.contains(points[i])));
            operation = if rng.bool() { operation } else { rng.u8(..4) };
        }
        assert_eq!(Vec::from_iter(points.iter().map(|&point| area.contains(point))), inside);
    }
}

#[test]
fn an_open_curve_has_no_inside() {
    let (a, b, c) = (Point::ZERO, Point::new(4.0, 0.0), Point::new(0.0, 3.0));
    let sides = [Line::new(a, b), Line::new(b, c), Line::new(c, a)];
    let error = Area::inside([Curve::join(&sides[..2])]).unwrap_err();
    assert_eq!((error.start, error.end), (a, c));
    assert!(error.to_string().contains("is open"));
    assert!(Area::inside([Curve::new(|t| Point::new(t, t * t))]).is_err());
    assert_measures(Area::inside([Curve::join(sides)]).unwrap(), 1.0, 6.0);
}

#[test]
fn a_point_is_inside_if_any_curve_goes_round_it_either_way() {
    let turning = |way: f64| Curve::new(move |t| Vec2::from_angle(way * t * TAU).to_point());
    assert!(Area::inside([turning(1.0), turning(-1.0)]).unwrap().contains((0.0, 0.0)));
}

#[test]
fn an_area_of_no_size_is_nothing_and_spoils_nothing() {
    let nothing = [disc(0.0, 0.0), Rect::ZERO.into(), Circle::new((f64::NAN, 0.0), 1.0).into()];
    for nothing in nothing {
        assert_measures(disc(0.0, 1.0).difference(nothing.clone()), 1.0, PI);
        assert_measures(nothing.clone().union(disc(0.0, 1.0)), 1.0, PI);
        let none = nothing.clone().symmetric_difference(nothing);
        assert_eq!(none.to_path(0.0).area(), 0.0);
        assert_eq!(record(&Picture::fill(none, colors::RED)).edges.area(), 0.0);
    }
}

#[test]
fn a_hole_in_the_whole_plane_is_where_it_was_cut() {
    let plane = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);
    let holed = Area::from(plane).difference(Circle::new((50.0, 50.0), 5.0));
    let edges = record(&Picture::fill(holed.clone(), colors::RED)).edges;
    for (x, is_inside) in [(54.5, false), (55.5, true)] {
        assert_eq!(edges.contains(Point::new(x, 50.0)), is_inside);
        assert_eq!(holed.contains((x, 50.0)), is_inside);
    }
}

#[test]
fn an_area_clips_and_receives_input() {
    let ring = disc(0.0, 10.0).difference(disc(0.0, 5.0));
    let all = Rect::new(-20.0, -20.0, 20.0, 20.0);
    let id = RegionId::new();
    for picture in
        [Picture::empty().region(id, all).clip(ring.clone()), Picture::empty().region(id, ring)]
    {
        assert_eq!([4.99, 5.01, 9.99, 10.01].map(|x| picture.hit((x, 0.0)).len()), [0, 1, 1, 0]);
    }
}

#[test]
fn operations_nest_deeply_on_a_small_stack() {
    let test = || {
        let (unit, far) = (Rect::new(0.0, 0.0, 1.0, 1.0), Rect::new(5.0, 5.0, 6.0, 6.0));
        let deep = (0..5000).fold(Area::from(unit), |area, _| area.union(far).difference(far));
        assert_measures(deep, 1.0, 1.0);
    };
    thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_rounded_rectangle_is_drawn_as_kurbo_traces_it() {
    use meanwhile_picture::kurbo::{ParamCurve, RoundedRect};

    // The last has a corner that is just too large for one curve.
    for radii in [(6.0, 6.0, 6.0, 6.0), (0.0, 3.0, 40.0, 366.0), (1.0, 2.0, 368.0, 4.0)] {
        let shape = RoundedRect::new(10.0, 20.0, 790.0, 900.0, radii);
        let drawn = record(&Picture::fill(shape, colors::RED)).edges;
        let traced = shape.to_path(0.1);
        assert_eq!(drawn.elements().len(), traced.elements().len());
        for (ours, theirs) in drawn.segments().zip(traced.segments()) {
            assert!([0.0, 0.3, 1.0].iter().all(|&t| ours.eval(t).distance(theirs.eval(t)) < 1e-9));
        }
    }
}
