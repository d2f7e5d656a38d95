//! The result of drawing.

use meanwhile_picture::internal::unpremultiply;
use std::ops::Range;
use std::path::Path;
use std::{fmt, fs};

use meanwhile_picture::Rect;

use crate::RenderError;

/// A drawn picture: rows of sRGB pixels, from the top left.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Pixels {
    width: u32,
    height: u32,
    /// Red, green, blue and alpha, premultiplied.
    pub(crate) data: Vec<[u8; 4]>,
}

/// A rectangle of whole pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PixelRect {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Pixels {
    pub(crate) fn transparent(width: u32, height: u32) -> Self {
        Self { width, height, data: vec![[0; 4]; width as usize * height as usize] }
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The rectangle of all pixels.
    pub fn rect(&self) -> PixelRect {
        PixelRect { x: 0, y: 0, width: self.width, height: self.height }
    }

    /// The red, green, blue and alpha of a pixel, not premultiplied; `None` outside.
    pub fn get(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width && y < self.height)
            .then(|| unpremultiply(self.data[y as usize * self.width as usize + x as usize]))
    }

    /// The red, green, blue and alpha of all pixels, row by row, premultiplied by alpha. On an
    /// opaque background that changes nothing.
    pub fn premultiplied(&self) -> &[[u8; 4]] {
        &self.data
    }

    /// Copies a rectangle to the same place in a window's buffer of `0x00RRGGBB` words.
    ///
    /// # Panics
    ///
    /// If the buffer is not of the same size as these pixels, or the rectangle reaches outside.
    #[track_caller]
    pub fn copy_to_0rgb(&self, rect: PixelRect, buffer: &mut [u32]) {
        assert_eq!(
            buffer.len(),
            self.data.len(),
            "resize the buffer to the viewport before copying"
        );
        assert!(self.rect().union(rect) == self.rect(), "{rect:?} reaches outside {self:?}");
        for row in self.rows(rect) {
            for (word, &pixel) in buffer[row.clone()].iter_mut().zip(&self.data[row]) {
                *word = u32::from_be_bytes(pixel) >> 8;
            }
        }
    }

    /// The pixels as a PNG file.
    ///
    /// # Errors
    ///
    /// If the width or height is zero.
    pub fn to_png(&self) -> Result<Vec<u8>, RenderError> {
        if self.data.is_empty() {
            return Err(RenderError::EmptyPng);
        }
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width, self.height);
        let bytes: Vec<u8> = if self.data.iter().all(|&[.., alpha]| alpha == u8::MAX) {
            encoder.set_color(png::ColorType::Rgb);
            self.data.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect()
        } else {
            encoder.set_color(png::ColorType::Rgba);
            self.data.iter().copied().flat_map(unpremultiply).collect()
        };
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&bytes).and_then(|()| writer.finish()))
            .expect("the bytes match the header, and writing to memory cannot fail");
        Ok(file)
    }

    /// Writes the pixels to a PNG file.
    ///
    /// # Errors
    ///
    /// If the width or height is zero, or the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), RenderError> {
        let path = path.as_ref();
        fs::write(path, self.to_png()?)
            .map_err(|cause| RenderError::Write { path: path.into(), cause })
    }

    /// Where each row of a rectangle is in `data`.
    pub(crate) fn rows(&self, rect: PixelRect) -> impl Iterator<Item = Range<usize>> + use<> {
        let stride = self.width as usize;
        (rect.y..rect.y + rect.height).map(move |y| {
            let start = y as usize * stride + rect.x as usize;
            start..start + rect.width as usize
        })
    }
}

impl fmt::Debug for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pixels({}×{})", self.width, self.height)
    }
}

impl PixelRect {
    pub(crate) fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        let right = self.x.saturating_add(self.width).max(other.x.saturating_add(other.width));
        let bottom = self.y.saturating_add(self.height).max(other.y.saturating_add(other.height));
        Self { x, y, width: right - x, height: bottom - y }
    }

    /// The default rectangle if the two share no pixel.
    pub(crate) fn intersect(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let width = (self.x + self.width).min(other.x + other.width).saturating_sub(x);
        let height = (self.y + self.height).min(other.y + other.height).saturating_sub(y);
        if width.min(height) == 0 { Self::default() } else { Self { x, y, width, height } }
    }

    /// Its parts that lie above, below, left and right of `hole`.
    pub(crate) fn without(self, hole: Self) -> impl Iterator<Item = Self> {
        let hole = self.intersect(hole);
        let hole = if hole.area() == 0 { Self { height: 0, ..self } } else { hole };
        let (right, bottom) = (hole.x + hole.width, hole.y + hole.height);
        let parts = [
            Self { height: hole.y - self.y, ..self },
            Self { y: bottom, height: self.y + self.height - bottom, ..self },
            Self { x: self.x, width: hole.x - self.x, ..hole },
            Self { x: right, width: self.x + self.width - right, ..hole },
        ];
        parts.into_iter().filter(|part| part.area() > 0)
    }

    pub(crate) fn to_rect(self) -> Rect {
        let [x, y, width, height] = [self.x, self.y, self.width, self.height].map(f64::from);
        Rect::new(x, y, x + width, y + height)
    }
}
