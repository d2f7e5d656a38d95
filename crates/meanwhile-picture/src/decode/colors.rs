//! Taking a file's samples to sRGB.

use moxcms::{CmsError, ColorProfile, DataColorSpace, Layout, TransformExecutor, TransformOptions};

use crate::ImageError;

/// Rows of pixels with four samples each. Alpha is not premultiplied.
pub(super) enum Samples {
    Rgba(Vec<u8>),
    /// For a profile to work on, as eight bits of linear light would leave bands in the shadows.
    DeepRgba(Vec<u16>),
    /// Amounts of ink.
    Cmyk(Vec<u8>),
}

/// Bytes that are not a whole profile count as none, as they do for ImageMagick and in browsers.
pub(super) fn parse_profile(icc: Option<&[u8]>) -> Result<Option<ColorProfile>, ImageError> {
    let is_whole = |icc: &&[u8]| {
        let length = icc.first_chunk().map(|&length| u32::from_be_bytes(length) as usize);
        icc.get(36..40) == Some(b"acsp") && length <= Some(icc.len())
    };
    icc.filter(is_whole).map(ColorProfile::new_from_slice).transpose().map_err(unusable)
}

fn unusable(cause: CmsError) -> ImageError {
    let cause = format!("its colour profile cannot be applied ({cause})");
    ImageError::unsupported(cause, "save it again in sRGB")
}

/// How many pixels are converted at a time.
const BATCH: usize = 4096;

impl Samples {
    /// From pixels of grey, grey and alpha, RGB or RGBA.
    pub(super) fn from_channels(channels: usize, samples: Vec<u8>) -> Self {
        Self::Rgba(to_rgba(channels, samples, u8::MAX))
    }

    /// A profile for another kind of colour than the samples have is ignored.
    pub(super) fn into_srgb(self, profile: Option<&ColorProfile>) -> Result<Vec<u8>, ImageError> {
        let (srgb, options) = (ColorProfile::new_srgb(), TransformOptions::default());
        let of = |space| profile.filter(|profile| profile.color_space == space);
        let transform = |space, layout| {
            let make = |from: &ColorProfile| {
                from.create_transform_8bit(layout, &srgb, Layout::Rgb, options)
            };
            of(space).map(make).transpose().map_err(unusable)
        };
        Ok(match self {
            Self::Rgba(mut pixels) => {
                let colors = transform(DataColorSpace::Rgb, Layout::Rgb)?;
                if let Some(colors) = colors.filter(|colors| !changes_nothing(&**colors)) {
                    convert(&mut pixels, 3, &*colors);
                } else if let Some(grays) = transform(DataColorSpace::Gray, Layout::Gray)? {
                    convert_gray(&mut pixels, &*grays);
                }
                pixels
            }
            Self::DeepRgba(mut pixels) => {
                let transform = |space, layout| {
                    let make = |from: &ColorProfile| {
                        from.create_transform_16bit(layout, &srgb, Layout::Rgb, options)
                    };
                    of(space).map(make).transpose().map_err(unusable)
                };
                if let Some(colors) = transform(DataColorSpace::Rgb, Layout::Rgb)? {
                    convert(&mut pixels, 3, &*colors);
                } else if let Some(grays) = transform(DataColorSpace::Gray, Layout::Gray)? {
                    convert_gray(&mut pixels, &*grays);
                }
                pixels.into_iter().map(|sample| (sample >> 8) as u8).collect()
            }
            Self::Cmyk(mut pixels) => {
                // moxcms names any four channels so.
                match transform(DataColorSpace::Cmyk, Layout::Rgba)? {
                    Some(inks) => convert(&mut pixels, 4, &*inks),
                    None => pixels.as_chunks_mut().0.iter_mut().for_each(subtract_inks),
                }
                pixels.iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = u8::MAX);
                pixels
            }
        })
    }
}

pub(super) fn to_rgba<T: Copy>(channels: usize, samples: Vec<T>, opaque: T) -> Vec<T> {
    let expand = |pixel: &[T]| match *pixel {
        [gray] => [gray, gray, gray, opaque],
        [gray, alpha] => [gray, gray, gray, alpha],
        _ => [pixel[0], pixel[1], pixel[2], opaque],
    };
    if channels == 4 {
        return samples;
    }
    samples.chunks_exact(channels).map(expand).collect::<Vec<_>>().into_flattened()
}

/// Replaces the first three samples of each pixel with what becomes of its first `channels`.
fn convert<T: Copy + Default>(pixels: &mut [T], channels: usize, by: &dyn TransformExecutor<T>) {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for batch in pixels.as_chunks_mut::<4>().0.chunks_mut(BATCH) {
        before.clear();
        batch.iter().for_each(|pixel| before.extend_from_slice(&pixel[..channels]));
        after.resize(batch.len(), [T::default(); 3]);
        by.transform(&before, after.as_flattened_mut()).expect("both have as many pixels");
        for (pixel, color) in batch.iter_mut().zip(&after) {
            pixel[..3].copy_from_slice(color);
        }
    }
}

fn convert_gray<T: Copy + Default + Eq>(pixels: &mut [T], by: &dyn TransformExecutor<T>) {
    if pixels.as_chunks().0.iter().all(|[red, green, blue, _]| red == green && green == blue) {
        convert(pixels, 1, by);
    }
}

/// Most profiles are some make of sRGB, and converting from those would only add rounding error.
fn changes_nothing(transform: &dyn TransformExecutor<u8>) -> bool {
    let ramps = (0..=u8::MAX).step_by(5).flat_map(|v| [[v; 3], [v, 0, 0], [0, v, 0], [0, 0, v]]);
    let mixtures = [[200, 60, 60], [60, 200, 60], [60, 60, 200]];
    let before: Vec<_> = ramps.chain(mixtures).flatten().collect();
    let mut after = before.clone();
    transform.transform(&before, &mut after).is_ok()
        && before.iter().zip(after).all(|(before, after)| before.abs_diff(after) <= 1)
}

/// With no profile, each ink is taken to absorb just its own share of the light.
fn subtract_inks([cyan, magenta, yellow, black]: &mut [u8; 4]) {
    for ink in [cyan, magenta, yellow] {
        *ink = ((u16::from(!*ink) * u16::from(!*black) + 127) / 255) as u8;
    }
}
