//! Pictures on top of each other, and finding those of them that lie in an area.

mod flat;
mod index;
mod layers;
mod quadtree;
mod tree;

use std::sync::Arc;

use kurbo::Rect;

use self::flat::FlatStack;
pub use self::layers::Layers;
use self::tree::TreeStack;
use crate::node::{Node, Summary};
use crate::plane::encloses;

/// Two or more children.
pub(crate) enum Stack {
    /// Made all at once.
    Flat(FlatStack),
    /// One version of some [`Layers`].
    Tree(TreeStack),
}

impl Stack {
    /// The first child is at the bottom.
    pub(crate) fn new(children: Vec<Arc<Node>>, summary: Summary) -> Self {
        Self::Flat(FlatStack::new(children, summary))
    }

    /// Bottom first. A tree has to sort them the first time, so ask only in order to visit all.
    pub(crate) fn children(&self) -> &[Arc<Node>] {
        match self {
            Self::Flat(flat) => &flat.children,
            Self::Tree(tree) => tree.children(),
        }
    }

    /// Drops the stack, but none of its children.
    pub(crate) fn give_up_children(self, orphans: &mut Vec<Arc<Node>>) {
        match self {
            Self::Flat(flat) => orphans.extend(flat.children),
            Self::Tree(tree) => tree.give_up_children(orphans),
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        match self {
            Self::Flat(flat) => flat.summary,
            Self::Tree(tree) => tree.summary(),
        }
    }

    /// The children that may meet `area`, bottom first, or `None` if it is faster to look at all.
    pub(crate) fn search(&self, area: Rect) -> Option<impl DoubleEndedIterator<Item = &Node>> {
        let found = match self {
            Self::Flat(flat) => flat.search(area)?,
            Self::Tree(tree) => tree.search(area),
        };
        Some(found.into_iter())
    }

    /// Like [`search`](Self::search), for a view that may show most of the stack's `bounds`.
    pub(crate) fn search_in_view(
        &self,
        bounds: Rect,
        view: Rect,
    ) -> Option<impl DoubleEndedIterator<Item = &Node>> {
        let is_worthwhile = match self {
            Self::Flat(_) => bounds.intersect(view).area() <= bounds.area() / 2.0,
            Self::Tree(_) => !encloses(view, bounds),
        };
        if is_worthwhile { self.search(view) } else { None }
    }
}
