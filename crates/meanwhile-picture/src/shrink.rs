//! Making a smaller copy of an image, in which every pixel of the original has its say.
//!
//! It filters premultiplied sRGB, across and then down.

use std::ops::Range;

use peniko::{ImageAlphaType, ImageData, ImageFormat};
use rayon::prelude::*;

/// A rectangle of an image as it is at some size. Each pair is across and then down.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Window {
    pub(crate) size: [u32; 2],
    pub(crate) part: [Range<u32>; 2],
}

impl Window {
    pub(crate) fn whole(size: [u32; 2]) -> Self {
        Self { size, part: size.map(|side| 0..side) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Filter {
    /// A tent, for copies that others are made from. It never overshoots, so it loses no light to
    /// clamping however often it is applied.
    Soft,
    /// Catmull-Rom.
    Sharp,
}

impl Filter {
    /// In new pixels, as is the offset of a weight.
    fn radius(self) -> f64 {
        match self {
            Self::Soft => 1.0,
            Self::Sharp => 2.0,
        }
    }

    fn weight(self, offset: f64) -> f64 {
        match (self, offset.abs()) {
            (Self::Soft, distance) => 1.0 - distance,
            (Self::Sharp, near @ ..1.0) => (1.5 * near - 2.5) * near * near + 1.0,
            (Self::Sharp, far) => ((2.5 - 0.5 * far) * far - 4.0) * far + 2.0,
        }
    }
}

/// How many rows are made together. They share the work on the rows that they are made from.
const BAND: usize = 48;

/// With fewer pixels, waking other threads takes longer than filtering.
const MIN_SHARED: usize = 128 * 128;

/// The window's size must be no larger than that of `source`.
pub(crate) fn shrink(
    source: &ImageData,
    window: &Window,
    filter: Filter,
    may_use_threads: bool,
) -> ImageData {
    let [columns, rows] = window.part.clone();
    let (width, height) = (columns.len(), rows.len());
    let row = |y: usize| {
        &source.data.data().as_chunks().0[y * source.width as usize..][..source.width as usize]
    };
    let image = |pixels: Vec<[u8; 4]>, alpha_type| ImageData {
        data: pixels.into_flattened().into(),
        format: ImageFormat::Rgba8,
        alpha_type,
        width: width as u32,
        height: height as u32,
    };
    if window.size == [source.width, source.height] {
        let rows = rows.map(|y| &row(y as usize)[columns.start as usize..columns.end as usize]);
        return image(rows.collect::<Vec<_>>().concat(), source.alpha_type);
    }

    let across: Vec<_> =
        columns.map(|x| Taps::new(x, window.size[0], source.width, filter)).collect();
    let down: Vec<_> = rows.map(|y| Taps::new(y, window.size[1], source.height, filter)).collect();
    let used = Taps::span(&across);
    let make_band = |(pixels, down): (&mut [[u8; 4]], &[Taps])| {
        let (used_rows, mut wide) = (Taps::span(down), Vec::new());
        let mut narrow = Vec::with_capacity(used_rows.len() * width);
        for y in used_rows.clone() {
            wide.clear();
            wide.extend(row(y)[used.clone()].iter().map(|&pixel| expand(pixel, source.alpha_type)));
            narrow.extend(across.iter().map(|taps| taps.apply(&wide[taps.first - used.start..])));
        }
        let mut sums = vec![[0.0; 4]; width];
        for (pixels, taps) in pixels.chunks_mut(width).zip(down) {
            sums.fill([0.0; 4]);
            let rows = narrow.chunks(width).skip(taps.first - used_rows.start);
            for (row, &weight) in rows.zip(&taps.weights) {
                sums.iter_mut().zip(row).for_each(|(sum, color)| *sum = add(*sum, color, weight));
            }
            pixels.iter_mut().zip(&sums).for_each(|(pixel, &sum)| *pixel = round(sum));
        }
    };
    let mut pixels = vec![[0; 4]; width * height];
    if may_use_threads && pixels.len() >= MIN_SHARED {
        pixels.par_chunks_mut(width * BAND).zip(down.par_chunks(BAND)).for_each(make_band);
    } else {
        pixels.chunks_mut(width * BAND).zip(down.chunks(BAND)).for_each(make_band);
    }
    image(pixels, ImageAlphaType::AlphaPremultiplied)
}

/// The run of pixels, in one direction, that a new pixel is made from.
struct Taps {
    first: usize,
    /// They add up to 1.
    weights: Vec<f32>,
}

impl Taps {
    fn new(index: u32, new_length: u32, old_length: u32, filter: Filter) -> Self {
        if new_length == old_length {
            return Self { first: index as usize, weights: vec![1.0] };
        }
        let (ratio, length) = (f64::from(old_length) / f64::from(new_length), old_length.into());
        let center = (f64::from(index) + 0.5) * ratio - 0.5;
        let radius = filter.radius() * ratio;
        let reach = (center - radius).ceil() as i64..(center + radius).ceil() as i64;
        let first = reach.start.max(0);
        let mut weights = vec![0.0; (reach.end.min(length) - first) as usize];
        for at in reach {
            // A mirror at each edge keeps the mean colour, which a small tile shows at once.
            let folded = at.rem_euclid(2 * length);
            let mirrored = folded.min(2 * length - 1 - folded);
            let slot = ((mirrored - first).max(0) as usize).min(weights.len() - 1);
            weights[slot] += filter.weight((at as f64 - center) / ratio) as f32;
        }
        let total: f32 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        Self { first: first as usize, weights }
    }

    /// All that some neighbouring pixels are made from.
    fn span(all: &[Self]) -> Range<usize> {
        let last = &all[all.len() - 1];
        all[0].first..last.first + last.weights.len()
    }

    #[inline]
    fn apply(&self, colors: &[[f32; 4]]) -> [f32; 4] {
        let taps = colors.iter().zip(&self.weights);
        taps.fold([0.0; 4], |sum, (color, &weight)| add(sum, color, weight))
    }
}

#[inline(always)]
fn add([r, g, b, a]: [f32; 4], color: &[f32; 4], by: f32) -> [f32; 4] {
    [r + color[0] * by, g + color[1] * by, b + color[2] * by, a + color[3] * by]
}

#[inline(always)]
fn expand([r, g, b, a]: [u8; 4], alpha_type: ImageAlphaType) -> [f32; 4] {
    let by = if matches!(alpha_type, ImageAlphaType::Alpha) { a as f32 / 255.0 } else { 1.0 };
    [r as f32 * by, g as f32 * by, b as f32 * by, a as f32]
}

/// The filter overshoots at sharp edges, and a premultiplied colour must not exceed its alpha.
#[inline(always)]
fn round([r, g, b, a]: [f32; 4]) -> [u8; 4] {
    let byte = |sum: f32| (if sum < a { sum } else { a } + 0.5) as u8;
    [byte(r), byte(g), byte(b), byte(a)]
}
