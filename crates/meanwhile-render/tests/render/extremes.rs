use std::f64::consts::FRAC_PI_4;
use std::thread;

use meanwhile_picture::kurbo::{CubicBez, Triangle};
use meanwhile_picture::*;

use crate::renderers::*;

const INK: Color = colors::BLACK;

fn marker() -> Picture {
    Picture::fill(Rect::new(2.0, 40.0, 12.0, 50.0), colors::BLUE)
}

#[test]
fn shapes_that_reach_to_1e19_are_right_and_leave_the_rest_alone() {
    let scenes: [fn(f64) -> Picture; 6] = [
        |far| Picture::fill(Rect::new(20.0, -far, far, 30.0), INK),
        |far| Picture::fill(Triangle::new((-far, -far), (far, far), (far, -far)), INK),
        |far| Picture::fill(Triangle::new((0.0, 0.0), (far, far / 2.0), (far, far)), INK),
        |far| Picture::stroke(Line::new((-far, -far), (far, far)), 3.0, INK),
        |far| Picture::stroke(Rect::new(20.0, 20.0, far, far), 3.0, INK),
        |far| {
            Picture::fill(Rect::new(0.0, 0.0, 64.0, 64.0), INK).clip(Triangle::new(
                (-far, -far),
                (far, far),
                (far, -far),
            ))
        },
    ];
    for scene in scenes {
        let between_markers =
            |far| Picture::stack([marker(), scene(far), marker().translate((50.0, -38.0))]);
        assert_looks_like(&between_markers(1e19), &between_markers(1e3));
    }
}

#[test]
fn a_picture_far_from_the_origin_is_as_sharp_as_one_near_it() {
    Fonts::BuiltIn.select();
    let scene = |at: f64| {
        let circle = Circle::new((at + 30.0, at + 30.0), 20.0);
        let dashed = Stroke::new(3.0).with_dashes(0.0, [9.0, 6.0]);
        Picture::text("far", TextStyle::new(20.0))
            .translate((at, at))
            .over(Picture::stroke(circle, dashed, INK))
            .over(Picture::fill(circle, colors::RED).clip(Rect::new(at, at, at + 30.5, at + 64.0)))
            .translate((-at, -at))
    };
    for at in [1e5, 1e9, 1e12] {
        assert_looks_like(&scene(at), &scene(0.0));
    }
}

#[test]
fn gradients_and_images_far_from_the_origin_stay_in_place() {
    let scene = |at: f64| {
        let stops = [colors::RED, colors::BLUE];
        let band = |row: f64| Rect::new(at, at + row, at + 64.0, at + row + 16.0);
        Picture::stack([
            Picture::fill(
                band(0.0),
                Gradient::new_linear((at + 10.0, at), (at + 40.0, at)).with_stops(stops),
            ),
            Picture::fill(
                band(16.0),
                Gradient::new_radial((at + 30.0, at + 24.0), 20.0).with_stops(stops),
            ),
            Picture::fill(
                band(32.0),
                Gradient::new_sweep((at + 70.0, at + 40.0), 2.0, 4.0).with_stops(stops),
            ),
            Picture::fill(band(48.0), crate::drawing::checkers().pixelated()),
        ])
        .translate((-at, -at))
    };
    for at in [1e5, 1e9, 1e12] {
        assert_looks_like(&scene(at), &scene(0.0));
    }
}

#[test]
fn a_deep_zoom_shows_the_edge_where_it_is() {
    let half_plane =
        Picture::fill(Triangle::new((-99.0, 99.0), (99.0, -99.0), (-99.0, -99.0)), INK);
    let line = Picture::stroke(Line::new((-99.0, 99.0), (99.0, -99.0)), 8.0, INK);
    for zoom in [1e4, 1e8, 1e12] {
        let circle = Circle::new((0.0, 0.0), 1.0);
        let onto_edge = |picture: Picture| {
            picture.translate(-Vec2::from_angle(FRAC_PI_4)).scale(zoom).translate((32.0, 32.0))
        };
        let centred = |picture: &Picture| picture.clone().translate((32.0, 32.0));
        assert_looks_like(&onto_edge(Picture::fill(circle, INK)), &centred(&half_plane));
        assert_looks_like(&onto_edge(Picture::stroke(circle, 8.0 / zoom, INK)), &centred(&line));
    }
}

#[test]
fn a_deep_zoom_into_text_shows_its_ink() {
    Fonts::BuiltIn.select();
    let bar = Picture::text("I", TextStyle::new(16.0)).center_at((0.0, 0.0));
    for zoom in [1e3, 1e6, 1e12] {
        assert_looks_like(
            &bar.clone().scale(zoom),
            &Picture::fill(Rect::new(0.0, 0.0, 64.0, 64.0), INK),
        );
    }
}

#[test]
fn huge_shapes_scaled_down_are_right() {
    let scene = |unit: f64| {
        let square = Rect::new(20.0 * unit, 0.0, 50.0 * unit, 30.0 * unit);
        Picture::stroke(square, 4.0 * unit, INK)
            .over(Picture::fill(square, colors::RED))
            .scale(1.0 / unit)
            .rotate(0.5)
    };
    for unit in [1e-19, 3e3, 1e5, 1e19] {
        assert_looks_like(&scene(unit), &scene(1.0));
    }
}

#[test]
fn wild_numbers_affect_only_their_own_shape() {
    const WILD: [f64; 11] =
        [0.0, 0.0, 1.0, 30.0, 30.0, 1e-30, 1e-9, 1e4, 1e19, f64::INFINITY, f64::NAN];
    on_each(|renderer| {
        for seed in 0..if renderer.is_gpu() { 60 } else { 1500 } {
            let mut rng = fastrand::Rng::with_seed(seed);
            let choices = &WILD[..rng.usize(5..=WILD.len())];
            let mut n =
                || choices[rng.usize(..choices.len())] * if rng.bool() { 1.0 } else { -1.0 };
            let cusp = CubicBez::new((n(), n()), (n(), n()), (n(), n()), (n(), n()));
            let color = Color::new([n(), n(), n(), n()].map(|component| component as f32));
            let stops = [(n() as f32, color), (n() as f32, INK)];
            let wild = Picture::stack([
                Picture::fill(cusp, Gradient::new_linear((n(), n()), (n(), n())).with_stops(stops)),
                Picture::fill(
                    cusp,
                    Gradient::new_two_point_radial((n(), n()), n() as f32, (n(), n()), n() as f32)
                        .with_stops(stops),
                ),
                Picture::fill(Circle::new((n(), n()), n()), crate::drawing::checkers()),
                Picture::stroke(
                    cusp,
                    Stroke::new(n().abs()).with_dashes(n(), [n().abs(), n().abs()]),
                    color,
                ),
                Picture::stroke(cusp, n().abs(), INK),
                Picture::text("wild", TextStyle::new(n().abs()).color(color)),
            ]);
            let moved = wild.clone().transform(Affine::new([n(), n(), n(), n(), n(), n()]));
            let pen = wild.over(moved.opacity(n())).clip(Rect::new(16.0, 0.0, 48.0, 64.0));
            let picture = Picture::stack([marker(), pen, marker().translate((50.0, 0.0))]);
            let pixels = renderer.render(&picture, SMALL).unwrap();
            let found =
                [(5, 45), (55, 45), (5, 5), (55, 5)].map(|(x, y)| pixels.get(x, y).unwrap());
            assert_eq!(found, [BLUE, BLUE, WHITE, WHITE], "seed {seed}");
        }
    });
}

#[test]
fn a_hundred_thousand_levels_draw_on_a_small_stack() {
    let wrappers: [fn(Picture) -> Picture; 3] = [
        // Out of view, because lavapipe cuts a shader's loops short after 65,535 turns.
        |inner| marker().translate((99.0, 0.0)).over(inner),
        |inner| inner.clip(Circle::new((24.0, 24.0), 7.0)),
        |inner| inner.opacity(0.9999999),
    ];
    let test = move || {
        for wrap in wrappers {
            let core = Picture::stroke(Line::new((20.0, 24.0), (28.0, 24.0)), 8.0, colors::RED);
            let picture = (0..100_000).fold(core, |inner, _| wrap(inner));
            on_each(|renderer| {
                assert_near(renderer.render(&picture, SMALL).unwrap().get(24, 24), RED, 8);
            });
        }
    };
    thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
