//! Sampling an image through a warp, from smaller copies where the warp squeezes it.

use std::array::from_fn;

use kurbo::{Point, Vec2};
use peniko::{ImageData, ImageQuality};

use crate::pyramid::{Halvings, MAX_HALVINGS};
use crate::shader::Pixel;
use crate::texels::{Blend, Texels};
use crate::{Image, Warp};

/// How many pixels of a row are traced back through a warp together. Such cells begin at multiples
/// of this and are traced whole, so that a pixel does not depend on where its run begins.
const CELL: usize = 16;

/// How many pixels share one measure of the squeeze downwards, which takes two more traces.
const GROUP: usize = 4;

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
            let levels = levels_of(&row, first, warp);
            halves.sample(&plain, &row[1 + skipped..], &levels[skipped..], pixels);
        }
        (first.x, skipped) = (first.x + CELL as f64, 0);
    }
}

/// The levels across and down for each pixel of a cell, whose sources are `row` from its second on.
fn levels_of(row: &[Point; CELL + 3], first: Point, warp: &Warp) -> [[u16; 2]; CELL] {
    let middle = |group: usize| group * GROUP + GROUP / 2;
    let mut around: [[_; 2]; CELL / GROUP] =
        from_fn(|group| [-1.0, 1.0].map(|step| first + (middle(group) as f64, step)));
    warp.all_backward(around.as_flattened_mut());
    let downs: [_; CELL / GROUP] = from_fn(|group| {
        let ([above, below], source) = (around[group], row[1 + middle(group)]);
        shorter(above - source, below - source)
    });
    from_fn(|at| {
        let right = shorter(row[at] - row[at + 1], row[at + 2] - row[at + 1]);
        squared_density(right, downs[at / GROUP]).map(level)
    })
}

#[inline]
fn row_from<const N: usize>(first: Point) -> [Point; N] {
    from_fn(|step| Point::new(first.x + step as f64, first.y))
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
    /// Blends, for each pixel, the three copies that are nearest to its levels.
    fn sample(
        &mut self,
        plain: &Texels<'_>,
        sources: &[Point],
        levels: &[[u16; 2]],
        pixels: &mut [Pixel],
    ) {
        let copies = |levels: &[u16; 2]| {
            let [x, y] = levels.map(|level| (level >> 8) as u8);
            let is_across = levels[0] & 0xff > levels[1] & 0xff;
            [[x, y], if is_across { [x + 1, y] } else { [x, y + 1] }, [x + 1, y + 1]]
        };
        let shares = |levels: &[u16; 2]| {
            let [across, down] = levels.map(|level| level & 0xff);
            [256 - across.max(down), across.abs_diff(down), across.min(down)]
        };
        let (mut blends, mut start) = ([Blend::default(); CELL], 0);
        let is_alike =
            |a: &[u16; 2], b: &[u16; 2]| copies(a) == copies(b) && (*a == [0; 2]) == (*b == [0; 2]);
        for alike in levels[..pixels.len()].chunk_by(is_alike) {
            let (sources, blends) = (&sources[start..], &mut blends[start..]);
            start += alike.len();
            if alike[0] == [0; 2] {
                for (blend, &source) in blends[..alike.len()].iter_mut().zip(sources) {
                    blend.add(plain.sample(source), 256);
                }
                continue;
            }
            for (part, halvings) in copies(&alike[0]).into_iter().enumerate() {
                if alike.iter().all(|levels| shares(levels)[part] == 0) {
                    continue;
                }
                let (half, scale) = self.get(halvings);
                for ((blend, source), levels) in blends.iter_mut().zip(sources).zip(alike) {
                    let source = Point::new(source.x * scale.x, source.y * scale.y);
                    blend.add(half.sample(source), shares(levels)[part]);
                }
            }
        }
        for (pixel, blend) in pixels.iter_mut().zip(blends) {
            *pixel = blend.pixel();
        }
    }

    fn get(&mut self, halvings: Halvings) -> (Texels<'_>, Vec2) {
        let known = self.fetched.iter().position(|(fetched, ..)| *fetched == halvings);
        let place = known.unwrap_or_else(|| self.fetch(halvings));
        let (_, half, scale) = &self.fetched[place];
        (Texels::new(half, self.image.sampler.with_quality(ImageQuality::Medium)), *scale)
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
