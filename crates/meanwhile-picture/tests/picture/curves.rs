//! Curves that are functions, as they reach a canvas.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use meanwhile_picture::kurbo::{ParamCurve, ParamCurveNearest};
use meanwhile_picture::*;

use crate::recorder::{WINDOW, record, square};

fn flower(t: f64) -> Point {
    (Vec2::from_angle(t * TAU) * (200.0 + 30.0 * (5.0 * t * TAU).sin())).to_point()
}

fn lines(path: &BezPath) -> Vec<Line> {
    let mut flat = BezPath::new();
    kurbo::flatten(path, 0.001, |element| flat.push(element));
    flat.segments().map(|segment| Line::new(segment.start(), segment.end())).collect()
}

/// Short lines along the edges that are in the window and that no clip hides.
fn visible_lines(picture: &Picture) -> Vec<Line> {
    let mut visible = Vec::new();
    for (path, clip) in record(picture).clipped {
        for line in lines(&path) {
            let count = line.length().ceil().max(1.0);
            let part = |at: u32| line.subsegment(f64::from(at) / count..f64::from(at + 1) / count);
            let shows = |end: Point| {
                WINDOW.inflate(1.0, 1.0).contains(end)
                    && clip.as_ref().is_none_or(|clip| clip.contains(end))
            };
            visible.extend(
                (0..count as u32).map(part).filter(|part| shows(part.p0) || shows(part.p1)),
            );
        }
    }
    visible
}

fn distance(point: Point, lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.nearest(point, 0.0).distance_sq).fold(f64::MAX, f64::min).sqrt()
}

/// At each zoom, the edge of `picture` and the closed curve `truth` are within a quarter of a pixel
/// of each other, both ways.
#[track_caller]
fn assert_follows(picture: &Picture, truth: impl Fn(f64) -> Point) {
    for (zoom, at) in [1.0, 100.0, 10_000.0].into_iter().flat_map(|z| [(z, 0.057), (z, 0.61)]) {
        let center = if zoom == 1.0 { Point::ZERO } else { truth(at) };
        let view = Affine::translate(-center.to_vec2())
            .then_scale(zoom)
            .then_translate(WINDOW.center().to_vec2());
        let drawn = visible_lines(&picture.clone().transform(view));
        let span = (4.0 / zoom).min(1.0);
        let point = |step: u32| {
            view * truth((at + span * (f64::from(step) / 4000.0 - 0.5)).rem_euclid(1.0))
        };
        let exact: Vec<_> = (0..4000).map(|step| Line::new(point(step), point(step + 1))).collect();

        for (from, to) in [(&exact, &drawn), (&drawn, &exact)] {
            let points = from.iter().flat_map(|line| [0.0, 0.3, 0.5].map(|t| line.eval(t)));
            let seen: Vec<_> = points.filter(|point| WINDOW.contains(*point)).collect();
            let sample = seen.iter().step_by(seen.len() / 100 + 1);
            let worst = sample.map(|&point| distance(point, to)).fold(0.0, f64::max);
            assert!(worst <= 0.25, "off by {worst} at zoom {zoom}");
            assert!(seen.len() > 100, "little was in view at zoom {zoom}");
        }
    }
}

#[test]
fn a_filled_function_is_within_a_quarter_pixel_at_every_zoom() {
    let area = Area::inside([Curve::new(flower)]).unwrap();
    assert_follows(&Picture::fill(area.clone(), colors::RED), flower);
    let deep =
        Picture::fill(area.clone(), colors::RED).translate(-flower(0.3).to_vec2()).scale(1e4);
    assert!(record(&deep).edges.elements().len() < 200, "only what is in view is fitted closely");
    let trimmed = area.intersection(Circle::new(Point::ZERO, 250.0));
    assert_follows(&Picture::fill(trimmed, colors::RED), flower);
}

#[test]
fn the_edge_of_a_stroked_function_is_within_a_quarter_pixel_at_every_zoom() {
    let outside = |t: f64| {
        let along = (flower(t + 1e-6) - flower(t - 1e-6)).normalize();
        flower(t) - along.turn_90() * 6.0
    };
    // The middle is filled in, which leaves the outer edge alone.
    let area = Curve::new(flower).stroke(12.0).union(Area::inside([Curve::new(flower)]).unwrap());
    assert_follows(&Picture::fill(area, colors::RED), outside);
}

#[test]
fn a_warped_edge_is_within_a_quarter_pixel_at_every_zoom() {
    let circle = |t: f64| (Vec2::from_angle(t * TAU) * 200.0).to_point();
    let lens = Lens::new((170.0, 40.0), 30.0, 120.0).profile(profile::gaussian);
    let arch = Curve::new(|t| Point::new(600.0 * t - 300.0, 90.0 * (t - 0.5).powi(2)));
    let area = Area::inside([Curve::new(flower)]).unwrap();
    for warp in [
        Warp::wave(8.0, 90.0),
        Warp::from(&lens),
        Warp::from(lens.norm(norm::square)).then(Warp::wave(3.0, 200.0)),
        Warp::from(Affine::translate((300.0, 0.0))).then(Warp::sweep(arch)),
    ] {
        let disc = Picture::fill(Circle::new(Point::ZERO, 200.0), colors::RED);
        assert_follows(&disc.warp(&warp), |t| warp.forward(circle(t)));
        let bent = |t| warp.forward(flower(t));
        assert_follows(&Picture::fill(area.clone(), colors::RED).warp(&warp), bent);
        assert_follows(&Picture::fill(area.clone().warp(&warp), colors::RED), bent);
    }
}

#[test]
fn a_function_that_repeats_in_step_with_the_samples_is_still_followed() {
    for waves in [61.0, 122.0, 244.0, 256.0] {
        let sine = Curve::new(move |t| Point::new(800.0 * t, 20.0 * (t * waves * TAU).sin()));
        let length: f64 = lines(&sine.to_path(0.1)).iter().map(|line| line.length()).sum();
        assert!(length > 79.0 * waves, "{waves} waves are {length} long");
    }
}

#[test]
fn a_curve_with_bounds_is_not_evaluated_out_of_view() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&calls);
    let curve = Curve::bounded(Rect::new(-230.0, -230.0, 230.0, 230.0), move |t| {
        counted.fetch_add(1, Ordering::Relaxed);
        flower(t)
    });
    let picture = Picture::stroke(curve, 2.0, colors::RED);
    calls.store(0, Ordering::Relaxed);
    record(&picture.clone().translate((-300.0, 0.0)));
    assert_eq!(calls.load(Ordering::Relaxed), 0);
    record(&picture);
    assert!(calls.load(Ordering::Relaxed) > 0);
}

#[test]
fn an_analysis_gets_geometry_for_the_zoom_and_its_regions_are_live() {
    let (id, sizes) = (RegionId::new(), Arc::new(Mutex::new(Vec::new())));
    let noted = Arc::clone(&sizes);
    let picture = Curve::new(flower).analyze(move |path| {
        noted.lock().unwrap().push(path.elements().len());
        Picture::fill(path, colors::RED).region(id, path)
    });
    assert!(sizes.lock().unwrap().is_empty());
    for zoom in [1.0, 1.01, 100.0] {
        assert_eq!(record(&picture.clone().scale(zoom)).shapes.len(), 1);
    }
    let [coarse, fine] = sizes.lock().unwrap()[..] else { panic!("{sizes:?}") };
    assert!(fine > 5 * coarse);
    assert_follows(&picture, flower);
    assert_follows(&picture.clone().warp(Warp::wave(8.0, 90.0)), |t| {
        Warp::wave(8.0, 90.0).forward(flower(t))
    });

    let outer = RegionId::new();
    let hits = picture.translate((300.0, 0.0)).region(outer, Rect::ZERO).hit((310.0, 0.0));
    assert_eq!(
        Vec::from_iter(hits.iter().map(|hit| (hit.region, hit.point.x))),
        [(id, 10.0), (outer, 310.0)]
    );
}

#[test]
fn an_analysis_that_never_ends_is_cut_short() {
    fn endless() -> Picture {
        Curve::new(flower).analyze(|_| square(0.0, 0.0).over(endless()))
    }
    assert_eq!(record(&endless()).shapes.len(), 16);
    assert!(endless().hit((1.0, 1.0)).is_empty());
}

#[test]
fn nan_infinity_cusps_and_noise_give_a_bounded_result() {
    let functions: [fn(f64) -> Point; 8] = [
        |t| Point::new(400.0 * t, 99.0 * (t - 0.5).sqrt()),
        |t| Point::new(400.0 * t, 1.0 / (t - 0.5)),
        |t| Point::new(400.0 * t, 99.0 * (1.0 / t).sin()),
        |t| Point::new(400.0 * (t - 0.5).powi(2), 400.0 * (t - 0.5).powi(3)),
        |t| Point::new(400.0 * t, (9.0 * t).floor() * 30.0),
        |t| Point::new(400.0 * t, fastrand::Rng::with_seed(t.to_bits()).f64()),
        |t| Point::new(1e29 * (t - 0.5), 50.0),
        |_| Point::new(5.0, 5.0),
    ];
    for function in functions {
        let miter = Stroke::new(3.0).with_join(Join::Miter);
        let stroked = Picture::stroke(Curve::new(function), miter, colors::RED);
        let swept = square(0.0, 0.0).warp(Warp::sweep(Curve::new(function)));
        let drawn = record(&Picture::stack([stroked, swept, square(700.0, 0.0)]));
        assert_eq!(drawn.shapes.last(), Some(&Rect::new(700.0, 0.0, 710.0, 10.0)));
    }
    assert!(
        Picture::stroke(Curve::new(|_| Point::new(f64::NAN, 0.0)), 1.0, colors::RED).is_empty()
    );

    let half = Curve::new(functions[0]).to_path(0.1).control_box();
    assert!((half.x0 - 200.0).abs() < 0.1 && half.x1 == 400.0, "{half}");
}

#[test]
fn a_bent_glyph_is_within_a_quarter_pixel_of_its_bent_outline() {
    Fonts::BuiltIn.select();
    let text = Picture::text("Sage & 8 quills", TextStyle::new(20.0)).translate((410.0, 280.0));
    let outlines =
        record(&text.clone().scale(100.0).warp(Warp::new(|p| Affine::scale(0.01) * p, |p| p)));
    let lens = Lens::new((400.0, 300.0), 20.0, 190.0).magnification(8.0);
    for warp in [Warp::from(&lens), lens.profile(profile::gaussian).into(), Warp::wave(2.0, 25.0)] {
        let exact = lines(&outlines.edges).into_iter().map(|line| warp.forward(line.p0));
        let drawn = lines(&record(&text.clone().warp(&warp)).edges);
        let worst = exact.step_by(7).map(|point| distance(point, &drawn)).fold(0.0, f64::max);
        assert!(worst <= 0.25, "off by {worst}");
    }
}
