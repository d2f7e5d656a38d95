//! A canvas that notes what it is given, and checks what canvases are promised.

use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
use meanwhile_picture::peniko::BrushRef;
use meanwhile_picture::{Affine, BezPath, Color, Picture, Rect, Shape, Stroke, colors};

pub(crate) const WINDOW: Rect = Rect::new(0.0, 0.0, 800.0, 600.0);

#[derive(Default)]
pub(crate) struct Recorder {
    /// The device bounds of each fill and stroked path.
    pub(crate) shapes: Vec<Rect>,
    /// All the paths that were filled, in device space.
    pub(crate) edges: BezPath,
    /// The same paths one by one, each with the innermost clip around it.
    pub(crate) clipped: Vec<(BezPath, Option<BezPath>)>,
    /// The bytes of each image that something was filled with.
    pub(crate) images: Vec<Vec<u8>>,
    pub(crate) runs: Vec<GlyphRun>,
    pub(crate) most_layers: usize,
    layers: usize,
    clips: Vec<BezPath>,
}

pub(crate) fn record(picture: &Picture) -> Recorder {
    let mut recorder = Recorder::default();
    picture.draw(&mut recorder, Affine::IDENTITY, WINDOW);
    assert_eq!((recorder.layers, recorder.clips.len()), (0, 0), "every push is popped");
    recorder
}

pub(crate) fn square(x: f64, y: f64) -> Picture {
    Picture::fill(Rect::new(x, y, x + 10.0, y + 10.0), colors::RED)
}

fn device_path(outline: Outline<'_>, transform: &Affine) -> BezPath {
    match outline {
        Outline::Rect(rect) => *transform * rect.to_path(0.1),
        Outline::Path(path) => *transform * path,
    }
}

fn device_bounds(outline: Outline<'_>, transform: &Affine) -> Rect {
    let path = device_path(outline, transform);
    let bounds = path.control_box();
    assert!(path.is_finite() && Rect::new(-4e4, -4e4, 4e4, 4e4).contains_rect(bounds), "{bounds}");
    assert!(path.elements().len() < 1_000_000);
    bounds
}

impl Canvas for Recorder {
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>) {
        self.shapes.push(device_bounds(outline, transform));
        if let Outline::Path(path) = outline {
            self.edges.extend(*transform * path);
            self.clipped.push((*transform * path, self.clips.last().cloned()));
        }
        if let BrushRef::Image(brush) = paint.brush {
            self.images.push(brush.image.data.data().to_vec());
        }
    }

    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, _: Paint<'_>) {
        assert!(style.is_finite());
        self.shapes.push(device_bounds(Outline::Path(path), transform));
    }

    fn glyphs(&mut self, run: &GlyphRun, transform: &Affine, _: Color) {
        assert!(transform.is_finite());
        self.runs.push(run.clone());
    }

    fn push_clip(&mut self, outline: Outline<'_>, transform: &Affine) {
        device_bounds(outline, transform);
        self.clips.push(device_path(outline, transform));
    }

    fn pop_clip(&mut self) {
        self.clips.pop().expect("every pop has its push");
    }

    fn push_layer(&mut self, opacity: f32, area: Rect) {
        assert!((0.0..1.0).contains(&opacity) && area.is_finite());
        self.layers += 1;
        self.most_layers = self.most_layers.max(self.layers);
    }

    fn pop_layer(&mut self) {
        self.layers -= 1;
    }

    fn stage(&self) -> Rect {
        WINDOW
    }
}
