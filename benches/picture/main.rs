//! The `picture` group: what a lens costs, on the scene of the Deform paper.

mod buffer;
mod scene;

use std::hint::black_box;
use std::process::ExitCode;

use meanwhile_benches::{Contender, Figure, Report};
use meanwhile_picture::{Fonts, Lens, Picture};
use meanwhile_render::CpuRenderer;

use crate::buffer::BufferLens;
use crate::scene::{VIEWPORT, lens};

fn full_frames<'a>(who: &str, scene: &'a Picture, lens: Option<Lens>) -> Contender<'a> {
    let mut renderer = CpuRenderer::new();
    Contender::new(who, move || {
        let picture = lens.iter().fold(scene.clone(), Picture::warp);
        renderer.invalidate();
        black_box(renderer.render(&picture, VIEWPORT).unwrap());
    })
}

fn main() -> ExitCode {
    Fonts::BuiltIn.select();
    let mut report = Report::new("picture");
    let scene = scene::text_over_image();

    let mut buffered = BufferLens::new(scene.clone(), 8);
    if report.wants("a full frame", "magnified buffer") {
        buffered.check_against(&scene.clone().warp(lens(8.0)));
    }
    let mut contenders = vec![
        full_frames("no lens", &scene, None),
        Contender::new("magnified buffer", || _ = black_box(buffered.draw())),
    ];
    let with_lens = |times| full_frames(&format!("lens {times}x"), &scene, Some(lens(times)));
    contenders.extend([2.0, 4.0, 8.0, 14.0, 20.0].map(with_lens));
    let figures = report.time_all("a full frame", contenders);
    let (plain, baseline, lensed) = (&figures[0], &figures[1], &figures[2..]);
    let (fastest, slowest) = (Figure::least(lensed), Figure::most(lensed));
    report.at_most("a full frame, magnification 2 to 20", &slowest, 1.3, &fastest);
    report.at_most("a full frame, with a lens and without", &slowest, 2.0, plain);
    report.compare("a full frame at magnification 8", &lensed[2], baseline);

    let mut renderer = CpuRenderer::new();
    let (glass, mut places) = (lens(8.0), [(800.0, 500.0), (805.0, 503.0)].into_iter().cycle());
    let moving = Contender::new("redrawing the damage", || {
        let picture = scene.clone().warp(glass.at(places.next().unwrap()));
        black_box(renderer.render(&picture, VIEWPORT).unwrap());
    });
    let moving = report.time("the lens moves", [moving]);
    report.note("the lens moves, at magnification 8", &moving);
    report.finish()
}
