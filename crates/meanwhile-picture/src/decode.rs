//! Reading PNG and JPEG files.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::Path;

use png::{ColorType, Transformations};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::{Image, ImageError};

impl Image {
    /// Reads a PNG or JPEG file, as [`decode`](Self::decode) does its bytes.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and wherever `decode` fails.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let path = path.as_ref();
        let unreadable = |cause| ImageError::Read { path: path.into(), cause };
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        let format = Format::of(file.fill_buf().map_err(unreadable)?)?;
        format.decode(file)
    }

    /// An image from the bytes of a PNG or JPEG file.
    ///
    /// Colours are taken to be sRGB, and are kept to eight bits. Colour profiles and EXIF
    /// orientation are ignored, and an animation gives its still image.
    ///
    /// # Errors
    ///
    /// If the bytes are in another format or are damaged, or a side is longer than
    /// [`MAX_SIDE`](Self::MAX_SIDE). The size is checked before any pixel is decoded.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Image, ImageError};
    ///
    /// assert!(matches!(Image::decode(b"GIF89a"), Err(ImageError::Format)));
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, ImageError> {
        Format::of(bytes)?.decode(Cursor::new(bytes))
    }
}

enum Format {
    Png,
    Jpeg,
}

impl Format {
    fn of(start: &[u8]) -> Result<Self, ImageError> {
        match start {
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0xff, 0xd8, ..] => Ok(Self::Jpeg),
            _ => Err(ImageError::Format),
        }
    }

    fn decode(self, source: impl BufRead + Seek) -> Result<Image, ImageError> {
        match self {
            Self::Png => decode_png(source),
            Self::Jpeg => decode_jpeg(source),
        }
    }
}

fn damaged(cause: impl ToString) -> ImageError {
    ImageError::Damaged { cause: cause.to_string().trim().into() }
}

fn decode_png(source: impl BufRead + Seek) -> Result<Image, ImageError> {
    let mut decoder = png::Decoder::new(source);
    decoder.set_transformations(Transformations::normalize_to_color8() | Transformations::ALPHA);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    Image::check_size(width, height)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
    bytes.truncate(frame.buffer_size());
    if frame.color_type == ColorType::GrayscaleAlpha {
        let pixels = bytes.as_chunks().0.iter();
        bytes = pixels.flat_map(|&[gray, alpha]| [gray, gray, gray, alpha]).collect();
    }
    Image::from_rgba(frame.width, frame.height, bytes)
}

fn decode_jpeg(source: impl BufRead + Seek) -> Result<Image, ImageError> {
    // The size is checked here, so that the error is the same as for any other image.
    let options = DecoderOptions::default()
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .set_strict_mode(true)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(source, options);
    decoder.decode_headers().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no header"))?;
    let (width, height) = (info.width.into(), info.height.into());
    Image::check_size(width, height)?;
    let rgb = decoder.decode().map_err(damaged)?;
    let rgba = rgb.as_chunks().0.iter().flat_map(|&[red, green, blue]| [red, green, blue, 255]);
    Image::from_rgba(width, height, rgba.collect())
}
