//! A stack whose children lie in a quadtree, which it shares with the stacks before and after it.

use std::sync::{Arc, OnceLock};
use std::{iter, slice};

use kurbo::Rect;

use super::quadtree::{Leaf, Quadtree};
use crate::node::{Node, Summary};

pub(crate) struct TreeStack {
    tree: Quadtree,
    summary: Summary,
    in_order: OnceLock<Box<[Arc<Node>]>>,
}

impl TreeStack {
    pub(super) fn new(tree: Quadtree, summary: Summary) -> Self {
        Self { tree, summary, in_order: OnceLock::new() }
    }

    pub(super) fn summary(&self) -> Summary {
        self.summary
    }

    pub(super) fn children(&self) -> &[Arc<Node>] {
        self.in_order.get_or_init(|| {
            let mut all = Vec::new();
            self.tree.gather_all(&mut all);
            bottom_first(all).map(|(_, node)| Arc::clone(node)).collect()
        })
    }

    pub(super) fn give_up_children(self, orphans: &mut Vec<Arc<Node>>) {
        orphans.extend(self.in_order.into_inner().into_iter().flatten());
        self.tree.give_up_leaves(orphans);
    }

    pub(super) fn search(&self, area: Rect) -> Vec<&Node> {
        let mut found = Vec::new();
        self.tree.gather_in(area, &mut found);
        bottom_first(found).map(|(_, node)| &**node).collect()
    }

    /// For each rank at which the two may differ, the child that each has there, or none.
    ///
    /// Both stacks are in the order of their ranks, so they draw the same if all these pairs do.
    pub(crate) fn unshared<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = [&'a [Arc<Node>]; 2]> {
        let mut found = [Vec::new(), Vec::new()];
        Quadtree::gather_unshared([&self.tree, &other.tree], &mut found);
        let mut sides = found.map(|leaves| bottom_first(leaves).peekable());
        iter::from_fn(move || {
            let lowest = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min()?;
            Some(sides.each_mut().map(|side| {
                let leaf = side.next_if(|&(rank, _)| rank == lowest);
                leaf.map(|(_, node)| slice::from_ref(node)).unwrap_or_default()
            }))
        })
    }
}

fn bottom_first(mut leaves: Vec<Leaf<'_>>) -> impl Iterator<Item = Leaf<'_>> {
    leaves.sort_unstable_by_key(|&(rank, _)| rank);
    leaves.into_iter()
}
