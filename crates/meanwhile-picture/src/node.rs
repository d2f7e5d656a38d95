//! The private representation of a picture: a shared, immutable tree.

use std::mem;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use crate::RegionId;
use crate::analysis::Analysis;
use crate::brush::Texture;
use crate::geometry::Geometry;
use crate::stack::Stack;
use crate::stroke::Stroked;
use crate::text::Text;
use crate::warp::Bend;

pub(crate) struct Node {
    /// Encloses all ink and all regions, and lies inside the plane.
    pub(crate) bounds: Rect,
    pub(crate) kind: Kind,
    pub(crate) summary: Summary,
}

pub(crate) enum Kind {
    /// A region with nothing in it, or a node that is being dropped.
    Blank,
    Fill(Geometry, Texture),
    Stroke(Box<Stroked>),
    Text(Text),
    Analysis(Box<Analysis>),
    Stack(Stack),
    Transform(Affine, Arc<Node>),
    Warp(Bend, Arc<Node>),
    Clip(Geometry, Arc<Node>),
    Opacity(f32, Arc<Node>),
    Region(RegionId, Geometry, Arc<Node>),
}

/// What is known about a subtree without visiting it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    pub(crate) has_regions: bool,
    /// Levels below this node, saturating.
    height: u8,
    /// The most warps on a way down from this node.
    pub(crate) warps: u8,
}

impl Summary {
    /// Accounts for one more child.
    #[inline]
    pub(crate) fn above(self, child: &Node) -> Self {
        self.including(child.summary)
    }

    /// Accounts for one more subtree, a level down.
    #[inline]
    pub(crate) fn including(self, below: Self) -> Self {
        Self {
            has_regions: self.has_regions | below.has_regions,
            height: self.height.max(below.height.saturating_add(1)),
            warps: self.warps.max(below.warps),
        }
    }
}

/// Trees up to this height are dropped by plain recursion.
const SHALLOW: u8 = 32;

impl Node {
    #[inline]
    pub(crate) fn new(bounds: Rect, kind: Kind) -> Self {
        let none = Summary::default();
        let summary = match &kind {
            Kind::Blank | Kind::Fill(..) | Kind::Stroke(_) | Kind::Text(_) => none,
            Kind::Analysis(_) => Summary { has_regions: true, ..none },
            Kind::Warp(_, child) => Summary { warps: child.summary.warps + 1, ..none.above(child) },
            Kind::Stack(stack) => stack.summary(),
            Kind::Transform(_, child) | Kind::Clip(_, child) | Kind::Opacity(_, child) => {
                none.above(child)
            }
            Kind::Region(_, _, child) => Summary { has_regions: true, ..none.above(child) },
        };
        Self { bounds, kind, summary }
    }

    #[cold]
    fn drop_without_recursion(&mut self) {
        let mut orphans = Vec::new();
        self.give_up_children(&mut orphans);
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(orphan)
                && node.summary.height > SHALLOW
            {
                node.give_up_children(&mut orphans);
            }
        }
    }

    fn give_up_children(&mut self, orphans: &mut Vec<Arc<Self>>) {
        self.summary.height = 0;
        match mem::replace(&mut self.kind, Kind::Blank) {
            Kind::Blank | Kind::Fill(..) | Kind::Stroke(_) | Kind::Text(_) | Kind::Analysis(_) => {}
            Kind::Stack(stack) => stack.give_up_children(orphans),
            Kind::Transform(_, child)
            | Kind::Warp(_, child)
            | Kind::Clip(_, child)
            | Kind::Opacity(_, child)
            | Kind::Region(_, _, child) => orphans.push(child),
        }
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.summary.height > SHALLOW {
            self.drop_without_recursion();
        }
    }
}
