//! The `picture` group: what a lens costs, on the scene of the Deform paper.

mod buffer;
mod scene;

use std::hint::black_box;
use std::process::ExitCode;

use meanwhile_benches::{Figure, Report};
use meanwhile_picture::{Fonts, Lens, Picture};
use meanwhile_render::CpuRenderer;

use crate::buffer::BufferLens;
use crate::scene::{VIEWPORT, lens};

fn main() -> ExitCode {
    Fonts::BuiltIn.select();
    let mut report = Report::new("picture");
    let scene = scene::text_over_image();
    let mut renderer = CpuRenderer::new();
    let mut full_frames = |report: &mut Report, who: &str, lens: Option<Lens>| {
        if !report.wants("a full frame", who) {
            return Figure::skipped(who);
        }
        report.time("a full frame", who, |bencher| {
            bencher.iter(|| {
                let picture = lens.iter().fold(scene.clone(), Picture::warp);
                renderer.invalidate();
                black_box(renderer.render(&picture, VIEWPORT).unwrap());
            });
        })
    };
    let plain = full_frames(&mut report, "no lens", None);
    let lensed = [2.0, 4.0, 8.0, 14.0, 20.0]
        .map(|times| full_frames(&mut report, &format!("lens {times}x"), Some(lens(times))));
    let (fastest, slowest) = (Figure::least(&lensed), Figure::most(&lensed));
    report.at_most("a full frame, magnification 2 to 20", &slowest, 1.3, &fastest);
    report.at_most("a full frame, with a lens and without", &slowest, 2.0, &plain);

    if report.wants("a full frame", "magnified buffer") {
        let mut buffered = BufferLens::new(scene.clone(), 8);
        buffered.check_against(&scene.clone().warp(lens(8.0)));
        let baseline = report.time("a full frame", "magnified buffer", |bencher| {
            bencher.iter(|| _ = black_box(buffered.draw()));
        });
        report.at_most("a full frame at magnification 8", &lensed[2], 0.2, &baseline);
    }

    if report.wants("the lens moves", "redrawing the damage") {
        let (glass, mut places) = (lens(8.0), [(800.0, 500.0), (805.0, 503.0)].into_iter().cycle());
        let moving = report.time("the lens moves", "redrawing the damage", |bencher| {
            bencher.iter(|| {
                let picture = scene.clone().warp(glass.at(places.next().unwrap()));
                black_box(renderer.render(&picture, VIEWPORT).unwrap());
            });
        });
        report.note("the lens moves, at magnification 8", [&moving]);
    }
    report.finish()
}
