//! Images that are shown smaller than they are, and images that are large.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use fastrand::Rng;
use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::peniko::BrushRef;
use meanwhile_picture::*;
use meanwhile_render::{CpuRenderer, Viewport};

use crate::renderers::*;
use crate::tools::{convert, mean_error, rsvg};

const BLACK: [u8; 4] = [0, 0, 0, 255];

fn image(width: u32, height: u32, color_at: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    let pixels: Vec<_> = (0..width * height).map(|at| color_at(at % width, at / width)).collect();
    Image::from_rgba(width, height, pixels.into_flattened()).unwrap()
}

/// A black line in every eight, which is 223 on average.
fn ruled(width: u32, height: u32) -> Image {
    image(width, height, |x, _| if x % 8 == 0 { BLACK } else { WHITE })
}

/// On both renderers, in the middle of `SMALL`.
#[track_caller]
fn assert_gray(picture: &Picture, viewport: Viewport, gray: RangeInclusive<u8>, case: &str) {
    on_each(|renderer| {
        let pixels = renderer.render(picture, viewport).unwrap();
        for (x, y) in (20..44).flat_map(|x| (28..36).map(move |y| (x, y))) {
            let found = pixels.get(x, y).unwrap();
            assert!(found[..3].iter().all(|it| gray.contains(it)), "{case}: {found:?} at {x}, {y}");
        }
    });
}

#[test]
fn fine_lines_shown_at_an_eighth_are_gray() {
    let picture = Picture::image(ruled(800, 80)).scale(0.125);
    on_each(|renderer| {
        let pixels = renderer.render(&picture, Viewport::new(100, 10)).unwrap();
        for (at, &pixel) in pixels.premultiplied().iter().enumerate() {
            // There is a line at one edge and none at the other, which any wide filter shows.
            let tolerance = if (2..98).contains(&(at % 100)) { 1 } else { 16 };
            assert_near(Some(pixel), [223, 223, 223, 255], tolerance);
        }
    });
}

#[test]
fn fine_lines_are_gray_however_they_are_shrunken() {
    let (lines, tile) = (ruled(800, 400), ruled(8, 8));
    let whole = Picture::image(lines.clone());
    let centered = |by: Affine| whole.clone().transform(by).center_at((32.0, 32.0));
    let plane = Rect::new(-1e9, -1e9, 1e9, 1e9);
    let wave = Warp::wave(2.0, 40.0);
    let mut cases = vec![
        ("unequally", centered(Affine::scale_non_uniform(0.11, 3.0))),
        ("turned", centered(Affine::scale(0.13).then_rotate(0.6))),
        ("mirrored", centered(Affine::scale_non_uniform(-0.1, 0.1))),
        ("pixelated", Picture::image(lines.clone().pixelated()).scale(0.12)),
        ("under a wave", whole.clone().scale(0.125).warp(&wave)),
        (
            "under a lens",
            whole.clone().scale(0.1).warp(Lens::new((32.0, 20.0), 2.0, 30.0).magnification(1.2)),
        ),
        ("as a tile", Picture::fill(plane, tile.clone()).scale(0.14)),
        ("as a tiny tile", Picture::fill(plane, tile.clone()).scale(1e-5)),
        (
            "as a stroke",
            Picture::stroke(Line::new((0.0, 320.0), (900.0, 320.0)), 300.0, lines.clone())
                .scale(0.1),
        ),
        ("as a scaled brush", Picture::fill(plane, Brush::from(lines).warp(Affine::scale(0.137)))),
        (
            "as a bent brush",
            Picture::fill(plane, Brush::from(tile).warp(Affine::scale(0.1)).warp(wave)),
        ),
    ];
    cases.extend(
        [0.05, 0.0713, 0.101, 0.1375, 0.149].map(|by| ("evenly", centered(Affine::scale(by)))),
    );
    for (case, picture) in cases {
        assert_gray(&picture, SMALL, 215..=231, case);
    }
    assert_gray(&whole.scale(0.25), SMALL.scale_factor(0.5), 221..=225, "by the scale factor");
}

#[test]
fn a_growing_squeeze_blurs_by_degrees() {
    // Down the rows, each pixel goes from covering one texel across to covering four.
    let stripes = image(512, 64, |x, _| if x % 4 < 2 { BLACK } else { WHITE });
    let density = |at: Point| (at.y / 32.0).exp2();
    let squeeze = Warp::new(
        move |at: Point| Point::new((at.x - 32.0) / density(at) + 32.0, at.y),
        move |at: Point| Point::new((at.x - 32.0) * density(at) + 32.0, at.y),
    );
    let pixels = afresh(&Picture::image(stripes).warp(squeeze), SMALL);
    let contrast = |y| {
        let row = (32..64).map(|x| f64::from(pixels.get(x, y).unwrap()[0]) - 127.5);
        (row.map(|it| it * it).sum::<f64>() / 32.0).sqrt()
    };
    let contrasts: Vec<_> = (1..64).map(contrast).collect();
    assert!(contrasts[0] > 90.0 && contrasts[62] < 6.0, "{contrasts:?}");
    assert!(contrasts.windows(2).all(|pair| pair[0] - pair[1] < 25.0), "{contrasts:?}");
}

#[test]
fn a_side_that_is_not_shrunken_stays_sharp() {
    let squashed = Picture::image(ruled(64, 512)).transform(Affine::scale_non_uniform(1.0, 0.125));
    on_each(|renderer| {
        let pixels = renderer.render(&squashed, SMALL).unwrap();
        assert_eq!([7, 8, 9].map(|x| pixels.get(x, 30).unwrap()), [WHITE, BLACK, WHITE]);
    });
}

#[test]
fn the_colour_of_transparent_pixels_does_not_show() {
    let veil = image(256, 256, |x, y| if (x + y) % 2 == 0 { BLACK } else { [0, 255, 0, 0] });
    let veil = Picture::image(veil).scale(0.23);
    assert_gray(&veil, SMALL, 124..=131, "plain");
    assert_gray(&veil.warp(Warp::wave(2.0, 40.0)), SMALL, 124..=131, "bent");
}

#[test]
fn a_shrunken_photo_is_as_imagemagick_resizes_it() {
    let photo = "logo: -crop 320x240+280+40 +repage";
    let picture = Picture::image(Image::decode(&convert(&format!("{photo} png:-"))).unwrap());
    for (width, height) in [(280, 210), (160, 120), (100, 75), (44, 33), (200, 30)] {
        let expected = convert(&format!("{photo} -resize {width}x{height}! -depth 8 rgba:-"));
        let by = Affine::scale_non_uniform(f64::from(width) / 320.0, f64::from(height) / 240.0);
        // A whole number of pixels gets a copy of its own, and the least bit more does not.
        for (nudge, most) in [(1.0, 2.0), (1.000_01, 5.0)] {
            on_each(|renderer| {
                let picture = picture.clone().transform(by).scale(nudge);
                let pixels = renderer.render(&picture, Viewport::new(width, height)).unwrap();
                let error = mean_error(&pixels, &expected);
                assert!(error < most, "off by {error} at {width}×{height} times {nudge}");
            });
        }
    }
}

/// Red, with a blue band near its far end.
fn panorama(width: u32) -> Image {
    image(width, 16, |x, _| if (width - 40..width - 20).contains(&x) { BLUE } else { RED })
}

#[test]
fn a_panorama_is_drawn_at_any_zoom_under_warps_and_in_svg() {
    for width in [9000, Image::MAX_SIDE] {
        let (image, length) = (panorama(width), f64::from(width));
        let end = Picture::image(image.clone()).translate((64.0 - length, 0.0));
        let tiled = Picture::fill(Rect::new(0.0, 0.0, 1e7, 16.0), image.clone());
        let upright = Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
        let views = [
            (end.clone(), [(23, 8), (24, 8)]),
            (end.clone().transform(upright), [(8, 23), (8, 24)]),
            (end.clone().translate((-23.5, 0.0)).scale(60.0), [(0, 8), (60, 8)]),
            (end.clone().scale(0.7), [(14, 5), (19, 5)]),
            (end.warp(Warp::wave(1.0, 50.0)), [(21, 8), (27, 8)]),
            (tiled.translate((64.0 - 3.0 * length, 0.0)), [(23, 8), (24, 8)]),
            (
                Picture::image(image)
                    .transform(Affine::scale_non_uniform(0.1, 1.0))
                    .translate((64.0 - length / 10.0, 0.0)),
                [(50, 8), (61, 8)],
            ),
        ];
        for (index, (picture, [(x0, y0), (x1, y1)])) in views.into_iter().enumerate() {
            println!("view {index} of {width}");
            let check = |red: [u8; 4], blue: [u8; 4]| {
                assert_near(Some(red), RED, 8);
                assert!(blue[2] > 2 * blue[0], "{blue:?}");
            };
            on_each(|renderer| {
                let pixels = renderer.render(&picture, SMALL).unwrap();
                check(pixels.get(x0, y0).unwrap(), pixels.get(x1, y1).unwrap());
            });
            // Where two repeats meet it is exported whole, and librsvg takes no image this wide.
            if index == 5 && width > i16::MAX as u32 {
                continue;
            }
            let exported =
                rsvg(&picture.to_svg(Rect::new(0.0, 0.0, 64.0, 64.0), 1.0).unwrap(), 1.0);
            let at = |x: u32, y: u32| exported.as_chunks().0[(y * 64 + x) as usize];
            check(at(x0, y0), at(x1, y1));
        }
    }
}

#[test]
fn redrawing_a_part_of_a_large_image_gives_the_pixels_of_a_full_redraw() {
    let rng = &mut Rng::with_seed(5);
    let noise: Vec<_> = (0..9000).map(|_| [rng.u8(..), rng.u8(..), rng.u8(..), 255]).collect();
    let strip = Picture::image(image(9000, 40, |x, y| noise[((x + 7 * y) % 9000) as usize]));
    let strip = strip.translate((-4000.0, 0.0));
    let viewport = Viewport::new(600, 60);
    for below in [strip.clone().rotate(0.01), strip.scale(0.4).warp(Warp::wave(9.0, 50.0))] {
        let mut renderer = CpuRenderer::with_threads(1);
        for _ in 0..6 {
            let dot = Circle::new((rng.f64() * 600.0, rng.f64() * 40.0), 5.0);
            let picture = Picture::fill(dot, colors::RED).over(&below);
            assert!(
                *renderer.render(&picture, viewport).unwrap().pixels == afresh(&picture, viewport)
            );
        }
    }
}

/// Notes the images that a renderer would have to upload.
#[derive(Default)]
struct Uploads {
    seen: HashSet<u64>,
    pixels: u32,
}

impl Canvas for Uploads {
    fn fill(&mut self, _: Outline<'_>, _: &Affine, paint: Paint<'_>) {
        if let BrushRef::Image(brush) = paint.brush
            && self.seen.insert(brush.image.data.id())
        {
            self.pixels += brush.image.width * brush.image.height;
        }
    }
    fn stroke(&mut self, _: &BezPath, _: &Stroke, _: &Affine, _: Paint<'_>) {}
    fn glyphs(&mut self, _: &GlyphRun, _: &Affine, _: Color) {}
    fn push_clip(&mut self, _: Outline<'_>, _: &Affine) {}
    fn pop_clip(&mut self) {}
    fn push_layer(&mut self, _: f32, _: Rect) {}
    fn pop_layer(&mut self) {}

    fn stage(&self) -> Rect {
        Rect::new(0.0, 0.0, 800.0, 600.0)
    }

    fn wants_shrunken_images(&self) -> bool {
        true
    }
}

impl Uploads {
    fn draw(&mut self, picture: Picture) {
        let stage = self.stage();
        picture.draw(self, Affine::IDENTITY, stage);
    }
}

#[test]
fn a_zoom_needs_few_copies_and_needs_none_the_second_time() {
    let (image, mut uploads) = (ruled(301, 203), Uploads::default());
    for _ in 0..2 {
        for frame in 0..200 {
            uploads.draw(Picture::image(image.clone()).scale((f64::from(frame) / -66.7).exp2()));
        }
        assert_eq!(uploads.seen.len(), 13);
    }
}

#[test]
fn only_what_shows_of_a_large_image_is_uploaded() {
    let (long, mut uploads) = (Picture::image(panorama(60_000)), Uploads::default());
    for frame in 0..100 {
        uploads.draw(long.clone().translate((-30_000.0 - f64::from(frame), 0.0)));
    }
    assert!(uploads.seen.len() <= 3 && uploads.pixels <= 3 * 1280 * 16, "{}", uploads.pixels);

    let mut uploads = Uploads::default();
    let sprite = Rect::new(1030.0, 0.0, 1046.0, 16.0);
    uploads.draw(long.clip(sprite).translate((-1000.0, 0.0)));
    assert_eq!(uploads.pixels, 256 * 16);
}
