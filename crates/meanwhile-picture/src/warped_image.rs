//! Sampling an image through a warp, from smaller copies where the warp squeezes it.

use kurbo::{Point, Vec2};
use peniko::{ImageData, ImageQuality};

use crate::pyramid::{Halvings, MAX_HALVINGS};
use crate::shader::Pixel;
use crate::texels::{Texels, blend};
use crate::{Image, Warp};

/// How many pixels of a row are traced back through a warp together. Such cells begin at multiples
/// of this and are traced whole, so that a pixel does not depend on where its run begins.
const CELL: usize = 16;

/// From this many texels to a pixel, the first half of an image is blended in.
const FILTERED_FROM: f64 = 1.5;

/// A cell with no more than this is not looked at pixel by pixel.
const PLAIN_UP_TO: f64 = 1.4;

/// Fills a run of pixels, the first with its centre at `start`, given the way from the image to the
/// device.
pub(crate) fn sample_through(image: &Image, warp: &Warp, start: Point, mut rest: &mut [Pixel]) {
    let plain = Texels::new(&image.pyramid.original, image.sampler);
    let mut halves = Halves { image, fetched: Vec::new() };
    let mut skipped = (start.x.floor() as i64).rem_euclid(CELL as i64) as usize;
    let mut first = start - (skipped as f64, 0.0);
    while !rest.is_empty() {
        let pixels;
        (pixels, rest) = rest.split_at_mut(rest.len().min(CELL - skipped));
        // The cell, a neighbour at each end, and the pixel below its middle.
        let mut row: [_; CELL + 3] = row_from(first - (1.0, 0.0));
        row[CELL + 2] = row[CELL / 2] + (0.0, 1.0);
        warp.all_backward(&mut row);
        let down = row[CELL + 2] - row[CELL / 2];
        let is_plain = |pair: &[Point]| {
            let [across, down] = squared_density(pair[1] - pair[0], down);
            across.max(down) <= PLAIN_UP_TO * PLAIN_UP_TO
        };
        if row[..CELL + 2].windows(2).all(is_plain) {
            for (pixel, &source) in pixels.iter_mut().zip(&row[1 + skipped..]) {
                *pixel = plain.sample(source);
            }
        } else {
            let [above, below] = [-1.0, 1.0].map(|step| {
                let mut row: [_; CELL] = row_from(first + (0.0, step));
                warp.all_backward(&mut row);
                row
            });
            for (pixel, at) in pixels.iter_mut().zip(skipped..) {
                let source = row[at + 1];
                let right = shorter(row[at] - source, row[at + 2] - source);
                let down = shorter(above[at] - source, below[at] - source);
                *pixel = match squared_density(right, down).map(level) {
                    [0, 0] => plain.sample(source),
                    levels => halves.sample(source, levels),
                };
            }
        }
        (first.x, skipped) = (first.x + CELL as f64, 0);
    }
}

#[inline]
fn row_from<const N: usize>(first: Point) -> [Point; N] {
    std::array::from_fn(|step| Point::new(first.x + step as f64, first.y))
}

/// A long step on one side only is a seam in the warp, and not a squeeze.
#[inline]
fn shorter(a: Vec2, b: Vec2) -> Vec2 {
    if a.hypot2() < b.hypot2() { a } else { b }
}

/// Along each side of an image, given the steps in it for one pixel rightwards and one downwards.
pub(crate) fn texels_per_pixel(right: Vec2, down: Vec2) -> [f64; 2] {
    squared_density(right, down).map(f64::sqrt)
}

#[inline]
fn squared_density(right: Vec2, down: Vec2) -> [f64; 2] {
    [right.x * right.x + down.x * down.x, right.y * right.y + down.y * down.y]
}

/// How often to halve a side, in 256ths. It has no jumps, which would show as edges.
#[inline]
fn level(squared_density: f64) -> u16 {
    const FROM: f64 = FILTERED_FROM * FILTERED_FROM;
    if squared_density > 4.0 {
        // The bits of a float are close to its logarithm.
        let level = (squared_density.to_bits() - 1f64.to_bits()) >> (52 + 1 - 8);
        level.min(u64::from(MAX_HALVINGS) << 8) as u16
    } else {
        ((squared_density - FROM) * (256.0 / (4.0 - FROM))) as u16
    }
}

/// The halves that one run has needed, so that the image is asked for each only once.
struct Halves<'a> {
    image: &'a Image,
    /// Each with its size as a share of the original's.
    fetched: Vec<(Halvings, ImageData, Vec2)>,
}

impl Halves<'_> {
    /// Blends the three copies that are nearest to the levels.
    #[inline]
    fn sample(&mut self, source: Point, levels: [u16; 2]) -> Pixel {
        let ([x, y], [across, down]) =
            (levels.map(|level| (level >> 8) as u8), levels.map(|level| level & 0xff));
        let parts = [
            ([x, y], 256 - across.max(down)),
            (if across > down { [x + 1, y] } else { [x, y + 1] }, across.abs_diff(down)),
            ([x + 1, y + 1], across.min(down)),
        ];
        let parts = parts.into_iter().filter(|&(_, share)| share > 0);
        blend(parts.map(|(halvings, share)| (self.sample_one(source, halvings), share)))
    }

    #[inline]
    fn sample_one(&mut self, source: Point, halvings: Halvings) -> Pixel {
        let known = self.fetched.iter().position(|(fetched, ..)| *fetched == halvings);
        let place = known.unwrap_or_else(|| self.fetch(halvings));
        let (_, half, scale) = &self.fetched[place];
        let sampler = self.image.sampler.with_quality(ImageQuality::Medium);
        Texels::new(half, sampler).sample(Point::new(source.x * scale.x, source.y * scale.y))
    }

    #[cold]
    fn fetch(&mut self, halvings: Halvings) -> usize {
        // This may be one of the pool's threads already.
        let (half, whole) = (self.image.pyramid.halved(halvings, false), self.image.size());
        let scale =
            Vec2::new(f64::from(half.width) / whole.width, f64::from(half.height) / whole.height);
        self.fetched.push((halvings, half, scale));
        self.fetched.len() - 1
    }
}
