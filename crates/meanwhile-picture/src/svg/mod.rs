//! Writing pictures as SVG.

mod document;
mod emoji;
mod markup;
mod paint;
mod text;

use std::collections::HashMap;
use std::fmt;

use kurbo::{Affine, Rect};

use self::document::Document;
use crate::Picture;
use crate::canvas::MAX_SIDE;

/// A picture was to be exported at a size that cannot be drawn.
#[derive(Clone, Copy, PartialEq, thiserror::Error)]
#[error(
    "cannot export {frame} at {detail} pixels to a unit: the frame must be finite and come to more \
     than 0 and at most {MAX_SIDE} pixels each way, so change the frame or the detail"
)]
#[non_exhaustive]
pub struct SvgSizeError {
    /// The part of the picture asked for.
    pub frame: Rect,
    /// The pixels to a unit asked for.
    pub detail: f64,
}

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for SvgSizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Picture {
    /// The part of the picture inside `frame`, as an SVG document of that size with no background.
    ///
    /// Shapes, strokes, gradients, images and text stay what they are. What SVG cannot express is
    /// worked out at `detail` pixels to a unit: functions and bent edges become paths, and
    /// function brushes, bent brushes and sweep gradients become embedded PNG images. Bent text
    /// becomes outlines, with the same text unpainted beside them so that it can be searched for.
    /// Fonts are named and not embedded, but an emoji from a bitmap font such as Noto Color Emoji
    /// becomes an image, again with its text unpainted.
    ///
    /// # Errors
    ///
    /// If a side of the frame, times `detail`, is not above 0 and at most 16,384.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Picture, TextStyle};
    ///
    /// let label = Picture::text("1 < 2", TextStyle::new(16.0));
    /// assert!(label.to_svg(label.bounds(), 2.0)?.contains(">1 &lt; 2</text>"));
    /// # Ok::<(), meanwhile_picture::SvgSizeError>(())
    /// ```
    pub fn to_svg(&self, frame: Rect, detail: f64) -> Result<String, SvgSizeError> {
        let (size, stage) = (frame.size(), (frame.size() * detail).to_rect());
        let fits = |side: f64| side > 0.0 && side <= MAX_SIDE.into();
        if !(detail > 0.0 && fits(stage.x1) && fits(stage.y1)) {
            return Err(SvgSizeError { frame, detail });
        }
        let out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\">\n",
            size.width, size.height, stage.x1, stage.y1
        );
        let mut document =
            Document { out, stage, ids: 0, images: HashMap::new(), emoji: HashMap::new() };
        let transform = Affine::translate(-frame.origin().to_vec2()).then_scale(detail);
        self.draw(&mut document, transform, stage);
        Ok(document.out + "</svg>\n")
    }
}
