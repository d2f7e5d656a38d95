//! Sampling images as the renderers do, at any point.

use kurbo::Point;
use peniko::{Extend, ImageAlphaType, ImageData, ImageQuality, ImageSampler};

use crate::shader::Pixel;

pub(crate) struct Texels<'a> {
    rgba: &'a [[u8; 4]],
    width: i64,
    height: i64,
    repeats: bool,
    is_smooth: bool,
    is_premultiplied: bool,
}

impl<'a> Texels<'a> {
    #[inline]
    pub(crate) fn new(image: &'a ImageData, sampler: ImageSampler) -> Self {
        Self {
            rgba: image.data.data().as_chunks().0,
            width: image.width.into(),
            height: image.height.into(),
            repeats: sampler.x_extend != Extend::Pad,
            is_smooth: sampler.quality != ImageQuality::Low,
            is_premultiplied: image.alpha_type == ImageAlphaType::AlphaPremultiplied,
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
            let (upper, lower) = (&self.rgba[at..at + 2], &self.rgba[at + width..at + width + 2]);
            let square @ [a, b, c, d] =
                [upper[0], upper[1], lower[0], lower[1]].map(u32::from_le_bytes);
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
        let by = if self.is_premultiplied { u8::MAX } else { alpha };
        let fade = |channel: u8| ((u16::from(channel) * u16::from(by) + 127) / 255) as u8;
        u32::from_le_bytes([fade(red), fade(green), fade(blue), alpha])
    }
}

/// A sum of pixels, whose shares are in 256ths and add up to one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Blend(u64);

impl Blend {
    #[inline]
    pub(crate) fn add(&mut self, pixel: Pixel, share: u16) {
        self.0 += spread(u32::from_le_bytes(pixel)) * u64::from(share);
    }

    #[inline]
    pub(crate) fn pixel(self) -> Pixel {
        let sum = ((self.0 + 0x0080_0080_0080_0080) >> 8) & LANES;
        ((sum | sum >> 24) as u32).to_le_bytes()
    }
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
    // What one lane borrows from the next in the difference, the sum gives back.
    let sum = (a << 8).wrapping_add(b.wrapping_sub(a).wrapping_mul(share.into()));
    ((sum + 0x0080_0080_0080_0080) >> 8) & LANES
}
