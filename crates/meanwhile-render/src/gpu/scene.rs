//! A vello scene as a canvas.

use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::peniko::{BlendMode, Fill};
use meanwhile_picture::{Affine, BezPath, Color, Picture, Rect, Stroke};
use vello::{Glyph, Scene};

/// Adds a picture to a vello scene of your own.
///
/// `transform` takes the picture to the scene's pixels, and what cannot touch `area` there is left
/// out. Unlike [`GpuRenderer`](crate::GpuRenderer), this does nothing about a scene that overflows
/// vello's buffers.
///
/// # Examples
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
    picture.draw(&mut SceneCanvas(scene), transform, area);
}

struct SceneCanvas<'a>(&'a mut Scene);

impl Canvas for SceneCanvas<'_> {
    #[inline]
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>) {
        let (brush, placement) = (paint.brush, paint.transform.copied());
        match outline {
            Outline::Rect(rect) => self.0.fill(Fill::NonZero, *transform, brush, placement, rect),
            Outline::Path(path) => self.0.fill(Fill::NonZero, *transform, brush, placement, path),
        }
    }

    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, paint: Paint<'_>) {
        self.0.stroke(style, *transform, paint.brush, paint.transform.copied(), path);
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
}
