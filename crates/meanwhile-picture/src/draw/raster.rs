//! Painting an outline with a function, by way of an image that matches the device's pixels.

use std::ops::Range;

use kurbo::{Affine, PathEl, Point, Rect, Shape};
use peniko::{ImageAlphaType, ImageBrush, ImageData, ImageFormat, ImageQuality};
use rayon::prelude::*;

use super::paint::with_fade;
use super::view::{BLEED, View};
use crate::canvas::{Canvas, Outline, Paint};
use crate::plane::intersection;
use crate::shader::Pixel;

/// Colours a run of pixels in a row, given the centre of the first.
pub(crate) type Shade<'a> = &'a (dyn Fn(Point, &mut [Pixel]) + Sync);

pub(crate) fn one_by_one(
    shade: impl Fn(Point) -> Pixel + Sync,
) -> impl Fn(Point, &mut [Pixel]) + Sync {
    move |start, pixels| {
        for (pixel, step) in pixels.iter_mut().zip(0u16..) {
            *pixel = shade(start + (step.into(), 0.0));
        }
    }
}

/// Larger outlines are painted in tiles, which fit any GPU's textures.
const TILE: usize = 4096;

/// With fewer pixels, waking other threads takes longer than shading.
const MIN_SHARED: usize = 4096;

/// Fills an outline in device space. `shade` is asked only for the centres of the pixels in view
/// that the outline covers or comes near.
pub(super) fn fill_shaded<C: Canvas>(
    canvas: &mut C,
    outline: Outline<'_>,
    view: &View,
    shade: Shade<'_>,
) {
    let Some(pixels) = intersection(outline.extent().inflate(BLEED, BLEED), view.area) else {
        return;
    };
    let pixels = pixels.expand();
    let starts = |from: f64, to: f64| (from as i32..to as i32).step_by(TILE).map(f64::from);
    for y in starts(pixels.y0, pixels.y1) {
        for x in starts(pixels.x0, pixels.x1) {
            let tile = Rect::new(x, y, x + TILE as f64, y + TILE as f64).intersect(pixels);
            let image = raster(outline, tile, canvas.may_use_threads(), shade);
            let placement = Affine::translate((x, y));
            let paint = Paint { brush: (&image).into(), transform: Some(&placement) };
            if tile != pixels {
                canvas.push_clip(Outline::Rect(&tile), &Affine::IDENTITY);
            }
            with_fade(canvas, view, |canvas| canvas.fill(outline, &Affine::IDENTITY, paint));
            if tile != pixels {
                canvas.pop_clip();
            }
        }
    }
}

/// The pixels of a tile with whole coordinates. Those that the outline misses are transparent.
pub(crate) fn raster(
    outline: Outline<'_>,
    tile: Rect,
    may_use_threads: bool,
    shade: Shade<'_>,
) -> ImageBrush {
    let (width, height) = (tile.width() as usize, tile.height() as usize);
    let mut rows = crossings(outline, tile);
    let mut bytes = vec![0; width * height * 4];
    let shade_row = |(y, (bytes, crossings)): (usize, (&mut [u8], &mut Vec<Crossing>))| {
        let pixels = bytes.as_chunks_mut().0;
        for run in covered(crossings) {
            shade(tile.origin() + (run.start as f64 + 0.5, y as f64 + 0.5), &mut pixels[run]);
        }
    };
    if may_use_threads && width * height >= MIN_SHARED {
        bytes.par_chunks_mut(width * 4).zip(&mut rows).enumerate().for_each(shade_row);
    } else {
        bytes.chunks_mut(width * 4).zip(&mut rows).enumerate().for_each(shade_row);
    }
    let image = ImageData {
        data: bytes.into(),
        format: ImageFormat::Rgba8,
        alpha_type: ImageAlphaType::AlphaPremultiplied,
        width: width as u32,
        height: height as u32,
    };
    ImageBrush::new(image).with_quality(ImageQuality::Low)
}

/// The columns in which an edge comes near a row, and what it adds to the winding beyond them.
#[derive(Clone)]
struct Crossing {
    columns: Range<u16>,
    winding: i8,
}

/// How far a canvas's idea of an edge may be from ours, in pixels.
const SLACK: f64 = 0.5;

fn crossings(outline: Outline<'_>, tile: Rect) -> Vec<Vec<Crossing>> {
    let mut rows = vec![Vec::new(); tile.height() as usize];
    let column = |x: f64| x.clamp(0.0, tile.width()) as u16;
    let mut add = |a: Point, b: Point| {
        let (top, bottom, winding) = if a.y < b.y { (a, b, 1) } else { (b, a, -1) };
        let x_at = |y: f64| match y {
            _ if y <= top.y => top.x,
            _ if y >= bottom.y => bottom.x,
            _ => top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y),
        };
        let near = rows.iter_mut().enumerate().take((bottom.y + SLACK + 1.0) as usize);
        for (y, row) in near.skip((top.y - SLACK) as usize) {
            let y = y as f64;
            let (from, to) = (x_at(y - SLACK), x_at(y + 1.0 + SLACK));
            let columns = column(from.min(to) - SLACK)..column(from.max(to) + SLACK + 1.0);
            let crosses = (top.y..bottom.y).contains(&(y + 0.5));
            row.push(Crossing { columns, winding: if crosses { winding } else { 0 } });
        }
    };
    let (mut start, mut last) = (Point::ZERO, Point::ZERO);
    let mut follow = |element| {
        let element = Affine::translate(-tile.origin().to_vec2()) * element;
        let next = if let PathEl::LineTo(point) = element { point } else { start };
        if next != last {
            add(last, next);
        }
        last = next;
        if let PathEl::MoveTo(point) = element {
            (start, last) = (point, point);
        }
    };
    match outline {
        Outline::Rect(rect) => rect.path_elements(0.0).for_each(&mut follow),
        Outline::Path(path) => kurbo::flatten(path, 0.1, &mut follow),
    }
    follow(PathEl::ClosePath);
    rows
}

/// Disjoint runs of columns that are on an edge or inside.
fn covered(crossings: &mut [Crossing]) -> Vec<Range<usize>> {
    crossings.sort_unstable_by_key(|crossing| crossing.columns.start);
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut winding = 0;
    for crossing in crossings {
        let (start, end) = (crossing.columns.start.into(), crossing.columns.end.into());
        match runs.last_mut() {
            Some(run) if winding != 0 || start <= run.end => run.end = run.end.max(end),
            _ => runs.push(start..end),
        }
        winding += i32::from(crossing.winding);
    }
    runs.retain(|run| !run.is_empty());
    runs
}
