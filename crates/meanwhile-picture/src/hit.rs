//! Hit testing.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect};

use crate::node::{Kind, Node};
use crate::plane::overlap;
use crate::{Hit, Mapping, Picture};

enum Step<'a> {
    /// Search a node, given the mapping into its coordinates.
    Enter(&'a Node, Affine),
    /// Nothing in the innermost open region was hit. Says whether its own shape was.
    Leave { is_hit: bool },
}

impl Picture {
    /// The topmost region under a point, then the regions that enclose it, from the inside out.
    /// Empty if there is no region there.
    ///
    /// Only regions count: ink neither receives a hit nor blocks one, and opacity plays no part.
    /// Clips cut regions as they cut ink. A region lies above the one that encloses it, and can
    /// reach outside its shape.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Picture, Point, Rect, RegionId};
    ///
    /// let (pane, knob) = (RegionId::new(), RegionId::new());
    /// let picture = Picture::empty()
    ///     .region(knob, Rect::new(0.0, 0.0, 10.0, 10.0))
    ///     .translate((50.0, 0.0))
    ///     .region(pane, Rect::new(0.0, 0.0, 100.0, 100.0));
    ///
    /// let hits = picture.hit((55.0, 5.0));
    /// assert_eq!((hits[0].region, hits[0].point), (knob, Point::new(5.0, 5.0)));
    /// assert_eq!((hits[1].region, hits[1].point), (pane, Point::new(55.0, 5.0)));
    /// assert_eq!(hits[0].mapping.to_local((0.0, 0.0)), Point::new(-50.0, 0.0));
    /// ```
    pub fn hit(&self, point: impl Into<Point>) -> Vec<Hit> {
        let outer = point.into();
        let mut open = Vec::new();
        let mut steps = Vec::from_iter(self.node().map(|root| Step::Enter(root, Affine::IDENTITY)));
        while let Some(step) = steps.pop() {
            let (node, to_local) = match step {
                Step::Enter(node, to_local) => (node, to_local),
                Step::Leave { is_hit: true } => break,
                Step::Leave { is_hit: false } => {
                    open.pop();
                    continue;
                }
            };
            let point = to_local * outer;
            let dot = Rect::new(point.x, point.y, point.x, point.y);
            let may_be_hit = |node: &&Node| node.summary.has_regions && overlap(node.bounds, dot);
            if !may_be_hit(&node) {
                continue;
            }
            let enter = |child| Step::Enter(child, to_local);
            match &node.kind {
                Kind::Blank | Kind::Fill(..) | Kind::Stroke(_) | Kind::Text(_) => {}
                Kind::Stack(stack) => match stack.search(dot) {
                    Some(nearby) => steps.extend(nearby.map(enter)),
                    None => steps.extend(
                        stack.children().iter().map(Arc::as_ref).filter(may_be_hit).map(enter),
                    ),
                },
                Kind::Transform(transform, child) => {
                    steps.push(Step::Enter(child, transform.inverse() * to_local));
                }
                Kind::Clip(shape, child) => {
                    steps.extend(shape.contains(point).then(|| enter(child)));
                }
                Kind::Opacity(_, child) => steps.push(enter(child)),
                Kind::Region(region, shape, child) => {
                    open.push(Hit { region: *region, point, mapping: Mapping(to_local) });
                    steps.extend([Step::Leave { is_hit: shape.contains(point) }, enter(child)]);
                }
            }
        }
        open.reverse();
        open
    }
}
