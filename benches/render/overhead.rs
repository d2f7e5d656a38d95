//! What pictures cost over calling the renderers directly.

use std::hint::black_box;

use meanwhile_picture::{Affine, Color};
use meanwhile_render::vello::Scene;
use meanwhile_render::{CpuRenderer, append_to_scene};
use vello_cpu::{Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit};

use crate::shapes::{self, HEIGHT, Shape, WIDTH, WINDOW};
use crate::{Contest, VIEWPORT};

/// Building a picture, drawing all of it and dropping it, against the same calls to `vello_cpu`.
pub(crate) fn build_and_draw(shapes: Vec<Shape>, threads: u16) -> Contest {
    let mut renderer = CpuRenderer::with_threads(threads.into());
    let mut ours = {
        let shapes = shapes.clone();
        move |inspect: &mut dyn FnMut(&[u8])| {
            let frame = renderer.render(&shapes::to_picture(&shapes), VIEWPORT).unwrap();
            assert_eq!(frame.damage, [frame.pixels.rect()]);
            inspect(frame.pixels.premultiplied().as_flattened());
            renderer.invalidate();
        }
    };

    let num_threads = if threads > 1 { threads } else { 0 };
    let mut context = RenderContext::new_with(
        WIDTH,
        HEIGHT,
        RenderSettings { num_threads, ..Default::default() },
    );
    let (mut pixmap, mut resources) = (Pixmap::new(WIDTH, HEIGHT), Resources::new());
    let mut direct = move |inspect: &mut dyn FnMut(&[u8])| {
        context.reset();
        shapes::to_context(&shapes, &mut context);
        context.flush();
        let settings = RasterizerSettings {
            target_init: TargetInit::Clear(Color::WHITE),
            ..Default::default()
        };
        context.render_with(&mut pixmap, &mut resources, settings);
        inspect(pixmap.data_as_u8_slice());
    };

    ours(&mut |ours| direct(&mut |direct| assert!(ours == direct, "the pixels differ")));
    Contest::new(
        move || ours(&mut |pixels| _ = black_box(pixels)),
        move || direct(&mut |pixels| _ = black_box(pixels)),
    )
}

/// Encoding a built picture, against the same calls to a vello scene.
pub(crate) fn encode(shapes: Vec<Shape>) -> Contest {
    let picture = shapes::to_picture(&shapes);
    let ours = move |scene: &mut Scene| {
        scene.reset();
        append_to_scene(&picture, scene, Affine::IDENTITY, WINDOW);
    };
    let direct = move |scene: &mut Scene| {
        scene.reset();
        shapes::to_scene(&shapes, scene);
    };

    let (mut our_scene, mut direct_scene) = (Scene::new(), Scene::new());
    ours(&mut our_scene);
    direct(&mut direct_scene);
    let (a, b) = (our_scene.encoding(), direct_scene.encoding());
    assert!(a.path_tags == b.path_tags && a.path_data == b.path_data, "the paths differ");
    assert!(a.draw_tags == b.draw_tags && a.draw_data == b.draw_data, "the paints differ");
    assert!(a.transforms == b.transforms && a.styles == b.styles, "the styles differ");
    assert_eq!((a.n_paths, a.n_path_segments), (b.n_paths, b.n_path_segments));
    Contest::new(
        move || ours(black_box(&mut our_scene)),
        move || direct(black_box(&mut direct_scene)),
    )
}
