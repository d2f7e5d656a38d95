//! Sampling images as the renderers do, at any point.

use kurbo::{Point, Rect, Vec2};
use peniko::{Extend, ImageBrush, ImageQuality};

use crate::Warp;
use crate::shader::Pixel;

pub(crate) struct Texels<'a> {
    rgba: &'a [[u8; 4]],
    width: i64,
    height: i64,
    repeats: bool,
    is_smooth: bool,
}

/// The pixels between two points at which a lens is evaluated exactly.
const STRIDE: i32 = 8;

impl<'a> Texels<'a> {
    pub(crate) fn new(ImageBrush { image, sampler }: &'a ImageBrush) -> Self {
        Self {
            rgba: image.data.data().as_chunks().0,
            width: image.width.into(),
            height: image.height.into(),
            repeats: sampler.x_extend != Extend::Pad,
            is_smooth: sampler.quality != ImageQuality::Low,
        }
    }

    #[inline(always)]
    pub(crate) fn sample(&self, point: Point) -> Pixel {
        // In 256ths of a texel. Adding this leaves the rounded number in the lowest bits, which is
        // several times faster than a cast. Beyond 2⁴³ texels it gives some other texel.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let fixed = |at: f64| {
            ((at * 256.0 + ROUNDER).to_bits() as i64).wrapping_sub(ROUNDER.to_bits() as i64) << 8
                >> 8
        };
        let (x, y) = (fixed(point.x), fixed(point.y));
        if !self.is_smooth {
            return self.texel(x >> 8, y >> 8).to_le_bytes();
        }
        let (x, y) = (x - 128, y - 128);
        let [a, b, c, d] = self.square(x >> 8, y >> 8);
        let blend =
            mix(mix(spread(a), spread(b), x as u8), mix(spread(c), spread(d), x as u8), y as u8);
        ((blend | blend >> 24) as u32).to_le_bytes()
    }

    /// The texel and its neighbours to the right, below, and both.
    #[inline(always)]
    fn square(&self, x: i64, y: i64) -> [u32; 4] {
        if (0..self.width - 1).contains(&x) && (0..self.height - 1).contains(&y) {
            let (at, width) = ((y * self.width + x) as usize, self.width as usize);
            let texel = |offset: usize| u32::from_le_bytes(self.rgba[at + offset]);
            let square @ [a, b, c, d] = [texel(0), texel(1), texel(width), texel(width + 1)];
            if a & b & c & d >= 0xff00_0000 {
                return square;
            }
        }
        [self.texel(x, y), self.texel(x + 1, y), self.texel(x, y + 1), self.texel(x + 1, y + 1)]
    }

    #[inline(never)]
    fn texel(&self, x: i64, y: i64) -> u32 {
        let within = |at: i64, side: i64| {
            if self.repeats { at.rem_euclid(side) } else { at.clamp(0, side - 1) }
        };
        let at = within(y, self.height) * self.width + within(x, self.width);
        let [red, green, blue, alpha] = self.rgba[at as usize];
        let fade = |channel: u8| ((u16::from(channel) * u16::from(alpha) + 127) / 255) as u8;
        u32::from_le_bytes([fade(red), fade(green), fade(blue), alpha])
    }

    /// Fills a run of pixels, the first with its centre at `start`, given the way back through
    /// lenses from the device to the image.
    ///
    /// Where the way back is smooth, it is interpolated between every eighth pixel. Those are
    /// counted from the origin, so that a pixel does not depend on where its run begins.
    pub(crate) fn sample_through_lenses(&self, inverse: &Warp, start: Point, pixels: &mut [Pixel]) {
        let exact = |x: i32| inverse.forward((f64::from(x) + 0.5, start.y)).to_vec2();
        let first = start.x.floor() as i32;
        let (end, from) = (first + pixels.len() as i32, first - first.rem_euclid(STRIDE));
        let mut knots = [-3, -2, -1, 0, 1, 2].map(|step| exact(from + step * STRIDE));
        for left in (from..end).step_by(STRIDE as usize) {
            let [_, a, b, c, d, e] = knots;
            knots = [a, b, c, d, e, exact(left + 3 * STRIDE)];
            // Points that all missed a lens lie in a line, though its edge may poke between them.
            let span = Rect::new(left.into(), start.y, (left + STRIDE + 1).into(), start.y);
            let cubic = cubic(knots).filter(|[_, slope, bend, _]| {
                bend.length_squared() > 1e-12 * slope.length_squared()
                    || inverse.affine_over(span).is_some()
            });
            for x in left.max(first)..end.min(left + STRIDE) {
                let t = f64::from(x - left) / f64::from(STRIDE);
                let source =
                    cubic.map_or_else(|| exact(x), |[a, b, c, d]| a + (b + (c + d * t) * t) * t);
                pixels[(x - first) as usize] = self.sample(source.to_point());
            }
        }
    }
}

/// The coefficients of the cubic between the middle two of six evenly spaced points, if the fourth
/// differences show that it is within about a tenth of both a pixel and a texel.
fn cubic([before, a, b, c, d, after]: [Vec2; 6]) -> Option<[Vec2; 4]> {
    let roughness = [before + d - (a + c) * 4.0 + b * 6.0, a + after - (b + d) * 4.0 + c * 6.0];
    let pixel = (c - b).length_squared() / f64::from(STRIDE * STRIDE);
    let is_smooth = roughness.iter().all(|rough| rough.length_squared() < 0.04 * pixel.min(1.0));
    is_smooth.then(|| {
        let (second, third) = ((a + c) * 0.5 - b, (d - a) * (1.0 / 6.0) + (b - c) * 0.5);
        [b, c - b - second - third, second, third]
    })
}

/// The low byte of each of four 16-bit lanes.
const LANES: u64 = 0x00ff_00ff_00ff_00ff;

/// Gives each channel a lane, so that one multiplication scales all four.
#[inline]
fn spread(texel: u32) -> u64 {
    (u64::from(texel) | u64::from(texel) << 24) & LANES
}

/// From `a` towards `b` by `share` 256ths.
#[inline]
fn mix(a: u64, b: u64, share: u8) -> u64 {
    let share = u64::from(share);
    ((a * (256 - share) + b * share + 0x0080_0080_0080_0080) >> 8) & LANES
}
