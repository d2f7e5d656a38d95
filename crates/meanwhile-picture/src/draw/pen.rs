//! Handing single shapes to a canvas: as they are where that is accurate, and otherwise worked out
//! in `f64` and cut down to device space.

use kurbo::{Affine, BezPath, PathEl, Rect, Stroke};
use peniko::Color;

use super::cut::{Open, cut};
use super::image::{fill_with_image, fill_with_warped_image};
use super::paint::{Space, with_paint};
use super::raster::{fill_shaded, one_by_one};
use super::view::{BLEED, STAGE, View};
use crate::brush::Texture;
use crate::canvas::{Canvas, Outline};
use crate::geometry::Geometry;
use crate::plane::overlap;
use crate::snap::{PixelGrid, SnappedGeometry};
use crate::stroke::{Stroked, edge};
use crate::text::{Piece, Text};

pub(super) struct Pen<'a, C> {
    pub(super) canvas: &'a mut C,
    pub(super) grid: Option<PixelGrid>,
    scratch: BezPath,
    /// Shapes that a warp made too intricate to follow.
    pub(super) runaways: u8,
}

impl<'a, C: Canvas> Pen<'a, C> {
    pub(super) fn new(canvas: &'a mut C, grid: Option<PixelGrid>) -> Self {
        Self { canvas, grid, scratch: BezPath::new(), runaways: 0 }
    }

    #[inline]
    pub(super) fn fill(
        &mut self,
        geometry: &Geometry,
        bounds: &Rect,
        texture: &Texture,
        view: &View,
    ) {
        if let Geometry::Snapped(snapped) = geometry {
            return self.fill_snapped(snapped, bounds, texture, view);
        }
        if Space::of(bounds, texture, view) == Space::Device
            || matches!(geometry, Geometry::Recipe(_))
        {
            return self.fill_transformed(geometry, texture, view);
        }
        let outline = outline(geometry, view, &mut self.scratch);
        with_paint(self.canvas, texture, Space::Local, view, |canvas, paint| {
            canvas.fill(outline, &view.transform, paint);
        });
    }

    fn fill_snapped(
        &mut self,
        shape: &SnappedGeometry,
        bounds: &Rect,
        texture: &Texture,
        view: &View,
    ) {
        match self.snap(shape, view) {
            Some((geometry, _)) => self.fill(&geometry, bounds, texture, view),
            None => self.fill(&shape.plain, bounds, texture, view),
        }
    }

    /// The shape on whole pixels, if the view has any to keep to.
    fn snap(&self, shape: &SnappedGeometry, view: &View) -> Option<(Geometry, PixelGrid)> {
        let grid = self.grid?.within(view.transform)?;
        Some((grid.fit(shape)?, grid))
    }

    pub(super) fn stroke(&mut self, stroked: &Stroked, bounds: &Rect, view: &View) {
        let Stroked { geometry, style, texture } = stroked;
        if let Geometry::Snapped(shape) = geometry
            && let Some((geometry, grid)) = self.snap(shape, view)
        {
            let style = Stroke { width: grid.thickness(style.width), ..style.clone() };
            return self.stroke(
                &Stroked { geometry, style, texture: texture.clone() },
                bounds,
                view,
            );
        }
        let path = geometry.path(view.tolerance, &mut self.scratch);
        // Canvases disagree on whether a segment with no length has caps.
        if Space::of(bounds, texture, view) == Space::Device || stroked.has_dots() {
            let path = to_device(edge(path, style, stroked.reach(), view.resolution()), view);
            return self.fill_in_device_space(Outline::Path(&path), texture, view);
        }
        with_paint(self.canvas, texture, Space::Local, view, |canvas, paint| {
            canvas.stroke(path, style, &view.transform, paint);
        });
    }

    pub(super) fn text(&mut self, text: &Text, view: &View) {
        for piece in text.pieces.iter().filter(|piece| overlap(piece.bounds, view.local_area)) {
            if let Some(transform) = view.accurate_transform(piece.placement, piece.ink) {
                self.glyphs(piece, &transform, text.color, view, piece.bounds);
            } else if let Some(view) = view.transformed(piece.placement) {
                self.piece(piece, text.color, &view);
            }
        }
    }

    /// The view is in the coordinates of the piece's run.
    pub(super) fn piece(&mut self, piece: &Piece, color: Color, view: &View) {
        if view.is_accurate_for(&piece.ink) {
            self.glyphs(piece, &view.transform, color, view, piece.ink);
        } else {
            self.canvas.outlined_text(&piece.run, &view.transform);
            let path = to_device(piece.run.outlines(), view);
            self.fill_in_device_space(Outline::Path(&path), &Texture::Color(color), view);
        }
    }

    /// `bounds` are those of the piece in the view.
    fn glyphs(
        &mut self,
        piece: &Piece,
        transform: &Affine,
        color: Color,
        view: &View,
        bounds: Rect,
    ) {
        let color = color.multiply_alpha(view.fade);
        let alpha = color.components[3];
        // Colour glyphs ignore the paint, and so would not fade with the text around them.
        if piece.has_color && alpha < 1.0 {
            self.canvas.push_layer(alpha, view.pixels_under(bounds));
            self.canvas.glyphs(&piece.run, transform, color.with_alpha(1.0));
            self.canvas.pop_layer();
        } else {
            self.canvas.glyphs(&piece.run, transform, color);
        }
    }

    pub(super) fn push_clip(&mut self, geometry: &Geometry, view: &View) {
        if let Geometry::Snapped(shape) = geometry {
            let snapped = self.snap(shape, view).map(|(geometry, _)| geometry);
            return self.push_clip(snapped.as_ref().unwrap_or(&shape.plain), view);
        }
        if !matches!(geometry, Geometry::Recipe(_)) && view.is_accurate_for(&geometry.extent()) {
            self.canvas.push_clip(outline(geometry, view, &mut self.scratch), &view.transform);
        } else {
            let path = to_device(geometry.resolve(view.resolution()).iter(), view);
            self.canvas.push_clip(Outline::Path(&path), &Affine::IDENTITY);
        }
    }

    #[cold]
    fn fill_transformed(&mut self, geometry: &Geometry, texture: &Texture, view: &View) {
        match geometry {
            Geometry::Rect(rect) if view.is_upright => {
                let rect = view.transform.transform_rect_bbox(*rect).intersect(STAGE);
                self.fill_in_device_space(Outline::Rect(&rect), texture, view);
            }
            _ => {
                let path = to_device(geometry.resolve(view.resolution()).iter(), view);
                self.fill_in_device_space(Outline::Path(&path), texture, view);
            }
        }
    }

    pub(super) fn fill_in_device_space(
        &mut self,
        outline: Outline<'_>,
        texture: &Texture,
        view: &View,
    ) {
        if let Texture::Image(image) = texture {
            return fill_with_image(self.canvas, outline, image, view.transform, view);
        }
        if let Texture::Function(shader) = texture {
            if let Some((image, warp)) = shader.as_warped_image() {
                let warp = warp.then(view.transform);
                return fill_with_warped_image(self.canvas, outline, image, &warp, view);
            }
            let back = view.transform.inverse();
            return fill_shaded(self.canvas, outline, view, &one_by_one(|at| shader.at(back * at)));
        }
        with_paint(self.canvas, texture, Space::Device, view, |canvas, paint| {
            canvas.fill(outline, &Affine::IDENTITY, paint);
        });
    }
}

#[inline]
fn outline<'a>(geometry: &'a Geometry, view: &View, scratch: &'a mut BezPath) -> Outline<'a> {
    match geometry {
        Geometry::Rect(rect) if view.is_upright => Outline::Rect(rect),
        _ => Outline::Path(geometry.path(view.tolerance, scratch)),
    }
}

#[cold]
fn to_device(path: impl IntoIterator<Item = PathEl>, view: &View) -> BezPath {
    let path = path.into_iter().map(|element| view.transform * element);
    let path = cut(path, STAGE.inflate(BLEED, BLEED), Open::Close);
    // Stroking a degenerate curve can yield NaN.
    if path.is_finite() { path } else { BezPath::new() }
}
