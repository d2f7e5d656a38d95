//! Pictures, and those that are made from no others.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use kurbo::Rect;

use crate::brush::Texture;
use crate::geometry::Geometry;
use crate::node::{Kind, Node};
use crate::stroke::Stroked;
use crate::text::Text;
use crate::{Area, Brush, Curve, Image, StrokeStyle, TextStyle};

/// Something to draw, with the regions in it that receive input.
///
/// A picture is an immutable value. A clone costs one reference count, and a picture made from
/// others shares them. Renderers recognise shared parts, so keep the parts that do not change.
///
/// Transformations apply in the order in which they are written.
///
/// ```
/// use meanwhile_picture::{Circle, Picture, Rect, colors};
///
/// let dot = Picture::fill(Circle::new((0.0, 0.0), 5.0), colors::TOMATO);
/// let row = Picture::stack((0..3).map(|i| dot.clone().translate((20.0 * f64::from(i), 0.0))));
/// assert_eq!(row.scale(2.0).bounds(), Rect::new(-10.0, -10.0, 90.0, 10.0));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Picture(pub(crate) Option<Arc<Node>>);

impl Picture {
    /// The picture with nothing in it, which is also the default.
    pub const fn empty() -> Self {
        Self(None)
    }

    /// An [`Area`], or the inside of a kurbo shape by the non-zero winding rule. An open
    /// [`BezPath`](crate::BezPath) is closed with a line.
    ///
    /// ```
    /// # use meanwhile_picture::{Circle, Picture, Rect, colors};
    /// let sun = Picture::fill(Circle::new((50.0, 50.0), 10.0), colors::GOLD);
    /// assert_eq!(sun.bounds(), Rect::new(40.0, 40.0, 60.0, 60.0));
    /// ```
    #[inline]
    pub fn fill(shape: impl Into<Area>, brush: impl Into<Brush>) -> Self {
        let Some((geometry, bounds)) = shape.into().0 else { return Self::empty() };
        Self::new(bounds, Kind::Fill(geometry, brush.into().0))
    }

    /// A [`Curve`], or the outline of a kurbo shape. The style is a width or a
    /// [`Stroke`](crate::Stroke).
    ///
    /// A width of zero or less gives the empty picture.
    ///
    /// ```
    /// use meanwhile_picture::{Line, Picture, Stroke, colors};
    ///
    /// let line = Line::new((0.0, 0.0), (100.0, 0.0));
    /// let solid = Picture::stroke(line, 2.0, colors::BLACK);
    /// let dashes = Stroke::new(2.0).with_dashes(0.0, [6.0, 4.0]);
    /// let dashed = Picture::stroke(line, dashes, colors::BLACK);
    /// assert_eq!(solid.bounds(), dashed.bounds());
    /// ```
    pub fn stroke(
        shape: impl Into<Curve>,
        style: impl Into<StrokeStyle>,
        brush: impl Into<Brush>,
    ) -> Self {
        let (geometry, outline) = match shape.into() {
            Curve(None) => return Self::empty(),
            curve @ Curve(Some((Geometry::Recipe(_), _))) => {
                return Self::fill(curve.stroke(style), brush);
            }
            Curve(Some(native)) => native,
        };
        let Some(stroked) = Stroked::new(geometry, style.into(), brush.into().0) else {
            return Self::empty();
        };
        Self::new(stroked.bounds(outline), Kind::Stroke(Box::new(stroked)))
    }

    /// Shaped text, with the top left corner of its first line at the origin.
    ///
    /// Lines break at `\n`, and where the style wraps them. The text is shaped here, once, with the
    /// calling thread's [`Fonts`](crate::Fonts).
    ///
    /// ```
    /// use meanwhile_picture::{Picture, TextStyle, colors};
    ///
    /// const HELP: TextStyle = TextStyle::new(14.0).color(colors::GRAY);
    /// let help = Picture::text("Drag to draw a box", HELP).translate((20.0, 20.0));
    /// assert!(help.bounds().width() > 100.0);
    /// ```
    pub fn text(text: impl AsRef<str>, style: impl Borrow<TextStyle>) -> Self {
        let Some((text, bounds)) = Text::new(text.as_ref(), style.borrow()) else {
            return Self::empty();
        };
        Self::new(bounds, Kind::Text(text))
    }

    /// An image at one unit to a pixel, with its top left corner at the origin.
    ///
    /// ```
    /// # use meanwhile_picture::{Image, Picture, Rect};
    /// let gray = Image::from_rgba(3, 2, vec![128; 3 * 2 * 4])?;
    /// assert_eq!(Picture::image(gray).bounds(), Rect::new(0.0, 0.0, 3.0, 2.0));
    /// # Ok::<(), meanwhile_picture::ImageError>(())
    /// ```
    pub fn image(image: Image) -> Self {
        Self::fill(image.size().to_rect(), Brush(Texture::Image(Arc::new(image))))
    }

    /// A rectangle around all of the picture's ink, lines of text and regions; [`Rect::ZERO`] if
    /// it is empty.
    ///
    /// It takes no time, and may be loose around paths, strokes and anything rotated or clipped.
    /// With a [`Curve`] or a [`Warp`](crate::Warp) that was given no bounds, it is the whole plane.
    pub fn bounds(&self) -> Rect {
        self.node().map_or(Rect::ZERO, |node| node.bounds)
    }

    /// Whether the picture has no shapes, text or regions.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(crate) fn new(bounds: Rect, kind: Kind) -> Self {
        Self(Some(Arc::new(Node::new(bounds, kind))))
    }

    pub(crate) fn node(&self) -> Option<&Node> {
        self.0.as_deref()
    }
}

impl From<&Self> for Picture {
    fn from(picture: &Self) -> Self {
        picture.clone()
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture").field("bounds", &self.bounds()).finish_non_exhaustive()
    }
}
