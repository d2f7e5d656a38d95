//! What is known of a warp over a whole rectangle, without following each point.

use kurbo::{Affine, Point, Rect};

use super::{Link, Warp};
use crate::plane::cut_to_plane;

impl Warp {
    /// Encloses where a rectangle goes, if that is known.
    pub(crate) fn forward_bounds(&self, rect: Rect) -> Option<Rect> {
        self.links().iter().try_fold(moved(self.first.forth, rect)?, |rect, link| {
            moved(link.then.forth, link.bend.forward_bounds(rect)?)
        })
    }

    /// Encloses where a rectangle came from, if that is known.
    pub(crate) fn backward_bounds(&self, rect: Rect) -> Option<Rect> {
        let undo = |rect, link: &Link| link.bend.backward_bounds(moved(link.then.back, rect)?);
        moved(self.first.back, self.links().iter().try_rfold(rect, undo)?)
    }

    /// What the warp comes down to inside a rectangle, if it is known to be affine there.
    pub(crate) fn affine_over(&self, rect: Rect) -> Option<Affine> {
        self.links().iter().try_fold(self.first.forth, |so_far, link| {
            Some(link.then.forth * link.bend.affine_over(moved(so_far, rect)?)? * so_far)
        })
    }

    /// The affine transformation that agrees with the warp near a point, over steps of this size.
    pub(crate) fn affine_near(&self, point: Point, step: f64) -> Affine {
        let at = self.forward(point);
        let [x, y] = [(step, 0.0), (0.0, step)].map(|by| (self.forward(point + by) - at) / step);
        Affine::new([x.x, x.y, y.x, y.y, at.x, at.y]).pre_translate(-point.to_vec2())
    }

    /// About the most that a short distance inside a rectangle is lengthened, and not much less.
    pub(crate) fn stretch(&self, rect: Rect) -> f64 {
        let most = |affine: Affine| affine.spectral_norm();
        let mut rect = self.first.forth.transform_rect_bbox(rect);
        let mut stretch = most(self.first.forth);
        for Link { bend, then } in self.links() {
            stretch *= bend.stretch(rect) * most(then.forth);
            rect = then.forth.transform_rect_bbox(bend.rough_bounds(rect));
        }
        stretch
    }

    /// About where a rectangle goes, even if no bounds are known.
    pub(crate) fn rough_bounds(&self, rect: Rect) -> Rect {
        let follow = |rect, link: &Link| moved(link.then.forth, link.bend.rough_bounds(rect));
        moved(self.first.forth, rect)
            .and_then(|rect| self.links().iter().try_fold(rect, follow))
            .unwrap_or(rect)
    }
}

fn moved(affine: Affine, rect: Rect) -> Option<Rect> {
    let rect = affine.transform_rect_bbox(rect);
    rect.is_finite().then(|| cut_to_plane(rect))
}
