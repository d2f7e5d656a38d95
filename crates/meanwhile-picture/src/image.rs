//! Raster images.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use kurbo::Size;
use peniko::{ImageAlphaType, ImageData, ImageFormat, ImageQuality, ImageSampler};

use crate::pyramid::Pyramid;

/// A grid of pixels, cheap to clone.
///
/// [`Picture::image`](crate::Picture::image) draws it. As a [`Brush`](crate::Brush) it tiles the
/// plane. Where it is shown smaller, it keeps filtered copies of itself, which its clones share.
///
/// ```
/// use meanwhile_picture::{Image, Picture, Rect};
///
/// let red_and_blue = Image::from_rgba(2, 1, vec![255, 0, 0, 255, 0, 0, 255, 255])?;
/// let flag = Picture::image(red_and_blue.pixelated()).scale(50.0);
/// assert_eq!(flag.bounds(), Rect::new(0.0, 0.0, 100.0, 50.0));
/// # Ok::<(), meanwhile_picture::ImageError>(())
/// ```
#[derive(Clone)]
pub struct Image {
    pub(crate) pyramid: Arc<Pyramid>,
    pub(crate) sampler: ImageSampler,
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.pyramid, &other.pyramid) && self.sampler == other.sampler
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image").field("size", &self.size()).finish_non_exhaustive()
    }
}

pub(crate) const NOT_A_FORMAT: &str = "neither a PNG nor a JPEG, GIF, WebP or BMP";

/// Why pixels or a file do not make an [`Image`], or an SVG file does not make a picture.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// A side is zero or longer than [`Image::MAX_SIDE`], or there are more than
    /// [`Image::MAX_PIXELS`].
    #[error(
        "{} cannot be {width}×{height} pixels: each side must be from 1 to {}, with at most {} \
         million pixels in all, so scale a larger image down or cut it into tiles",
        the_image(path),
        Image::MAX_SIDE,
        Image::MAX_PIXELS / 1_000_000
    )]
    #[non_exhaustive]
    Size {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
        /// The file, if it came from one.
        path: Option<PathBuf>,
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
    /// The bytes are in no format that can be read.
    #[error("the image is {NOT_A_FORMAT}: convert it to one of those")]
    Format,
    /// The file is cut short or corrupt.
    #[error("{} cannot be decoded ({cause}): get a fresh copy, or save it again", the_image(path))]
    #[non_exhaustive]
    Damaged {
        /// What the decoder found.
        cause: String,
        /// The file, if it came from one.
        path: Option<PathBuf>,
    },
    /// The file may be sound, but its format or something in it cannot be drawn.
    #[error("{} cannot be drawn, as {cause}", the_image(path))]
    #[non_exhaustive]
    Unsupported {
        /// What it is, and what to do about it.
        cause: String,
        /// The file, if it came from one.
        path: Option<PathBuf>,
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

fn the_image(path: &Option<PathBuf>) -> String {
    path.as_ref().map_or("the image".into(), |path| format!("the image {}", path.display()))
}

impl ImageError {
    pub(crate) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged { cause: cause.to_string().trim().into(), path: None }
    }

    pub(crate) fn unsupported(cause: impl fmt::Display, way_out: &str) -> Self {
        Self::Unsupported { cause: format!("{cause}: {way_out}"), path: None }
    }

    pub(crate) fn in_file(mut self, file: &Path) -> Self {
        if let Self::Size { path, .. }
        | Self::Damaged { path, .. }
        | Self::Unsupported { path, .. } = &mut self
        {
            *path = Some(file.into());
        }
        self
    }
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for ImageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Image {
    /// The longest side of an image, in pixels.
    pub const MAX_SIDE: u32 = 65_535;

    /// The most pixels in an image. Each takes four bytes.
    pub const MAX_PIXELS: u64 = 500_000_000;

    /// An image from rows of sRGB red, green, blue and alpha bytes, top row first, not
    /// premultiplied.
    ///
    /// # Errors
    ///
    /// If a side is zero, the image is too large, or there are not four bytes for each pixel.
    pub fn from_rgba(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self, ImageError> {
        Self::check_size(width, height)?;
        let expected = width as usize * height as usize * 4;
        if rgba.len() != expected {
            return Err(ImageError::Length { expected, found: rgba.len() });
        }
        let pixels = ImageData {
            data: rgba.into(),
            format: ImageFormat::Rgba8,
            alpha_type: ImageAlphaType::Alpha,
            width,
            height,
        };
        Ok(Self { pyramid: Arc::new(Pyramid::new(pixels)), sampler: ImageSampler::default() })
    }

    pub(crate) fn check_size(width: u32, height: u32) -> Result<(), ImageError> {
        let fits = [width, height].iter().all(|side| (1..=Self::MAX_SIDE).contains(side))
            && u64::from(width) * u64::from(height) <= Self::MAX_PIXELS;
        if fits { Ok(()) } else { Err(ImageError::Size { width, height, path: None }) }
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
        Self { sampler: self.sampler.with_quality(ImageQuality::Low), ..self }
    }

    /// The size, at one unit to a pixel.
    pub fn size(&self) -> Size {
        let [width, height] = self.pyramid.size();
        Size::new(width.into(), height.into())
    }
}
