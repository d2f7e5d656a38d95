//! Raster images.

use std::path::PathBuf;
use std::{fmt, io};

use kurbo::Size;
use peniko::{ImageAlphaType, ImageBrush, ImageData, ImageFormat, ImageQuality};

/// A grid of pixels, cheap to clone.
///
/// [`Picture::image`](crate::Picture::image) draws it. As a [`Brush`](crate::Brush) it tiles the
/// plane.
///
/// ```
/// use meanwhile_picture::{Image, Picture, Rect};
///
/// let red_and_blue = Image::from_rgba(2, 1, vec![255, 0, 0, 255, 0, 0, 255, 255])?;
/// let flag = Picture::image(red_and_blue.pixelated()).scale(50.0);
/// assert_eq!(flag.bounds(), Rect::new(0.0, 0.0, 100.0, 50.0));
/// # Ok::<(), meanwhile_picture::ImageError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Image(pub(crate) ImageBrush);

/// Why pixels or a file do not make an [`Image`].
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// A side is zero, or longer than [`Image::MAX_SIDE`].
    #[error(
        "an image cannot be {width}×{height} pixels: each side must be from 1 to {}, so scale a \
         larger image down or cut it into tiles",
        Image::MAX_SIDE
    )]
    #[non_exhaustive]
    Size {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
    },
    /// The number of bytes does not match the size.
    #[error(
        "an image of this size takes {expected} bytes, not {found}: give four bytes (red, green, \
         blue, alpha) for each pixel, with no padding between rows"
    )]
    #[non_exhaustive]
    Length {
        /// Four times the number of pixels.
        expected: usize,
        /// The number of bytes given.
        found: usize,
    },
    /// The file is neither a PNG nor a JPEG.
    #[error("the image is neither a PNG nor a JPEG: convert it to one of those")]
    Format,
    /// The file is cut short or corrupt, or uses a rare feature of its format.
    #[error("the image cannot be decoded ({cause}): get a fresh copy, or save it again")]
    #[non_exhaustive]
    Damaged {
        /// What the decoder found.
        cause: String,
    },
    /// The file cannot be opened or read.
    #[error("cannot read the image {} ({cause}): check its path and permissions", path.display())]
    #[non_exhaustive]
    Read {
        /// The path given.
        path: PathBuf,
        /// What the operating system said.
        cause: io::Error,
    },
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for ImageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Image {
    /// The longest side of an image, in pixels.
    pub const MAX_SIDE: u32 = 8192;

    /// An image from rows of sRGB red, green, blue and alpha bytes, top row first, not
    /// premultiplied.
    ///
    /// # Errors
    ///
    /// If a side is zero or too long, or there are not four bytes for each pixel.
    pub fn from_rgba(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self, ImageError> {
        Self::check_size(width, height)?;
        let expected = width as usize * height as usize * 4;
        if rgba.len() != expected {
            return Err(ImageError::Length { expected, found: rgba.len() });
        }
        Ok(Self(ImageBrush::new(ImageData {
            data: rgba.into(),
            format: ImageFormat::Rgba8,
            alpha_type: ImageAlphaType::Alpha,
            width,
            height,
        })))
    }

    pub(crate) fn check_size(width: u32, height: u32) -> Result<(), ImageError> {
        let fits = [width, height].iter().all(|side| (1..=Self::MAX_SIDE).contains(side));
        if fits { Ok(()) } else { Err(ImageError::Size { width, height }) }
    }

    /// The same image, enlarged into sharp squares instead of smoothly.
    ///
    /// ```
    /// # use meanwhile_picture::{Image, Picture};
    /// let sprite = Picture::image(Image::from_rgba(2, 2, vec![255; 16])?.pixelated());
    /// assert!(sprite.to_svg(sprite.bounds(), 1.0)?.contains("image-rendering:pixelated"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn pixelated(self) -> Self {
        Self(self.0.with_quality(ImageQuality::Low))
    }

    /// The size, at one unit to a pixel.
    pub fn size(&self) -> Size {
        Size::new(self.0.image.width.into(), self.0.image.height.into())
    }
}
