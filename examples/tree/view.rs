//! Panning, zooming and the lens. Clicks find their nodes through all three by themselves.

use meanwhile::prelude::*;

pub(crate) const MARGIN: f64 = 30.0;
const HINT: &str = "Click to fold, drag to pan, scroll to zoom, L for a lens";

#[derive(Clone)]
enum Move {
    Pan(Vec2),
    Zoom(f64, Point),
}

fn camera() -> Sig<Affine> {
    let zooms = repeat(wheel).map(|turn| Move::Zoom((-turn.delta.y / 200.0).exp(), turn.position));
    let pans = drags(Left).map(|drag| Move::Pan(drag.step));
    let cameras = pans.merge(zooms).scan(Affine::IDENTITY, |camera, step| match step {
        Move::Pan(by) => camera.then_translate(by),
        Move::Zoom(factor, center) => {
            let scale = camera.determinant().sqrt();
            camera.then_scale_about((scale * factor).clamp(0.02, 20.0) / scale, center)
        }
    });
    cameras.map_result(drop)
}

fn lens() -> Sig<Warp> {
    Sig::new(async |out| {
        loop {
            out.run(always(Warp::default()).during(key('l'))).await;
            let glass = |at| Lens::new(at, 90.0, 150.0).magnification(2.0).into();
            out.run(pointer().map(glass).during(key('l'))).await;
        }
    })
}

/// Shows `trees`, at first with their origin half-way down the left side.
pub(crate) fn navigate(trees: Sig<Picture>) -> Sig<Picture> {
    let hint = Picture::text(HINT, TextStyle::new(12.0).color(colors::GRAY)).translate((8.0, 6.0));
    let scenes = combine((trees, window_size(), camera(), lens()));
    scenes.map(move |(tree, window, camera, lens)| {
        let tree = tree.translate((MARGIN, window.height / 2.0)).transform(camera);
        tree.warp(lens).over(hint.clone())
    })
}
