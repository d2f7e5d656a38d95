use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fastrand::Rng;
use meanwhile_picture::internal::{Layers, Replacement};
use meanwhile_picture::*;
use meanwhile_render::{CpuRenderer, PixelRect, Viewport};

use crate::drawing::checkers;
use crate::renderers::{afresh, distances};

/// A picture that can be edited, and whose untouched parts stay shared.
struct Model {
    picture: Picture,
    children: Vec<Self>,
    /// Seeds what is done to the stack of children.
    effect: u64,
    /// Whether there are warps, curves, areas and function brushes.
    is_warped: bool,
}

fn point(rng: &mut Rng) -> Point {
    Point::new(rng.f64() * 340.0 - 20.0, rng.f64() * 260.0 - 20.0)
}

fn leaf(rng: &mut Rng) -> Picture {
    let at = point(rng);
    let size = if rng.u8(..12) == 0 { 200.0 } else { 30.0 };
    let mut near = || at + (rng.f64() * size, rng.f64() * size);
    let (a, b, c) = (near(), near(), near());
    let color = Color::from_rgba8(
        rng.u8(..),
        rng.u8(..),
        rng.u8(..),
        if rng.bool() { 255 } else { rng.u8(..) },
    );
    let brush: Brush = match rng.u8(..8) {
        0 => Gradient::new_linear(a, b).with_stops([color, colors::BLACK]).into(),
        1 => Gradient::new_radial(a, 20.0).with_stops([color, colors::GOLD]).into(),
        2 => checkers().into(),
        _ => color.into(),
    };
    match rng.u8(..7) {
        0 => Picture::fill(Circle::new(a, a.distance(b)), brush),
        1 => Picture::fill(kurbo::CubicBez::new(at, a, b, c), brush),
        2 => Picture::stroke(
            kurbo::Triangle::new(a, b, c),
            Stroke::new(4.0).with_join(Join::Miter),
            brush,
        ),
        3 => {
            Picture::text("fjÅ", TextStyle::new(14.0).italic().color(color)).translate(a.to_vec2())
        }
        4 => Picture::stroke(Line::new(a, (1e9, b.y)), 0.5, brush),
        _ => Picture::fill(Rect::from_points(a, b), brush),
    }
}

impl Model {
    fn new(rng: &mut Rng, depth: u32, is_warped: bool) -> Self {
        let picture = if is_warped && rng.u8(..4) == 0 { late_leaf(rng) } else { leaf(rng) };
        let mut model = Self { picture, children: Vec::new(), effect: rng.u64(..), is_warped };
        if depth > 0 && rng.u8(..4) == 0 {
            model.children =
                (0..rng.usize(1..6)).map(|_| Self::new(rng, depth - 1, is_warped)).collect();
            model.rebuild();
        }
        model
    }

    fn rebuild(&mut self) {
        let stack = Picture::stack(self.children.iter().map(|child| child.picture.clone()));
        let rng = &mut Rng::with_seed(self.effect);
        self.picture = match rng.u8(..if self.is_warped { 12 } else { 7 }) {
            0 => stack.opacity(rng.f64()),
            1 => stack.clip(Circle::new(point(rng), 120.0)),
            2 => stack.clip(Rect::from_points(point(rng), point(rng))),
            3 => stack.transform(Affine::rotate_about(rng.f64(), point(rng))),
            4 => stack.scale(0.5 + rng.f64()),
            5 => stack.region(RegionId::new(), Rect::new(0.0, 0.0, 50.0, 50.0)),
            7 => stack.warp(Warp::wave(4.0, 50.0)),
            8 => stack.warp(Warp::from(lens(rng)).inverse()),
            9.. => stack.warp(lens(rng)),
            _ => stack,
        };
    }

    fn edit(&mut self, rng: &mut Rng) {
        let count = self.children.len();
        let at = rng.usize(..count.max(1));
        match rng.u8(..12) {
            _ if count == 0 => self.children.push(Self::new(rng, 1, self.is_warped)),
            0..8 if !self.children[at].children.is_empty() => self.children[at].edit(rng),
            0 | 8 => self.children.insert(at, Self::new(rng, 2, self.is_warped)),
            1 | 9 => drop(self.children.remove(at)),
            2 | 10 => self.children.swap(at, rng.usize(..count)),
            3 => self.children[at] = Self::new(rng, 2, self.is_warped),
            11 if count < 10 => self.effect = rng.u64(..),
            _ => {
                self.children[at].picture =
                    self.children[at].picture.clone().translate((rng.f64(), 0.3));
            }
        }
        self.rebuild();
    }
}

/// A shape that is fitted or shaded when it is drawn.
fn late_leaf(rng: &mut Rng) -> Picture {
    let (at, size) = (point(rng), 10.0 + rng.f64() * 30.0);
    let frame = Rect::from_center_size(at, (2.0 * size, 2.0 * size));
    let coil = Curve::bounded(frame, move |t| at + Vec2::from_angle(9.0 * t) * size * t);
    let brush = match rng.u8(..3) {
        0 => Brush::from_fn(|p| Color::from_rgba8(p.x as u8, p.y as u8, 90, 255)),
        1 => Brush::from_fn(|p| colors::NAVY.with_alpha((p.x / 3.0).sin() as f32)),
        _ => colors::TOMATO.into(),
    };
    match rng.u8(..5) {
        0 => Picture::stroke(coil, 3.0, brush),
        1 => Picture::fill(Area::from(frame).difference(Circle::new(at, size * 1.1)), brush),
        2 => coil.analyze(move |path| Picture::stroke(path, 2.0, brush.clone())).clip(frame),
        3 => Picture::fill(frame, brush).clip(coil.stroke(6.0)),
        _ => Picture::fill(frame, brush),
    }
}

fn lens(rng: &mut Rng) -> Lens {
    let lens = Lens::new(point(rng), 15.0, 40.0).magnification(1.5 + 5.0 * rng.f64());
    if rng.bool() { lens } else { lens.norm(norm::square).profile(profile::smooth) }
}

#[test]
fn redrawing_the_damage_gives_the_pixels_of_a_full_redraw() {
    check_edits(0..40, false);
}

#[test]
fn redrawing_the_damage_of_a_warped_picture_gives_the_pixels_of_a_full_redraw() {
    check_edits(100..108, true);
}

fn check_edits(seeds: Range<u64>, is_warped: bool) {
    Fonts::BuiltIn.select();
    let (mut frames, mut partial_frames) = (0, 0);
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let background =
            [colors::WHITE, Color::TRANSPARENT, colors::TEAL.with_alpha(0.5)][rng.usize(..3)];
        let viewport =
            Viewport::new(403, 301).scale_factor([1.0, 1.5][rng.usize(..2)]).background(background);
        let children = (0..rng.usize(10..if is_warped { 40 } else { 100 }))
            .map(|_| Model::new(rng, 3, is_warped))
            .collect();
        let mut glass = is_warped.then(|| lens(rng));
        let mut model =
            Model { picture: Picture::empty(), children, effect: rng.u64(..), is_warped };
        let mut renderer = CpuRenderer::with_threads(rng.usize(1..=3));
        let mut window = vec![0; 403 * 301];
        for step in 0..25 {
            for _ in 0..[1, 1, 2, 9][rng.usize(..4)] {
                model.edit(rng);
            }
            glass = glass.map(|glass| if rng.bool() { glass.at(point(rng)) } else { glass });
            let picture =
                model.picture.clone().warp(glass.as_ref().map(Warp::from).unwrap_or_default());
            let frame = renderer.render(&picture, viewport).unwrap();
            let full = afresh(&picture, viewport);
            assert!(
                *frame.pixels == full,
                "seed {seed}, step {step}: off by {:?}",
                distances(frame.pixels, &full).iter().max()
            );

            frame.damage.iter().for_each(|&rect| frame.pixels.copy_to_0rgb(rect, &mut window));
            let mut expected = vec![0; window.len()];
            full.copy_to_0rgb(full.rect(), &mut expected);
            assert!(window == expected, "seed {seed}, step {step}: a change was not reported");
            frames += 1;
            partial_frames +=
                usize::from(!frame.damage.is_empty() && frame.damage != [full.rect()]);
        }
    }
    assert!(partial_frames > frames / 2, "only {partial_frames} of {frames} frames were partial");
}

#[test]
fn redrawing_the_edges_of_a_resized_rectangle_gives_the_pixels_of_a_full_redraw() {
    let viewport = Viewport::new(403, 301);
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let below = Picture::stack((0..30).map(|_| leaf(rng)));
        let photo =
            Picture::fill(Rect::new(80.0 + rng.f64() * 150.0, 0.0, 400.0, 200.0), checkers());
        let below = if rng.u8(..4) > 0 { photo.scale(1.07).over(below) } else { below };
        let color = colors::TEAL.with_alpha(if rng.bool() { 1.0 } else { rng.f32() });
        let (effect, mut sides) = (rng.u8(..8), [120.0, 30.0, 270.0, 210.0]);
        let mut renderer = CpuRenderer::with_threads(1);
        for step in 0..12 {
            for _ in 0..rng.usize(1..4) {
                sides[rng.usize(..4)] += rng.f64() * 24.0 - 12.0;
            }
            let reach = if rng.u8(..20) == 0 { 1e9 } else { 0.0 };
            let rect = Rect::new(sides[0], sides[1], sides[2] + reach, sides[3]);
            let resized = Picture::fill(rect, color);
            let resized = match effect {
                0 => resized.clip(Circle::new((200.0, 120.0), 100.0)),
                1 => resized.rotate(0.1),
                2 => resized.transform(Affine::new([-1.1, 0.0, 0.0, 0.9, 420.3, 7.7])),
                3 => resized.over(&below).opacity(0.8),
                _ => resized,
            };
            let picture = resized.over(&below);
            let frame = renderer.render(&picture, viewport).unwrap();
            assert!(*frame.pixels == afresh(&picture, viewport), "seed {seed}, step {step}");
        }
    }
}

#[test]
fn drawing_only_the_layer_that_changed_gives_the_pixels_of_a_full_redraw() {
    Fonts::BuiltIn.select();
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let background = [colors::WHITE, Color::TRANSPARENT][rng.usize(..2)];
        let viewport =
            Viewport::new(403, 301).scale_factor([1.0, 1.5][rng.usize(..2)]).background(background);
        // Nothing is kept while an image shows, so most runs have none.
        let shape = |rng: &mut Rng| match rng.u8(..8) {
            0 => late_leaf(rng),
            1 | 2 if seed % 4 == 0 => leaf(rng),
            kind => {
                let color = Color::from_rgba8(rng.u8(..), rng.u8(..), 0, rng.u8(100..) | 127);
                let size = if kind == 3 { (220.0, 170.0) } else { (70.0, 50.0) };
                Picture::fill(Rect::from_center_size(point(rng), size), color)
            }
        };
        let (mut layers, mut renderer) = (Layers::default(), CpuRenderer::with_threads(2));
        (0..20).for_each(|rank| layers.set(rank, &shape(rng)));
        let (mut rank, mut top, mut child) = (19, 19, shape(rng));
        let mut picture = layers.to_picture();
        for step in 0..40 {
            match rng.u8(..16) {
                0..3 => (rank, top) = (top + 1, top + 1),
                3 => rank = rng.u64(..top),
                4 => layers.set(rng.u64(..top), &shape(rng)),
                _ => {}
            }
            child = match rng.u8(..12) {
                0 => child,
                1 => Picture::empty(),
                2..5 => shape(rng).over(child),
                5 => child.warp(lens(rng)),
                6..9 => child.translate((9.0 * rng.f64() - 4.0, 2.3)),
                _ => shape(rng),
            };
            layers.set(rank, &child);
            if rng.u8(..8) > 0 {
                picture = layers.to_picture();
            }
            let frame = renderer.render(&picture, viewport).unwrap();
            assert!(*frame.pixels == afresh(&picture, viewport), "seed {seed}, step {step}");
        }
    }
}

#[test]
fn what_lies_under_a_new_layer_is_not_drawn_again_while_only_that_changes() {
    let was_drawn = Arc::new(AtomicBool::new(false));
    let flag = was_drawn.clone();
    let watched = Brush::from_fn(move |_| {
        flag.store(true, Ordering::Relaxed);
        colors::NAVY
    });
    let to = |x| Picture::fill(Rect::new(10.5, 10.5, x, 150.0), colors::RED.with_alpha(0.5));
    let (mut layers, viewport) = (Layers::default(), Viewport::new(403, 301));
    let mut renderer = CpuRenderer::new();
    let mut draws_below = |rank, child: Picture| {
        layers.set(rank, &child);
        let picture = layers.to_picture();
        let expected = afresh(&picture, viewport);
        was_drawn.store(false, Ordering::Relaxed);
        // A host may draw one picture twice.
        for _ in 0..2 {
            assert!(*renderer.render(&picture, viewport).unwrap().pixels == expected);
        }
        was_drawn.load(Ordering::Relaxed)
    };
    assert!(draws_below(0, Picture::fill(Rect::new(0.0, 0.0, 403.0, 301.0), watched)));
    draws_below(1, to(20.0));
    for child in [to(30.0), to(140.3), to(143.0), to(135.0), to(15.0), Picture::empty()] {
        assert!(!draws_below(3, child));
    }
    assert!(!draws_below(3, to(50.0)));
    assert!(draws_below(2, to(40.0)), "a layer that has come under another is not on top");
}

#[test]
fn a_layer_that_moves_over_an_image_gives_the_pixels_of_a_full_redraw() {
    let (rng, viewport) = (&mut Rng::with_seed(1), Viewport::new(403, 301));
    let (mut layers, mut renderer) = (Layers::default(), CpuRenderer::with_threads(1));
    layers.set(0, &Picture::fill(Rect::new(0.0, 0.0, 400.0, 300.0), checkers()).scale(1.07));
    layers.set(1, &Picture::fill(Circle::new(point(rng), 5.0), colors::RED));
    for step in 0..12 {
        let picture = layers.to_picture();
        let frame = renderer.render(&picture, viewport).unwrap();
        assert!(*frame.pixels == afresh(&picture, viewport), "step {step}");
        let rect = Rect::from_origin_size((rng.f64() * 40.0, 20.0), (rng.f64() * 300.0, 90.0));
        layers.set(2, &Picture::fill(rect, colors::TEAL));
    }
}

#[test]
fn a_picture_that_two_layers_share_identifies_neither() {
    let dot = |x| Picture::fill(Circle::new((x, 0.0), 5.0), colors::RED);
    let (mut layers, shared) = (Layers::default(), dot(0.0));
    layers.set(0, &shared);
    layers.set(1, &dot(1.0));
    let before = layers.to_picture();
    for (child, is_alone) in [(dot(0.0), true), (shared, false)] {
        layers.set(2, &child);
        assert_eq!(Replacement::between(&before, &layers.to_picture()).is_some(), is_alone);
    }
}

#[test]
fn a_large_rectangle_that_grows_damages_only_its_edges() {
    let to = |x, y| Picture::fill(Rect::new(100.0, 100.0, x, y), colors::RED);
    let (mut renderer, viewport) = (CpuRenderer::new(), Viewport::new(800, 600));
    renderer.render(&to(400.0, 300.0), viewport).unwrap();
    let damage = renderer.render(&to(403.0, 302.0), viewport).unwrap().damage;
    let pixels: u64 = damage.iter().map(|rect| u64::from(rect.width * rect.height)).sum();
    assert!(pixels < 300 * 200 / 10, "{damage:?}");
}

#[test]
fn damage_is_what_changed_or_everything_for_a_new_viewport() {
    let at = |x| Picture::fill(Rect::new(x, 10.0, x + 10.0, 20.0), colors::RED);
    let around = |x| PixelRect { x, y: 9, width: 12, height: 12 };
    let whole = [PixelRect { x: 0, y: 0, width: 800, height: 600 }];
    let viewport = Viewport::new(800, 600);
    let mut renderer = CpuRenderer::new();
    assert_eq!(renderer.render(&at(10.0), viewport).unwrap().damage, whole);
    assert_eq!(renderer.render(&at(10.0), viewport).unwrap().damage, []);
    assert_eq!(renderer.render(&at(700.0), viewport).unwrap().damage, [around(9), around(699)]);
    renderer.invalidate();
    assert_eq!(renderer.render(&at(700.0), viewport).unwrap().damage, whole);
    assert_eq!(renderer.render(&at(700.0), viewport.scale_factor(1.5)).unwrap().damage, whole);
    assert_eq!(renderer.render(&at(700.0), Viewport::new(0, 0)).unwrap().damage, []);
    let frame = renderer.render(&at(700.0), viewport).unwrap();
    assert_eq!((frame.damage, frame.pixels), (&whole[..], &afresh(&at(700.0), viewport)));
}

#[test]
fn a_picture_of_many_batches_has_the_pixels_of_one() {
    let rng = &mut Rng::with_seed(1);
    let viewport = Viewport::new(403, 301).background(Color::TRANSPARENT);
    let speck = |rng: &mut Rng| {
        let color = Color::from_rgba8(rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(200..));
        Picture::fill(Circle::new(point(rng), 3.0), color)
    };
    let mut parts: Vec<_> = (0..9000).map(|_| speck(rng)).collect();
    parts[3000] = Picture::stack((0..3000).map(|_| speck(rng))).opacity(0.7);
    parts[6000] = Picture::fill(Rect::new(0.0, 0.0, 900.0, 90.0), checkers()).scale(1.3);
    parts[8900] = Picture::fill(Rect::new(0.0, 0.0, 300.0, 60.0), colors::RED);
    let mut renderer = CpuRenderer::with_threads(2);
    for _ in 0..8 {
        parts[rng.usize(..3000)] = speck(rng);
        let picture = Picture::stack(parts.clone());
        // A batch cannot end inside a clip, and this one hides nothing.
        let unbatched = picture.clone().clip(Circle::new((0.0, 0.0), 900.0));
        assert_eq!(
            renderer.render(&picture, viewport).unwrap().pixels,
            &afresh(&unbatched, viewport)
        );
    }
}
