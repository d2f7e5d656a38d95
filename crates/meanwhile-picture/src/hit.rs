//! Hit testing.

use std::sync::Arc;

use kurbo::{Point, Rect};

use crate::analysis::MAX_ANALYSES;
use crate::draw::TOLERANCE;
use crate::node::{Kind, Node};
use crate::plane::overlap;
use crate::{Hit, Mapping, Picture};

enum Step<'a> {
    /// Search a node, given the mapping into its coordinates and the point in them.
    Enter(&'a Node, Mapping, Point),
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
        self.hit_within(point.into(), Mapping::default(), 0)
    }

    /// For a picture that `mapping` leads to, inside a number of analyses.
    fn hit_within(&self, outer: Point, mapping: Mapping, analyses: u8) -> Vec<Hit> {
        let enter = |node, mapping: Mapping| {
            let point = mapping.to_local(outer);
            Step::Enter(node, mapping, point)
        };
        let mut open = Vec::new();
        let mut steps = Vec::from_iter(self.node().map(|root| enter(root, mapping)));
        while let Some(step) = steps.pop() {
            let (node, mapping, point) = match step {
                Step::Enter(node, mapping, point) => (node, mapping, point),
                Step::Leave { is_hit: true } => break,
                Step::Leave { is_hit: false } => {
                    open.pop();
                    continue;
                }
            };
            let dot = Rect::new(point.x, point.y, point.x, point.y);
            let may_be_hit = |node: &&Node| node.summary.has_regions && overlap(node.bounds, dot);
            if !may_be_hit(&node) {
                continue;
            }
            let here = |child| Step::Enter(child, mapping.clone(), point);
            match &node.kind {
                Kind::Blank | Kind::Fill(..) | Kind::Stroke(_) | Kind::Text(_) => {}
                Kind::Stack(stack) => match stack.search(dot) {
                    Some(nearby) => steps.extend(nearby.map(here)),
                    None => steps.extend(
                        stack.children().iter().map(Arc::as_ref).filter(may_be_hit).map(here),
                    ),
                },
                Kind::Transform(transform, child) => {
                    steps.push(enter(child, mapping.under_transform(*transform)));
                }
                Kind::Warp(bend, child) => {
                    steps.push(enter(child, mapping.under_warp(&bend.to_warp())));
                }
                Kind::Analysis(_) if analyses == MAX_ANALYSES => {}
                Kind::Analysis(analysis) => {
                    let hits = analysis.picture(TOLERANCE).hit_within(outer, mapping, analyses + 1);
                    if !hits.is_empty() {
                        open.extend(hits.into_iter().rev());
                        break;
                    }
                }
                Kind::Clip(shape, child) => {
                    steps.extend(shape.contains(point).then(|| here(child)));
                }
                Kind::Opacity(_, child) => steps.push(here(child)),
                Kind::Region(region, shape, child) => {
                    open.push(Hit { region: *region, point, mapping: mapping.clone() });
                    steps.extend([Step::Leave { is_hit: shape.contains(point) }, here(child)]);
                }
            }
        }
        open.reverse();
        open
    }
}
