//! Making pictures from other pictures.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};

use crate::brush::{Texture, unit};
use crate::geometry::Geometry;
use crate::node::{Kind, Node, Summary};
use crate::plane::{PLANE, cut_to_plane, encloses, intersection, is_invertible, union};
use crate::stack::Stack;
use crate::warp::Bend;
use crate::{Area, Picture, RegionId, Warp};

/// Each warp adds a call for every point and every pixel under it.
const MAX_WARPS: u8 = 32;

impl Picture {
    /// Pictures on top of each other, the first at the bottom.
    ///
    /// A large stack indexes itself, so drawing and hit testing visit only the pictures nearby.
    /// A long chain of [`over`](Self::over) does not.
    ///
    /// ```
    /// # use meanwhile_picture::{Circle, Picture, Rect, colors};
    /// let beads = [0.0, 20.0, 40.0].map(|x| Picture::fill(Circle::new((x, 0.0), 5.0), colors::RED));
    /// assert_eq!(Picture::stack(beads).bounds(), Rect::new(-5.0, -5.0, 45.0, 5.0));
    /// ```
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

    /// This picture on top of another, which can be borrowed.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, RegionId};
    /// let (lid, jar, shape) = (RegionId::new(), RegionId::new(), Rect::new(0.0, 0.0, 9.0, 9.0));
    /// let [top, bottom] = [lid, jar].map(|id| Picture::empty().region(id, shape));
    /// assert_eq!(top.over(&bottom).hit((5.0, 5.0))[0].region, lid);
    /// ```
    pub fn over(self, below: impl Into<Self>) -> Self {
        Self::stack([below.into(), self])
    }

    /// This picture beneath another, which can be borrowed.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, RegionId};
    /// let (lid, jar, shape) = (RegionId::new(), RegionId::new(), Rect::new(0.0, 0.0, 9.0, 9.0));
    /// let [top, bottom] = [lid, jar].map(|id| Picture::empty().region(id, shape));
    /// assert_eq!(bottom.under(&top).hit((5.0, 5.0))[0].region, lid);
    /// ```
    pub fn under(self, above: impl Into<Self>) -> Self {
        Self::stack([self, above.into()])
    }

    /// Moves the picture.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// assert_eq!(tile.translate((5.0, 20.0)).bounds(), Rect::new(5.0, 20.0, 15.0, 30.0));
    /// ```
    pub fn translate(self, offset: impl Into<Vec2>) -> Self {
        self.transform(Affine::translate(offset))
    }

    /// Moves the picture so that the centre of its [`bounds`](Self::bounds) is at a point.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// assert_eq!(tile.center_at((50.0, 0.0)).bounds(), Rect::new(45.0, -5.0, 55.0, 5.0));
    /// ```
    pub fn center_at(self, point: impl Into<Point>) -> Self {
        let offset = point.into() - self.bounds().center();
        self.translate(offset)
    }

    /// Scales the picture about the origin.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// assert_eq!(tile.scale(3.0).bounds(), Rect::new(0.0, 0.0, 30.0, 30.0));
    /// ```
    pub fn scale(self, factor: f64) -> Self {
        self.transform(Affine::scale(factor))
    }

    /// Turns the picture clockwise about the origin.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// let turned = tile.rotate(90f64.to_radians());
    /// assert_eq!(turned.bounds().round(), Rect::new(-10.0, 0.0, 0.0, 10.0));
    /// ```
    pub fn rotate(self, radians: f64) -> Self {
        self.transform(Affine::rotate(radians))
    }

    /// Applies any affine transformation. One with no inverse gives the empty picture.
    ///
    /// ```
    /// # use meanwhile_picture::{Affine, Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// assert_eq!(tile.clone().transform(Affine::FLIP_Y).bounds(), Rect::new(0.0, -10.0, 10.0, 0.0));
    /// assert!(tile.transform(Affine::scale(0.0)).is_empty());
    /// ```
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
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// assert_eq!(tile.clip(Rect::new(6.0, 0.0, 99.0, 4.0)).bounds(), Rect::new(6.0, 0.0, 10.0, 4.0));
    /// ```
    pub fn clip(self, shape: impl Into<Area>) -> Self {
        let (Some(child), Some((geometry, window))) = (self.0, shape.into().0) else {
            return Self::empty();
        };
        if matches!(geometry.unsnapped(), Geometry::Rect(_)) && encloses(window, child.bounds) {
            return Self(Some(child));
        }
        let Some(bounds) = intersection(window, child.bounds) else { return Self::empty() };
        Self::new(bounds, Kind::Clip(geometry, child))
    }

    /// Fades the picture as a whole, from 0 (invisible) to 1 (unchanged). Its regions remain.
    ///
    /// Inside 32 faded groups, further ones fade each of their shapes separately.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// let svg = tile.opacity(0.25).to_svg(Rect::new(0.0, 0.0, 10.0, 10.0), 1.0)?;
    /// assert!(svg.contains(r#"opacity="0.25""#));
    /// # Ok::<(), meanwhile_picture::SvgSizeError>(())
    /// ```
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
    ///
    /// ```
    /// # use meanwhile_picture::{Circle, Picture, RegionId, colors};
    /// let (id, shape) = (RegionId::new(), Circle::new((0.0, 0.0), 10.0));
    /// let knob = Picture::fill(shape, colors::GRAY).region(id, shape);
    /// assert_eq!(knob.hit((5.0, 5.0))[0].region, id);
    /// assert!(knob.hit((9.0, 9.0)).is_empty());
    /// ```
    pub fn region(self, id: RegionId, shape: impl Into<Area>) -> Self {
        // With an unusable shape the region is never hit itself, but still encloses others.
        let (geometry, area) = shape.into().0.unzip();
        let ink = self.node().map(|node| node.bounds);
        let Some(bounds) = area.into_iter().chain(ink).reduce(union) else { return self };
        let child = self.0.unwrap_or_else(|| Arc::new(Node::new(bounds, Kind::Blank)));
        Self::new(bounds, Kind::Region(id, geometry.unwrap_or(Geometry::Rect(Rect::ZERO)), child))
    }
}

impl FromIterator<Self> for Picture {
    /// The same as [`Picture::stack`].
    fn from_iter<I: IntoIterator<Item = Self>>(pictures: I) -> Self {
        Self::stack(pictures)
    }
}
