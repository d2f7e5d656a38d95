use std::f64::consts::TAU;

use fastrand::Rng;
use meanwhile_picture::*;

use crate::recorder::{WINDOW, record, square};

fn points(domain: Rect) -> impl Iterator<Item = Point> {
    let mut rng = Rng::with_seed(7);
    (0..500)
        .map(move |_| domain.origin() + (rng.f64() * domain.width(), rng.f64() * domain.height()))
}

#[track_caller]
fn assert_undone(warp: &Warp, domain: Rect) {
    let mut moved = 0;
    for point in points(domain) {
        let there = warp.forward(point);
        for back in [warp.backward(there), warp.inverse().forward(there)] {
            assert!(back.distance(point) < 1e-6, "{point} came back as {back}");
        }
        moved += usize::from(there.distance(point) > 0.01);
    }
    assert!(moved > 50, "only {moved} points moved");
}

fn lenses() -> Vec<Lens> {
    let base = Lens::new((400.0, 300.0), 100.0, 200.0);
    let norms = [norm::round, norm::square, norm::diamond, norm::squircle];
    let mut shapes = norms.map(|norm| base.clone().norm(norm)).to_vec();
    shapes.extend([
        base.clone().norm(norm::lp(3.0)),
        base.clone().norm(|v| (v.x + v.y).hypot(v.y)),
        base,
    ]);
    let profiles =
        [profile::linear, profile::quadratic, profile::smooth, profile::gaussian, f64::sqrt];
    let all = shapes.iter().flat_map(|lens| profiles.map(|profile| lens.clone().profile(profile)));
    all.zip([1.5, 2.0, 8.0, 20.0, 1000.0, 1e4].into_iter().cycle())
        .map(|(lens, times)| lens.magnification(times))
        .collect()
}

#[test]
fn every_lens_is_undone_by_its_inverse() {
    for lens in lenses() {
        assert_undone(&lens.clone().into(), WINDOW);
        assert_undone(&lens.into(), Rect::new(390.0, 290.0, 410.0, 310.0));
    }
}

#[track_caller]
fn assert_corners_are_drawn_in_place(lens: &Warp) {
    for seen in points(Rect::new(260.0, 160.0, 540.0, 440.0)).take(40) {
        let corner = lens.backward(seen);
        let dot =
            Picture::fill(Rect::from_origin_size(corner, (1e-3, 1e-3)).to_path(0.0), colors::RED);
        let (drawn, _) = record(&dot.warp(lens)).clipped.pop().unwrap();
        let found = drawn.elements()[0].end_point().unwrap();
        assert!(found.distance(seen) < 0.05, "{seen} is drawn at {found}");
    }
}

#[test]
fn every_lens_draws_a_corner_where_it_takes_that_point() {
    let strong = Lens::new((400.0, 300.0), 100.0, 200.0).magnification(8.0);
    let ripples = strong.clone().profile(|z| z + (64.0 * TAU * z).sin() / (64.0 * TAU));
    let crease = strong.profile(|z| (z * 0.2).max(z * 3.3 - 2.3));
    for lens in lenses().into_iter().chain([ripples, crease]).map(Warp::from) {
        assert_corners_are_drawn_in_place(&lens);
    }
}

#[test]
fn a_lens_is_drawn_as_closely_whatever_the_unit_of_its_norm() {
    for (unit, times) in [(1e-3, 20.0), (250.0, 3.0), (250.0, 50.0), (1e6, 20.0)] {
        let oval = Lens::new((400.0, 300.0), 125.0 / unit, 250.0 / unit)
            .norm(move |v| v.x.hypot(2.0 * v.y) / unit)
            .magnification(times);
        for profile in [profile::linear, profile::quadratic, profile::smooth] {
            assert_corners_are_drawn_in_place(&oval.clone().profile(profile).into());
        }
    }
}

#[test]
fn a_bump_in_the_profile_of_a_wide_ring_is_not_missed() {
    // It rises throughout, and leaves the straight line only from 140 to 180 pixels out.
    let bump = |z: f64| z + (20.0 - (z * 6400.0 - 160.0).abs()).max(0.0) * 1e-4;
    assert_corners_are_drawn_in_place(&Lens::new((400.0, 300.0), 0.0, 6400.0).profile(bump).into());
}

#[test]
fn a_sweep_is_undone_by_its_inverse_near_its_curve() {
    let spiral = Curve::new(|t| (Vec2::from_angle(3.0 * TAU * t) * (60.0 + 200.0 * t)).to_point());
    let bezier = kurbo::CubicBez::new((0.0, 0.0), (200.0, 0.0), (0.0, 300.0), (300.0, 300.0));
    let hook = Curve::from(Line::new((-90.0, 0.0), (0.0, 0.0))).then(bezier);
    let circle = Curve::from(Circle::new((0.0, 0.0), 50.0));
    for curve in [spiral, hook.clone(), circle, hook.clone().warp(Warp::wave(3.0, 200.0))] {
        assert_undone(&Warp::sweep(curve.clone()), Rect::new(0.0, -20.0, curve.length(), 20.0));
    }
    assert_undone(
        &Warp::sweep(hook.clone()),
        Rect::new(-200.0, -20.0, hook.length() + 200.0, 20.0),
    );
}

#[test]
fn a_sweep_keeps_an_even_pace_whatever_the_pace_of_its_function() {
    let rushing = Warp::sweep(Curve::new(|t| (Vec2::from_angle(3.0 * t * t) * 100.0).to_point()));
    for x in [1.0, 50.0, 299.0] {
        let expected = (Vec2::from_angle(x / 100.0) * 90.0).to_point();
        assert!(rushing.forward((x, 10.0)).distance(expected) < 0.02);
    }
}

#[test]
fn waves_and_combinations_are_undone_by_their_inverses() {
    let (wave, lens) = (Warp::wave(9.0, 70.0), Lens::new((400.0, 300.0), 50.0, 150.0));
    let turn = Affine::rotate(0.3).then_scale(1.5);
    for warp in
        [wave.clone(), wave.warp(turn), wave.warp(&lens), wave.then(turn).then(&lens).then(turn)]
    {
        assert_undone(&warp, WINDOW);
        assert_undone(&warp.inverse(), WINDOW);
    }
}

#[test]
fn a_lens_is_the_papers_formula() {
    let lens = Lens::new(Point::ZERO, 100.0, 200.0).magnification(5.0).profile(profile::quadratic);
    let seen = [50.0, 150.0, 250.0].map(|x| Warp::from(&lens).backward((x, 0.0)).x);
    assert_eq!(seen, [10.0, 150.0 / (0.75 * 4.0 + 1.0), 250.0]);
}

#[test]
fn bounds_enclose_all_that_a_warp_moves() {
    let rng = &mut Rng::with_seed(1);
    let sweep = Warp::sweep(Circle::new((400.0, 300.0), 90.0));
    let lenses = lenses().into_iter().map(Warp::from).flat_map(|lens| [lens.inverse(), lens]);
    for warp in lenses.chain([Warp::wave(9.0, 70.0), Warp::wave(9.0, 700.0).inverse(), sweep]) {
        for corner in points(WINDOW).take(25) {
            let rect = Rect::from_origin_size(corner, (rng.f64() * 90.0, rng.f64() * 90.0));
            let bounds = Picture::fill(rect, colors::RED).warp(&warp).bounds().inflate(1e-6, 1e-6);
            assert!(points(rect).take(30).all(|point| bounds.contains(warp.forward(point))));
        }
    }
}

#[test]
fn what_lies_outside_a_lens_or_inside_its_focus_reaches_the_canvas_untouched() {
    Fonts::BuiltIn.select();
    let lens = Lens::new((400.0, 300.0), 100.0, 200.0).magnification(2.0);
    let word =
        |at: (f64, f64)| Picture::text("word", TextStyle::new(12.0)).center_at(at).warp(&lens);
    for at in [(50.0, 50.0), (400.0, 300.0), (225.0, 115.0)] {
        let drawn = record(&word(at));
        assert!(drawn.shapes.is_empty() && drawn.runs.iter().all(|run| run.glyphs.len() == 4));
        assert!(!drawn.runs.is_empty());
    }
    assert_eq!(record(&word((400.0, 200.0))).shapes.len(), 4);
    let enlarged = record(&square(400.0, 300.0).warp(&lens));
    assert_eq!(enlarged.shapes.last(), Some(&Rect::new(400.0, 300.0, 420.0, 320.0)));
}

#[test]
fn a_mapping_follows_a_drag_through_every_warp() {
    let (inner, outer) = (Warp::wave(9.0, 70.0), Warp::from(Lens::new((90.0, 90.0), 50.0, 150.0)));
    let picture = Picture::empty().region(RegionId::new(), WINDOW).rotate(0.1).warp(&inner);
    let picture = picture.scale(2.0).warp(&outer).translate((5.0, 7.0));
    let shown = |local: Point| {
        outer.forward(Affine::scale(2.0) * inner.forward(Affine::rotate(0.1) * local)) + (5.0, 7.0)
    };
    let [hit] = &picture.hit(shown(Point::new(30.0, 30.0)))[..] else { panic!("no hit") };
    drop(picture);
    assert!(hit.point.distance(Point::new(30.0, 30.0)) < 1e-6);
    for local in points(Rect::new(-99.0, -99.0, 99.0, 99.0)) {
        assert!(hit.mapping.to_local(shown(local)).distance(local) < 1e-6);
    }
}

#[test]
fn moving_a_lens_damages_only_where_it_was_and_is() {
    let page = Picture::fill(WINDOW, colors::RED);
    let at = |x| page.clone().warp(Lens::new((x, 300.0), 20.0, 40.0));
    assert_eq!(at(100.0).differences(&at(100.0), Affine::IDENTITY).count(), 0);
    let damage: Vec<_> = at(100.0).differences(&at(600.0), Affine::IDENTITY).collect();
    assert!(damage.len() == 2 && damage.iter().all(|rect| rect.width() < 100.0), "{damage:?}");
}

#[test]
fn warps_beyond_the_limit_of_nesting_are_left_out() {
    let step =
        Warp::bounded(|p| p + (1.0, 0.0), |p| p - (1.0, 0.0), |rect| rect + Vec2::new(1.0, 0.0));
    let deep = (0..100_000).fold(square(0.0, 0.0), |picture, _| picture.warp(&step));
    assert_eq!(record(&deep).shapes, [Rect::new(32.0, 0.0, 42.0, 10.0)]);

    let lens = Lens::new((5.0, 5.0), 20.0, 40.0).magnification(1.01);
    let stacked = (0..1000).fold(square(0.0, 0.0), |picture, _| picture.warp(&lens));
    assert!(record(&stacked).shapes.len() <= 33);
}

#[test]
fn a_warp_that_is_noise_takes_bounded_work() {
    let noise = |p: Point| p + (Rng::with_seed(p.x.to_bits() ^ p.y.to_bits()).f64() * 9.0, 0.0);
    let crowd = Picture::stack(points(WINDOW).map(|at| square(at.x, at.y)));
    let drawn = record(&crowd.warp(Warp::new(noise, noise)));
    assert!(drawn.shapes.len() == 500 && drawn.edges.elements().len() < 400_000);
}

#[test]
fn an_endless_line_bends_where_it_meets_a_lens() {
    let lens = Lens::new((400.0, 300.0), 100.0, 200.0);
    let half = Picture::fill(Rect::new(-1e19, 310.0, 1e19, 1e19), colors::RED);
    let drawn = record(&half.warp(lens));
    let bent = drawn.shapes.last().unwrap();
    let edges = drawn.edges.elements().iter().filter_map(|element| element.end_point());
    assert!(
        edges.clone().any(|at| (at.x - 400.0).abs() < 30.0 && (at.y - 330.0).abs() < 0.01),
        "{bent}"
    );
}
