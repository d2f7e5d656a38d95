//! Making and combining pictures.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};

use crate::brush::{Texture, unit};
use crate::geometry::Geometry;
use crate::node::{Kind, Node, Summary};
use crate::plane::{PLANE, cut_to_plane, encloses, intersection, is_invertible, union};
use crate::stack::Stack;
use crate::stroke::Stroked;
use crate::text::Text;
use crate::warp::Bend;
use crate::{Area, Brush, Curve, Image, RegionId, StrokeStyle, TextStyle, Warp};

/// Each warp adds a call for every point and every pixel under it.
const MAX_WARPS: u8 = 32;

/// Something to draw, with the regions in it that receive input.
///
/// A picture is an immutable value. A clone costs one reference count, and a picture made from
/// others shares them. Renderers recognise shared parts, so keep the parts that do not change.
///
/// Transformations apply in the order in which they are written.
///
/// # Examples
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
    /// # Examples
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
    /// # Examples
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

    /// `text`, as it was laid out with [`Fonts::lend`](crate::Fonts::lend). Glyphs far outside
    /// `visible` are left out, and the rest is not clipped.
    pub fn text_layout(
        text: &str,
        layout: &parley::Layout<()>,
        visible: Rect,
        color: crate::Color,
    ) -> Self {
        let text = Text::excerpt(text, layout, visible, color);
        text.map_or_else(Self::empty, |(text, bounds)| Self::new(bounds, Kind::Text(text)))
    }

    /// An image at one unit to a pixel, with its top left corner at the origin.
    pub fn image(image: Image) -> Self {
        Self::fill(image.size().to_rect(), Brush(Texture::Image(Arc::new(image.0))))
    }

    /// Pictures on top of each other, the first at the bottom.
    ///
    /// A large stack indexes itself, so drawing and hit testing visit only the pictures nearby.
    /// A long chain of [`over`](Self::over) does not.
    pub fn stack(pictures: impl IntoIterator<Item = Self>) -> Self {
        let pictures = pictures.into_iter();
        let mut children = Vec::with_capacity(pictures.size_hint().0);
        let mut bounds = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        let mut summary = Summary::default();
        pictures.filter_map(|picture| picture.0).for_each(|child| {
            bounds = union(bounds, child.bounds);
            summary = summary.above(&child);
            children.push(child);
        });
        if children.len() < 2 {
            return Self(children.pop());
        }
        Self::new(bounds, Kind::Stack(Stack::new(children, summary)))
    }

    /// This picture on top of another.
    pub fn over(self, below: Self) -> Self {
        Self::stack([below, self])
    }

    /// Moves the picture.
    pub fn translate(self, offset: impl Into<Vec2>) -> Self {
        self.transform(Affine::translate(offset))
    }

    /// Moves the picture so that the centre of its [`bounds`](Self::bounds) is at a point.
    pub fn center_at(self, point: impl Into<Point>) -> Self {
        let offset = point.into() - self.bounds().center();
        self.translate(offset)
    }

    /// Scales the picture about the origin.
    pub fn scale(self, factor: f64) -> Self {
        self.transform(Affine::scale(factor))
    }

    /// Turns the picture clockwise about the origin.
    pub fn rotate(self, radians: f64) -> Self {
        self.transform(Affine::rotate(radians))
    }

    /// Applies any affine transformation. One with no inverse gives the empty picture.
    pub fn transform(self, transform: Affine) -> Self {
        let Some(node) = self.0 else { return self };
        let (transform, child) = match &node.kind {
            Kind::Transform(inner, child) => (transform * *inner, Arc::clone(child)),
            _ => (transform, node),
        };
        if !is_invertible(transform) {
            return Self::empty();
        }
        let bounds = cut_to_plane(transform.transform_rect_bbox(child.bounds));
        Self::new(bounds, Kind::Transform(transform, child))
    }

    /// Applies any transformation: a [`Warp`], a [`Lens`](crate::Lens) or an [`Affine`].
    ///
    /// It bends shapes, strokes, text, images and regions alike, when they are drawn or hit. A
    /// picture that already lies under 32 non-affine warps is left as it is by further ones.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Picture, Point, Rect, RegionId, Warp, colors};
    ///
    /// let pole = Rect::new(0.0, 0.0, 2.0, 80.0);
    /// let flag = Picture::fill(pole, colors::RED).region(RegionId::new(), pole);
    /// let hits = flag.warp(Warp::wave(5.0, 40.0)).hit((6.0, 10.0));
    /// assert_eq!(hits[0].point, Point::new(1.0, 10.0));
    /// ```
    pub fn warp(self, warp: impl Into<Warp>) -> Self {
        let place = |picture: Self, affine| {
            if affine == Affine::IDENTITY { picture } else { picture.transform(affine) }
        };
        let warp = warp.into();
        let (first, rest) = warp.steps();
        rest.fold(place(self, first), |picture, (bend, then)| place(picture.bend(bend), then))
    }

    fn bend(self, bend: &Bend) -> Self {
        match self.0 {
            Some(child) if child.summary.warps < MAX_WARPS => {
                let bounds = bend.forward_bounds(child.bounds).unwrap_or(PLANE);
                Self::new(bounds, Kind::Warp(bend.clone(), child))
            }
            unchanged => Self(unchanged),
        }
    }

    /// The part of the picture, and of its regions, inside a shape.
    pub fn clip(self, shape: impl Into<Area>) -> Self {
        let (Some(child), Some((geometry, window))) = (self.0, shape.into().0) else {
            return Self::empty();
        };
        if matches!(geometry, Geometry::Rect(_)) && encloses(window, child.bounds) {
            return Self(Some(child));
        }
        let Some(bounds) = intersection(window, child.bounds) else { return Self::empty() };
        Self::new(bounds, Kind::Clip(geometry, child))
    }

    /// Fades the picture as a whole, from 0 (invisible) to 1 (unchanged). Its regions remain.
    ///
    /// Inside 32 faded groups, further ones fade each of their shapes separately.
    pub fn opacity(self, opacity: f64) -> Self {
        let opacity = unit(opacity as f32);
        let Some(child) = self.0 else { return self };
        match &child.kind {
            _ if opacity == 1.0 => Self(Some(child)),
            // One flat shape cannot overlap itself, so it needs no layer of its own.
            Kind::Fill(geometry, Texture::Color(color)) => {
                let faded = Texture::Color(color.multiply_alpha(opacity));
                Self::new(child.bounds, Kind::Fill(geometry.clone(), faded))
            }
            _ => Self::new(child.bounds, Kind::Opacity(opacity, child)),
        }
    }

    /// Marks the picture as a region, which receives the input that falls inside a shape.
    ///
    /// The shape draws nothing and clips nothing. Regions nest, and one region can be placed any
    /// number of times. See [`hit`](Self::hit).
    pub fn region(self, id: RegionId, shape: impl Into<Area>) -> Self {
        // With an unusable shape the region is never hit itself, but still encloses others.
        let (geometry, area) = shape.into().0.unzip();
        let ink = self.node().map(|node| node.bounds);
        let Some(bounds) = area.into_iter().chain(ink).reduce(union) else { return self };
        let child = self.0.unwrap_or_else(|| Arc::new(Node::new(bounds, Kind::Blank)));
        Self::new(bounds, Kind::Region(id, geometry.unwrap_or(Geometry::Rect(Rect::ZERO)), child))
    }

    /// A rectangle around all of the picture's ink, lines of text and regions; [`Rect::ZERO`] if
    /// it is empty.
    ///
    /// It takes no time, and may be loose around paths, strokes and anything rotated or clipped.
    /// With a [`Curve`] or a [`Warp`] that was given no bounds, it is the whole plane.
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

impl FromIterator<Self> for Picture {
    /// The same as [`Picture::stack`].
    fn from_iter<I: IntoIterator<Item = Self>>(pictures: I) -> Self {
        Self::stack(pictures)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture").field("bounds", &self.bounds()).finish_non_exhaustive()
    }
}
