//! Emoji, and text in SVG. These need `rsvg-convert`, `fonts-dejavu-core` and
//! `fonts-noto-color-emoji`.

use std::process::Command;

use meanwhile_picture::*;
use meanwhile_render::{Pixels, Viewport};

use crate::renderers::*;

const PAGE: Viewport = Viewport::new(400, 160);

/// The picture as another program draws its SVG.
fn through_svg(picture: &Picture) -> Pixels {
    let folder = tempfile::tempdir().unwrap();
    let (svg, frame) = (folder.path().join("text.svg"), Rect::new(0.0, 0.0, 400.0, 160.0));
    std::fs::write(&svg, picture.to_svg(frame, 1.0).unwrap()).unwrap();
    let png = Command::new("rsvg-convert").arg(svg).output().expect("install librsvg2-bin");
    assert!(png.status.success(), "{}", String::from_utf8_lossy(&png.stderr));
    afresh(&Picture::image(Image::decode(&png.stdout).unwrap()), PAGE)
}

fn count(pixels: &Pixels, is_wanted: fn([u8; 4]) -> bool) -> usize {
    pixels.premultiplied().iter().filter(|&&pixel| is_wanted(pixel)).count()
}

fn is_yellow([red, green, blue, _]: [u8; 4]) -> bool {
    red > 220 && green > 150 && blue < 110
}

fn is_red([red, green, blue, _]: [u8; 4]) -> bool {
    red > 200 && green < 110 && blue < 110
}

#[test]
fn emoji_are_in_colour_on_each_renderer_and_in_svg() {
    let tests: [(_, fn(_) -> _); 3] = [("😀", is_yellow), ("⚡", is_yellow), ("❤\u{fe0f}", is_red)];
    for (emoji, has_its_colour) in tests {
        let flat = Picture::text(emoji, TextStyle::new(40.0)).translate((20.0, 20.0));
        for picture in [flat.clone(), flat.warp(Warp::wave(3.0, 40.0))] {
            on_each(|renderer| {
                assert!(
                    count(&renderer.render(&picture, PAGE).unwrap(), has_its_colour) > 200,
                    "{emoji}"
                );
            });
            assert!(count(&through_svg(&picture), has_its_colour) > 200, "{emoji} in SVG");
        }
    }
}

#[test]
fn an_emoji_in_svg_is_in_its_place_is_embedded_once_and_can_be_searched_for() {
    let picture = Picture::text("a😀 😀 ב⚡", TextStyle::new(60.0)).translate((10.0, 10.0));
    let wrong = distances(&afresh(&picture, PAGE), &through_svg(&picture));
    assert!(wrong.into_iter().filter(|&it| it > 128).count() <= 5);
    let svg = picture.to_svg(picture.bounds(), 1.0).unwrap();
    assert_eq!([svg.matches("<image").count(), svg.matches(">😀<").count()], [2, 2]);
}

#[test]
fn an_emoji_fades_with_its_text_and_stays_within_its_bounds() {
    let emoji = |alpha| {
        let style = TextStyle::new(40.0).color(colors::BLACK.with_alpha(alpha));
        Picture::text("😀", style).translate((5.0, 5.0))
    };
    assert_looks_like(&emoji(0.3), &emoji(1.0).opacity(0.3));
    let bounds = emoji(1.0).bounds();
    assert!(bounds.width() < 60.0 && bounds.height() < 60.0, "{bounds}");
    assert_looks_like(&emoji(1.0).clip(bounds), &emoji(1.0));
}

#[test]
fn text_in_svg_reads_as_it_is_drawn() {
    Fonts::BuiltIn.select();
    for text in [
        "مرحبا بالعالم (1)",
        "שלום\nHello, world!",
        "He said: \"שלום, עולם!\" [2]",
        "שלום (abc) 3.5%, <כן>?",
        "a\tb\nאב\tגד",
        "\u{202e}abc (d)\u{202c} \u{202d}אבג\u{202c} \u{2067}x!\u{2069}",
        "שָׁלוֹם بِسْمِ",
    ] {
        let picture = Picture::text(text, TextStyle::new(24.0).wrap(380.0)).translate((10.0, 10.0));
        assert_reads_the_same(&picture, text);
    }
    let long = "مرحبا بالعالم الجميل ".repeat(4);
    let narrow =
        Picture::text(&long, TextStyle::new(40.0)).transform(Affine::scale_non_uniform(0.3, 1.0));
    assert_reads_the_same(&narrow, &long);
}

#[track_caller]
fn assert_reads_the_same(picture: &Picture, text: &str) {
    let ours = afresh(picture, PAGE);
    assert!(count(&ours, |pixel| pixel[0] < 128) > 100, "{text} is blank");
    let wrong = distances(&ours, &through_svg(picture)).into_iter().filter(|&it| it > 128).count();
    assert!(wrong <= 5, "{wrong} pixels differ in {text}");
}
