//! A vello scene as a canvas.

use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::peniko::{BlendMode, BrushRef, Fill, Gradient, GradientKind};
use meanwhile_picture::{Affine, BezPath, Color, Picture, Rect, Stroke};
use vello::low_level::vello_encoding::{Encoding, PathTag, Transform};
use vello::{Glyph, Scene};

/// Adds a picture to a vello scene of your own.
///
/// `transform` takes the picture to the scene's pixels, and what cannot touch `area` there is left
/// out. Unlike [`GpuRenderer`](crate::GpuRenderer), this does nothing about a scene that overflows
/// vello's buffers.
///
/// ```
/// use meanwhile_picture::{Affine, Circle, Picture, Rect, colors};
/// use meanwhile_render::{append_to_scene, vello};
///
/// let dot = Picture::fill(Circle::new((50.0, 50.0), 40.0), colors::RED);
/// let mut scene = vello::Scene::new();
/// append_to_scene(&dot, &mut scene, Affine::IDENTITY, Rect::new(0.0, 0.0, 800.0, 600.0));
/// assert_eq!(scene.encoding().n_paths, 1);
/// ```
pub fn append_to_scene(picture: &Picture, scene: &mut Scene, transform: Affine, area: Rect) {
    picture.draw(&mut SceneCanvas(scene, area), transform, area);
}

/// With the pixels that matter.
struct SceneCanvas<'a>(&'a mut Scene, Rect);

impl Canvas for SceneCanvas<'_> {
    #[inline]
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>) {
        let (brush, placement) = (paint.brush, placement(paint, transform));
        match outline {
            Outline::Rect(rect) if let BrushRef::Solid(color) = brush => {
                encode_flat_rect(self.0.encoding_mut(), rect, transform, color);
            }
            Outline::Rect(rect) => self.0.fill(Fill::NonZero, *transform, brush, placement, rect),
            Outline::Path(path) => self.0.fill(Fill::NonZero, *transform, brush, placement, path),
        }
    }

    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, paint: Paint<'_>) {
        self.0.stroke(style, *transform, paint.brush, placement(paint, transform), path);
    }

    fn glyphs(&mut self, run: &GlyphRun, transform: &Affine, color: Color) {
        let glyphs = run.glyphs.iter().map(|glyph| Glyph { id: glyph.id, x: glyph.x, y: glyph.y });
        self.0
            .draw_glyphs(&run.font)
            .font_size(run.size)
            .normalized_coords(&run.variations)
            .transform(*transform)
            .brush(color)
            .draw(Fill::NonZero, glyphs);
    }

    fn push_clip(&mut self, outline: Outline<'_>, transform: &Affine) {
        match outline {
            Outline::Rect(rect) => self.0.push_clip_layer(Fill::NonZero, *transform, rect),
            Outline::Path(path) => self.0.push_clip_layer(Fill::NonZero, *transform, path),
        }
    }

    fn pop_clip(&mut self) {
        self.0.pop_layer();
    }

    fn push_layer(&mut self, opacity: f32, area: Rect) {
        self.0.push_layer(Fill::NonZero, BlendMode::default(), opacity, Affine::IDENTITY, &area);
    }

    fn pop_layer(&mut self) {
        self.0.pop_layer();
    }

    fn stage(&self) -> Rect {
        self.1
    }

    fn wants_shrunken_images(&self) -> bool {
        true
    }
}

/// vello transforms only the ends of a linear gradient, and draws its bands square to the line
/// between them. That is wrong under a skew or an unequal scale, so the far end is slid along its
/// band to where it is right.
#[inline]
fn placement(paint: Paint<'_>, transform: &Affine) -> Option<Affine> {
    let BrushRef::Gradient(Gradient { kind: GradientKind::Linear(line), .. }) = paint.brush else {
        return paint.transform.copied();
    };
    let placement = paint.transform.copied().unwrap_or_default();
    let span = line.end - line.start;
    // In these coordinates it runs from the origin to (1, 0), and its bands are upright.
    let frame = Affine::new([span.x, span.y, -span.y, span.x, line.start.x, line.start.y]);
    let [a, b, c, d, ..] = (*transform * placement * frame).as_coeffs();
    let slide = Affine::skew(0.0, -(a * c + b * d) / (c * c + d * d));
    Some(placement * frame * slide * frame.inverse())
}

/// Encodes what `Scene::fill` would, in half the time that its encoder of general paths takes.
#[inline]
fn encode_flat_rect(encoding: &mut Encoding, rect: &Rect, transform: &Affine, color: Color) {
    let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|edge| edge as f32);
    if x0 == x1 || y0 == y1 {
        return;
    }
    encoding.encode_transform(Transform::from_kurbo(transform));
    encoding.encode_fill_style(Fill::NonZero);
    let (line, mut last_line) = (PathTag::LINE_TO_F32, PathTag::LINE_TO_F32);
    last_line.set_subpath_end();
    encoding.path_tags.extend_from_slice(&[line, line, line, last_line, PathTag::PATH]);
    encoding
        .path_data
        .extend_from_slice(&[x0, y0, x1, y0, x1, y1, x0, y1, x0, y0].map(f32::to_bits));
    encoding.n_path_segments += 4;
    encoding.n_paths += 1;
    encoding.encode_color(color);
}
