//! Handing single shapes to a canvas: as they are where that is accurate, and otherwise worked out
//! in `f64` and cut down to device space.

use kurbo::{Affine, BezPath, PathEl, Rect, StrokeOpts};

use super::cut::{Open, cut};
use super::paint::{Space, with_paint};
use super::view::{BLEED, STAGE, View, preimage};
use crate::brush::Texture;
use crate::canvas::{Canvas, Outline};
use crate::geometry::Geometry;
use crate::plane::overlap;
use crate::stroke::Stroked;
use crate::text::Text;

pub(super) struct Pen<'a, C> {
    pub(super) canvas: &'a mut C,
    scratch: BezPath,
}

impl<'a, C: Canvas> Pen<'a, C> {
    pub(super) fn new(canvas: &'a mut C) -> Self {
        Self { canvas, scratch: BezPath::new() }
    }

    #[inline]
    pub(super) fn fill(
        &mut self,
        geometry: &Geometry,
        bounds: &Rect,
        texture: &Texture,
        view: &View,
    ) {
        if Space::of(bounds, texture, view) == Space::Device {
            return self.fill_transformed(geometry, texture, view);
        }
        let outline = outline(geometry, view, &mut self.scratch);
        with_paint(self.canvas, texture, Space::Local, view, |canvas, paint| {
            canvas.fill(outline, &view.transform, paint);
        });
    }

    pub(super) fn stroke(&mut self, stroked: &Stroked, bounds: &Rect, view: &View) {
        let Stroked { geometry, style, texture } = stroked;
        let path = geometry.path(view.tolerance, &mut self.scratch);
        // Canvases disagree on whether a segment with no length has caps.
        if Space::of(bounds, texture, view) == Space::Device || stroked.has_dots() {
            let path = to_device(expand(path, stroked, view), view);
            return self.fill_in_device_space(Outline::Path(&path), texture, view);
        }
        with_paint(self.canvas, texture, Space::Local, view, |canvas, paint| {
            canvas.stroke(path, style, &view.transform, paint);
        });
    }

    pub(super) fn text(&mut self, text: &Text, view: &View) {
        let color = text.color.multiply_alpha(view.fade);
        for piece in text.pieces.iter().filter(|piece| overlap(piece.bounds, view.local_area)) {
            let Some(view) = view.transformed(piece.placement) else { continue };
            if view.is_accurate_for(&piece.ink) {
                self.canvas.glyphs(&piece.run, &view.transform, color);
            } else {
                let path = to_device(piece.outlines(), &view);
                self.fill_in_device_space(Outline::Path(&path), &Texture::Color(text.color), &view);
            }
        }
    }

    pub(super) fn push_clip(&mut self, geometry: &Geometry, view: &View) {
        let path = geometry.path(view.tolerance, &mut self.scratch);
        if view.is_accurate_for(&path.control_box()) {
            self.canvas.push_clip(outline(geometry, view, &mut self.scratch), &view.transform);
        } else {
            self.canvas.push_clip(Outline::Path(&to_device(path.iter(), view)), &Affine::IDENTITY);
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
                let path = to_device(geometry.path(view.tolerance, &mut self.scratch), view);
                self.fill_in_device_space(Outline::Path(&path), texture, view);
            }
        }
    }

    fn fill_in_device_space(&mut self, outline: Outline<'_>, texture: &Texture, view: &View) {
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

/// The edge of a stroke, in local coordinates.
#[cold]
fn expand(path: &BezPath, stroked: &Stroked, view: &View) -> BezPath {
    let Stroked { style, .. } = stroked;
    // Cutting comes first, as a thin stroke around far-off ends would be lost to rounding.
    let stage = preimage(view.transform.inverse(), STAGE.inflate(BLEED, BLEED));
    let seen = stage.inflate(stroked.reach(), stroked.reach());
    let path = match &style.dash_pattern[..] {
        _ if !seen.is_finite() => return BezPath::new(),
        [] => cut(path, seen, Open::Leave),
        dashes => cut(kurbo::dash(path.iter(), style.dash_offset, dashes), seen, Open::Leave),
    };
    let solid = style.clone().with_dashes(0.0, [0.0; 0]);
    let rounding =
        [seen.x0, seen.y0, seen.x1, seen.y1].into_iter().map(f64::abs).fold(0.0, f64::max)
            * f64::EPSILON;
    kurbo::stroke(path, &solid, &StrokeOpts::default(), view.tolerance.max(16.0 * rounding))
}
