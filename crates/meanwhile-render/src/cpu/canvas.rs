//! A `vello_cpu` context as a canvas.

use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::kurbo::{self, StrokeOpts};
use meanwhile_picture::peniko::{BrushRef, ImageBrush};
use meanwhile_picture::{Affine, BezPath, Color, Rect, Stroke};
use vello_cpu::{Glyph, RenderContext, Resources};

use super::images::Images;

pub(super) struct CpuCanvas<'a> {
    pub(super) context: &'a mut RenderContext,
    pub(super) resources: &'a mut Resources,
    pub(super) images: &'a mut Images,
    pub(super) has_drawn_image: bool,
}

impl CpuCanvas<'_> {
    #[inline]
    fn set_paint(&mut self, paint: Paint<'_>) {
        match paint.brush {
            BrushRef::Solid(color) => return self.context.set_paint(color),
            BrushRef::Gradient(gradient) => self.context.set_paint(gradient.clone()),
            BrushRef::Image(ImageBrush { image, sampler }) => {
                self.has_drawn_image = true;
                self.context.set_paint(ImageBrush { image: self.images.source(image), sampler });
            }
        }
        self.context.set_paint_transform(paint.transform.copied().unwrap_or_default());
    }
}

impl Canvas for CpuCanvas<'_> {
    #[inline]
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>) {
        self.context.set_transform(*transform);
        self.set_paint(paint);
        match outline {
            Outline::Rect(rect) => self.context.fill_rect(rect),
            Outline::Path(path) => self.context.fill_path(path),
        }
    }

    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, paint: Paint<'_>) {
        self.context.set_transform(*transform);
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
        self.context.set_transform(*transform);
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
        self.context.set_transform(*transform);
        match outline {
            Outline::Rect(rect) => self.context.push_clip_rect(rect),
            Outline::Path(path) => self.context.push_clip_path(path),
        }
    }

    fn pop_clip(&mut self) {
        self.context.pop_clip();
    }

    fn push_layer(&mut self, opacity: f32, _area: Rect) {
        self.context.push_opacity_layer(opacity);
    }

    fn pop_layer(&mut self) {
        self.context.pop_layer();
    }
}
