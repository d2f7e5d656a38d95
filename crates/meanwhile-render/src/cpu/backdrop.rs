//! Keeping the pixels under a picture that was put on top of a stack, for as long as only it changes.

use std::ops::Range;

use meanwhile_picture::Picture;
use meanwhile_picture::internal::{Replacement, is_same};

use super::damage::covering;
use crate::{PixelRect, Pixels, Viewport};

/// A frame without one child of its stack. Only the part that the child covers is kept here, since
/// the rest is in the frame itself.
#[derive(Default)]
pub(super) struct Backdrop {
    /// Empty if nothing is kept.
    child: Picture,
    covered: PixelRect,
    /// Laid out as the frame is, and valid in `covered`.
    data: Vec<[u8; 4]>,
}

impl Backdrop {
    /// Goes on to the frame after `pixels`. If it can, it takes the old child out of their `damage`,
    /// and gives the new one, which is all that is left to draw there.
    pub(super) fn uncover(
        &mut self,
        change: Option<Replacement<'_>>,
        viewport: Viewport,
        damage: &[PixelRect],
        pixels: &mut Pixels,
    ) -> Option<Picture> {
        let (child, covered) = (std::mem::take(&mut self.child), self.covered);
        let (change, transform) = (change?, viewport.transform());
        let before = if change.old.is_empty() {
            PixelRect::default()
        } else if is_same(&change.old, &child) {
            covered
        } else {
            return None;
        };
        if !damage.iter().all(|rect| change.is_on_top(transform, rect.to_rect())) {
            return None;
        }
        let nothing = Picture::empty();
        let ink = change.new.differences(&nothing, transform).next();
        self.covered = ink.and_then(|ink| covering(ink, pixels.rect())).unwrap_or_default();
        self.child = change.new;

        if self.data.len() != pixels.data.len() {
            self.data = vec![[0; 4]; pixels.data.len()];
        }
        for fresh in self.covered.without(before) {
            copy(pixels.rows(fresh), &pixels.data, &mut self.data);
        }
        for rect in damage {
            copy(pixels.rows(rect.intersect(before)), &self.data, &mut pixels.data);
        }
        Some(self.child.clone())
    }

    pub(super) fn forget(&mut self) {
        self.child = Picture::empty();
    }
}

fn copy(rows: impl Iterator<Item = Range<usize>>, from: &[[u8; 4]], to: &mut [[u8; 4]]) {
    for row in rows {
        to[row.clone()].copy_from_slice(&from[row]);
    }
}
