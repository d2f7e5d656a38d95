//! Pixels under warps, and of function brushes.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::thread;

use fastrand::Rng;
use meanwhile_picture::*;
use meanwhile_render::{CpuRenderer, Viewport};

use crate::drawing::checkers;
use crate::renderers::{BLUE, RED, SMALL, WHITE, afresh, assert_looks_like, distances, on_each};

const ALL: Rect = Rect::new(0.0, 0.0, 64.0, 64.0);

/// Changes nothing, but is not known to, so that everything is fitted and shaded.
fn disguised_identity() -> Warp {
    Warp::new(|point| point, |point| point)
}

#[test]
fn a_warp_that_moves_nothing_draws_what_the_renderers_draw_themselves() {
    Fonts::BuiltIn.select();
    let stops = [colors::RED, colors::BLUE.with_alpha(0.3), colors::LIME];
    let brushes: [Brush; 6] = [
        Gradient::new_linear((9.0, 9.0), (30.0, 20.0))
            .with_extend(peniko::Extend::Reflect)
            .with_stops(stops)
            .into(),
        Gradient::new_radial((30.0, 30.0), 25.0).with_stops(stops).into(),
        Gradient::new_two_point_radial((20.0, 30.0), 3.0, (30.0, 30.0), 30.0)
            .with_stops(stops)
            .into(),
        Gradient::new_sweep((0.0, 0.0), 0.2, 1.2).with_stops(stops).into(),
        Gradient::new_linear((0.0, 0.0), (64.0, 0.0))
            .with_interpolation_cs(peniko::color::ColorSpaceTag::Oklab)
            .with_stops(stops)
            .into(),
        Image::from_rgba(2, 1, vec![255, 0, 0, 255, 0, 0, 255, 90]).unwrap().into(),
    ];
    for (index, brush) in brushes.into_iter().enumerate() {
        let native = Picture::fill(ALL, brush).scale(1.3);
        let (expected, bent) = (afresh(&native, SMALL), native.warp(disguised_identity()));
        on_each(|renderer| {
            let worst =
                distances(&renderer.render(&bent, SMALL).unwrap(), &expected).into_iter().max();
            // vello_cpu follows a gradient in Oklab with a few sRGB stops; a warp follows it exactly.
            let tolerance = if index == 4 { 16 } else { 8 };
            assert!(worst <= Some(tolerance), "brush {index} is off by {worst:?}");
        });
    }
    let dashes = Stroke::new(3.0).with_dashes(0.0, [9.0, 6.0]);
    for picture in [
        Picture::text("Ågf", TextStyle::new(30.0).italic()),
        Picture::stroke(Line::new((5.0, 5.0), (60.0, 40.0)), dashes, colors::RED),
        Picture::image(checkers()).scale(16.0).clip(Circle::new((20.0, 20.0), 15.0)).opacity(0.5),
    ] {
        assert_looks_like(&picture.clone().warp(disguised_identity()), &picture);
    }
}

#[test]
fn a_lens_leaves_no_seam_and_changes_nothing_outside_its_rim() {
    let veil = Picture::fill(ALL, colors::BLUE.with_alpha(0.5));
    let lens = Lens::new((30.3, 31.7), 8.0, 20.0);
    on_each(|renderer| {
        let plain = renderer.render(&veil, SMALL).unwrap();
        let lensed = renderer.render(&veil.clone().warp(&lens), SMALL).unwrap();
        assert!(distances(&plain, &lensed).into_iter().max() <= Some(1));
    });
}

#[test]
fn a_click_through_a_lens_hits_what_is_drawn_under_it() {
    let rng = &mut Rng::with_seed(3);
    let cells: Vec<_> =
        (0..400).map(|_| (RegionId::new(), [rng.u8(..), rng.u8(..), rng.u8(..), 255])).collect();
    let board = Picture::stack(cells.iter().zip(0..).map(|(&(id, [r, g, b, _]), at)| {
        let cell = Rect::from_origin_size(
            (f64::from(at % 20) * 10.0, f64::from(at / 20) * 10.0),
            (10.0, 10.0),
        );
        Picture::fill(cell, Color::from_rgb8(r, g, b)).region(id, cell)
    }));
    let lens = Lens::new((97.0, 104.0), 30.0, 80.0).magnification(4.0);
    let boxy = lens.at((60.0, 60.0)).norm(norm::square).profile(profile::gaussian);
    for warp in [Warp::from(&lens), Warp::from(&boxy).then(&lens).then(Warp::wave(3.0, 70.0))] {
        let picture = board.clone().warp(warp);
        on_each(|renderer| {
            let pixels = renderer.render(&picture, Viewport::new(200, 200)).unwrap();
            let mut checked = 0;
            for (x, y) in
                (10..190).step_by(5).flat_map(|x| (10..190).step_by(5).map(move |y| (x, y)))
            {
                let corners = [(-0.3, -0.3), (1.3, -0.3), (-0.3, 1.3), (1.3, 1.3)];
                let hits = corners
                    .map(|(dx, dy)| picture.hit((f64::from(x) + dx, f64::from(y) + dy))[0].region);
                if hits.iter().all(|hit| *hit == hits[0]) {
                    let (_, color) = cells.iter().find(|(id, _)| *id == hits[0]).unwrap();
                    crate::renderers::assert_near(pixels.get(x, y), *color, 2);
                    checked += 1;
                }
            }
            assert!(checked > 400, "only {checked} pixels lay inside a cell");
        });
    }
}

#[test]
fn text_magnified_ten_times_by_a_lens_is_as_crisp_as_text_of_that_size() {
    Fonts::BuiltIn.select();
    let letter = |size| Picture::text("Rg", TextStyle::new(size));
    let lens = Lens::new(Point::ZERO, 100.0, 150.0).magnification(10.0);
    assert_looks_like(&letter(4.0).warp(lens), &letter(40.0));
    let tenfold = Warp::new(|p| Affine::scale(10.0) * p, |p| Affine::scale(0.1) * p);
    assert_looks_like(&letter(4.0).warp(tenfold), &letter(40.0));
}

#[test]
fn a_function_is_asked_once_for_each_visible_pixel_and_on_several_threads() {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let brush = Brush::from_fn({
        let asked = Arc::clone(&asked);
        move |point| {
            asked.lock().unwrap().push((point, thread::current().id()));
            colors::RED
        }
    });
    // Three quarters of the ring are out of view, and most of its box is its hole.
    let ring = Picture::stroke(Circle::new(Point::ZERO, 150.0), 10.0, brush);
    for threads in [1, 2] {
        let mut renderer = CpuRenderer::with_threads(threads);
        let frame = renderer.render(&ring, Viewport::new(200, 200)).unwrap();
        assert_eq!((frame.pixels.get(106, 106), frame.pixels.get(9, 9)), (Some(RED), Some(WHITE)));
        let asked = std::mem::take(&mut *asked.lock().unwrap());
        let points: HashSet<_> =
            asked.iter().map(|(p, _)| (p.x.to_bits(), p.y.to_bits())).collect();
        assert_eq!(points.len(), asked.len());
        assert!(
            asked
                .iter()
                .all(|(p, _)| (p.to_vec2().length() - 150.0).abs() < 8.0 && p.x.min(p.y) > -2.0)
        );
        let is_here = |(_, id): &(Point, _)| *id == thread::current().id();
        assert_eq!(asked.iter().all(is_here), threads == 1);
    }
}

#[test]
fn a_function_is_sampled_at_the_centres_of_pixels_in_a_view_of_any_width() {
    let stripes =
        Brush::from_fn(|p| if (p.x + p.y) % 2.0 == 1.0 { colors::RED } else { colors::BLUE });
    let picture = Picture::fill(Rect::new(0.0, 0.0, 1e9, 1e9), stripes);
    on_each(|renderer| {
        let pixels = renderer.render(&picture, Viewport::new(4200, 2)).unwrap();
        for (x, y) in (0..4200).flat_map(|x| [(x, 0), (x, 1)]) {
            assert_eq!(
                pixels.get(x, y),
                Some(if (x + y) % 2 == 0 { RED } else { BLUE }),
                "{x}, {y}"
            );
        }
    });
}

#[test]
fn a_broken_warp_never_blanks_the_frame() {
    let nowhere = |_| Point::new(f64::NAN, f64::INFINITY);
    let square = Picture::fill(Rect::new(8.0, 8.0, 40.0, 40.0), checkers());
    for warp in [
        Warp::new(nowhere, nowhere),
        Warp::wave(f64::NAN, 0.0),
        Warp::sweep(Line::new(Point::ZERO, Point::ZERO)),
        Warp::sweep(Curve::new(|_| Point::new(f64::NAN, 0.0))),
        Lens::new((f64::NAN, 0.0), 5.0, 9.0).into(),
        Lens::new((20.0, 20.0), 9.0, 5.0).into(),
        Lens::new((20.0, 20.0), 5.0, 9.0).magnification(f64::NAN).into(),
        Lens::new((20.0, 20.0), 5.0, 9.0).norm(|_| 0.0).into(),
    ] {
        assert_looks_like(&square.clone().warp(warp), &square);
    }

    let tear = |by: f64| move |p: Point| if p.x > 20.0 { p + (0.0, by) } else { p };
    let torn = Picture::fill(Rect::new(0.0, 0.0, 40.0, 10.0), colors::RED);
    on_each(|renderer| {
        let pixels =
            renderer.render(&torn.clone().warp(Warp::new(tear(30.0), tear(-30.0))), SMALL).unwrap();
        assert_eq!(
            [(9, 5), (30, 35), (30, 5)].map(|(x, y)| pixels.get(x, y).unwrap()),
            [RED, RED, WHITE]
        );
    });
}

#[test]
fn the_pixels_of_a_function_are_within_a_quarter_pixel_of_it_at_every_zoom() {
    let height = |x: f64| 32.0 + 9.0 * (x / 7.0).sin();
    let graph = Curve::new(move |t| Point::new(90.0 * t - 9.0, height(90.0 * t - 9.0)));
    let closed = Curve::join([
        Line::new((81.0, -9.0), (-9.0, -9.0)).into(),
        graph,
        Line::new((81.0, -9.0), (81.0, -9.0)).into(),
    ]);
    let plain = Picture::fill(Area::inside([closed]).unwrap(), colors::BLACK);
    let lift = move |way: f64| move |p: Point| p + (0.0, way * height(p.x));
    let bent = Picture::fill(Rect::new(-9.0, -99.0, 81.0, 0.0), colors::BLACK)
        .warp(Warp::new(lift(1.0), lift(-1.0)));
    for (picture, zoom) in
        [plain, bent].iter().flat_map(|picture| [1.0, 100.0, 1e4].map(|zoom| (picture, zoom)))
    {
        let center = Point::new(32.0, height(32.0));
        let zoomed = picture.clone().transform(Affine::scale_about(zoom, center));
        on_each(|renderer| {
            let pixels = renderer.render(&zoomed, SMALL).unwrap();
            for x in 0..64 {
                let ink: f64 =
                    (0..64).map(|y| 1.0 - f64::from(pixels.get(x, y).unwrap()[0]) / 255.0).sum();
                let truth =
                    center.y + zoom * (height(32.0 + (f64::from(x) - 31.5) / zoom) - center.y);
                assert!((ink - truth).abs() <= 0.25, "{ink} is not {truth} at zoom {zoom}");
            }
        });
    }
}

#[test]
fn an_image_under_a_lens_is_as_if_each_pixel_had_been_traced_back() {
    let rng = &mut Rng::with_seed(4);
    let noise = (0..100 * 100).flat_map(|_| [rng.u8(..), rng.u8(..), rng.u8(..), 255]).collect();
    let image = Picture::image(Image::from_rgba(100, 100, noise).unwrap()).scale(2.0);
    let round = Lens::new((100.0, 100.0), 30.0, 95.0).magnification(6.0);
    let viewport = Viewport::new(200, 200);
    for lens in [round.clone().profile(profile::gaussian), round.clone().norm(norm::diamond), round]
    {
        let lensed = image.clone().warp(lens);
        let traced = afresh(&lensed.clone().warp(disguised_identity()), viewport);
        let worst = distances(&afresh(&lensed, viewport), &traced).into_iter().max();
        // Neighbouring texels differ by up to 255, so this is a tenth of a texel.
        assert!(worst <= Some(25), "a pixel is off by {worst:?}");
    }
}
