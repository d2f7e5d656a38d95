use std::f64::consts::FRAC_PI_2;

use meanwhile_picture::*;
use meanwhile_render::{RenderError, Viewport};

use crate::renderers::*;

fn rect(x0: f64, y0: f64, x1: f64, y1: f64, color: Color) -> Picture {
    Picture::fill(Rect::new(x0, y0, x1, y1), color)
}

pub(crate) fn checkers() -> Image {
    Image::from_rgba(2, 2, [RED, BLUE, BLUE, [0, 255, 0, 128]].concat()).unwrap()
}

/// One of everything.
fn sampler() -> Picture {
    Fonts::BuiltIn.select();
    let rainbow = [colors::CRIMSON, colors::GOLD, colors::TEAL];
    let (cell, disc) = (Rect::new(0.0, 0.0, 60.0, 60.0), Circle::new((30.0, 30.0), 30.0));
    let wave = BezPath::from_svg("M0 50 C20 -30 40 90 60 10").unwrap();
    let cells = [
        Picture::fill(
            cell.to_rounded_rect(12.0),
            Gradient::new_linear((0.0, 0.0), (60.0, 60.0)).with_stops(rainbow),
        ),
        Picture::fill(disc, Gradient::new_radial((30.0, 30.0), 30.0).with_stops(rainbow)),
        Picture::fill(disc, Gradient::new_sweep((30.0, 30.0), 0.0, 6.0).with_stops(rainbow)),
        Picture::image(checkers()).scale(30.0),
        Picture::fill(Circle::new((3.0, 3.0), 3.0), checkers().pixelated()).scale(10.0),
        Picture::stroke(wave, Stroke::new(4.0).with_dashes(0.0, [8.0, 8.0]), colors::NAVY),
        Picture::stroke(cell.inset(-10.0), Stroke::new(6.0).with_join(Join::Miter), colors::PURPLE)
            .rotate(0.3),
        Picture::fill(disc, colors::TOMATO)
            .over(rect(0.0, 0.0, 40.0, 40.0, colors::BLUE))
            .opacity(0.5),
        Picture::text("Ag", TextStyle::new(60.0).bold())
            .over(Picture::fill(cell, colors::GOLD))
            .clip(disc),
        Picture::text(
            "Wrap this, שלום",
            TextStyle::new(15.0).serif().italic().wrap(60.0).align(TextAlign::Center),
        ),
    ];
    let place = |(i, cell): (i32, Picture)| {
        cell.translate((f64::from(i % 5 * 75 + 10), f64::from(i / 5 * 75 + 10)))
    };
    (0..).zip(cells).map(place).collect()
}

#[test]
fn the_renderers_agree_on_one_of_everything() {
    let viewport = Viewport::new(760, 310).scale_factor(2.0);
    let reference = afresh(&sampler(), viewport);
    on_each(|renderer| {
        let pixels = renderer.render(&sampler(), viewport).unwrap();
        let name = if renderer.is_gpu() { "gpu" } else { "cpu" };
        pixels.save_png(format!("{}/sampler-{name}.png", env!("CARGO_TARGET_TMPDIR"))).unwrap();
        let distances = distances(&pixels, &reference);
        let far_off = distances.iter().filter(|&&distance| distance > 32).count();
        assert!(far_off < distances.len() / 200, "{far_off} pixels differ");
    });
}

#[test]
fn fills_stack_on_the_background_at_the_scale_factor() {
    let picture =
        rect(8.0, 8.0, 16.0, 16.0, colors::BLUE).over(rect(4.0, 4.0, 12.0, 12.0, colors::RED));
    on_each(|renderer| {
        let pixels = renderer.render(&picture, SMALL.scale_factor(2.0)).unwrap();
        let diagonal = [7, 8, 15, 16, 31, 32].map(|at| pixels.get(at, at).unwrap());
        assert_eq!(diagonal, [WHITE, RED, RED, BLUE, BLUE, WHITE]);
        assert_eq!(pixels.get(64, 0), None);
    });
}

#[test]
fn an_empty_picture_clears() {
    on_each(|renderer| {
        for nothing in [Picture::empty(), rect(100.0, 0.0, 200.0, 9.0, colors::RED)] {
            let full = renderer.render(&rect(0.0, 0.0, 64.0, 64.0, colors::RED), SMALL).unwrap();
            assert_eq!(full.premultiplied(), [RED; 64 * 64]);
            assert_eq!(renderer.render(&nothing, SMALL).unwrap().premultiplied(), [WHITE; 64 * 64]);
        }
    });
}

#[test]
fn a_group_fades_as_a_whole() {
    let group =
        rect(16.0, 0.0, 48.0, 64.0, colors::BLUE).over(rect(0.0, 0.0, 32.0, 64.0, colors::RED));
    on_each(|renderer| {
        let pixels = renderer.render(&group.clone().opacity(0.5), SMALL).unwrap();
        assert_near(pixels.get(8, 8), [255, 128, 128, 255], 1);
        assert_near(pixels.get(24, 8), [128, 128, 255, 255], 1);
    });
}

#[test]
fn gradients_and_images_move_with_their_shape() {
    let ramp =
        Gradient::new_linear((0.0, 0.0), (32.0, 0.0)).with_stops([colors::RED, colors::BLUE]);
    let picture = Picture::fill(Rect::new(0.0, 0.0, 32.0, 16.0), ramp)
        .over(Picture::image(checkers().pixelated()).scale(16.0).translate((0.0, 16.0)))
        .translate((16.0, 0.0));
    on_each(|renderer| {
        let pixels = renderer.render(&picture, SMALL).unwrap();
        assert_near(pixels.get(16, 8), RED, 8);
        assert_near(pixels.get(32, 8), [124, 0, 131, 255], 4);
        assert_eq!(
            [pixels.get(20, 20), pixels.get(40, 20), pixels.get(50, 20)],
            [RED, BLUE, WHITE].map(Some)
        );
        assert_near(pixels.get(40, 40), [127, 255, 127, 255], 1);
    });
}

#[test]
fn clips_nest_and_end() {
    let clipped = rect(0.0, 0.0, 64.0, 64.0, colors::RED)
        .clip(Circle::new((32.0, 32.0), 30.0))
        .clip(Rect::new(0.0, 0.0, 32.0, 64.0));
    on_each(|renderer| {
        let pixels = renderer
            .render(&rect(60.0, 60.0, 64.0, 64.0, colors::BLUE).over(clipped.clone()), SMALL)
            .unwrap();
        let found = [(20, 32), (40, 32), (4, 4), (62, 62)].map(|(x, y)| pixels.get(x, y).unwrap());
        assert_eq!(found, [RED, WHITE, WHITE, BLUE]);
    });
}

#[test]
fn a_stroke_stays_smooth_when_enlarged_and_turned() {
    let ring =
        |radius| Picture::stroke(Circle::new((0.0, 0.0), radius), radius / 3.0, colors::BLACK);
    let turned = ring(0.024).scale(1000.0).rotate(FRAC_PI_2);
    assert_looks_like(&turned.translate((32.0, 32.0)), &ring(24.0).translate((32.0, 32.0)));
}

#[test]
fn a_stroke_with_no_length_is_a_dot() {
    let dot = |x| Picture::fill(Circle::new((x, 30.0), 4.0), colors::BLACK);
    let stroke =
        |path, style| Picture::stroke(BezPath::from_svg(path).unwrap(), style, colors::BLACK);
    let point = Line::new((10.0, 30.0), (10.0, 30.0));
    assert_looks_like(&Picture::stroke(point, 8.0, colors::BLACK), &dot(10.0));
    let dots = Picture::stack([10.0, 30.0, 50.0].map(dot));
    assert_looks_like(&stroke("M10 30 h0 M30 30 h0 M50 30 h0", Stroke::new(8.0)), &dots);
    assert_looks_like(&stroke("M10 30 H60", Stroke::new(8.0).with_dashes(0.0, [0.0, 20.0])), &dots);
}

#[test]
fn enlarged_text_is_as_crisp_as_large_text() {
    Fonts::BuiltIn.select();
    let text = |size| Picture::text("Rg", TextStyle::new(size));
    assert_looks_like(&text(5.0).scale(10.0), &text(50.0));
    assert_looks_like(&text(0.05).scale(1000.0), &text(50.0));
}

#[test]
fn clicks_land_where_things_are_drawn() {
    let shape = BezPath::from_svg("M0 0 C9 -2 9 6 3 3 L1 5").unwrap();
    let picture = Picture::fill(&shape, colors::RED).region(RegionId::new(), &shape);
    let picture =
        picture.clip(Circle::new((3.0, 2.0), 3.0)).scale(10.0).rotate(0.4).translate((10.0, 0.0));
    on_each(|renderer| {
        let pixels = renderer.render(&picture, SMALL).unwrap();
        assert!(pixels.premultiplied().iter().filter(|&&pixel| pixel == RED).count() > 1000);
        for (x, y) in (0..64).flat_map(|x| (0..64).map(move |y| (x, y))) {
            let is_hit = !picture.hit((f64::from(x) + 0.5, f64::from(y) + 0.5)).is_empty();
            assert_ne!(pixels.get(x, y), Some(if is_hit { WHITE } else { RED }), "at {x}, {y}");
        }
    });
}

#[test]
fn a_png_holds_the_pixels_with_their_transparency() {
    let picture = rect(0.0, 0.0, 1.0, 1.0, colors::RED.with_alpha(0.5));
    on_each(|renderer| {
        let mut bytes = |background| {
            let pixels =
                renderer.render(&picture, Viewport::new(2, 1).background(background)).unwrap();
            let mut reader = png::Decoder::new(std::io::Cursor::new(pixels.to_png().unwrap()))
                .read_info()
                .unwrap();
            let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
            reader.next_frame(&mut bytes).unwrap();
            bytes
        };
        assert_eq!(bytes(Color::TRANSPARENT), [255, 0, 0, 128, 0, 0, 0, 0]);
        assert_eq!(bytes(Color::BLACK), [128, 0, 0, 0, 0, 0]);
    });
}

#[test]
fn bad_viewports_are_refused_and_empty_ones_are_not() {
    let picture = rect(0.0, 0.0, 9.0, 9.0, colors::RED);
    on_each(|renderer| {
        for (width, height) in [(16_385, 1), (100_000, 100_000), (u32::MAX, u32::MAX)] {
            let error = renderer.render(&picture, Viewport::new(width, height)).unwrap_err();
            assert!(error.to_string().contains(&format!("{width}×{height} pixels is too large")));
        }
        for factor in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(matches!(
                renderer.render(&picture, SMALL.scale_factor(factor)),
                Err(RenderError::ScaleFactor(_))
            ));
        }
        for (width, height) in [(0, 0), (0, 9), (9, 0)] {
            let pixels = renderer.render(&picture, Viewport::new(width, height)).unwrap();
            assert!(matches!(pixels.to_png(), Err(RenderError::EmptyPng)));
        }
        assert_eq!(renderer.render(&picture, Viewport::new(8192, 1)).unwrap().get(0, 0), Some(RED));
    });
}

#[test]
fn the_bands_of_a_linear_gradient_follow_a_skew_or_an_unequal_scale() {
    let ramp =
        Gradient::new_linear((4.0, 2.0), (30.0, 20.0)).with_stops([colors::RED, colors::BLUE]);
    let inside = Picture::fill(Rect::new(-99.0, -99.0, 99.0, 99.0), ramp.clone());
    let edge = Picture::stroke(Line::new((-99.0, 0.0), (99.0, 0.0)), 200.0, ramp);
    for by in [Affine::skew(0.8, 0.0), Affine::scale_non_uniform(4.0, 1.0)] {
        for picture in [&inside, &edge] {
            on_each(|renderer| {
                let pixels = renderer.render(&picture.clone().transform(by), SMALL).unwrap();
                for (x, y) in [(40, 4), (8, 16), (30, 12)] {
                    let at = by.inverse() * Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
                    let blue = (255.0 * ((at.x - 4.0) * 26.0 + (at.y - 2.0) * 18.0) / 1000.0) as u8;
                    assert_near(pixels.get(x, y), [255 - blue, 0, blue, 255], 8);
                }
            });
        }
    }
}
