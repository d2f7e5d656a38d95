//! The two sides of a subtree, as linked lists that run from its root to its lowest point.

use std::ops::Index;

use crate::layout::NONE;

pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// A node, or the lane above one, as its neighbours see it.
pub(crate) struct Outline {
    pub(crate) half_width: f64,
    /// Where its band ends.
    pub(crate) bottom: f64,
    /// For each side, what comes next: the outermost child, or for a leaf the paper's thread.
    next: [u32; 2],
    /// How far the centre of `next` is to the right of this one's.
    step: [f64; 2],
    /// From how many sides it can still be seen.
    open_sides: u8,
    /// Once it is hidden from both, the slot that was freed before it.
    next_free: u32,
}

/// An outline, and where its centre is.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    slot: u32,
    pub(crate) x: f64,
}

impl Spot {
    #[inline]
    pub(crate) fn moved(self, by: f64) -> Self {
        Self { x: self.x + by, ..self }
    }
}

/// The outlines that are on some contour. The slots of the others are used again, which keeps those
/// of a large tree in the cache.
pub(crate) struct Contours {
    slots: Vec<Outline>,
    free: u32,
}

impl Contours {
    pub(crate) const EMPTY: Self = Self { slots: Vec::new(), free: NONE };

    /// Adds an outline with nothing under it.
    #[inline]
    pub(crate) fn add(&mut self, width: f64, bottom: f64) -> Spot {
        let (half_width, next, step) = (width / 2.0, [NONE; 2], [0.0; 2]);
        let outline = Outline { half_width, bottom, next, step, open_sides: 2, next_free: NONE };
        let mut slot = self.free;
        if let Some(hidden) = self.slots.get_mut(slot as usize) {
            self.free = hidden.next_free;
            *hidden = outline;
        } else {
            slot = self.slots.len() as u32;
            self.slots.push(outline);
        }
        Spot { slot, x: 0.0 }
    }

    /// Makes one side's contour go on from `spot` to `next`.
    #[inline]
    pub(crate) fn link(&mut self, side: usize, spot: Spot, next: Spot) {
        let outline = &mut self.slots[spot.slot as usize];
        outline.next[side] = next.slot;
        outline.step[side] = next.x - spot.x;
    }

    /// Moves on from an outline that a neighbour hides from this side. It can still be read until
    /// the next [`add`](Self::add).
    #[inline]
    pub(crate) fn pass(&mut self, side: usize, spot: Spot) -> Option<Spot> {
        let outline = &mut self.slots[spot.slot as usize];
        outline.open_sides -= 1;
        outline.next_free = self.free;
        self.free = std::hint::select_unpredictable(outline.open_sides == 0, spot.slot, self.free);
        let next = Spot { slot: outline.next[side], x: spot.x + outline.step[side] };
        (next.slot != NONE).then_some(next)
    }
}

impl Index<Spot> for Contours {
    type Output = Outline;

    #[inline]
    fn index(&self, spot: Spot) -> &Outline {
        &self.slots[spot.slot as usize]
    }
}
