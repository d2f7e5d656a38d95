//! Raster images.

use kurbo::Size;
use peniko::{ImageAlphaType, ImageBrush, ImageData, ImageFormat, ImageQuality};

/// A grid of pixels, cheap to clone.
///
/// [`Picture::image`](crate::Picture::image) draws it. As a [`Brush`](crate::Brush) it tiles the
/// plane.
///
/// # Examples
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

/// Why pixels do not make an [`Image`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// A side is zero, or longer than [`Image::MAX_SIDE`].
    #[error(
        "an image cannot be {width}×{height} pixels: each side must be from 1 to {}, so scale a \
         larger image down or cut it into tiles",
        Image::MAX_SIDE
    )]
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
    Length {
        /// Four times the number of pixels.
        expected: usize,
        /// The number of bytes given.
        found: usize,
    },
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
        if ![width, height].iter().all(|side| (1..=Self::MAX_SIDE).contains(side)) {
            return Err(ImageError::Size { width, height });
        }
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

    /// The same image, enlarged into sharp squares instead of smoothly.
    #[must_use]
    pub fn pixelated(self) -> Self {
        Self(self.0.with_quality(ImageQuality::Low))
    }

    /// The size, at one unit to a pixel.
    pub fn size(&self) -> Size {
        Size::new(self.0.image.width.into(), self.0.image.height.into())
    }
}
