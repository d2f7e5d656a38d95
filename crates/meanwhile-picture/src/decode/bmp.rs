//! BMP files.

use std::io::{self, Read, SeekFrom};

use image::ImageDecoder;
use image::codecs::bmp::BmpDecoder;

use super::colors::{Samples, parse_profile, to_rgba};
use super::{Source, Stored};
use crate::{Image, ImageError};

pub(super) fn decode(source: &mut dyn Source) -> Result<Stored, ImageError> {
    let header = Header::read(source).map_err(ImageError::damaged)?;
    if let Some((width, height)) = header.size() {
        Image::check_size(width, height)?;
    }
    let decoder = BmpDecoder::new(&mut *source).map_err(refusal)?;
    let (width, height) = decoder.dimensions();
    Image::check_size(width, height)?;
    let channels = decoder.color_type().channel_count().into();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(refusal)?;
    let mut rgba = to_rgba(channels, bytes, u8::MAX);
    header.read_spare_alpha(source, width, &mut rgba).map_err(ImageError::damaged)?;
    let samples = Samples::Rgba(rgba);
    let profile = header.profile(source).map_err(ImageError::damaged)?;
    let profile = parse_profile(profile.as_deref())?;
    Ok(Stored { width, height, samples, profile, exif: None })
}

fn refusal(error: image::ImageError) -> ImageError {
    match error {
        image::ImageError::Unsupported(cause) => ImageError::unsupported(cause, "save it as a PNG"),
        _ => ImageError::damaged(error),
    }
}

/// The header that describes the bitmap, for what the decoder does not tell.
struct Header(Vec<u8>);

impl Header {
    /// Its place in the file.
    const START: u64 = 14;
    const LONGEST: u64 = 124;

    fn read(source: &mut dyn Source) -> io::Result<Self> {
        let bytes = read_part(source, Self::START, Self::LONGEST)?;
        source.rewind()?;
        Ok(Self(bytes))
    }

    /// The header begins with its own length, and each version only adds fields to the one before.
    fn field(&self, at: usize) -> Option<u32> {
        let word = |at: usize| Some(u32::from_le_bytes(*self.0.get(at..)?.first_chunk()?));
        word(at).filter(|_| word(0) > Some(at as u32))
    }

    /// `None` for the first version, which is 12 bytes long and has shorter fields.
    fn size(&self) -> Option<(u32, u32)> {
        self.field(12)?;
        // A negative height says that the top row comes first.
        Some((self.field(4)?, self.field(8)?.cast_signed().unsigned_abs()))
    }

    /// Plain pixels of 32 bits have a spare byte, which the decoder ignores. Unless it is zero
    /// throughout, the program that wrote it meant it as alpha.
    fn read_spare_alpha(
        &self,
        source: &mut dyn Source,
        width: u32,
        rgba: &mut [u8],
    ) -> io::Result<()> {
        let (bits, compression) = (self.field(12).map(|both| both >> 16), self.field(16));
        if (bits, compression) != (Some(32), Some(0)) {
            return Ok(());
        }
        let mut start = [0; 4];
        source.seek(SeekFrom::Start(Self::START - 4))?;
        source.read_exact(&mut start)?;
        let stored = read_part(source, u32::from_le_bytes(start).into(), rgba.len() as u64)?;
        if stored.iter().skip(3).step_by(4).all(|&alpha| alpha == 0) {
            return Ok(());
        }
        let mut rows: Vec<_> = rgba.as_chunks_mut::<4>().0.chunks_mut(width as usize).collect();
        if self.field(8).is_some_and(|height| height.cast_signed() > 0) {
            rows.reverse();
        }
        for (pixel, &[.., alpha]) in rows.into_iter().flatten().zip(stored.as_chunks::<4>().0) {
            pixel[3] = alpha;
        }
        Ok(())
    }

    fn profile(&self, source: &mut dyn Source) -> io::Result<Option<Vec<u8>>> {
        const EMBEDDED: u32 = u32::from_be_bytes(*b"MBED");
        let [Some(EMBEDDED), Some(at), Some(length)] = [56, 112, 116].map(|at| self.field(at))
        else {
            return Ok(None);
        };
        let icc = read_part(source, Self::START + u64::from(at), length.into())?;
        if icc.len() < length as usize {
            return Err(io::Error::other("its colour profile is cut short"));
        }
        Ok(Some(icc))
    }
}

/// As much of it as the file has.
fn read_part(source: &mut dyn Source, start: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.seek(SeekFrom::Start(start))?;
    source.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}
