//! The pixels that change when a rectangle of one colour is moved or resized a little.

use kurbo::{Affine, Rect};

use super::view::{BLEED, STAGE, View};

/// Fewer pixels than this are redrawn as fast as the extra passes that would go round them.
const MIN_SPARED: f64 = 96.0 * 96.0;

/// A renderer works in tiles, so an edge affects how pixels this near to it are rounded.
const TILE: f64 = 4.0;

/// Strips of whole pixels that share none, outside which the two rectangles cover each pixel
/// alike. `None` if that would spare little, or if they are not both drawn as plain rectangles.
pub(crate) fn moved_edges(
    rects: [Rect; 2],
    transform: Affine,
) -> Option<impl Iterator<Item = Rect>> {
    let [a, b] = rects.map(|rect| transform.transform_rect_bbox(rect));
    let inside = a.intersect(b).inflate(-TILE, -TILE).trunc();
    if inside.width().max(0.0) * inside.height() < MIN_SPARED {
        return None;
    }
    let view = View::new(transform, STAGE, STAGE)?;
    if !view.is_upright || !rects.iter().all(|rect| view.is_accurate_for(rect)) {
        return None;
    }
    let all = a.union(b).inflate(BLEED, BLEED).expand();
    let y0 = if a.y0 == b.y0 { all.y0 } else { inside.y0 };
    let y1 = if a.y1 == b.y1 { all.y1 } else { inside.y1 };
    let x0 = if a.x0 == b.x0 { all.x0 } else { inside.x0 };
    // How an image rounds depends on what hides it further left in the row.
    let x1 = if (a.x0, a.x1) == (b.x0, b.x1) { all.x1 } else { inside.x1 };
    let strips = [
        Rect { y1: y0, ..all },
        Rect { y0: y1, ..all },
        Rect::new(all.x0, y0, x0, y1),
        Rect::new(x1, y0, all.x1, y1),
    ];
    Some(strips.into_iter().filter(|strip| !strip.is_zero_area()))
}
