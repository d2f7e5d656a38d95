//! The gallery and the lens. `MEANWHILE_BLESS=1` writes the screenshots afresh.

use std::{env, fs};

use meanwhile::picture::Fonts;
use meanwhile::prelude::*;
use meanwhile::render::{Pixels, Renderer, RendererChoice, Viewport};

use crate::boxes::PALETTE;
use crate::display::Desktop;
use crate::process::{Process, example};

#[path = "../../gallery/camera.rs"]
mod camera;
#[path = "../../gallery/figures.rs"]
mod figures;
#[path = "../../lens/glass.rs"]
mod glass;
#[path = "../../gallery/treemap.rs"]
mod treemap;

/// The largest and the mean difference in a channel.
fn differences(a: &Pixels, b: &Pixels) -> (u8, f64) {
    let (a, b) = (a.premultiplied().as_flattened(), b.premultiplied().as_flattened());
    let each = a.iter().zip(b).map(|(a, b)| a.abs_diff(*b));
    (each.clone().max().unwrap(), each.map(f64::from).sum::<f64>() / a.len() as f64)
}

#[test]
fn each_figure_looks_as_it_did_and_the_renderers_agree() {
    Fonts::BuiltIn.select();
    let [mut cpu, mut gpu] =
        [RendererChoice::Cpu, RendererChoice::Gpu].map(|on| Renderer::new(on).unwrap());
    let viewport = Viewport::new(64, 64);
    let figures = figures::figures()
        .unwrap()
        .map(|(name, figure)| (name, figure.scale(32.0).translate((32.0, 32.0))));
    let text = Picture::text("Focus and context, both at once", TextStyle::new(11.0).wrap(64.0));
    let lens =
        text.over(figures[6].1.clone().opacity(0.4)).warp(Lens::new((32.0, 32.0), 14.0, 30.0));
    for (name, picture) in figures.into_iter().chain([("Lens", lens)]) {
        let name = name.to_lowercase().replace(' ', "-");
        let path = format!("{}/tests/screenshots/{name}.png", env!("CARGO_MANIFEST_DIR"));
        let drawn = cpu.render(&picture, viewport).unwrap();
        if env::var_os("MEANWHILE_BLESS").is_some() {
            drawn.save_png(&path).unwrap();
        }
        let before = cpu.render(&Picture::image(Image::load(path).unwrap()), viewport).unwrap();
        let (worst, _) = differences(&drawn, &before);
        assert!(worst <= 4, "{name} has changed by {worst}");
        let (worst, mean) = differences(&drawn, &gpu.render(&picture, viewport).unwrap());
        // Glyphs reach the renderers as curves, which each flattens in its own way.
        let tolerance = if name == "lens" { 64 } else { 16 };
        assert!(
            worst <= tolerance && mean < 0.5,
            "{name} differs on the GPU by {worst}, or {mean} on average"
        );
    }
}

#[test]
fn the_camera_pans_with_a_drag_and_eases_a_zoom_about_the_pointer() {
    let unit = Picture::fill(Rect::new(100.0, 100.0, 110.0, 110.0), colors::RED);
    let mut harness = Harness::new(camera::camera().map(move |view| unit.clone().transform(view)));
    harness.drag(Left, (50.0, 50.0), (150.0, 150.0));
    assert_eq!(harness.picture().bounds().origin(), Point::new(200.0, 200.0));

    harness.move_to((200.0, 200.0)).wheel((0.0, -150.0)).advance(Duration::from_millis(50));
    let early = harness.picture().bounds().width();
    let settled = harness.advance(Duration::from_secs(1)).picture().bounds();
    assert!(
        early > 11.0 && early < 24.0 && (settled.width() - 27.18).abs() < 0.1,
        "{early}, {settled}"
    );
    assert!(settled.origin().distance(Point::new(200.0, 200.0)) < 1e-6);
}

#[test]
fn the_lens_follows_the_pointer_the_wheel_and_the_keys() {
    let page = Picture::empty().region(Region::new().id(), Rect::new(0.0, 0.0, 800.0, 600.0));
    let mut harness = Harness::new(glass::lens().map(move |lens| page.clone().warp(lens)));
    let source = |harness: &mut Harness<()>, x, y| harness.picture().hit((x, y))[0].point.x;
    assert_eq!(source(harness.move_to((300.0, 300.0)), 325.0, 300.0), 310.0);
    assert!(source(harness.wheel((0.0, -80.0)), 325.0, 300.0) < 308.0);
    assert_eq!(source(&mut harness, 410.0, 410.0), 410.0);
    let squarer = source(harness.key('n'), 410.0, 410.0);
    assert!(squarer < 410.0 && source(harness.key('p'), 410.0, 410.0) < squarer);
}

#[test]
fn boxes_are_drawn_and_magnified_under_the_lens() {
    let mut desktop = Desktop::open(example("lens").env("MEANWHILE_RENDERER", "cpu"), "Lens");
    // The corner of the fractal, which shows that the program is listening.
    desktop.wait_for((401, 71), Color::from_rgb8(19, 43, 111));
    desktop.xdotool(
        "mousemove 560 380 mousedown 1 mousemove 600 420 mouseup 1 click 3 mousemove 580 400",
    );
    desktop.wait_for((620, 400), PALETTE[0]);
    desktop.close();
}

#[test]
fn the_gallery_writes_svg_and_the_lens_refuses_a_bad_image() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("gallery.svg");
    Process::start(example("gallery").arg(&file)).succeeds();
    assert!(fs::read_to_string(&file).unwrap().contains(">Pac-Man</text>"));
    Process::start(example("lens").arg(&file)).fails_with(&["neither a PNG nor a JPEG"]);
}
