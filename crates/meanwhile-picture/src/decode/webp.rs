//! WebP files.

use std::io::SeekFrom;

use image_webp::WebPDecoder;

use super::colors::{Samples, parse_profile};
use super::{Source, Stored};
use crate::{Image, ImageError};

/// The most bytes of a profile or of EXIF, which the decoder allocates on the file's word.
const MAX_METADATA: usize = 64 << 20;

pub(super) fn decode(source: &mut dyn Source) -> Result<Stored, ImageError> {
    let is_whole = is_whole(source).map_err(ImageError::damaged)?;
    let mut decoder = WebPDecoder::new(source).map_err(ImageError::damaged)?;
    let (width, height) = decoder.dimensions();
    Image::check_size(width, height)?;
    // The decoder makes up the end of a lossy image that lacks only a little.
    if !is_whole {
        return Err(ImageError::damaged("it is cut short"));
    }
    let mut bytes = vec![0; decoder.output_buffer_size().unwrap_or_default()];
    decoder.read_image(&mut bytes).map_err(ImageError::damaged)?;
    let samples = Samples::from_channels(if decoder.has_alpha() { 4 } else { 3 }, bytes);

    decoder.set_memory_limit(MAX_METADATA);
    let profile = decoder.icc_profile().map_err(ImageError::damaged)?;
    let exif = decoder.exif_metadata().map_err(ImageError::damaged)?;
    Ok(Stored { width, height, samples, profile: parse_profile(profile.as_deref())?, exif })
}

/// Whether the file is as long as its header says.
fn is_whole(source: &mut dyn Source) -> std::io::Result<bool> {
    let mut header = [0; 8];
    source.read_exact(&mut header)?;
    let length = source.seek(SeekFrom::End(0))?;
    source.rewind()?;
    Ok(length >= 8 + (u64::from_le_bytes(header) >> 32))
}
