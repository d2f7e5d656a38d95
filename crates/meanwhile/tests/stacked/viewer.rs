//! Comparing what `stacked` emits with plain stacks of the same lists.

use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;
use meanwhile::prelude::*;
use meanwhile::render::{CpuRenderer, Viewport};

use crate::world::SIDE;

#[derive(Clone)]
pub(crate) struct Pair {
    stacked: Picture,
    plain: Picture,
}

pub(crate) fn both_ways<R>(lists: Sig<List<Picture>, R>) -> Sig<Pair, R> {
    let plain = Rc::new(Cell::new(None));
    let noted = plain.clone();
    let lists = lists.map(move |list| {
        assert!(noted.replace(Some(Picture::stack(list.clone()))).is_none(), "a list is missed");
        list
    });
    lists.stacked().map(move |stacked| Pair { stacked, plain: plain.take().unwrap() })
}

pub(crate) struct Viewer {
    rng: Rng,
    /// It redraws only the damage, so its pixels go wrong if that leaves any change out.
    repairing: CpuRenderer,
    afresh: CpuRenderer,
    pub(crate) frames: usize,
}

impl Viewer {
    pub(crate) fn new(seed: u64) -> Self {
        let [repairing, afresh] = [(); 2].map(|()| CpuRenderer::with_threads(1));
        Self { rng: Rng::with_seed(seed), repairing, afresh, frames: 0 }
    }

    /// Like a window, it hits every picture, and draws only some.
    pub(crate) fn check<R>(&mut self, driver: &mut Driver<Pair, R>) {
        for Pair { stacked, plain } in driver.emissions() {
            assert_eq!((stacked.bounds(), stacked.is_empty()), (plain.bounds(), plain.is_empty()));
            for _ in 0..8 {
                let point = (self.rng.f64() * 70.0 - 3.0, self.rng.f64() * 70.0 - 3.0);
                let hits = |picture: &Picture| {
                    Vec::from_iter(picture.hit(point).iter().map(|hit| (hit.region, hit.point)))
                };
                assert_eq!(hits(&stacked), hits(&plain), "at {point:?}");
            }
            match self.rng.u8(..40) {
                0 => self.draw([stacked, plain].map(|all| all.recolor(colors::TEAL))),
                1 => self.draw([stacked, plain].map(|all| all.warp(Warp::wave(2.0, 30.0)))),
                2..20 => self.draw([stacked, plain]),
                _ => {}
            }
        }
    }

    fn draw(&mut self, [stacked, plain]: [Picture; 2]) {
        let viewport = Viewport::new(SIDE, SIDE);
        self.afresh.invalidate();
        let expected = self.afresh.render(&plain, viewport).unwrap().pixels;
        let repaired = self.repairing.render(&stacked, viewport).unwrap().pixels;
        assert!(repaired == expected, "frame {} differs", self.frames);
        self.frames += 1;
    }
}
