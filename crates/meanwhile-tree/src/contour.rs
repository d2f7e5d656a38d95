//! The two sides of a subtree, as linked lists that run from its root to its lowest point.

use crate::layout::NONE;

pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// A node, or the lane above one, as its neighbours see it.
pub(crate) struct Outline {
    pub(crate) half_width: f64,
    /// Where its band ends.
    pub(crate) bottom: f64,
    /// Whether it begins below the end of its parent's band.
    pub(crate) has_lane: bool,
    /// For each side, what comes next: the outermost child, or for a leaf the paper's thread.
    next: [u32; 2],
    /// How far the centre of `next` is to the right of this one's.
    step: [f64; 2],
}

impl Outline {
    #[inline]
    pub(crate) fn new(width: f64, bottom: f64) -> Self {
        Self { half_width: width / 2.0, bottom, has_lane: false, next: [NONE; 2], step: [0.0; 2] }
    }
}

/// An outline, and where its centre is.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub(crate) outline: usize,
    pub(crate) x: f64,
}

impl Spot {
    #[inline]
    pub(crate) fn moved(self, by: f64) -> Self {
        Self { x: self.x + by, ..self }
    }

    #[inline]
    pub(crate) fn next(self, side: usize, outlines: &[Outline]) -> Option<Self> {
        let Outline { next, step, .. } = &outlines[self.outline];
        (next[side] != NONE).then(|| Self { outline: next[side] as usize, x: self.x + step[side] })
    }

    /// Makes one side's contour go on from here to `next`.
    #[inline]
    pub(crate) fn link(self, side: usize, next: Self, outlines: &mut [Outline]) {
        let outline = &mut outlines[self.outline];
        outline.next[side] = next.outline as u32;
        outline.step[side] = next.x - self.x;
    }
}
