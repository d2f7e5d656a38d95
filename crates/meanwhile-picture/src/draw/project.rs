//! Handing single shapes to a canvas through a warp: untouched where it is affine, and otherwise
//! fitted in device space. Every view here is that of the device.

use std::borrow::Cow;

use kurbo::{Affine, BezPath, Rect};

use super::cut::{Open, cut};
use super::image::fill_with_warped_image;
use super::pen::Pen;
use super::raster::{fill_shaded, one_by_one};
use super::view::{BLEED, View};
use crate::Warp;
use crate::brush::Texture;
use crate::canvas::{Canvas, Outline};
use crate::fit::{Projection, Resolution};
use crate::geometry::Geometry;
use crate::plane::{encloses, overlap};
use crate::stroke::{Stroked, edge};
use crate::text::{Piece, Text};

/// The longest line that stands for a bent edge, in pixels.
const LONGEST: f64 = 24.0;

/// The halvings that one shape may take, and how many more for each of its segments.
const BUDGET: usize = 1 << 16;
const BUDGET_PER_SEGMENT: usize = 256;

/// After this many shapes have used up their budget the warp is taken to be noise, and further
/// shapes get only a few lines for each segment.
const MAX_RUNAWAYS: u8 = 4;

/// Before a warp and after it, each of which adds its own error.
fn resolution(view: &View) -> Resolution {
    Resolution { tolerance: view.tolerance * 0.75, seen: view.stage.inflate(BLEED, BLEED) }
}

impl<C: Canvas> Pen<'_, C> {
    pub(super) fn fill_bent(
        &mut self,
        geometry: &Geometry,
        bounds: &Rect,
        texture: &Texture,
        warp: &Warp,
        view: &View,
    ) {
        if let Some(view) = straight(warp, *bounds, view) {
            return self.fill(geometry, bounds, texture, &view);
        }
        let path = self.project(geometry, warp, view);
        self.paint_bent(&path, texture, warp, view);
    }

    pub(super) fn stroke_bent(
        &mut self,
        stroked: &Stroked,
        bounds: &Rect,
        warp: &Warp,
        view: &View,
    ) {
        if let Some(view) = straight(warp, *bounds, view) {
            return self.stroke(stroked, bounds, &view);
        }
        let mut local = resolution(view).before(warp, *bounds);
        local.tolerance /= 2.0;
        let edge = edge(&stroked.geometry.resolve(local), &stroked.style, stroked.reach(), local);
        let path = self.project_path(&edge, 0.0, warp, view);
        self.paint_bent(&path, &stroked.texture, warp, view);
    }

    pub(super) fn text_bent(&mut self, text: &Text, warp: &Warp, view: &View) {
        let shows = |warp: &Warp, bounds| {
            warp.forward_bounds(bounds).is_none_or(|pixels| overlap(pixels, view.area))
        };
        for piece in text.pieces.iter().filter(|piece| shows(warp, piece.bounds)) {
            let warp = Warp::from(piece.placement).then(warp);
            if let Some(view) = straight(&warp, piece.ink, view) {
                self.piece(piece, text.color, &view);
                continue;
            }
            self.canvas.outlined_text(&piece.run, &warp.affine_near((0.0, 0.0).into(), 1.0));
            for glyph in piece.glyphs().filter(|glyph| shows(&warp, glyph.ink)) {
                self.glyph_bent(&glyph, text, &warp, view);
            }
        }
    }

    fn glyph_bent(&mut self, glyph: &Piece, text: &Text, warp: &Warp, view: &View) {
        // A colour glyph is not an outline, so it keeps its form and only follows the warp.
        let transform = warp.affine_over(glyph.ink).or_else(|| {
            glyph.has_color.then(|| warp.affine_near(glyph.ink.center(), glyph.ink.width() / 8.0))
        });
        if let Some(transform) = transform {
            if let Some(view) = view.transformed(transform) {
                self.piece(glyph, text.color, &view);
            }
        } else {
            let path = self.project_path(&glyph.run.outlines(), LONGEST / 2.0, warp, view);
            self.paint_bent(&path, &Texture::Color(text.color), warp, view);
        }
    }

    /// The edge of a fill or a clip, in device space.
    pub(super) fn project(&mut self, geometry: &Geometry, warp: &Warp, view: &View) -> BezPath {
        let path = match geometry {
            Geometry::Path(path) => Cow::Borrowed(&**path),
            _ if geometry.is_exact_path() => Cow::Owned(geometry.to_path(0.0)),
            _ => geometry.resolve(resolution(view).before(warp, geometry.extent())),
        };
        self.project_path(&path, 0.0, warp, view)
    }

    fn project_path(&mut self, path: &BezPath, short: f64, warp: &Warp, view: &View) -> BezPath {
        let segments = path.elements().len();
        let budget = match self.runaways {
            MAX_RUNAWAYS => 2 * segments,
            _ => BUDGET + BUDGET_PER_SEGMENT * segments.min(BUDGET / 16) + segments,
        };
        let resolution = resolution(view);
        let mut projection = Projection { warp, resolution, longest: LONGEST, short, budget };
        let path = projection.path(path, Open::Close);
        self.runaways = MAX_RUNAWAYS.min(self.runaways + u8::from(projection.budget == 0));
        let seen = resolution.seen;
        if encloses(seen, path.control_box()) { path } else { cut(path, seen, Open::Close) }
    }

    fn paint_bent(&mut self, path: &BezPath, texture: &Texture, warp: &Warp, view: &View) {
        let outline = Outline::Path(path);
        match texture {
            Texture::Color(_) => self.fill_in_device_space(outline, texture, view),
            Texture::Image(image) => {
                fill_with_warped_image(self.canvas, outline, image, warp, view)
            }
            Texture::Function(shader) if let Some((image, first)) = shader.as_warped_image() => {
                fill_with_warped_image(self.canvas, outline, image, &first.then(warp), view);
            }
            _ => {
                let shader = texture.shader();
                fill_shaded(
                    self.canvas,
                    outline,
                    view,
                    &one_by_one(|at| shader.at(warp.backward(at))),
                );
            }
        }
    }
}

fn straight(warp: &Warp, bounds: Rect, view: &View) -> Option<View> {
    warp.affine_over(bounds).and_then(|transform: Affine| view.transformed(transform))
}
