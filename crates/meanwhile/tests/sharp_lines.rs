//! Widgets' lines at fractional scale factors, on each renderer.

use std::sync::{LazyLock, Mutex, PoisonError};

use meanwhile::input::{Event, Router};
use meanwhile::prelude::*;
use meanwhile::render::{CpuRenderer, Pixels, Renderer, RendererChoice, Viewport};
use meanwhile::widgets::{Theme, View};

/// Each with the thickness of a hairline there, in pixels.
const SCALES: [(f64, usize); 6] = [(1.0, 1), (1.1, 1), (1.25, 1), (1.5, 1), (1.75, 2), (2.0, 2)];

const SIZE: Size = Size::new(120.0, 160.0);

/// Lines are black, and all else that is looked at is white.
const STARK: Theme = {
    let mut theme = Theme::LIGHT;
    (theme.rule, theme.border) = (colors::BLACK, colors::BLACK);
    (theme.background, theme.surface) = (colors::WHITE, colors::WHITE);
    (theme.field, theme.button) = (colors::WHITE, colors::WHITE);
    theme
};

/// Shared, as a software adapter takes seconds to compile the shaders.
static RENDERERS: LazyLock<Mutex<Vec<Renderer>>> = LazyLock::new(|| {
    let gpu = cfg!(feature = "gpu").then_some(RendererChoice::Gpu);
    let choices = [RendererChoice::Cpu].into_iter().chain(gpu);
    Mutex::new(choices.map(|choice| Renderer::new(choice).unwrap()).collect())
});

fn shown(widget: impl Widget<Output = ()>) -> Harness {
    Router::new(gui(widget.themed(STARK)), SIZE, 1.0).into()
}

/// A divider from (20, 20) to (100, 21), with white over the window's edges.
fn lone_divider() -> Picture {
    let picture = shown(column(dividers(1)).padding(20.0)).picture().clone();
    Picture::stroke(SIZE.to_rect(), 10.0, colors::WHITE).over(picture)
}

fn viewport(scale: f64) -> Viewport {
    let size = (SIZE * scale).round();
    Viewport::new(size.width as u32, size.height as u32).scale_factor(scale)
}

/// The green of each pixel on the vertical line through a logical `x`.
fn down(pixels: &Pixels, x: f64, scale: f64) -> Vec<u8> {
    (0..pixels.height()).map(|y| pixels.get((x * scale) as u32, y).unwrap()[1]).collect()
}

fn across(pixels: &Pixels, y: f64, scale: f64) -> Vec<u8> {
    (0..pixels.width()).map(|x| pixels.get(x, (y * scale) as u32).unwrap()[1]).collect()
}

/// At every scale and on each renderer, `cut` crosses `count` hairlines and no grey.
#[track_caller]
fn assert_hairlines(picture: &Picture, count: usize, cut: impl Fn(&Pixels, f64) -> Vec<u8>) {
    assert_hairlines_at(&SCALES, picture, count, cut);
}

#[track_caller]
fn assert_hairlines_at(
    scales: &[(f64, usize)],
    picture: &Picture,
    count: usize,
    cut: impl Fn(&Pixels, f64) -> Vec<u8>,
) {
    for renderer in RENDERERS.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
        for &(scale, thickness) in scales {
            let shades = cut(&renderer.render(picture, viewport(scale)).unwrap(), scale);
            let place = format!("at {scale}, GPU: {}, {shades:?}", renderer.is_gpu());
            assert!(shades.iter().all(|shade| !(2..254).contains(shade)), "blurred {place}");
            let lines = shades.split(|&shade| shade > 127).map(<[u8]>::len).filter(|&it| it > 0);
            assert_eq!(Vec::from_iter(lines), vec![thickness; count], "{place}");
        }
    }
}

fn dividers(count: usize) -> Vec<Sig<View>> {
    (0..count).map(|_| divider()).collect()
}

#[test]
fn equal_dividers_are_alike_and_sharp() {
    let stacked = shown(column(dividers(4)).gap(8.0).padding(5.0)).picture().clone();
    assert_hairlines(&stacked, 4, |pixels, scale| down(pixels, 60.0, scale));
    let side_by_side = shown(row(dividers(4)).gap(8.0).padding(5.0)).picture().clone();
    assert_hairlines(&side_by_side, 4, |pixels, scale| across(pixels, 60.0, scale));
}

#[test]
fn borders_are_as_thick_as_dividers_on_every_side() {
    let controls = (PushButton::new("").width(91.0), TextField::new().width(91.0), divider());
    let picture =
        shown(column(controls).gap(5.0).padding(7.0).card().padding(3.0)).picture().clone();
    assert_hairlines(&picture, 7, |pixels, scale| down(pixels, 60.0, scale));
    let field = shown(column((TextField::new(),)).padding(7.0)).picture().clone();
    assert_hairlines(&field, 2, |pixels, scale| across(pixels, 20.0, scale));
}

#[test]
fn lines_stay_sharp_as_they_scroll_up_to_the_edge_and_partial_redraws_leave_no_trace() {
    let area = scroll(column(dividers(40)).gap(8.0));
    let mut harness = shown(column((area,)).padding(35.0));
    let mut kept = SCALES.map(|(scale, _)| (scale, CpuRenderer::new()));
    for _ in 0..10 {
        let picture = harness.picture().clone();
        // At 1.75 a hairline is thicker than a logical pixel, so the next one can peep in.
        let scales = SCALES.into_iter().filter(|&(scale, thickness)| thickness as f64 <= scale);
        let cut = |pixels: &Pixels, scale| down(pixels, 40.0, scale);
        assert_hairlines_at(&Vec::from_iter(scales), &picture, 10, cut);
        for (scale, renderer) in &mut kept {
            let whole =
                CpuRenderer::new().render(&picture, viewport(*scale)).unwrap().pixels.clone();
            assert!(*renderer.render(&picture, viewport(*scale)).unwrap().pixels == whole);
        }
        harness.feed(Event::Wheel { delta: (0.0, 1.0).into(), position: (40.0, 40.0).into() });
        let shades = |picture: &Picture| {
            down(CpuRenderer::new().render(picture, viewport(1.0)).unwrap().pixels, 40.0, 1.0)
        };
        assert_ne!(shades(harness.advance(Duration::from_secs(1)).picture()), shades(&picture));
    }
}

#[test]
fn partial_redraws_of_borders_rings_and_carets_equal_whole_ones() {
    for (scale, _) in SCALES {
        let controls =
            (PushButton::new("A"), TextField::new(), Checkbox::new("B"), PushButton::new("C"));
        let (mut harness, mut kept) =
            (shown(column(controls).gap(5.0).padding(7.0)), CpuRenderer::new());
        for step in 0..8 {
            harness.key(Key::Tab).type_text("il").move_to((20.0, 20.0 * f64::from(step)));
            let picture = harness.picture().clone();
            let whole =
                CpuRenderer::new().render(&picture, viewport(scale)).unwrap().pixels.clone();
            assert!(*kept.render(&picture, viewport(scale)).unwrap().pixels == whole, "at {scale}");
        }
    }
}

/// Where the ink lies on a cut, in pixels.
fn center(shades: &[u8]) -> f64 {
    let ink = || shades.iter().map(|&shade| f64::from(255 - shade));
    ink().zip(0..).map(|(ink, at)| ink * (f64::from(at) + 0.5)).sum::<f64>() / ink().sum::<f64>()
}

#[test]
fn what_moves_by_less_than_a_pixel_glides() {
    let widget = lone_divider();
    let plain = Picture::fill(Rect::new(0.0, 20.0, 120.0, 21.0), colors::BLACK);
    for (scale, _) in SCALES {
        let place = |picture: &Picture, step: i32| {
            let moved = picture.clone().translate((0.0, f64::from(step) / 8.0));
            let mut renderer = CpuRenderer::new();
            center(&down(renderer.render(&moved, viewport(scale)).unwrap().pixels, 60.0, scale))
        };
        for step in 0..32 {
            let stride = place(&widget, step + 1) - place(&widget, step);
            assert!((0.1..0.3).contains(&stride), "a stride of {stride} at {scale}");
            let error = place(&plain, step) - (20.5 + f64::from(step) / 8.0) * scale;
            assert!(error.abs() < 0.1, "a plain picture is {error} off at {scale}");
        }
    }
}

#[test]
fn at_whole_scales_a_divider_is_the_plain_rectangle_wherever_it_lies() {
    let widget = lone_divider();
    let plain = Picture::fill(Rect::new(20.0, 20.0, 100.0, 21.0), colors::BLACK);
    for scale in [1.0, 2.0, 3.0] {
        let [widget, plain] = [&widget, &plain].map(|picture| {
            let moved = picture.clone().translate((0.3, 0.6));
            CpuRenderer::new().render(&moved, viewport(scale)).unwrap().pixels.clone()
        });
        assert!(widget == plain, "at {scale}");
    }
}
