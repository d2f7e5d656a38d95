//! usvg's tree as a picture.

use kurbo::{Affine, BezPath, PathEl, Rect};
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{
    BlendMode, ClipPath, FillRule, Group, ImageRendering, Node, Paint, PaintOrder, Pattern,
};

use super::embedded::Embedded;
use super::even_odd::to_non_zero;
use super::paint::{affine, color, linear, point, radial, stroke_style};
use super::tile::Grid;
use super::{cannot_draw, too_much};
use crate::{Area, Brush, Curve, ImageError, Picture};

/// Each tile of a pattern counts by itself.
const MAX_SHAPES: f64 = 1e6;

/// The most path elements, in the whole document, that are spent on joining the tiles of patterns.
const MAX_JOINED: f64 = 1e6;

pub(super) struct Converter<'a> {
    embedded: &'a Embedded,
    shapes: f64,
    /// What is left of [`MAX_JOINED`].
    joinable: f64,
}

impl<'a> Converter<'a> {
    pub(super) fn new(embedded: &'a Embedded) -> Self {
        Self { embedded, shapes: 0.0, joinable: MAX_JOINED }
    }

    pub(super) fn group(&mut self, group: &Group) -> Result<Picture, ImageError> {
        if !group.filters().is_empty() {
            return Err(cannot_draw("a filter"));
        }
        if group.mask().is_some() {
            return Err(cannot_draw("a mask"));
        }
        if group.blend_mode() != BlendMode::Normal {
            return Err(cannot_draw(format!("the blend mode {}", group.blend_mode())));
        }
        let children = group.children().iter().map(|child| self.node(child));
        let mut picture = children.collect::<Result<Picture, _>>()?;
        if let Some(clip) = group.clip_path() {
            picture = picture.clip(clip_area(clip, Affine::IDENTITY));
        }
        picture = picture.opacity(group.opacity().get().into());
        let transform = group.transform();
        Ok(if transform.is_identity() { picture } else { picture.transform(affine(transform)) })
    }

    fn node(&mut self, node: &Node) -> Result<Picture, ImageError> {
        self.count(1.0)?;
        match node {
            Node::Group(group) => self.group(group),
            Node::Path(path) if path.is_visible() => self.path(path),
            Node::Image(image) if image.is_visible() => self.image(image),
            Node::Path(_) | Node::Image(_) => Ok(Picture::empty()),
            Node::Text(text) => self.group(text.flattened()),
        }
    }

    fn count(&mut self, shapes: f64) -> Result<(), ImageError> {
        self.shapes += shapes;
        if self.shapes <= MAX_SHAPES {
            Ok(())
        } else {
            Err(too_much("it comes to too many shapes"))
        }
    }

    fn image(&self, element: &usvg::Image) -> Result<Picture, ImageError> {
        use ImageRendering::{CrispEdges, OptimizeSpeed, Pixelated};
        let image = self.embedded.get(element.kind())?;
        let is_sharp = matches!(element.rendering_mode(), CrispEdges | OptimizeSpeed | Pixelated);
        Ok(Picture::image(if is_sharp { image.pixelated() } else { image }))
    }

    fn path(&mut self, path: &usvg::Path) -> Result<Picture, ImageError> {
        let (mut inside, mut edge) = (Picture::empty(), Picture::empty());
        if let Some(fill) = path.fill() {
            let area = filled(path, Affine::IDENTITY);
            inside = match ink(fill.paint(), fill.opacity().get()) {
                Ink::Brush(brush) => Picture::fill(area, brush),
                Ink::Pattern(pattern, opacity) => self.pattern(pattern, area)?.opacity(opacity),
            };
        }
        if let Some(stroke) = path.stroke() {
            let (curve, style) = (Curve::from(bez_path(path.data())), stroke_style(stroke));
            edge = match ink(stroke.paint(), stroke.opacity().get()) {
                Ink::Brush(brush) => Picture::stroke(curve, style, brush),
                Ink::Pattern(pattern, opacity) => {
                    self.pattern(pattern, curve.stroke(style))?.opacity(opacity)
                }
            };
        }
        Ok(match path.paint_order() {
            PaintOrder::FillAndStroke => edge.over(inside),
            PaintOrder::StrokeAndFill => inside.over(edge),
        })
    }

    /// Copies of the tile, and not an image of it, so that it stays sharp.
    fn pattern(&mut self, pattern: &Pattern, area: Area) -> Result<Picture, ImageError> {
        let Some((_, bounds)) = area.0 else { return Ok(Picture::empty()) };
        let (rect, before) = (pattern.rect(), self.shapes);
        let (width, height) = (f64::from(rect.width()), f64::from(rect.height()));
        let (tile, content) = (Rect::new(0.0, 0.0, width, height), self.group(pattern.root())?);
        let placement =
            affine(pattern.transform()).pre_translate(point(rect.x(), rect.y()).to_vec2());
        let to_tiles = placement.pre_scale_non_uniform(width, height).inverse();
        let tiles = to_tiles.transform_rect_bbox(bounds).expand();
        if !tiles.is_finite() || tiles.is_zero_area() {
            return Ok(Picture::empty());
        }
        self.count(tiles.area() * (self.shapes - before).max(1.0))?;
        let grid = Grid { tile, span: tiles };
        let joined = grid.join(pattern.root(), &mut self.joinable);
        let all = joined.unwrap_or_else(|| grid.repeat(content.clip(tile)));
        Ok(all.transform(placement).clip(area))
    }
}

enum Ink<'a> {
    Brush(Brush),
    /// With its opacity.
    Pattern(&'a Pattern, f64),
}

fn ink(paint: &Paint, opacity: f32) -> Ink<'_> {
    match paint {
        Paint::Color(solid) => Ink::Brush(color(*solid, opacity).into()),
        Paint::LinearGradient(line) => Ink::Brush(linear(line, opacity)),
        Paint::RadialGradient(cone) => Ink::Brush(radial(cone, opacity)),
        Paint::Pattern(pattern) => Ink::Pattern(pattern, opacity.into()),
    }
}

fn clip_area(clip: &ClipPath, transform: Affine) -> Area {
    let area = covered(clip.root(), transform * affine(clip.transform()));
    clipped(area, clip.clip_path(), transform)
}

fn clipped(area: Area, clip: Option<&ClipPath>, transform: Affine) -> Area {
    match clip {
        Some(clip) => area.intersection(clip_area(clip, transform)),
        None => area,
    }
}

/// What a group's shapes cover together.
fn covered(group: &Group, outer: Affine) -> Area {
    let transform = outer * affine(group.transform());
    let parts = group.children().iter().map(|child| match child {
        Node::Group(group) => covered(group, transform),
        Node::Path(path) if path.is_visible() => filled(path, transform),
        Node::Text(text) => covered(text.flattened(), transform),
        _ => Area::default(),
    });
    clipped(parts.fold(Area::default(), Area::union), group.clip_path(), transform)
}

pub(super) fn filled(path: &usvg::Path, transform: Affine) -> Area {
    let outline = transform * bez_path(path.data());
    let is_even_odd = path.fill().is_some_and(|fill| fill.rule() == FillRule::EvenOdd);
    if is_even_odd { to_non_zero(&outline) } else { outline }.into()
}

pub(super) fn bez_path(path: &tiny_skia_path::Path) -> BezPath {
    let at = |at: tiny_skia_path::Point| point(at.x, at.y);
    let element = |segment| match segment {
        PathSegment::MoveTo(end) => PathEl::MoveTo(at(end)),
        PathSegment::LineTo(end) => PathEl::LineTo(at(end)),
        PathSegment::QuadTo(a, end) => PathEl::QuadTo(at(a), at(end)),
        PathSegment::CubicTo(a, b, end) => PathEl::CurveTo(at(a), at(b), at(end)),
        PathSegment::Close => PathEl::ClosePath,
    };
    path.segments().map(element).collect()
}
