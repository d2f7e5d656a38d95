//! Gathering the differences between two pictures into a few rectangles to redraw.

use meanwhile_picture::Rect;

use crate::PixelRect;

/// Each rectangle costs a pass over the picture.
const MAX_RECTS: usize = 6;

/// What a pass costs, in pixels redrawn.
const PASS_COST: u64 = 32 * 32;

/// Replaces `damage` with disjoint rectangles inside `whole` that cover all of `differences` there.
pub(super) fn gather(
    differences: impl Iterator<Item = Rect>,
    whole: PixelRect,
    damage: &mut Vec<PixelRect>,
) {
    damage.clear();
    for rect in differences.filter_map(|difference| covering(difference, whole)) {
        add(rect, damage);
        // From here on, finding the rest would cost more than it could save.
        if damage.iter().map(|rect| rect.area()).sum::<u64>() > whole.area() / 2 {
            damage.clear();
            return damage.push(whole);
        }
    }
}

/// Stretches the damage across the whole width.
pub(super) fn widen(whole: PixelRect, damage: &mut Vec<PixelRect>) {
    for rect in std::mem::take(damage) {
        add(PixelRect { x: 0, width: whole.width, ..rect }, damage);
    }
}

pub(super) fn covering(rect: Rect, whole: PixelRect) -> Option<PixelRect> {
    let rect = rect.intersect(whole.to_rect());
    let pixels = rect.expand();
    let [x, y, width, height] =
        [pixels.x0, pixels.y0, pixels.width(), pixels.height()].map(|n| n as u32);
    (!rect.is_zero_area()).then_some(PixelRect { x, y, width, height })
}

fn add(mut rect: PixelRect, damage: &mut Vec<PixelRect>) {
    loop {
        let waste = |other: PixelRect| {
            let is_apart = rect.to_rect().intersect(other.to_rect()).is_zero_area();
            if is_apart { rect.union(other).area() - rect.area() - other.area() } else { 0 }
        };
        match damage.iter().map(|&other| waste(other)).zip(0..).min() {
            Some((waste, nearest)) if waste <= PASS_COST || damage.len() == MAX_RECTS => {
                rect = rect.union(damage.swap_remove(nearest));
            }
            _ => return damage.push(rect),
        }
    }
}
