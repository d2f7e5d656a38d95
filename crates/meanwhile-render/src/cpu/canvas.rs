//! A `vello_cpu` context as a canvas.

use std::mem;

use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::kurbo::{self, StrokeOpts};
use meanwhile_picture::peniko::{BrushRef, ImageBrush, ImageQuality};
use meanwhile_picture::{Affine, BezPath, Color, Rect, Stroke};
use vello_cpu::{Glyph, PixmapMut, RasterizerSettings, RenderContext, Resources, TargetInit};

use super::images::Images;
use crate::PixelRect;

/// A batch has at least this many shapes, and at least one for each `PIXELS_PER_SHAPE`, so that
/// reading and writing all pixels once more is a small part of its cost.
const MIN_BATCH: u64 = 2048;
const PIXELS_PER_SHAPE: u64 = 128;

/// Draws one rectangle of the context's scene.
///
/// A large picture is rasterised in batches. What `vello_cpu` records for a batch stays in the
/// processor's cache, and does not grow with the picture.
pub(super) struct CpuCanvas<'a> {
    context: &'a mut RenderContext,
    resources: &'a mut Resources,
    images: &'a mut Images,
    rect: PixelRect,
    out: &'a mut [[u8; 4]],
    /// What the current batch is drawn over.
    below: TargetInit,
    batched: u64,
    /// Open clips and layers, which a batch cannot end inside.
    depth: usize,
    /// Images that are copied pixel for pixel do not count, as they involve no rounding.
    pub(super) has_drawn_image: bool,
    pub(super) may_use_threads: bool,
}

impl<'a> CpuCanvas<'a> {
    /// `out` has the size of `rect`.
    pub(super) fn new(
        context: &'a mut RenderContext,
        resources: &'a mut Resources,
        images: &'a mut Images,
        rect: PixelRect,
        out: &'a mut [[u8; 4]],
        below: TargetInit,
    ) -> Self {
        Self {
            context,
            resources,
            images,
            rect,
            out,
            below,
            batched: 0,
            depth: 0,
            has_drawn_image: false,
            may_use_threads: false,
        }
    }

    /// Puts what has been drawn since the last time into the pixels.
    pub(super) fn rasterize(&mut self) {
        let PixelRect { x, y, width, height } = self.rect;
        let out = PixmapMut::new(width as u16, height as u16, self.out.as_flattened_mut());
        let settings = RasterizerSettings {
            target_init: mem::replace(&mut self.below, TargetInit::SrcOver),
            offset: (-(x as i32), -(y as i32)),
            ..Default::default()
        };
        self.context.flush();
        self.context.render_with(
            out.expect("`out` has the size of `rect`"),
            self.resources,
            settings,
        );
        self.context.reset();
        self.batched = 0;
    }

    #[inline]
    fn begin_shape(&mut self, transform: &Affine) {
        let is_full = self.batched >= MIN_BATCH.max(self.rect.area() / PIXELS_PER_SHAPE);
        // How an image rounds depends on what hides parts of it, so all that follows one stays in
        // its batch, wherever the batches began.
        if is_full && self.depth == 0 && !self.has_drawn_image {
            self.rasterize();
        }
        self.batched += 1;
        self.context.set_transform(*transform);
    }

    #[inline]
    fn set_paint(&mut self, paint: Paint<'_>) {
        match paint.brush {
            BrushRef::Solid(color) => return self.context.set_paint(color),
            BrushRef::Gradient(gradient) => self.context.set_paint(gradient.clone()),
            BrushRef::Image(ImageBrush { image, sampler }) => {
                let is_copied = sampler.quality == ImageQuality::Low
                    && paint.transform.is_some_and(|&placement| {
                        placement == Affine::translate(placement.translation().round())
                    });
                self.has_drawn_image |= !is_copied;
                self.context.set_paint(ImageBrush { image: self.images.source(image), sampler });
            }
        }
        self.context.set_paint_transform(paint.transform.copied().unwrap_or_default());
    }
}

impl Canvas for CpuCanvas<'_> {
    #[inline]
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>) {
        self.begin_shape(transform);
        self.set_paint(paint);
        match outline {
            Outline::Rect(rect) => self.context.fill_rect(rect),
            Outline::Path(path) => self.context.fill_path(path),
        }
    }

    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, paint: Paint<'_>) {
        self.begin_shape(transform);
        self.set_paint(paint);
        // vello_cpu takes the scale from the diagonal alone, so it would expand a stroke that is
        // both enlarged and turned too coarsely.
        let [a, b, c, d, ..] = transform.as_coeffs().map(f64::abs);
        if b.max(c) > a.max(d).max(1.0) {
            let tolerance = 0.25 / b.max(c);
            self.context.fill_path(&kurbo::stroke(path, style, &StrokeOpts::default(), tolerance));
        } else {
            self.context.set_stroke(style.clone());
            self.context.stroke_path(path);
        }
    }

    fn glyphs(&mut self, run: &GlyphRun, transform: &Affine, color: Color) {
        self.begin_shape(transform);
        self.context.reset_paint_transform();
        self.context.set_paint(color);
        let glyphs = run.glyphs.iter().map(|glyph| Glyph { id: glyph.id, x: glyph.x, y: glyph.y });
        // A glyph that its font cannot supply is left out, as it is on the GPU.
        let _ = self
            .context
            .glyph_run(self.resources, &run.font)
            .font_size(run.size)
            .normalized_coords(&run.variations)
            .hint(false)
            .fill_glyphs(glyphs);
    }

    fn push_clip(&mut self, outline: Outline<'_>, transform: &Affine) {
        self.begin_shape(transform);
        self.depth += 1;
        match outline {
            Outline::Rect(rect) => self.context.push_clip_rect(rect),
            Outline::Path(path) => self.context.push_clip_path(path),
        }
    }

    fn pop_clip(&mut self) {
        self.depth -= 1;
        self.context.pop_clip();
    }

    fn push_layer(&mut self, opacity: f32, _area: Rect) {
        self.begin_shape(&Affine::IDENTITY);
        self.depth += 1;
        self.context.push_opacity_layer(opacity);
    }

    fn pop_layer(&mut self) {
        self.depth -= 1;
        self.context.pop_layer();
    }

    fn stage(&self) -> Rect {
        Rect::new(0.0, 0.0, self.context.width().into(), self.context.height().into())
    }

    fn may_use_threads(&self) -> bool {
        self.may_use_threads
    }

    fn wants_shrunken_images(&self) -> bool {
        true
    }
}
