//! Reading image files.

mod bmp;
mod colors;
mod exif;
mod format;
mod gif;
mod jpeg;
mod png;
mod segments;
mod webp;

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use image::{DynamicImage, RgbaImage};
use moxcms::ColorProfile;

use self::colors::Samples;
use self::format::Format;
use crate::{Image, ImageError};

impl Image {
    /// Reads a PNG, JPEG, GIF, WebP or BMP file, as [`decode`](Self::decode) does its bytes.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and wherever `decode` fails. The error names the file, except
    /// for [`ImageError::Format`], which here means that it is no image of any common kind.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let path = path.as_ref();
        let unreadable = |cause| ImageError::Read { path: path.into(), cause };
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        let can_seek = file.stream_position().is_ok();
        let start = file.fill_buf().map_err(unreadable)?;
        let image = match Format::of(start) {
            // These are not read in order, which is all that a pipe allows.
            Some(format @ (Format::WebP | Format::Bmp)) if !can_seek => {
                let mut bytes = Vec::new();
                file.read_to_end(&mut bytes).map_err(unreadable)?;
                format.decode(&mut Cursor::new(bytes))
            }
            Some(format) => format.decode(&mut file),
            None => Err(format::refusal(start)),
        };
        image.map_err(|error| error.in_file(path))
    }

    /// An image from the bytes of a PNG, JPEG, GIF, WebP or BMP file.
    ///
    /// It is turned upright by its EXIF orientation, and converted from its ICC profile to sRGB
    /// of eight bits. An animation gives its first frame, or for PNG its still image.
    ///
    /// # Errors
    ///
    /// If the bytes are in another format, are damaged or use a rare feature, or the image is past
    /// [`MAX_SIDE`](Self::MAX_SIDE) or [`MAX_PIXELS`](Self::MAX_PIXELS). The size is checked
    /// before any pixel is decoded.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Image, ImageError};
    ///
    /// assert!(matches!(Image::decode(b"<html>"), Err(ImageError::Format)));
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, ImageError> {
        Format::of(bytes).ok_or(ImageError::Format)?.decode(&mut Cursor::new(bytes))
    }
}

trait Source: BufRead + Seek {}

impl<T: BufRead + Seek> Source for T {}

impl Format {
    fn decode(self, source: &mut dyn Source) -> Result<Image, ImageError> {
        let stored = match self {
            Self::Png => png::decode(source),
            Self::Jpeg => jpeg::decode(source),
            Self::Gif => gif::decode(source),
            Self::WebP => webp::decode(source),
            Self::Bmp => bmp::decode(source),
        };
        stored?.into_image()
    }
}

/// An image as its file has it.
struct Stored {
    width: u32,
    height: u32,
    samples: Samples,
    profile: Option<ColorProfile>,
    exif: Option<Vec<u8>>,
}

impl Stored {
    fn into_image(self) -> Result<Image, ImageError> {
        let rgba = self.samples.into_srgb(self.profile.as_ref())?;
        let pixels = RgbaImage::from_raw(self.width, self.height, rgba);
        let pixels = pixels.ok_or_else(|| ImageError::damaged("it has too few pixels"))?;
        let mut pixels = DynamicImage::from(pixels);
        if let Some(orientation) = self.exif.as_deref().and_then(exif::orientation) {
            pixels.apply_orientation(orientation);
        }
        Image::from_rgba(pixels.width(), pixels.height(), pixels.into_bytes())
    }
}
