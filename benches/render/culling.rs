//! A million shapes of which a thousand are in view, against those thousand alone.

use std::hint::black_box;

use meanwhile_picture::{Color, Picture, Point, Rect, RegionId};
use meanwhile_render::CpuRenderer;

use crate::shapes::{WINDOW, boxes};
use crate::{Contest, VIEWPORT};

/// Enough searches for a stack to have indexed itself.
const WARM_UP: usize = 16;

/// Every shape is a region. The visible ones are spread evenly through the order of the rest,
/// which surround the window at the same density.
pub(crate) struct World {
    shapes: Vec<Picture>,
    all: Picture,
    visible: Picture,
}

impl World {
    pub(crate) fn new() -> Self {
        let picture =
            |((rect, color), id): ((Rect, Color), _)| Picture::fill(rect, color).region(id, rect);
        let with_id = |shape| (shape, RegionId::new());
        let in_view: Vec<_> = boxes(1000, WINDOW).into_iter().map(with_id).collect();
        let around = boxes(1_010_000, WINDOW.inflate(12_250.0, 9_200.0)).into_iter();
        let mut hidden =
            around.filter(|(rect, _)| !rect.overlaps(WINDOW.inflate(2.0, 2.0))).map(with_id);
        let mut shapes = Vec::new();
        for &shape in &in_view {
            shapes.extend(hidden.by_ref().take(999).chain([shape]).map(picture));
        }
        assert_eq!(shapes.len(), 1_000_000);
        // The thousand are made again, so that those alone lie together in memory.
        let visible = in_view.into_iter().map(picture).collect();
        Self { all: Picture::stack(shapes.clone()), visible, shapes }
    }

    /// What the other figures leave out: a new stack, up to when it has its index.
    pub(crate) fn start_afresh(&self) {
        warm_up(&Picture::stack(self.shapes.clone()));
    }

    /// A full redraw.
    pub(crate) fn frame(&self) -> Contest {
        let contender = |picture: &Picture| {
            let (picture, mut renderer) = (picture.clone(), warm_up(picture));
            let pixels = renderer.render(&picture, VIEWPORT).unwrap().pixels.clone();
            let redraw = move || {
                renderer.invalidate();
                black_box(renderer.render(&picture, VIEWPORT).unwrap());
            };
            (pixels, redraw)
        };
        let ((among_all, ours), (alone, baseline)) =
            (contender(&self.all), contender(&self.visible));
        assert_eq!(among_all, alone);
        Contest::new(ours, baseline)
    }

    /// A thousand hit tests, all over the window.
    pub(crate) fn hits(&self) -> Contest {
        let mut rng = fastrand::Rng::with_seed(11);
        let points = [(); 1000].map(|()| Point::new(rng.f64() * WINDOW.x1, rng.f64() * WINDOW.y1));
        let contender = |picture: &Picture| {
            let picture = picture.clone();
            move || points.map(|point| picture.hit(point).first().map(|hit| hit.region))
        };
        let (ours, baseline) = (contender(&self.all), contender(&self.visible));
        assert!(ours() == baseline() && ours().iter().flatten().count() > 200);
        Contest::new(move || _ = black_box(ours()), move || _ = black_box(baseline()))
    }
}

fn warm_up(picture: &Picture) -> CpuRenderer {
    let mut renderer = CpuRenderer::new();
    for _ in 0..WARM_UP {
        black_box(renderer.render(picture, VIEWPORT).unwrap());
        renderer.invalidate();
    }
    renderer
}
