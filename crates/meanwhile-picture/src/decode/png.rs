//! PNG files.

use moxcms::{ColorProfile, curve_from_gamma};
use png::{BitDepth, Decoder, Info, Transformations};

use super::colors::{Samples, parse_profile, to_rgba};
use super::{Source, Stored};
use crate::{Image, ImageError};

/// A `gAMA` above this marks linear light, as it does for ImageMagick. Lower ones are mostly a
/// program's guess at the display that it ran on, and are taken for sRGB.
const LINEAR_ABOVE: f32 = 0.75;

pub(super) fn decode(source: &mut dyn Source) -> Result<Stored, ImageError> {
    let mut decoder = Decoder::new(source);
    decoder.set_transformations(Transformations::EXPAND | Transformations::ALPHA);
    let (width, height) = decoder.read_header_info().map_err(ImageError::damaged)?.size();
    Image::check_size(width, height)?;
    let mut reader = decoder.read_info().map_err(ImageError::damaged)?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut bytes).map_err(ImageError::damaged)?;
    bytes.truncate(frame.buffer_size());
    // EXIF may follow the pixels. Those are whole by now, so damage after them does no harm.
    let _ = reader.finish();

    let (profile, channels) =
        (parse_profile(reader.info().icc_profile.as_deref())?, frame.color_type.samples());
    let profile = profile.or_else(|| linear_light(reader.info()));
    let samples = match (frame.bit_depth, &profile) {
        (BitDepth::Sixteen, Some(_)) => {
            let deep = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
            Samples::DeepRgba(to_rgba(channels, deep.collect(), u16::MAX))
        }
        (BitDepth::Sixteen, None) => {
            Samples::from_channels(channels, bytes.iter().copied().step_by(2).collect())
        }
        _ => Samples::from_channels(channels, bytes),
    };
    let exif = reader.info().exif_metadata.as_deref().map(Vec::from);
    Ok(Stored { width: frame.width, height: frame.height, samples, profile, exif })
}

fn linear_light(info: &Info<'_>) -> Option<ColorProfile> {
    (info.gamma()?.into_value() > LINEAR_ABOVE).then(|| {
        let (mut linear, curve) = (ColorProfile::new_srgb(), Some(curve_from_gamma(1.0)));
        // It would stand in for the curves.
        linear.cicp = None;
        [linear.red_trc, linear.green_trc, linear.blue_trc] = [curve.clone(), curve.clone(), curve];
        linear
    })
}
