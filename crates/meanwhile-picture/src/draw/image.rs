//! Choosing the copy of an image that a canvas can sample well, and placing it.
//!
//! A canvas blends at most four texels into a pixel, so it needs an image of about the size that
//! it is shown at. The choice never depends on how much is being redrawn.

use std::ops::Range;

use kurbo::{Affine, Rect, Vec2};
use peniko::{Extend, ImageBrush, ImageQuality};

use super::paint::with_fade;
use super::raster::fill_shaded;
use super::view::{BLEED, STAGE, View};
use crate::canvas::{Canvas, Outline, Paint};
use crate::plane::rect_in_range;
use crate::shrink::Window;
use crate::warped_image::{sample_through, texels_per_pixel};
use crate::{Image, Warp};

/// Up to this coordinate in an image, `f32` can tell which of its pixels repeats there.
const MAX_REPEATED: f64 = (1 << 22) as f64;

/// The sizes that copies come in, from one half to the next. With four, a copy is within a tenth
/// of the size that is shown, and a zoom seldom needs a new one.
const STEPS_PER_HALVING: f64 = 4.0;

/// Up to this many pixels, a copy of just the right size is cheap enough to make for one frame.
const MAX_EXACT: f64 = (1 << 19) as f64;

/// Past these, only what is in view is handed over: the longest side that a GPU is sure to take,
/// the most pixels that vello has room for, and the most that are worth filtering unseen.
const MAX_WHOLE_SIDE: u32 = 8192;
const MAX_WHOLE_STORED: u64 = 4096 * 4096;
const MAX_WHOLE_FILTERED: u64 = 1024 * 1024;

/// The edges of such a part are multiples of this, so that it lasts while the image moves.
const GRID: f64 = 256.0;

/// Fills an outline in device space. `transform` takes the image there.
pub(super) fn fill_with_image<C: Canvas>(
    canvas: &mut C,
    outline: Outline<'_>,
    image: &Image,
    transform: Affine,
    view: &View,
) {
    let (original, mut sampler) = (image.pyramid.size(), image.sampler);
    let is_large = original.iter().any(|&side| side > MAX_WHOLE_SIDE);
    let is_adapted = is_large || canvas.wants_shrunken_images();
    let density = density(transform);
    let size = if is_adapted { size_to_show(original, density) } else { original };
    if is_adapted && is_shrunken(transform) && density.iter().all(|&texels| texels > 1.0 - SLACK) {
        sampler.quality = ImageQuality::Medium;
    }

    let [across, down] = [0, 1].map(|axis| f64::from(original[axis]) / f64::from(size[axis]));
    let transform = transform.pre_scale_non_uniform(across, down);
    let Some((placement, extend)) = place(size, sampler.x_extend, transform) else { return };
    let (mut window, mut origin) = (Window::whole(size), [0.0; 2]);
    if is_adapted && needs_cutting(image, size) {
        let pixels = outline.extent().intersect(view.unclipped).inflate(2.0 * BLEED, 2.0 * BLEED);
        let Rect { x0, y0, x1, y1 } = placement.inverse().transform_rect_bbox(pixels);
        (window.part[0], origin[0]) = part_seen(x0..x1, size[0], extend);
        (window.part[1], origin[1]) = part_seen(y0..y1, size[1], extend);
    }

    let pixels = image.pyramid.window(&window, canvas.may_use_threads());
    let brush = ImageBrush { image: &pixels, sampler: sampler.with_extend(extend) };
    let placement = placement.pre_translate(Vec2::new(origin[0], origin[1]));
    let paint = Paint { brush: brush.into(), transform: Some(&placement) };
    with_fade(canvas, view, |canvas| canvas.fill(outline, &Affine::IDENTITY, paint));
}

/// Fills an outline in device space. `warp` takes the image there.
pub(super) fn fill_with_warped_image<C: Canvas>(
    canvas: &mut C,
    outline: Outline<'_>,
    image: &Image,
    warp: &Warp,
    view: &View,
) {
    let (transform, mut bends) = warp.steps();
    // One size suits all of it, so it can have a closer one than the halves that a warp gets.
    if bends.next().is_none() && is_shrunken(transform) && canvas.wants_shrunken_images() {
        return fill_with_image(canvas, outline, image, transform, view);
    }
    fill_shaded(canvas, outline, view, &|start, pixels| sample_through(image, warp, start, pixels));
}

/// More than the rounding error of any likely chain of transformations.
const SLACK: f64 = 1e-6;

/// The texels to a pixel, along each side of the image.
fn density(transform: Affine) -> [f64; 2] {
    let [a, b, c, d, ..] = transform.inverse().as_coeffs();
    texels_per_pixel(Vec2::new(a, b), Vec2::new(c, d))
}

fn is_shrunken(transform: Affine) -> bool {
    density(transform).iter().any(|&texels| texels > 1.0 + SLACK)
}

fn size_to_show(original: [u32; 2], density: [f64; 2]) -> [u32; 2] {
    let density = density.map(|texels| texels.max(1.0));
    let shown = [0, 1].map(|axis| f64::from(original[axis]) / density[axis]);
    // A whole number of pixels is the sign of a layout at rest, which should be as sharp as can be.
    let is_whole = |axis: usize| {
        density[axis] > 1.0 + SLACK && (shown[axis] - shown[axis].round()).abs() < SLACK
    };
    let is_exact = (is_whole(0) || is_whole(1)) && shown[0] * shown[1] <= MAX_EXACT;
    [0, 1].map(|axis| {
        let halvings = (density[axis].log2() * STEPS_PER_HALVING).round() / STEPS_PER_HALVING;
        let stepped = f64::from(original[axis]) / halvings.exp2();
        // One more texel than pixels would show as stripes in a tile that has only a few.
        let stepped = stepped.ceil().min((stepped * 1.05).floor());
        (if is_exact { shown[axis].round() } else { stepped } as u32).max(1)
    })
}

fn needs_cutting(Image { pyramid, .. }: &Image, size @ [width, height]: [u32; 2]) -> bool {
    let most = if pyramid.size() == size { MAX_WHOLE_STORED } else { MAX_WHOLE_FILTERED };
    width.max(height) > MAX_WHOLE_SIDE || u64::from(width) * u64::from(height) > most
}

/// `None` if the image is too small to have any position.
fn place([width, height]: [u32; 2], extend: Extend, transform: Affine) -> Option<(Affine, Extend)> {
    let sampled = |placement: Affine| placement.inverse().transform_rect_bbox(STAGE);
    if extend == Extend::Repeat {
        // Any tile can stand for the first. The one at the device's origin keeps the numbers small.
        let Vec2 { x, y } = transform.inverse().translation();
        let within_tile = Vec2::new(x % f64::from(width), y % f64::from(height));
        let placement = transform.with_translation(Vec2::ZERO).pre_translate(-within_tile);
        let Rect { x0, y0, x1, y1 } = sampled(placement);
        if [x0, y0, x1, y1].iter().all(|edge| edge.abs() <= MAX_REPEATED) {
            return Some((placement, Extend::Repeat));
        }
    }
    rect_in_range(sampled(transform)).then_some((transform, Extend::Pad))
}

/// The texels along one side that are needed to show `seen`, and where the first of them lies.
fn part_seen(seen: Range<f64>, side: u32, extend: Extend) -> (Range<u32>, f64) {
    // Each sample blends in the neighbouring texel.
    let (from, to, length) = (seen.start - 1.0, seen.end + 1.0, f64::from(side));
    let tile = if extend == Extend::Repeat { (from / length).floor() * length } else { 0.0 };
    if extend == Extend::Repeat && to - tile > length {
        return (0..side, 0.0);
    }
    let start = ((((from - tile) / GRID).floor() * GRID) as u32).min(side - 1);
    let end = ((((to - tile) / GRID).ceil() * GRID) as u32).clamp(start + 1, side);
    (start..end, tile + f64::from(start))
}
