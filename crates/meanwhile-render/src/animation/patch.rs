//! The difference between two frames of an animation.

use std::iter;

use meanwhile_picture::internal::unpremultiply;

use crate::{PixelRect, Pixels};

/// What turns one frame into the next.
pub(super) struct Patch {
    pub(super) rect: PixelRect,
    pub(super) blend: png::BlendOp,
    pub(super) rgba: Vec<u8>,
}

impl Patch {
    pub(super) fn replacing(frame: &Pixels, rect: PixelRect) -> Self {
        let pixels = frame.rows(rect).flat_map(|row| &frame.data[row]);
        Self {
            rect,
            blend: png::BlendOp::Source,
            rgba: pixels.copied().flat_map(unpremultiply).collect(),
        }
    }

    /// `None` if the frames are equal.
    pub(super) fn between(old: &Pixels, new: &Pixels) -> Option<Self> {
        let rect = changed_rect(old, new)?;
        let pairs =
            || new.rows(rect).flat_map(|row| iter::zip(&old.data[row.clone()], &new.data[row]));
        // Blending lets unchanged pixels be left transparent, but only opaque ones replace others.
        if pairs().any(|(old, new)| old != new && new[3] != u8::MAX) {
            return Some(Self::replacing(new, rect));
        }
        let rgba = pairs().flat_map(|(old, new)| if old == new { [0; 4] } else { *new }).collect();
        Some(Self { rect, blend: png::BlendOp::Over, rgba })
    }
}

fn changed_rect(old: &Pixels, new: &Pixels) -> Option<PixelRect> {
    let rows = new.rows(new.rect()).map(|row| (&old.data[row.clone()], &new.data[row]));
    let changes =
        (0..).zip(rows).filter(|(_, (old, new))| old != new).filter_map(|(y, (old, new))| {
            let first = iter::zip(old, new).position(|(old, new)| old != new)? as u32;
            let last = iter::zip(old, new).rposition(|(old, new)| old != new)? as u32;
            Some(PixelRect { x: first, y, width: last - first + 1, height: 1 })
        });
    changes.reduce(PixelRect::union)
}
