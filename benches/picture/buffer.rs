//! A lens the usual way, as the paper describes ZVTM's: draw the scene, draw what is under the lens
//! again into a magnified buffer, and resample that.

use std::thread;

use meanwhile_picture::{Picture, Point, Vec2, Warp};
use meanwhile_render::{CpuRenderer, Viewport};

use crate::scene::{CENTER, RIM, VIEWPORT, lens};

const SIDE: usize = 2 * RIM as usize;
const CORNER: Vec2 = Vec2::new(CENTER.x - RIM as f64, CENTER.y - RIM as f64);

pub(crate) struct BufferLens {
    scene: Picture,
    magnification: u32,
    /// Each keeps its pixels from frame to frame.
    context: CpuRenderer,
    buffer: CpuRenderer,
    /// The square around the lens. It is not charged for copying this into the frame.
    patch: Vec<[u8; 4]>,
}

impl BufferLens {
    pub(crate) fn new(scene: Picture, magnification: u32) -> Self {
        let (context, buffer) = (CpuRenderer::new(), CpuRenderer::new());
        Self { scene, magnification, context, buffer, patch: vec![[0; 4]; SIDE * SIDE] }
    }

    pub(crate) fn draw(&mut self) -> &[[u8; 4]] {
        self.context.invalidate();
        self.context.render(&self.scene, VIEWPORT).unwrap();

        let (times, side) = (f64::from(self.magnification), 2 * RIM * self.magnification);
        let enlarged = self.scene.clone().translate(-CORNER).scale(times);
        self.buffer.invalidate();
        let buffer = self.buffer.render(&enlarged, Viewport::new(side, side)).unwrap().pixels;

        // The nearest pixel, which is the cheapest way to resample, and on all cores.
        let lens = &Warp::from(lens(times));
        let rows = SIDE.div_ceil(thread::available_parallelism().map_or(1, usize::from));
        thread::scope(|scope| {
            for (band, pixels) in self.patch.chunks_mut(rows * SIDE).enumerate() {
                scope.spawn(move || {
                    for (pixel, at) in pixels.iter_mut().zip(band * rows * SIDE..) {
                        let seen = Point::new((at % SIDE) as f64 + 0.5, (at / SIDE) as f64 + 0.5);
                        let source = (lens.backward(seen + CORNER) - CORNER).to_vec2() * times;
                        *pixel = buffer.premultiplied()
                            [source.y as usize * side as usize + source.x as usize];
                    }
                });
            }
        });
        &self.patch
    }

    /// Both ways must show the same, apart from the jagged edges that resampling leaves.
    pub(crate) fn check_against(&mut self, lensed: &Picture) {
        let patch = self.draw().to_vec();
        let mut renderer = CpuRenderer::new();
        let mut mean_distance = |picture: &Picture| {
            let picture = picture.clone().translate(-CORNER);
            let frame = renderer.render(&picture, Viewport::new(2 * RIM, 2 * RIM)).unwrap();
            let pairs =
                frame.pixels.premultiplied().as_flattened().iter().zip(patch.as_flattened());
            pairs.map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / (4 * SIDE * SIDE) as f64
        };
        let (near, far) = (mean_distance(lensed), mean_distance(&self.scene));
        assert!(near < 8.0 && far > 3.0 * near, "off by {near} with the lens, and {far} without");
    }
}
