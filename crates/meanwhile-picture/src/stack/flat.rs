//! A stack whose children lie in an array, and which indexes itself if it keeps being searched.

use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, OnceLock};

use kurbo::Rect;

use super::index::Index;
use crate::node::{Node, Summary};

pub(crate) struct FlatStack {
    /// The first is at the bottom.
    pub(super) children: Box<[Arc<Node>]>,
    pub(super) summary: Summary,
    scans: AtomicU8,
    index: OnceLock<Box<Index>>,
}

/// A shorter stack is scanned as fast as an index is searched.
const MIN_INDEXED: usize = 64;

/// An index costs as much as a dozen scans. A stack that is rebuilt for each frame would never earn
/// that back, so only one that keeps being searched gets it.
const SCANS_BEFORE_INDEX: u8 = 8;

impl FlatStack {
    pub(super) fn new(children: Vec<Arc<Node>>, summary: Summary) -> Self {
        Self { children: children.into(), summary, scans: AtomicU8::new(0), index: OnceLock::new() }
    }

    /// The children that may meet `area`, bottom first, or `None` if it is faster to look at all.
    pub(super) fn search(&self, area: Rect) -> Option<Vec<&Node>> {
        if self.children.len() < MIN_INDEXED
            || self.index.get().is_none()
                && self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_BEFORE_INDEX
        {
            return None;
        }
        let build = || Box::new(Index::new(self.children.iter().map(|child| child.bounds)));
        // Sorting a large share of the children back into order is slower than a scan.
        let found = self.index.get_or_init(build).search(area, self.children.len() / 8)?;
        Some(found.into_iter().map(|position| &*self.children[position]).collect())
    }
}
