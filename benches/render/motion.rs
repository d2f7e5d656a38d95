//! One box among many moves, in a running program.

use std::hint::black_box;

use meanwhile_core::{Driver, Sig, Source, dyn_list};
use meanwhile_picture::{Color, Picture, Rect, RegionId, Vec2};
use meanwhile_render::{CpuRenderer, Redraw};

use crate::shapes::{WINDOW, boxes};
use crate::{Contest, VIEWPORT};

const BOXES: usize = 10_000;

/// Coprime to `BOXES`, so that every box has its turn, and no two in a row are neighbours.
const STRIDE: usize = 3571;

fn paint(rect: Rect, color: Color, id: RegionId) -> Picture {
    Picture::fill(rect, color).region(id, rect)
}

struct Program {
    driver: Driver<Picture>,
    nudges: Vec<Source<Vec2>>,
    events: usize,
    renderer: CpuRenderer,
}

impl Program {
    fn new(boxes: Vec<(Rect, Color)>) -> Self {
        let nudges: Vec<Source<Vec2>> = boxes.iter().map(|_| Source::new()).collect();
        let items = Vec::from_iter(boxes.into_iter().zip(&nudges).map(|((rect, color), nudge)| {
            let id = RegionId::new();
            nudge
                .occurrences()
                .scan(rect, |rect, by| rect + by)
                .map(move |rect| paint(rect, color, id))
        }));
        let items = Sig::new(async |out| {
            for item in items {
                out.emit(item).await;
            }
        });
        let driver = Driver::new(dyn_list(items).map(Picture::stack));
        Self { driver, nudges, events: 0, renderer: CpuRenderer::new() }
    }

    /// Which box the next event moves, and how. Each round undoes the one before.
    fn next_move(&self) -> (usize, Vec2) {
        let direction = if (self.events / BOXES).is_multiple_of(2) { 1.0 } else { -1.0 };
        (self.events * STRIDE % BOXES, Vec2::new(5.0, 3.0) * direction)
    }

    fn step(&mut self) -> Redraw<'_> {
        let (index, by) = self.next_move();
        self.events += 1;
        let picture = self.driver.fire(&self.nudges[index], by).emissions().pop().unwrap();
        self.renderer.render(&picture, VIEWPORT).unwrap()
    }
}

/// An event, the instant, a new stack and its pixels, against only drawing a stack that is built.
pub(crate) fn one_box_moves() -> Contest {
    let mut boxes = boxes(BOXES, WINDOW);
    let mut program = Program::new(boxes.clone());
    let mut renderer = CpuRenderer::new();
    let mut picture = Picture::empty();
    for _ in 0..20 {
        let (index, by) = program.next_move();
        boxes[index].0 = boxes[index].0 + by;
        picture = boxes.iter().map(|&(rect, color)| paint(rect, color, RegionId::new())).collect();
        renderer.invalidate();
        assert_eq!(program.step().pixels, renderer.render(&picture, VIEWPORT).unwrap().pixels);
    }
    Contest::new(
        move || assert!(!program.step().damage.is_empty()),
        move || {
            renderer.invalidate();
            black_box(renderer.render(&picture, VIEWPORT).unwrap());
        },
    )
}
